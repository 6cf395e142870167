# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Runs workloads side by side in a guest, for tests and the benchmark.
#
# An app has a name, and its lines of JSON collect in $APPS/NAME.json. Waiting
# and marking use only builtins: starting a program amid thrashing is slow and
# would itself be a load.

APPS=/run/apps
declare -gA app_pids=()

mkdir -p "$APPS"
chmod 1777 "$APPS"
exec {never_ready}<> <(:)

# nap SECONDS
nap() {
	read -rt "$1" -u "$never_ready" || :
}

# await SECONDS COMMAND...: fails if COMMAND has not succeeded by then.
await() {
	local deadline=$((SECONDS + $1))

	until "${@:2}"; do
		((SECONDS < deadline)) || return 1
		nap 0.05
	done
}

# proc_sum FILE PATTERN: sets REPLY to the sum of the lines whose name matches.
proc_sum() {
	local text line=$'\n'"($2):?[[:blank:]]+([0-9]+)(.*)"

	IFS= read -rd '' text <"$1" || :
	text=$'\n'$text
	REPLY=0
	while [[ $text =~ $line ]]; do
		REPLY=$((REPLY + BASH_REMATCH[-2]))
		text=${BASH_REMATCH[-1]}
	done
}

# Sets REPLY to the pages that reclaim has freed since boot.
pages_freed() {
	proc_sum /proc/vmstat 'pgsteal_anon|pgsteal_file'
}

has_freed() {
	pages_freed
	((REPLY >= $1))
}

# await_turnover PERCENT [SECONDS]: until reclaim has freed so much of memory.
await_turnover() {
	local pages

	proc_sum /proc/meminfo MemTotal
	pages=$((REPLY * $1 / 100 / PAGE_KIB))
	pages_freed
	await "${2:-120}" has_freed $((REPLY + pages))
}

# spawn NAME COMMAND...: the OOM killer prefers it to the shell that watches.
# CGROUP may name a folder for it to start in.
spawn() {
	rm -f "$APPS/$1".*
	(
		echo 500 >/proc/self/oom_score_adj
		[[ ! ${CGROUP-} ]] || echo 0 >"$CGROUP/cgroup.procs"
		exec "${@:2}"
	) >"$APPS/$1.json" <&0 &
	app_pids[$1]=$!
}

# app_start NAME WORKLOAD [OPTION]...
app_start() {
	spawn "$1" workload "${@:2}" --ready "$APPS/$1.ready"
}

app_running() {
	kill -0 "${app_pids[$1]}" 2>/dev/null
}

app_settled() {
	[[ -e $APPS/$1.ready ]] || ! app_running "$1"
}

# app_await NAME...: until each has loaded its data.
app_await() {
	local name

	for name; do
		await 150 app_settled "$name" && [[ -e $APPS/$name.ready ]] && continue
		echo "$name did not finish loading" >&2
		return 1
	done
}

# app_load NAME WORKLOAD [OPTION]...
app_load() {
	app_start "$@"
	app_await "$1"
}

# app_signal SIGNAL NAME...
app_signal() {
	local name

	for name in "${@:2}"; do
		kill "-$1" "${app_pids[$name]}" 2>/dev/null || :
	done
}

# app_printed NAME LINES
app_printed() {
	local -a lines

	mapfile -t lines <"$APPS/$1.json"
	((${#lines[@]} >= $2)) || ! app_running "$1"
}

# app_ask SIGNAL NAME...: signals each, and waits for its next line.
app_ask() {
	local name
	local -a lines
	local -A before

	for name in "${@:2}"; do
		mapfile -t lines <"$APPS/$name.json"
		before[$name]=${#lines[@]}
	done
	app_signal "$@"
	for name in "${@:2}"; do
		await 150 app_printed "$name" $((${before[$name]} + 1)) || return
	done
}

# app_mark NAME...: ends a phase and starts the next.
app_mark() {
	app_ask USR1 "$@"
}

# app_wait NAME...: fails if one of them did.
app_wait() {
	local name status=0

	for name; do
		wait "${app_pids[$name]}" || status=$?
		unset "app_pids[$name]"
	done
	return $status
}

# app_stop NAME...
app_stop() {
	app_signal TERM "$@"
	app_wait "$@"
}

# app_last NAME: sets REPLY to its last line, or to nothing.
app_last() {
	local -a lines

	mapfile -t lines <"$APPS/$1.json"
	REPLY=${lines[*]: -1}
}

# app_field NAME FIELD: prints the whole part of a number in its last line.
app_field() {
	app_last "$1"
	[[ $REPLY =~ \"$2\":([0-9a-z]+) ]] && echo "${BASH_REMATCH[1]}"
}

# Ends every app, and empties the page cache.
apps_reset() {
	app_signal KILL "${!app_pids[@]}"
	app_wait "${!app_pids[@]}" 2>/dev/null || :
	sync
	echo 1 >/proc/sys/vm/drop_caches
}

# cgroup_make NAME: a child of the root, with a memory controller of its own.
cgroup_make() {
	echo +memory >/sys/fs/cgroup/cgroup.subtree_control
	mkdir -p "/sys/fs/cgroup/$1"
}

# Removes every cgroup but the root. They must be empty.
cgroups_remove() {
	find /sys/fs/cgroup -mindepth 1 -type d -delete
}

# swap_on_disk MIB: a file in the root, which is on the modelled disk of a standalone guest.
swap_on_disk() {
	(umask 077 && fallocate -l "$1M" /swap)
	mkswap -q /swap
	swapon /swap
}

swap_off_disk() {
	[[ ! -e /swap ]] || { swapoff /swap && rm /swap; }
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2034
#
# What scenes are made of, beside workload/apps.sh. A scene calls peer_start,
# runs its apps and prints records; the machine is reset after it.

# The data disk: fg of 1600M, bg1 to bg3 of 1400M, app0 to app7 of 48M, and db.
DATA=/scratch
FG_UID=1000
BG_UIDS=2001-2003
BACKGROUND=(bg1 bg2 bg3)
PHASE_SECONDS=3

# record ROLE JSON: report/metrics.jq turns a cell's records into its metrics.
record() {
	echo "{\"role\":\"$1\",\"data\":$2}"
}

# metric NAME NUMBER: a figure that the scene has worked out itself.
metric() {
	record metric "{\"$1\":$2}"
}

# record_app ROLE NAME...: the last line of each, unless it was killed.
record_app() {
	local name

	for name in "${@:2}"; do
		app_last "$name"
		[[ ! $REPLY ]] || record "$1" "$REPLY"
	done
}

# Sets REPLY to the time in microseconds.
clock_us() {
	REPLY=${EPOCHREALTIME/./}
}

# The usual start: the peer, both lists, and the watch on the machine.
open_scene() {
	peer_start "$@"
	tell fg add $FG_UID
	tell bg add $BG_UIDS
	app_load system system
}

# cast NAME UID WORKLOAD [OPTION]...: starts an app, in its cgroup if it has one.
cast() {
	local -a cgroup=()

	if [[ $own_cgroups ]]; then
		cgroup_make "$1"
		cgroup=(--cgroup "/sys/fs/cgroup/$1")
	fi
	app_start "$1" "${@:3}" --uid "$2" "${cgroup[@]}"
}

# load_foreground mmap|read|exec|anon SIZE [OPTION]...
load_foreground() {
	cast foreground $FG_UID touch --file $DATA/fg --via "$1" --size "${@:2}"
	app_await foreground
}

# start_background loop|stream|dirty [SIZE]
start_background() {
	local name size=${2:-140M}
	local -a how

	case $1 in
	loop) how=(--via mmap --size "$size") ;;
	stream) how=(--via read) ;;
	dirty) how=(--via read --size "$size" --write) ;;
	esac
	for name in "${BACKGROUND[@]}"; do
		cast "$name" "200${name#bg}" loop --file "$DATA/$name" "${how[@]}"
	done
	app_await "${BACKGROUND[@]}"
}

# The apps that measure a phase: those of the usual cast that were started.
on_stage() {
	local name

	cast_now=()
	for name in system foreground "${BACKGROUND[@]}"; do
		[[ ! ${app_pids[$name]-} ]] || cast_now+=("$name")
	done
}

# measure COMMAND...: records the usual cast over the time that COMMAND takes.
measure() {
	local name status
	local -a cast_now

	on_stage
	app_mark system
	record_app warmup system
	app_signal USR1 "${cast_now[@]:1}"
	"$@"
	app_signal TERM "${cast_now[@]}"
	for name in "${cast_now[@]}"; do
		status=0
		app_wait "$name" 2>/dev/null || status=$?
		# An OOM kill is a result. Wrong data is not.
		((status != 137)) || continue
		((status == 0))
		record_app "${name/bg?/background}" "$name"
	done
}

# measure_steady [WAIT_SECONDS [SECONDS]]: lets reclaim reach its steady state, then measures it.
measure_steady() {
	await_turnover 100 "${1:-10}" || :
	measure nap "${2:-$PHASE_SECONDS}"
}

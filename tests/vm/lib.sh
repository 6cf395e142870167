# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# Helpers for scripts in a guest. Test files get them without asking; the demo
# and the benchmark source this file.

[[ -e /run/vm/job ]] || {
	echo "${BASH_SOURCE[0]} changes the kernel's settings; use tests/vm/run" >&2
	exit 1
}

# shellcheck source=tests/lib/assert.sh
. "$(dirname "${BASH_SOURCE[0]}")/../lib/assert.sh"

PAGE_KIB=$(awk '/^KernelPageSize:/ { print $2; exit }' /proc/self/smaps)
MIB_PAGES=$((1024 / PAGE_KIB))
# The pages in a huge one: a page of page-table entries maps it.
HUGE_PAGES=$((PAGE_KIB * 1024 / 8))

# select_lru classic|mglru
select_lru() {
	case $1 in
	classic) echo n ;;
	mglru) echo y ;;
	*) fail "no LRU is called ${1@Q}" ;;
	esac >/sys/kernel/mm/lru_gen/enabled
}

# as_uid UID COMMAND...: with that GID too, and no other group.
as_uid() {
	setpriv --reuid "$1" --regid "$1" --clear-groups -- "${@:2}"
}

# spawn_as UID COMMAND...: in the background; $! is the command's own PID.
spawn_as() {
	setpriv --reuid "$1" --regid "$1" --clear-groups -- "${@:2}" &
}

# zram_on MB: swap on /dev/zram0.
zram_on() {
	echo "$1M" >/sys/block/zram0/disksize
	mkswap -q /dev/zram0
	swapon /dev/zram0
}

zram_off() {
	[[ $(</proc/swaps) == *zram* ]] || return 0
	swapoff /dev/zram0
	echo 1 >/sys/block/zram0/reset
}

# A fault in a mapping that asks for huge pages then reclaims and compacts for one.
huge_pages_on() {
	tee /sys/kernel/mm/transparent_hugepage/{enabled,defrag} <<<madvise >/dev/null
}

drop_caches() {
	sync
	echo 3 >/proc/sys/vm/drop_caches
}

# vmstat_sum REGEX: adds up the counters whose whole name matches.
vmstat_sum() {
	local name value sum=0

	while read -r name value; do
		[[ ! $name =~ ^($1)$ ]] || sum=$((sum + value))
	done <<<"$(</proc/vmstat)"
	echo $sum
}

# The attached policy's name, by the kernel's own account.
kernel_policy() {
	cat /sys/kernel/mm/acclaim/policy
}

daemon_answers() {
	! has_ended "$DAEMON_PID" || fail "acclaimd has ended:"$'\n'"$(<"$DAEMON_LOG")"
	acclaim status &>/dev/null
}

# Sets RESTORE_PID and RESTORE_LOG. It ends with the daemon, and at once if unpatched.
start_restore() {
	local tries=600

	RESTORE_LOG=${T:-/run}/acclaim-restore.log
	: >"$RESTORE_LOG"
	acclaim-restore &>>"$RESTORE_LOG" &
	RESTORE_PID=$!
	until [[ $(<"$RESTORE_LOG") =~ ready,|without\ Acclaim ]]; do
		((--tries)) || fail "acclaim-restore is not ready:"$'\n'"$(<"$RESTORE_LOG")"
		sleep 0.2
	done
}

# start_daemon [OPTION]...: returns once acclaimd answers on its usual socket, and
# acclaim-restore is ready. Sets DAEMON_PID and DAEMON_LOG. It counts tries, as under
# --icount the clock races while the guest waits for the host's files.
start_daemon() {
	local tries=600

	DAEMON_LOG=${T:-/run}/acclaimd.log
	acclaimd "$@" &>>"$DAEMON_LOG" &
	DAEMON_PID=$!
	until daemon_answers; do
		((--tries)) || fail "acclaimd does not answer:"$'\n'"$(<"$DAEMON_LOG")"
		sleep 0.2
	done
	start_restore
}

# A closed link lets go of its policy a moment later.
no_policy_attached() {
	[[ ! -e /sys/kernel/mm/acclaim/policy ]] || prints none kernel_policy
}

# stop_daemon [SIGNAL]: sets DAEMON_STATUS, and returns once the policy is gone.
stop_daemon() {
	kill -s "${1:-TERM}" "$DAEMON_PID"
	DAEMON_STATUS=0
	wait "$DAEMON_PID" 2>/dev/null || DAEMON_STATUS=$?
	wait_for no_policy_attached
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2034
#
# The remedies that the benchmark compares. $peer names the one in play.

PEERS='stock unpatched memory-low memory-min min-ttl watermark-125 watermark-1000
	readahead observe paper second-chance fat-chance bon-chance no-fae no-lwp acclaim'

READ_AHEAD=/sys/block/vda/queue/read_ahead_kb

has_daemon() {
	[[ ${DAEMON_PID-} ]]
}

# start_policy POLICY [LINE]...: the lines go under [policy].
start_policy() {
	printf '%s\n' '[policy]' "name=$1" "${@:2}" >"$APPS/acclaimd.conf"
	start_daemon --config "$APPS/acclaimd.conf" --state-dir "$APPS/state"
	assert_eq "$(kernel_policy)" "$1" 'the attached policy'
}

# The protection is unlimited: it covers all that the foreground holds.
protect_cgroup() {
	own_cgroups=1
	cgroup_make foreground
	echo max >"/sys/fs/cgroup/foreground/$1"
}

# peer_start [LINE]...: the lines of configuration go to a peer with a daemon.
peer_start() {
	case $peer in
	stock | unpatched) ;;
	memory-low | memory-min) protect_cgroup "${peer/-/.}" ;;
	min-ttl) echo 1000 >/sys/kernel/mm/lru_gen/min_ttl_ms ;;
	watermark-*) echo "${peer#*-}" >/proc/sys/vm/watermark_scale_factor ;;
	readahead) echo 2048 >"$READ_AHEAD" ;;
	observe) start_policy none "$@" ;;
	no-fae | no-lwp) start_policy acclaim "${peer#no-}=off" "$@" ;;
	*) start_policy "$peer" "$@" ;;
	esac
}

# tell ARG...: runs acclaim, if the peer has a daemon to listen.
tell() {
	! has_daemon || acclaim "$@" >/dev/null
}

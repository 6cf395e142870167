# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# Reads scenes/*.sh, on the host and again in the guest. Those files declare
# scenes and targets, and define the functions that play them in the guest
# with the help of guest/stage.sh.

declare -a scene_names=() targets=()
declare -A scenes=()

# scene NAME TITLE [KEY=VALUE]... -- FUNCTION [ARG]...
#
#   peers   who plays it by default (stock acclaim); see guest/peers.sh
#   show    the metrics in its table; see report/metrics.jq
#   lrus    classic mglru
#   runs    3
#   boot    options for tests/vm/run
scene() {
	local name=$1

	scene_names+=("$name")
	scenes[$name.title]=$2
	scenes[$name.peers]='stock acclaim'
	scenes[$name.show]='refaults miss_percent stall_ms p99_us direct_reclaims background_mib_s slowest_mib_s scanned_per_freed kswapd_percent free_mib oom_kills'
	scenes[$name.lrus]='classic mglru'
	scenes[$name.runs]=3
	scenes[$name.boot]=''
	shift 2
	while [[ $1 != -- ]]; do
		scenes[$name.${1%%=*}]=${1#*=}
		shift
	done
	scenes[$name.play]=${*:2}
}

# target METRIC ratio|gap|value '<='|'>=' LIMIT [KEY=VALUE]...
#
# A target of the scene declared last. It holds the subject's median, divided
# by a peer's (ratio), less a peer's (gap) or alone (value), against LIMIT.
#
#   of      the subject (acclaim)
#   to      the peer (stock), or "best": the lowest of the others
#   in      the scene that the peer is taken from (this one)
#   if      a metric that must reach 1 under stock for the target to apply
target() {
	targets+=("scene=${scene_names[-1]} metric=$1 kind=$2 op=${3%=} limit=$4 ${*:5}")
}

for scene_file in "${BASH_SOURCE[0]%/*}"/scenes/*.sh; do
	# shellcheck source=/dev/null
	. "$scene_file"
done

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
# guest: --mem 384 --numa 2 --icount --disk-model ssd --standalone
# lru: both
#
# An allocation falls back to another node, so that node's room is a head start too.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

test_nothing_is_freed_ahead_while_another_node_has_room() {
	protect
	# kswapd's rate is known only once it has run.
	make_files 400M large
	apps_reset
	nap 3
	workload loop --uid 2001 --file /scratch/large --size 100M --via read --count 1 --node 0 >/dev/null
	trace_on predict
	workload fault --uid $FG_UID --size 80M --count 5 --node 0 >/dev/null
	trace_off
	assert_json "$(traced predict)" "map(select(.nid == 0)) |
		any(.sum > 16000 / $PAGE_KIB and .kswapd_rate > 0) and all(.amount == 0)"
}

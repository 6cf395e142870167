# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
# guest: --mem 256 --icount
# lru: both
#
# kcompactd makes blocks ahead of huge page faults.
# At a proactiveness of 1, stock Linux never compacts of its own accord.
# The clock counts instructions, or kcompactd could not keep up on a slow host.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

setup_file() {
	make_files 130M cold trickle
	make_files 90M hot
	huge_pages_on
}

fragment_memory() {
	# Read side by side, so that evicting the cold one frees no block.
	app_start cold loop --uid 2001 --file /scratch/cold --via read --count 1 --rate 13000
	app_start hot loop --uid 2002 --file /scratch/hot --via read --count 1 --rate 9000
	app_wait cold hot
	workload loop --uid 2002 --file /scratch/hot --via read --count 2 >/dev/null
	app_load trickle loop --uid 2003 --file /scratch/trickle --via read --rate 1000
}

# fault_into_fragments PROACTIVENESS: sets $stalls, for 32 huge pages.
fault_into_fragments() {
	apps_reset
	echo "$1" >/proc/sys/vm/compaction_proactiveness
	fragment_memory
	stalls=$(vmstat_sum compact_stall)
	app_load app burst --uid $FG_UID --size 64M --rate 2500 --huge
	stalls=$(($(vmstat_sum compact_stall) - stalls))
}

# Now and then, what is evicted happens to lie in whole blocks.
stalls_unaided() {
	fault_into_fragments 0
	((stalls >= 8))
}

test_huge_faults_find_their_blocks_ready() {
	local stalls unaided

	protect
	wait_for 90 stalls_unaided
	unaided=$stalls
	fault_into_fragments 1
	note "$stalls compaction stalls, and $unaided with proactiveness 0"
	assert_le "$stalls" $((unaided / 2)) 'stalls'
}

# Compacting an empty machine marks every block as having nothing to move.
test_huge_faults_are_not_put_off_by_old_hints() {
	local failed=0 before huge

	huge=$(vmstat_sum thp_fault_alloc)
	protect
	echo 1 >/proc/sys/vm/compaction_proactiveness
	for _ in 1 2 3 4; do
		apps_reset
		echo 1 >/proc/sys/vm/compact_memory
		fragment_memory
		before=$(vmstat_sum compact_fail)
		app_load app burst --uid $FG_UID --size 32M --count 2 --pause 0.3 --huge
		failed=$((failed + $(vmstat_sum compact_fail) - before))
	done
	note "$failed direct compactions failed, in 128 huge faults"
	assert_ge "$(vmstat_sum thp_fault_alloc)" $((huge + 100)) 'huge pages'
	assert_le "$failed" 28 'failed compactions'
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# guest: --mem 192 --cpus 1
# lru: both
#
# The daemon's counts against the kernel's own, and against the workload's.

. tests/lib/daemon.sh

# Nothing is evicted at rest, so the two accounts can begin at different times.
# Dropping the caches also drops what is remembered of evicted pages.
setup() {
	drop_caches
	large_folios never
	start_daemon --policy none
	before=$(acclaim stat --json)
	refaults=$(vmstat_sum 'workingset_refault_.*')
	anon=$(vmstat_sum workingset_refault_anon)
	stolen=$(vmstat_sum 'pgsteal_(anon|file)')
}

teardown() {
	rm -f /scratch/*.data
}

# growth FIELD: of the UIDs' rows together, from $before to $after.
growth() {
	jq -n --argjson a "$after" --argjson b "$before" --arg field "$1" \
		'def sum: [.apps[] | select(.kind == "uid")[$field]] | add // 0; ($a | sum) - ($b | sum)'
}

# With memory full, asking would itself cause reclaim between the two readings.
# Per-CPU parts of /proc/vmstat are folded in on request.
finish() {
	drop_caches
	cat /proc/sys/vm/stat_refresh
	after=$(acclaim stat --json)
	refaults=$(($(vmstat_sum 'workingset_refault_.*') - refaults))
	anon=$(($(vmstat_sum workingset_refault_anon) - anon))
	stolen=$(($(vmstat_sum 'pgsteal_(anon|file)') - stolen))
}

row() {
	jq -c --argjson uid "$1" '.apps[] | select(.uid == $uid)' <<<"$after"
}

test_file_counts_match_vmstat_and_go_to_each_uid() {
	local pages

	make_holes victim.data 16M
	as_uid 1001 cat /scratch/victim.data >/dev/null
	overflow_memory 1002 hog.data
	uid-churn /scratch/page.data 1003 1 2
	as_uid 1001 cat /scratch/victim.data >/dev/null
	finish

	assert_gt "$refaults" $((80000 / PAGE_KIB)) 'refaults in /proc/vmstat'
	assert_near "$(growth refaults)" "$refaults" 1 refaults
	assert_near "$(growth evictions)" "$stolen" 1 evictions
	assert_json "$after" '.total.refaults == ([.apps[] | select(.kind == "uid").refaults] | add)'

	# The victim's file, and at most the programs that it ran.
	pages=$((16 * MIB_PAGES))
	assert_json "$(row 1001)" ".refaults_file > $pages / 2 and .refaults_file < $pages * 1.25"
	assert_json "$(row 1001)" ".evictions_file > $pages / 2 and .refaults_anon == 0"
	assert_json "$(row 1001)" ".evicted_by[0] | .app == \"1002\" and .pages > 8000 / $PAGE_KIB"
	assert_json "$(row 1001)" '.evictions == ([.evicted_by[].pages] | add) + .evicted_by_other'
	assert_json "$(row 1003)" '.refaults == 2 and .evictions == 2'

	assert_json "$(row 1002)" ".refaults > $refaults / 2 and .kswapd_pages > $stolen / 10"
	assert_json "$(row 1002)" '.kswapd_runs > 0 and ([.histograms | .kswapd_size, .kswapd_order | add] | min) > 0'
	wait_for sample_is '.total | (.histograms.kswapd_size | add) == .kswapd_runs'
}

test_large_folios_count_as_their_pages() {
	local tracing=/sys/kernel/tracing large

	large_folios always
	echo 'pages > 1' >$tracing/events/acclaim/acclaim_refault/filter
	echo 1 >$tracing/events/acclaim/acclaim_refault/enable
	: >$tracing/trace
	swap_through 1001
	echo 0 >$tracing/events/acclaim/acclaim_refault/enable
	finish

	large=$(grep -c acclaim_refault $tracing/trace || :)
	assert_gt "$large" 100 'refaults of large folios'
	assert_near "$(growth refaults)" "$refaults" 1 refaults
	assert_near "$(growth evictions)" "$stolen" 1 evictions
}

test_anonymous_counts_and_stalls() {
	swap_through 1001
	finish

	assert_gt "$anon" $((12000 / PAGE_KIB)) 'anonymous refaults in /proc/vmstat'
	assert_near "$(growth refaults_anon)" "$anon" 1 'anonymous refaults'
	assert_json "$(row 1001)" ".refaults_anon >= $anon * 0.99 and .evictions_anon >= .refaults_anon"
	assert_json "$(row 1001)" '.direct_reclaims > 10 and .direct_stall_us > .direct_reclaims'
	assert_json "$(row 1001)" '(.histograms.direct_stall_us | add) == .direct_reclaims'
}

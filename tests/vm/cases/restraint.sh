# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
# guest: --mem 256 --icount --disk-model ssd --standalone
# lru: both
#
# The shield and freeing ahead cost the others nothing that they need not.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

setup_file() {
	make_files 300M large
	make_files 140M fg job
	make_files 36M "${GREEDY[@]}"
}

teardown() {
	apps_reset
	echo 0 >/sys/module/zswap/parameters/enabled
	swap_off_disk
	zram_off
	cgroups_remove
}

available_mib() {
	proc_sum /proc/meminfo MemAvailable
	echo $((REPLY / 1024))
}

test_what_zswap_writes_back_is_nobodys_refault() {
	local written

	swap_on_disk 512
	echo 1 >/sys/module/zswap/parameters/enabled
	echo 1 >/sys/module/zswap/parameters/max_pool_percent
	protect
	written=$(vmstat_sum zswpwb)
	trace_on refault fae
	app_load heap burst --uid 2001 --size 260M
	trace_off
	assert_gt $(($(vmstat_sum zswpwb) - written)) $((4000 / PAGE_KIB)) 'pages written back'
	assert_eq "$(grep -Ec 'uid=4294967295 .*(anon=1|=shielded)' "$T/trace")" 0 "the kernel's events"
}

test_a_foreground_that_frees_what_it_allocates_leaves_a_job_its_cache() {
	protect
	app_load job loop --uid 2001 --file /scratch/job --size 120M --rate $((240000 / PAGE_KIB))
	app_load reader loop --uid 2002 --file /scratch/large --via read --rate $((32000 / PAGE_KIB))
	await_turnover 20
	app_mark job
	workload fault --uid $FG_UID --size 1M --rate $((10 * MIB_PAGES)) --count 40 >/dev/null
	app_mark job
	assert_eq "$(app_field job read_pages)" 0 'pages that the job read again'
}

# MemAvailable includes the text of what runs: a heap of that size thrashes on stock too.
# The burst asks for a head start of three times the room that is left.
test_freeing_ahead_feeds_no_thrashing() {
	local mib

	zram_on 512
	start_daemon
	mib=$(($(available_mib) - 8))
	app_load heap work --uid 2001 --size ${mib}M --order sequential --step ${mib}M --pause 0.5
	app_load other burst --uid 2002 --size 40M
	app_stop other
	nap 2
	app_mark heap
	nap 1.2
	app_mark heap
	note "$(app_field heap major_faults) faults in $(app_field heap touches) sweeps of $mib MiB"
	assert_gt "$(app_field heap touches)" 0 sweeps
	assert_le "$(app_field heap major_faults)" 200 'major faults'
}

# The heap looks evictable, as there is swap.
test_a_heap_that_may_not_swap_gets_the_foregrounds_cache_without_a_long_scan() {
	local longest

	zram_on 256
	protect
	cgroup_make pinned
	echo 0 >/sys/fs/cgroup/pinned/memory.swap.max
	app_load app touch --uid $FG_UID --file /scratch/fg --size 120M
	trace_on direct
	app_load heap burst --uid 2001 --cgroup /sys/fs/cgroup/pinned --size 150M
	trace_off
	longest=$(sed -n 's/.* duration_ns=\([0-9]*\) .*/\1/p' "$T/trace" | sort -n | tail -n 1)
	note "the longest direct reclaim took $((${longest:-0} / 1000)) us"
	assert_le "$(traced direct | sed 's/^]/[]/' | jq 'map(.scanned_active + .scanned_inactive) | max // 0')" \
		$((160000 / PAGE_KIB)) 'pages scanned in one direct reclaim'
	assert app_running app
}

test_misses_that_the_shield_causes_are_no_memory_pressure() {
	local before stalled

	protect
	cgroup_make jobs
	app_load app touch --uid $FG_UID --file /scratch/fg --rate 20
	start_greedy --cgroup /sys/fs/cgroup/jobs
	nap 2
	before=$(sed -n 's/^full.*total=//p' /sys/fs/cgroup/jobs/memory.pressure)
	refute stays_cached bg1 0 nap 3
	stalled=$((($(sed -n 's/^full.*total=//p' /sys/fs/cgroup/jobs/memory.pressure) - before) / 30000))
	note "the jobs' pressure is $stalled%"
	assert_le "$stalled" 35 'percent of full pressure'
}

test_shielded_cache_is_still_available() {
	local before

	protect
	before=$(available_mib)
	app_load app touch --uid $FG_UID --file /scratch/fg
	start_greedy
	await_turnover 100
	assert_gt "$(vmstat_sum nr_shielded_file)" $((100 * MIB_PAGES)) 'pages shielded'
	assert_ge "$(available_mib)" $((before - 32)) 'MiB available'
}

# has_swapped APP MIB
has_swapped() {
	proc_sum "/proc/${app_pids[$1]}/status" VmSwap
	((REPLY >= $2 * 1024))
}

test_with_no_lists_a_pass_through_a_mapping_swaps_no_heap() {
	zram_on 256
	start_daemon
	app_load heap burst --uid 2001 --size 100M
	workload loop --uid 2002 --file /scratch/large --count 1 --rate $((60 * MIB_PAGES)) >/dev/null
	refute has_swapped heap 5
}

test_an_idle_heap_gives_way() {
	swap_on_disk 512
	protect_with idle_time=2s
	app_load app burst --uid $FG_UID --size 40M
	app_load job work --uid 2001 --size $(($(available_mib) + 36))M --chunk 4K --step 80K --pause 0.004
	await 25 has_swapped app 10 || fail "$REPLY KiB of the idle heap are swapped out"
}

test_a_huge_page_is_shielded_and_counted_as_its_pages() {
	zram_on 256
	huge_pages_on
	protect
	drop_caches
	echo 1 >/proc/sys/vm/compact_memory
	app_load app burst --uid $FG_UID --size 64M --huge
	app_load heap loop --uid 2001 --size 170M --count 2
	app_wait heap
	proc_sum "/proc/${app_pids[app]}/smaps_rollup" AnonHugePages
	assert_ge "$REPLY" $((HUGE_PAGES * PAGE_KIB)) 'KiB in huge pages'
	refute has_swapped app 4
	echo 1 >/proc/sys/vm/stat_refresh
	assert_ge "$(vmstat_sum nr_shielded_anon)" $((32 * MIB_PAGES)) 'pages shielded'
	app_stop app
	echo 1 >/proc/sys/vm/stat_refresh
	assert_le "$(vmstat_sum nr_shielded_anon)" $((8 * MIB_PAGES)) 'pages shielded after its exit'
}

test_nothing_stays_shielded_without_the_policy() {
	protect
	app_load app touch --uid $FG_UID --file /scratch/fg
	start_greedy
	await_turnover 100
	assert_gt "$(vmstat_sum 'nr_shielded_(anon|file)')" $((40000 / PAGE_KIB)) 'pages shielded'
	stop_daemon
	echo 1 >/proc/sys/vm/stat_refresh
	assert_eq "$(vmstat_sum 'nr_shielded_(anon|file)')" 0 'pages shielded'
}

test_reclaim_that_is_asked_for_reaches_the_shielded() {
	local cgroup=/sys/fs/cgroup/app

	protect
	cgroup_make app
	app_load app touch --uid $FG_UID --cgroup $cgroup --file /scratch/fg --via read --rate 1
	as_uid 2001 cat /scratch/large >/dev/null
	assert_gt "$(vmstat_sum nr_shielded_file)" $((80000 / PAGE_KIB)) 'pages shielded'
	echo 100M >$cgroup/memory.reclaim
	assert_le "$(<$cgroup/memory.current)" $((48 << 20)) 'bytes left'
}

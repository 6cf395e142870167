# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# guest: --mem 256 --cpus 1
# lru: both
#
# Protection ends when it should: with the class, with use, and at a cgroup's limit.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

setup_file() {
	make_files 128M one two three
}

# evicted_alone LOSER WINNER: over a phase in which memory turns over by half.
evicted_alone() {
	app_mark "$@"
	await_turnover 50
	app_mark "$@"
	(($(app_field "$2" pages) > 1000 &&
		$(app_field "$1" read_pages) > 50 * $(app_field "$2" read_pages) + 1000))
}

# Either file fits in memory, and both do not.
test_swapping_classes_swaps_who_is_evicted() {
	protect
	app_load one loop --uid $FG_UID --file /scratch/one --via read --rate 30000
	app_load two loop --uid 2001 --file /scratch/two --via read --rate 30000
	wait_for 90 evicted_alone two one

	acclaim bg add $FG_UID
	acclaim fg add 2001
	wait_for 90 evicted_alone one two
}

job_is_cached() {
	app_mark job
	nap 0.5
	app_mark job
	(($(app_field job pages) > 1000 && $(app_field job read_pages) == 0))
}

# idle_beside_job IDLE_TIME mmap|read: the job fits only if the app's idle pages go.
idle_beside_job() {
	protect_with "idle_time=$1"
	app_load app touch --uid $FG_UID --file /scratch/one --via "$2" --hot 512K
	app_load job loop --uid 2001 --file /scratch/two --rate 30000
}

assert_idle_pages_go() {
	idle_beside_job 2s "$1"
	wait_for 90 job_is_cached
	app_stop app
	assert_le "$(app_field app misses)" 12 'misses among the 128 pages in use'
}

test_idle_mapped_pages_lose_protection() {
	assert_idle_pages_go mmap
}

test_idle_cached_pages_lose_protection() {
	assert_idle_pages_go read
}

# The job's pages are all on the inactive list, where the app's would queue behind them.
test_idle_pages_do_not_wait_behind_the_backgrounds() {
	[[ $LRU == classic ]] || skip 'MGLRU has no active list'
	protect_with idle_time=1s lwp=off
	workload loop --uid $FG_UID --file /scratch/one --via read --count 3 >/dev/null
	workload loop --uid 2001 --file /scratch/two --size 32M --via read --count 1 >/dev/null
	nap 1.5
	app_load heap burst --uid 2002 --size 72M
	app_stop heap
	app_start check loop --uid 2001 --file /scratch/two --size 32M --via read --count 1
	app_wait check
	note "$(app_field check read_pages) pages gone"
	assert_le "$(app_field check read_pages)" 2500 "pages gone of the job's 8192"
}

test_unused_pages_stay_within_the_idle_time() {
	idle_beside_job 1h mmap
	await_turnover 150
	app_stop job app
	app_start check loop --uid $FG_UID --file /scratch/one --via read --count 1
	app_wait check
	assert_le "$(app_field check read_pages)" 3000 'pages gone of 32768'
}

# Over one turnover, few active pages are scanned, and refaults still count as pressure.
turns_over_by_the_inactive_list() {
	local scanned freed thrashed

	scanned=$(vmstat_sum pgrefill) freed=$(vmstat_sum pgsteal_file)
	thrashed=$(vmstat_sum workingset_restore_file)
	await_turnover 100 || fail 'reclaim did not get round memory'
	scanned=$(($(vmstat_sum pgrefill) - scanned))
	freed=$(($(vmstat_sum pgsteal_file) - freed))
	thrashed=$(($(vmstat_sum workingset_restore_file) - thrashed))
	note "$scanned active pages scanned, $freed pages freed, $thrashed thrashed"
	((scanned <= freed / 2 && thrashed > freed / 100))
}

# The job is too large to stay cached, so its pages remain on the inactive list.
# The lists can take three turnovers to settle.
test_an_active_list_that_is_all_shielded_is_left_alone() {
	[[ $LRU == classic ]] || skip 'MGLRU has no active list'
	protect
	app_load app touch --uid $FG_UID --file /scratch/one --rate 1000
	app_load job loop --uid 2001 --file /scratch/two --via read
	await_turnover 100
	wait_for 40 turns_over_by_the_inactive_list
}

test_a_cgroup_limit_holds_for_the_foreground() {
	local cgroup=/sys/fs/cgroup/limited-$LRU

	protect
	cgroup_make "${cgroup##*/}"
	echo 32M >"$cgroup/memory.max"

	workload loop --uid $FG_UID --cgroup "$cgroup" --file /scratch/one --size 64M --count 2
	assert_le "$(<"$cgroup/memory.peak")" $((33 << 20)) 'the peak'
	assert_contains "$(<"$cgroup/memory.events")" 'oom_kill 0'

	assert_json "$(workload hog --uid $FG_UID --cgroup "$cgroup" --seconds 60)" .killed
	assert_le "$(<"$cgroup/memory.peak")" $((33 << 20)) 'the peak'
}

job_outlasts_a_turnover() {
	app_mark job
	await_turnover 100 || fail 'reclaim did not get round memory'
	app_mark job
	(($(app_field job pages) > 8192 && $(app_field job read_pages) == 0))
}

# The reader does not fit beside the others, and keeps reclaim going.
test_a_foreground_that_frees_what_it_allocates_leaves_a_job_its_cache() {
	protect
	app_load app touch --uid $FG_UID --file /scratch/one --size 64M --rate 1000
	app_load job loop --uid 2001 --file /scratch/two --size 32M --rate 30000
	app_load reader loop --uid 2002 --file /scratch/three --via read
	wait_for 60 job_outlasts_a_turnover
	workload fault --uid $FG_UID --size 1M --rate 3000 --count 70 >/dev/null
	app_mark job
	note "the job read $(app_field job read_pages) pages again"
	assert_le "$(app_field job read_pages)" 800 "pages read again of the job's 8192"
}

# The job fits only if some of the unused heap goes.
test_a_foreground_that_allocates_a_little_does_not_put_off_swapping() {
	local swapped

	zram_on 256
	protect
	app_load heap burst --uid 2001 --size 112M
	app_load app fault --uid $FG_UID --size 256K --rate 640 --count 10000
	swapped=$(vmstat_sum pswpout)
	app_load job loop --uid 2002 --file /scratch/two --count 8
	app_wait job
	swapped=$(($(vmstat_sum pswpout) - swapped))
	note "$swapped pages swapped"
	assert_ge "$swapped" 4000 'pages swapped'
}

launch_swaps_little() {
	local swapped

	apps_reset
	app_load heap burst --uid 2001 --size 48M
	app_load cache touch --uid 2002 --file /scratch/two --rate 10000
	swapped=$(vmstat_sum pswpout)
	app_load app burst --uid $FG_UID --size 64M
	swapped=$(($(vmstat_sum pswpout) - swapped))
	note "$swapped pages swapped"
	((swapped <= 1000))
}

# The cache is in use and the heap is not, so stock MGLRU would swap the heap.
# So does ours in the odd launch at which the cache is slow to come free.
test_a_launch_takes_the_backgrounds_cache_before_its_heap() {
	zram_on 256
	protect
	wait_for 60 launch_swaps_little
}

# Stock reclaim goes round and round a cache in use before it gives any of it up.
test_a_launch_does_not_wait_for_the_backgrounds_cache_to_cool() {
	local scanned freed

	protect
	workload loop --uid 2002 --file /scratch/two --count 1 >/dev/null
	app_load cache loop --uid 2002 --file /scratch/two
	scanned=$(vmstat_sum 'pgscan_(anon|file)') freed=$(vmstat_sum 'pgsteal_(anon|file)')
	app_load app burst --uid $FG_UID --size 112M
	scanned=$(($(vmstat_sum 'pgscan_(anon|file)') - scanned))
	freed=$(($(vmstat_sum 'pgsteal_(anon|file)') - freed))
	note "$scanned pages scanned, $freed freed"
	assert_ge "$freed" 2000 'pages freed'
	assert_le "$scanned" $((freed * 8 / 5)) 'pages scanned'
}

# Reading memory.stat brings the cgroup's statistics up to date. Until the next
# time, within two seconds, they show the cache as inactive when it no longer is.
test_a_launch_finds_a_cache_that_has_just_become_active() {
	local round

	[[ $LRU == classic ]] || skip 'MGLRU has no active list'
	zram_on 256
	protect
	for round in 1 2 3; do
		apps_reset
		app_load heap burst --uid $FG_UID --size 64M
		workload loop --uid 2001 --file /scratch/two --via read --count 1 >/dev/null
		: "$(</sys/fs/cgroup/memory.stat)"
		workload loop --uid 2001 --file /scratch/two --via read --count 1 >/dev/null
		trace_on kswapd direct
		app_load app burst --uid $FG_UID --size 32M
		trace_off
		assert_contains "$(<"$T/trace")" acclaim_kswapd
		assert_le "$(grep -c ' freed=0 ' "$T/trace")" 2 "runs that freed nothing, in round $round"
	done
}

# The small job's refaults keep reclaim from failing, and must not keep it from swapping.
test_a_launch_swaps_when_the_backgrounds_cache_is_out_of_reach() {
	local refaults swapped

	zram_on 256
	protect
	cgroup_make kept
	echo max >/sys/fs/cgroup/kept/memory.min
	app_load kept touch --uid 2002 --cgroup /sys/fs/cgroup/kept --file /scratch/two --size 96M --rate 1
	app_load heap burst --uid 2001 --size 72M
	app_load small loop --uid 2003 --file /scratch/one --size 8M
	refaults=$(vmstat_sum workingset_refault_file) swapped=$(vmstat_sum pswpout)
	app_load app burst --uid $FG_UID --size 64M --rate 4000
	refaults=$(($(vmstat_sum workingset_refault_file) - refaults))
	swapped=$(($(vmstat_sum pswpout) - swapped))
	note "$swapped pages swapped, $refaults of the cache refaulted"
	assert_ge "$swapped" 4000 'pages swapped'
	# MGLRU gives up the small job's pages again and again either way.
	[[ $LRU == mglru ]] || assert_le "$refaults" $((swapped * 3 / 5)) 'refaults'
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# guest: --mem 256 --icount --disk-model ssd --standalone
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
	(($(app_field "$2" pages) > 4000 / PAGE_KIB &&
		$(app_field "$1" read_pages) > 50 * $(app_field "$2" read_pages) + 4000 / PAGE_KIB))
}

# Either file fits in memory, and both do not.
test_swapping_classes_swaps_who_is_evicted() {
	protect
	app_load one loop --uid $FG_UID --file /scratch/one --via read --rate $((120000 / PAGE_KIB))
	app_load two loop --uid 2001 --file /scratch/two --via read --rate $((120000 / PAGE_KIB))
	wait_for 90 evicted_alone two one

	acclaim bg add $FG_UID
	acclaim fg add 2001
	wait_for 90 evicted_alone one two
}

# idle_beside_job IDLE_TIME mmap|read: the job fits only if the app's idle pages go.
idle_beside_job() {
	protect_with "idle_time=$1"
	app_load app touch --uid $FG_UID --file /scratch/one --via "$2" --hot 512K
	app_load job loop --uid 2001 --file /scratch/two --rate $((120000 / PAGE_KIB))
}

assert_idle_pages_go() {
	idle_beside_job 2s "$1"
	wait_for 90 stays_cached job $((4000 / PAGE_KIB)) nap 0.5
	app_stop app
	assert_le "$(app_field app misses)" 12 'misses in the 512 KiB in use'
}

test_idle_mapped_pages_lose_protection() {
	assert_idle_pages_go mmap
}

test_idle_cached_pages_lose_protection() {
	assert_idle_pages_go read
}

test_unused_pages_stay_within_the_idle_time() {
	idle_beside_job 1h mmap
	await_turnover 150
	app_stop job app
	app_start check loop --uid $FG_UID --file /scratch/one --via read --count 1
	app_wait check
	assert_le "$(app_field check read_pages)" $((12000 / PAGE_KIB)) 'pages gone of 128 MiB'
}

test_shielded_pages_are_not_scanned_again() {
	local scanned freed

	protect
	app_load app touch --uid $FG_UID --file /scratch/one --rate $((4000 / PAGE_KIB))
	app_load job loop --uid 2001 --file /scratch/two --via read
	await_turnover 200
	scanned=$(vmstat_sum 'pgscan_(anon|file)|pgrefill') freed=$(vmstat_sum pgsteal_file)
	await_turnover 100
	scanned=$(($(vmstat_sum 'pgscan_(anon|file)|pgrefill') - scanned))
	freed=$(($(vmstat_sum pgsteal_file) - freed))
	note "$scanned pages scanned, $freed freed"
	assert_le "$scanned" $((5 * freed / 2)) 'pages scanned'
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

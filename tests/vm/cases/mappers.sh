# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
# guest: --mem 256 --cpus 1
# lru: both
#
# A launch takes the background's mapped cache without looking for references to
# each page, unless the file is program text or a higher class maps it too.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh
# shellcheck source=tests/lib/trace.sh
. tests/lib/trace.sh

setup_file() {
	make_files 16M kept
	make_files 120M cache
	count_calls walks folio_referenced
}

# Those of the active list's pages are left out.
walks_so_far() {
	local refills=0

	[[ $LRU == mglru ]] || refills=$(vmstat_sum pgrefill)
	echo $(($(events_counted walks) - refills))
}

# Memory is nearly full of a job's cache when the launch begins. Sets $freed and $walks.
launch() {
	app_load cache touch --uid 2002 --file /scratch/cache --rate 1
	free_mib
	app_load heap burst --uid 2003 --size $((REPLY - 24))M --rate 4000
	walks=$(walks_so_far) freed=$(vmstat_sum pgsteal_file)
	app_load app burst --uid $FG_UID --size 80M
	walks=$(($(walks_so_far) - walks)) freed=$(($(vmstat_sum pgsteal_file) - freed))
	note "$freed pages freed, $walks walks"
	assert_ge "$freed" 8000 'pages freed'
}

test_a_jobs_own_file_needs_no_walks() {
	protect
	launch
	assert_le "$walks" $((freed / 3)) walks
}

# It was the first in the cache, and so is the first that reclaim comes to.
test_a_jobs_file_stays_if_the_foreground_maps_it_too() {
	protect
	app_load job touch --uid 2001 --file /scratch/kept --rate 1
	app_load sharer touch --uid $FG_UID --file /scratch/kept --rate 1
	launch
	app_stop app
	app_start check loop --uid 2001 --file /scratch/kept --via read --count 1
	app_wait check
	note "$(app_field check read_pages) pages gone"
	assert_le "$(app_field check read_pages)" 1000 'pages gone of 4096'
}

test_a_jobs_program_text_stays() {
	[[ $LRU == classic ]] || skip "MGLRU's aging clears the bits that show its use"
	protect
	app_load job loop --uid 2001 --file /scratch/kept --via exec --rate 50000
	wait_for 60 stays_cached job 4096 nap 0.5
	launch
	app_mark job
	note "$(app_field job read_pages) pages read again"
	assert_le "$(app_field job read_pages)" 1000 'pages read again of 4096'
}

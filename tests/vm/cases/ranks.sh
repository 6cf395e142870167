# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
# guest: --mem 256 --icount --disk-model ssd --standalone
# lru: both
#
# Background apps lose memory in the order in which they left the front, jobs first.
# Cache does not push out a heap that costs more.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

setup_file() {
	make_files 56M older recent job
	make_files 180M large
}

setup() {
	drop_caches
}

teardown() {
	apps_reset
	zram_off
	swap_off_disk
}

# read_twice UID FILE: sets $gone to the pages that came from the disk.
read_twice() {
	gone=$(workload loop --uid "$1" --file "/scratch/$2" --via read --count 2 | jq .read_pages)
}

# front UID...: each has its turn in front, and then leaves it.
front() {
	local uid

	for uid; do
		acclaim fg add "$uid"
		acclaim bg add "$uid"
	done
}

# The order of use is the opposite of the order in front, and is all that an LRU goes by.
test_jobs_go_first_and_the_last_app_in_front_stays() {
	local gone

	printf '%s\n' '[policy]' restore=off >"$T/conf"
	start_daemon --config "$T/conf"
	acclaim bg add 2001
	front 3001 3002
	acclaim fg add $FG_UID
	read_twice 3002 recent
	read_twice 3001 older
	read_twice 2001 job
	app_load app burst --uid $FG_UID --size 72M --rate $((40000 / PAGE_KIB))
	app_stop app

	read_twice 3002 recent
	note "the recent app lost $gone pages"
	assert_le "$gone" $((8000 / PAGE_KIB)) "the recent app's lost pages"
	read_twice 2001 job
	note "the job lost $gone"
	assert_gt "$gone" $((12000 / PAGE_KIB)) "the job's lost pages"
}

# assert_little_is_swapped PAGES COMMAND...
assert_little_is_swapped() {
	local pages

	pages=$(vmstat_sum pswpout)
	"${@:2}" >/dev/null
	pages=$(($(vmstat_sum pswpout) - pages))
	note "$pages pages swapped out"
	assert_le $pages "$1" 'pages swapped out'
}

test_a_recent_apps_cache_goes_before_an_older_ones_heap() {
	zram_on 256
	protect_with restore=off
	front 3001 3002
	app_load older burst --uid 3001 --size 72M
	read_twice 3002 recent
	assert_little_is_swapped $((8 * MIB_PAGES)) \
		workload loop --uid $FG_UID --file /scratch/large --size 90M --via read --count 2 --rate $((40 * MIB_PAGES))
}

test_the_foregrounds_scan_swaps_no_heap_to_a_disk() {
	swap_on_disk 256
	protect_with restore=off
	app_load heap loop --uid 2001 --size 120M --rate $((200 * MIB_PAGES))
	assert_little_is_swapped $((24 * MIB_PAGES)) \
		workload loop --uid $FG_UID --file /scratch/large --via read --count 1 --rate $((16 * MIB_PAGES))
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
# guest: --mem 256 --icount --disk-model ssd --standalone
# lru: both
#
# Background apps lose memory in the order in which they left the front, jobs first.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

setup_file() {
	make_files 56M older recent job
}

# read_twice UID FILE: sets $gone to the pages that came from the disk.
read_twice() {
	gone=$(workload loop --uid "$1" --file "/scratch/$2" --via read --count 2 | jq .read_pages)
}

# The order of use is the opposite of the order in front, and is all that an LRU goes by.
test_jobs_go_first_and_the_last_app_in_front_stays() {
	local gone uid

	printf '%s\n' '[policy]' restore=off >"$T/conf"
	start_daemon --config "$T/conf"
	acclaim bg add 2001
	for uid in 3001 3002; do
		acclaim fg add $uid
		acclaim bg add $uid
	done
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

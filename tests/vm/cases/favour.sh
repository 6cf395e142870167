# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
# guest: --mem 256 --cpus 1
# lru: both
#
# Of the background jobs that do not fit together, some keep their cache. Beside
# the app, two jobs do not fit in the part that may be kept, nor three in memory.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

setup_file() {
	make_files 80M fg
	make_files 56M "${GREEDY[@]}"
	make_files 32M small
}

start_writers() {
	protect
	app_load app touch --uid $FG_UID --file /scratch/fg --rate 1000
	start_greedy --via read --write
	await_turnover 100
}

# A job that keeps its cache needs no reclaim for its third of the writes.
writes_outrun_reclaim() {
	local name freed written=0

	app_mark "${GREEDY[@]}"
	freed=$(vmstat_sum pgsteal_file)
	await_turnover 150 || fail 'reclaim did not get round memory'
	freed=$(($(vmstat_sum pgsteal_file) - freed))
	app_mark "${GREEDY[@]}"
	for name in "${GREEDY[@]}"; do
		written=$((written + $(app_field "$name" pages)))
	done
	note "$written pages written, $freed freed"
	((freed < written * 7 / 10))
}

test_a_job_that_rewrites_a_file() {
	start_writers
	wait_for 40 writes_outrun_reclaim
}

# The reader is the smallest, and too slow for the LRU to keep its pages.
test_a_reader_comes_before_the_writers() {
	start_writers
	app_load reader loop --uid 2001 --file /scratch/small --via read --rate 4000
	wait_for 60 stays_cached reader 8192 nap 3
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
# guest: --mem 256 --icount --disk-model ssd --standalone
# lru: both
#
# A file that the foreground only passes through is not shielded, and one that it
# comes back to is.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

setup_file() {
	make_files 300M large
	make_files 72M "${GREEDY[@]}"
}

# claims_little WORKLOAD [OPTION]...
claims_little() {
	protect
	trace_on budget
	workload "$@" --uid $FG_UID --size 300M >/dev/null
	trace_off
	assert_claimed_little
}

test_a_file_being_saved() {
	claims_little create --file /scratch/saved
	rm /scratch/saved
}

test_a_file_larger_than_memory_being_read() {
	claims_little loop --file /scratch/large --via read --count 1
}

# costs_a_job POLICY WORKLOAD [OPTION]...: sets $reread.
costs_a_job() {
	protect --policy "$1"
	app_load job loop --uid 2001 --file /scratch/bg1 --size 64M --rate $((120000 / PAGE_KIB))
	wait_for 60 stays_cached job $((64 * MIB_PAGES)) nap 1
	workload "${@:2}" --uid $FG_UID >/dev/null
	app_stop job
	reread=$(app_field job read_pages)
	rm -f /scratch/saved
	apps_reset
	stop_daemon
}

# spares_a_job WORKLOAD [OPTION]...: the stream can make its own room.
spares_a_job() {
	local reread stock

	costs_a_job none "$@"
	stock=$reread
	costs_a_job acclaim "$@"
	note "the job read $reread of its $((64 * MIB_PAGES)) pages again, and $stock on stock"
	assert_le "$reread" $((stock + 16 * MIB_PAGES)) 'pages read again'
}

test_saving_a_file_leaves_a_job_its_cache() {
	spares_a_job create --file /scratch/saved --size 300M
}

test_reading_a_large_file_leaves_a_job_its_cache() {
	spares_a_job loop --file /scratch/large --via read --count 1
}

test_the_part_that_is_read_again_is_shielded() {
	protect
	app_load app touch --uid $FG_UID --file /scratch/large --size 72M --via read --rate 1
	start_greedy
	await_turnover 150
	app_stop "${GREEDY[@]}" app
	app_start check loop --uid $FG_UID --file /scratch/large --size 72M --via read --count 1
	app_wait check
	assert_le "$(app_field check read_pages)" $((8000 / PAGE_KIB)) 'pages gone of 72 MiB'
}

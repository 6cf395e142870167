# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
# guest: --mem 256 --icount --disk-model ssd --standalone
# lru: both
#
# A write() to a cached page is a use of it, though the LRU takes no note of one.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

setup_file() {
	make_files 300M large
	make_files 72M fg "${GREEDY[@]}"
}

rewrite() {
	workload loop --uid $FG_UID --file /scratch/fg --via read --write --count 1 >/dev/null
	sync
}

assert_it_outlasts_the_jobs() {
	start_greedy
	await_turnover 150
	app_stop "${GREEDY[@]}"
	app_start check loop --uid $FG_UID --file /scratch/fg --via read --count 1
	app_wait check
	note "$(app_field check read_pages) pages gone"
	assert_le "$(app_field check read_pages)" $((12000 / PAGE_KIB)) 'pages gone of 72 MiB'
}

test_a_page_that_the_background_read_passes_to_its_writer() {
	protect
	workload loop --uid 2001 --file /scratch/fg --via read --count 1 >/dev/null
	rewrite
	assert_it_outlasts_the_jobs
}

test_a_file_that_is_written_again_is_shielded() {
	protect
	rewrite
	rewrite
	assert_it_outlasts_the_jobs
}

# stays_a_stream OPERAND...: of dd, which passes over more than fits in memory.
stays_a_stream() {
	protect
	trace_on budget
	setpriv --reuid $FG_UID dd status=none "$@"
	trace_off
	assert_claimed_little
}

test_a_file_saved_in_parts_of_pages_is_still_a_stream() {
	stays_a_stream if=/dev/zero of=/scratch/saved bs=2K count=$((240 * 512))
	rm /scratch/saved
}

test_so_is_one_that_is_changed_in_place() {
	stays_a_stream if=/scratch/large of=/scratch/large bs=64K conv=notrunc
}

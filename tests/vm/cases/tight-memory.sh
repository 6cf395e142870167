# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
# guest: --mem 256 --icount --disk-model ssd --standalone
# lru: both
#
# Where a job uses nearly all of memory, a higher class does not push it out for a
# stream, and gets room for what it comes back to.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

setup_file() {
	make_files 300M large job
}

# Leaves about 32 MiB. Sets job_pages.
fill_with_a_job() {
	apps_reset
	rm -f /scratch/saved
	proc_sum /proc/meminfo MemFree
	job_pages=$(((REPLY / 1024 - 32) * MIB_PAGES))
	app_load job loop --uid 2001 --file /scratch/job --size $((job_pages / MIB_PAGES))M
	wait_for 60 stays_cached job $((2 * job_pages)) nap 1
}

test_the_foreground_reads_a_large_file_beside_a_job() {
	local scanned reread

	protect
	fill_with_a_job
	scanned=$(vmstat_sum 'pgscan_(anon|file)|pgrefill')
	workload loop --uid $FG_UID --file /scratch/large --via read --count 1 >/dev/null
	scanned=$(($(vmstat_sum 'pgscan_(anon|file)|pgrefill') - scanned))
	app_mark job
	reread=$(app_field job read_pages)
	note "$scanned pages scanned for $((300 * MIB_PAGES)); the job read $reread of its $job_pages again"
	assert_le "$scanned" $((4 * 300 * MIB_PAGES)) 'pages scanned'
	assert_le "$reread" $((job_pages / 4)) 'pages that the job read again'
}

test_a_saved_file_stays_where_other_cache_is_cold() {
	local read_kib

	protect
	workload loop --uid 2001 --file /scratch/job --via read --count 1 >/dev/null
	read_kib=$(vmstat_sum pgpgin)
	workload write --uid $FG_UID --file /scratch/saved --size 64M >/dev/null
	read_kib=$(($(vmstat_sum pgpgin) - read_kib))
	note "$read_kib KiB read back from the disk"
	assert_le "$read_kib" 16384 'KiB gone of 65536'
}

# As when a download is unpacked: the reader is 8 MiB behind, and there is room for that.
# follower_finds_its_pages SIZE: of the file at the start.
follower_finds_its_pages() {
	local step read_kib

	protect
	fill_with_a_job
	truncate -s "$1" /scratch/saved
	read_kib=$(vmstat_sum pgpgin)
	for step in {0..29}; do
		dd if=/dev/zero of=/scratch/saved bs=1M seek=$((4 * step)) count=4 conv=fsync,notrunc status=none
		((step < 2)) || dd if=/scratch/saved of=/dev/null bs=1M skip=$((4 * step - 8)) count=4 status=none
	done
	app_mark job
	read_kib=$(($(vmstat_sum pgpgin) - read_kib - PAGE_KIB * $(app_field job read_pages)))
	note "$read_kib KiB read back from the disk"
	assert_le "$read_kib" 45056 'KiB gone of 114688'
}

test_a_reader_that_follows_a_writer_finds_its_pages() {
	follower_finds_its_pages 0
}

test_so_does_one_in_a_file_larger_than_memory() {
	follower_finds_its_pages 300M
}

test_a_part_that_is_read_again_and_again_gets_room() {
	protect
	fill_with_a_job
	workload loop --uid $FG_UID --file /scratch/large --size 72M --via read --count 4 >/dev/null
	app_start check loop --uid $FG_UID --file /scratch/large --size 72M --via read --count 1
	app_wait check
	note "$(app_field check read_pages) pages read again"
	assert_le "$(app_field check read_pages)" $((20000 / PAGE_KIB)) 'pages gone of 72 MiB'
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
# guest: --mem 256 --cpus 1
#
# A growing foreground reads further ahead, and nobody else. An app stops within
# a file, and has then read between one and two windows more than it used.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

LIMIT=/sys/block/vda/queue/read_ahead_kb

setup_file() {
	make_files 64M file
	make_files 330M huge
}

setup() {
	echo 128 >$LIMIT
}

# start_reader UID MIB [OPTION]...
start_reader() {
	apps_reset
	used=$(($2 * 256))
	app_start reader loop --uid "$1" --file /scratch/file --size "$2M" --count 1 "${@:3}"
}

# Sets $ahead to the pages that were read and not used.
await_reader() {
	app_wait reader
	ahead=$(($(app_field reader read_pages) - used))
	note "$ahead pages ahead"
}

read_part() {
	start_reader "$@"
	await_reader
}

# Like read_part, and sets $requests to the disk's reads meanwhile.
count_requests() {
	local before

	read -r before _ </sys/block/vda/stat
	read_part "$@"
	read -r requests _ </sys/block/vda/stat
	requests=$((requests - before))
	note "$requests requests"
}

# has_read MIB
has_read() {
	proc_sum "/proc/${app_pids[reader]}/io" read_bytes
	((REPLY >> 20 >= $1))
}

assert_usual_window() {
	assert_ge "$ahead" 16 'pages ahead'
	assert_le "$ahead" 100 'pages ahead'
}

test_a_launch_reads_up_to_2_mib_at_a_time() {
	local via

	protect
	for via in mmap read; do
		read_part $FG_UID 40 --via $via
		assert_ge "$ahead" 400 "pages ahead, by $via"
		assert_le "$ahead" 1100 "pages ahead, by $via"
	done
}

test_the_window_shrinks_when_the_app_leaves_the_foreground() {
	protect
	start_reader $FG_UID 60 --rate 3000
	await 60 has_read 28
	app_signal STOP reader
	acclaim bg add $FG_UID
	app_signal CONT reader
	await_reader
	assert_usual_window
}

test_a_lower_limit_gives_a_smaller_window() {
	echo 16 >$LIMIT
	protect
	read_part $FG_UID 40
	assert_ge "$ahead" 40 'pages ahead'
	assert_le "$ahead" 170 'pages ahead'
}

test_the_others_do_not_even_beside_a_launch() {
	local uid

	protect
	spawn_as $FG_UID workload fault --size 4M --count 1000000 >/dev/null
	for uid in $UNLISTED_UID 2001; do
		read_part "$uid" 40
		assert_usual_window
	done
}

# Reads just above the disk's largest request end at another place in each window.
test_the_others_keep_the_window_of_their_large_reads() {
	local stock

	count_requests $UNLISTED_UID 60 --via read --chunk 1300K
	stock=$requests
	protect
	count_requests $UNLISTED_UID 60 --via read --chunk 1300K
	assert_le "$requests" $((stock * 5 / 4)) requests
}

test_nor_does_a_foreground_that_reads_slowly() {
	protect
	read_part $FG_UID 4 --rate 600
	assert_usual_window
}

test_nor_one_that_has_outgrown_memory() {
	protect
	read_part $FG_UID 320 --file /scratch/huge
	assert_le "$ahead" 400 'pages ahead'
}

test_nor_one_below_a_small_cgroup() {
	cgroup_make small
	echo 16M >/sys/fs/cgroup/small/memory.max
	echo +memory >/sys/fs/cgroup/small/cgroup.subtree_control
	mkdir /sys/fs/cgroup/small/app
	protect
	read_part $FG_UID 12 --cgroup /sys/fs/cgroup/small/app
	assert_usual_window
}

test_it_needs_both_halves_of_the_policy() {
	local half

	for half in fae lwp; do
		protect_with $half=off
		read_part $FG_UID 40
		assert_usual_window
		stop_daemon
	done
}

# This comes last, as it replaces the file system.
test_it_leaves_large_folios_alone() {
	scratch_with_large_folios
	make_files 64M file
	protect
	read_part $FG_UID 40
	assert_usual_window
}

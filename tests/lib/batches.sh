# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
#
# For tests of a launch's batches: an app in a cgroup of its own reads a file,
# and checks the data.

. tests/workload/pressure.sh
. tests/lib/trace.sh

PAGES=$((48 * 256))
APP=/sys/fs/cgroup/app

setup_file() {
	make_files $((PAGES * 4))K file
}

setup() {
	cgroup_make app
	protect
	count_calls singles filemap_add_folio
}

teardown() {
	apps_reset
	cgroups_remove
	stop_counting
}

start_reader() {
	app_start "$1" loop --uid "$2" --cgroup $APP --file /scratch/file --count 1 "${@:3}"
}

# read_again UID [OPTION]...: sets $singles to the pages that came one by one.
read_again() {
	singles=$(events_counted singles)
	start_reader reader "$@"
	app_wait reader
	singles=$(($(events_counted singles) - singles))
	note "$singles of $PAGES pages came one by one"
}

forget_file() {
	dd if=/scratch/file iflag=nocache count=0 status=none
}

read_afresh() {
	forget_file
	read_again "$@"
}

# race ROUNDS: four of the foreground's readers at once.
race() {
	local round name

	for ((round = 0; round < $1; round++)); do
		forget_file
		for name in mmap-1 read-1 mmap-2 read-2; do
			start_reader $name $FG_UID --via "${name%-*}"
		done
		app_wait mmap-1 read-1 mmap-2 read-2
	done
}

# It takes up to 8 MiB to be known for a launch.
assert_batched() {
	assert_le "$singles" $((PAGES / 4)) 'pages that came one by one'
}

assert_one_by_one() {
	assert_ge "$singles" $PAGES 'pages that came one by one'
}

# The write fails once there is nothing left.
evict() {
	echo 1G >$APP/memory.reclaim 2>/dev/null || :
}

cached_pages() {
	fincore -nro PAGES /scratch/file
}

app_stat() {
	awk -v name="$1" '$1 == name { print $2 }' $APP/memory.stat
}

# assert_about ACTUAL PAGES WHAT: counters lag by up to a batch for each CPU.
assert_about() {
	assert_ge "$1" $(($2 - 160)) "$3"
	assert_le "$1" $(($2 + 160)) "$3"
}

# assert_holds PAGES: of the file, by each of the kernel's accounts.
assert_holds() {
	assert_eq "$(cached_pages)" "$1" 'pages in the cache'
	assert_about $(($(app_stat file) / 4096)) "$1" "the cgroup's cache"
	assert_about $((($(app_stat inactive_file) + $(app_stat active_file)) / 4096)) "$1" 'its LRU'
	assert_about $((($(<$APP/memory.current) - $(app_stat kernel)) / 4096)) "$1" 'its charge'
}

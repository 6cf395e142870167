# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
# guest: --mem 256 --cpus 1
# lru: both
#
# The reserve: where heaps fill memory, idle time turns a little of the
# background's into cache. With one CPU, the assistant does nothing else.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

setup_file() {
	make_files 260M stream
}

teardown() {
	echo 60 >/proc/sys/vm/swappiness
	echo 0 >/proc/sys/vm/laptop_mode
	! mountpoint -q "$T/noise" || umount "$T/noise"
	apps_reset
	zram_off
	cgroups_remove
}

# Prints the size of a heap that just fits. The reserve is about 19 MiB.
room() {
	proc_sum /proc/meminfo MemFree
	echo $((REPLY / 1024 - 9))M
}

# fill_with_heap UID [OPTION]...
fill_with_heap() {
	app_load heap burst --uid "$1" --size "$(room)" "${@:2}"
}

# top_up MIB: takes all but so much of what room() has left over, watermarks included.
top_up() {
	proc_sum /proc/meminfo 'MemFree|Inactive\(file\)'
	((REPLY / 1024 <= $1)) || app_load rest burst --uid $UNLISTED_UID --size $((REPLY / 1024 - $1))M
}

# watch_reserve COMMAND...: sets $filled to the assistant's pages meanwhile.
watch_reserve() {
	trace_on kswapd evict
	"$@"
	nap 0.5
	trace_off
	filled=$(freed_in kassistd0 kswapd)
	note "the assistant freed $filled pages"
}

# grow UID: makes memory short, however much kswapd has freed ahead, and slowly
# enough to leave the CPU idle.
grow() {
	nap 0.5
	free_mib
	app_load growing burst --uid "$1" --size $((REPLY + 6))M --rate 2000
}

# read_slowly SIZE
read_slowly() {
	workload loop --uid 2002 --file /scratch/stream --via read --rate 3000 --size "$1" --count 1 >/dev/null
}

top_up_and_read() {
	top_up 12
	read_slowly 24M
}

end_spinner_late() {
	nap 3
	app_signal KILL spinner
	nap 2
}

start() {
	zram_on 512
	protect_with "$@"
}

test_a_background_heap_gives_way_to_cache() {
	start
	fill_with_heap 2001
	watch_reserve grow 2001
	assert_gt "$filled" 1000 "the assistant's pages"
	read_slowly 24M
	proc_sum /proc/meminfo 'MemFree|Inactive\(file\)'
	assert_gt $((REPLY / 1024)) 9 'MiB that are quick to get'
}

# Just after fast allocations, the CPU's list takes in the most.
test_it_frees_no_more_than_its_size() {
	start
	fill_with_heap 2001
	app_load growing burst --uid 2001 --size 16M --rate 1500
	nap 0.5
	free_mib
	note "$REPLY MiB are free"
	assert_lt "$REPLY" 30 'free MiB'
}

# The others' pages are older, and those of the foreground have lost their shield.
test_nobody_else_gives_anything() {
	start idle_time=1s
	app_load idle burst --uid $FG_UID --size 48M
	app_load unlisted burst --uid $UNLISTED_UID --size 48M
	nap 2
	fill_with_heap 2001
	watch_reserve grow 2001
	assert_gt "$filled" 1000 "the assistant's pages"
	assert_eq "$(grep 'kassistd0.* acclaim_evict: ' "$T/trace" | grep -vc ': uid=200[1-3] .* anon=1 ')" 0 \
		'other evictions by the assistant'
}

test_it_waits_until_the_cpu_is_idle() {
	start
	spawn spinner bash -c 'while :; do :; done'
	fill_with_heap 2001
	watch_reserve grow 2001
	assert_eq "$filled" 0 "the assistant's pages beside a busy task"
	watch_reserve end_spinner_late
	assert_gt "$filled" 500 "the assistant's pages after it"
}

# The assistant still takes the odd background page outside that cgroup.
test_a_cgroup_keeps_what_memory_low_protects() {
	cgroup_make low
	echo max >/sys/fs/cgroup/low/memory.low
	start
	fill_with_heap 2001 --cgroup /sys/fs/cgroup/low
	watch_reserve grow $UNLISTED_UID
	assert_le "$filled" 100 "the assistant's pages"
}

test_it_finds_a_heap_among_many_cgroups() {
	local group

	for group in {1..40}; do
		cgroup_make "many$group"
	done
	start
	fill_with_heap 2001 --cgroup /sys/fs/cgroup/many20
	watch_reserve grow $UNLISTED_UID
	assert_gt "$filled" 1000 "the assistant's pages"
}

test_it_is_off_in_laptop_mode() {
	echo 5 >/proc/sys/vm/laptop_mode
	start
	fill_with_heap 2001
	watch_reserve grow 2001
	assert_eq "$(grep -c 'kassistd0.* acclaim_kswapd: ' "$T/trace" || :)" 0 "the assistant's runs"
}

test_it_goes_with_prediction() {
	start lwp=off
	fill_with_heap 2001
	watch_reserve grow 2001
	assert_eq "$filled" 0 "the assistant's pages"
}

# kswapd is kept to the cache: once it turned to these pages, it would swap them all.
test_it_stops_at_pages_that_do_not_compress() {
	echo 1 >/proc/sys/vm/swappiness
	start
	mkdir "$T/noise"
	mount -t tmpfs -o size=256M,mode=1777 tmpfs "$T/noise"
	setpriv --reuid 2001 head -c "$(room)" /dev/urandom | setpriv --reuid 2001 tee "$T/noise/file" >/dev/null
	watch_reserve top_up_and_read
	assert_le "$filled" 4000 "the assistant's pages"
}

# It may fill twice at once, and again each half minute.
test_it_stops_at_a_heap_that_keeps_coming_back() {
	local round fills=0

	start
	workload create --file /scratch/code --size 64K
	app_load heap app --uid 2001 --file /scratch/code --size "$(room)"
	top_up 8
	for round in {1..7}; do
		watch_reserve read_slowly 8M
		fills=$((fills + (filled > 500)))
		app_ask USR2 heap
	done
	assert_le "$fills" 4 "fills in $round rounds"
}

# Reclaim hardly takes cache at this swappiness, until it sees the foreground grow.
test_a_growing_foreground_draws_on_it() {
	local cache

	start
	fill_with_heap 2001
	grow 2001
	read_slowly 40M
	nap 1
	echo 200 >/proc/sys/vm/swappiness
	trace_on evict
	app_load launch burst --uid $FG_UID --size 32M
	trace_off
	cache=$(awk -F ' pages=' '/ acclaim_evict: / && all < 5000 {
		all += $2
		if (/ anon=0 /) cache += $2
	} END { print cache + 0 }' "$T/trace")
	note "$cache pages were cache"
	assert_gt "$cache" 1000 'cache among the first 5000 pages to go'
}

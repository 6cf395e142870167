# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
# guest: --mem 256 --icount --disk-model ssd --standalone
# lru: both
#
# A foreground app keeps its pages beside three greedy jobs. The workloads count
# their own misses.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

setup_file() {
	make_files 72M fg "${GREEDY[@]}"
}

# load_app [OPTION]...: each page is used about every 18 s.
load_app() {
	app_load app touch --uid $FG_UID --size 72M --rate $((4000 / PAGE_KIB)) "$@"
}

# Sets $misses and $touches, while reclaim frees most of memory a second time.
count_misses() {
	start_greedy
	await_turnover 70
	app_mark app
	await_turnover 70
	app_stop app
	misses=$(app_field app misses)
	touches=$(app_field app touches)
	apps_reset
}

# Without the daemon, each of the cases that use this misses 20% or more.
assert_protected() {
	count_misses
	assert_gt "$touches" $((800 / PAGE_KIB)) touches
	assert_le $((misses * 50)) "$touches" "50 times the misses, against touches"
}

# Sets $stock_misses, measuring it once for each LRU.
measure_stock() {
	if [[ ! -e $FILE_TMP/stock.$LRU ]]; then
		load_app --file /scratch/fg
		count_misses
		echo "$misses" >"$FILE_TMP/stock.$LRU"
	fi
	stock_misses=$(<"$FILE_TMP/stock.$LRU")
	assert_ge "$stock_misses" 20 'misses without the daemon'
}

assert_a_tenth_of_stock() {
	load_app --file /scratch/fg
	count_misses
	note "$misses misses in $touches touches; $stock_misses without the daemon"
	assert_le $((misses * 10)) "$stock_misses" "10 times the misses, against stock's"
}

test_with_both_lists() {
	measure_stock
	protect
	assert_a_tenth_of_stock
}

test_with_only_the_background_list() {
	measure_stock
	start_daemon
	acclaim bg add 2001-2003
	assert_a_tenth_of_stock
}

test_anonymous_memory_on_zram() {
	zram_on 512
	protect
	load_app
	assert_protected
}

test_file_that_the_background_read_first() {
	protect
	workload loop --uid 2001 --file /scratch/fg --via read --count 1
	load_app --file /scratch/fg --via read
	assert_protected
}

# Both have every page mapped before the swap, so no fault tells of the new user.
test_library_mapped_by_both_across_a_swap() {
	protect
	acclaim fg set 1001
	acclaim bg add $FG_UID
	app_load former touch --uid 1001 --file /scratch/fg --via exec --rate 1
	load_app --file /scratch/fg --via exec
	acclaim fg set $FG_UID
	acclaim bg add 1001
	assert_protected
}

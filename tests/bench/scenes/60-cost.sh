# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# What reclaim costs with much to pass over, and what everyone pays without it.

cost_metrics='kswapd_us_per_page scanned_per_freed miss_percent direct_reclaims background_mib_s oom_kills'

play_mostly_foreground() {
	open_scene
	proc_sum /proc/meminfo MemTotal
	load_foreground mmap $((REPLY * 85 / 102400))M
	start_background loop
	measure_steady
}

scene mostly-foreground 'The foreground holds 85% of RAM' show="$cost_metrics" -- play_mostly_foreground
target kswapd_us_per_page ratio '<=' 2

# On a slow host stock may not get all the way round. The cost is for each page anyway.
play_large() {
	open_scene
	load_foreground mmap 1600M
	start_background loop 1400M
	measure_steady 150 $((3 * PHASE_SECONDS))
}

scene large 'The first scene with 10 times the memory' boot='--mem 5120' \
	show="first_round_us_per_page $cost_metrics" -- play_large
for cost in first_round_us_per_page kswapd_us_per_page; do
	target $cost ratio '<=' 2
	# "Not growing", with an allowance for noise: memory grows tenfold.
	target $cost ratio '<=' 1.25 to=acclaim in=mmap-loop
done

# time_pages METRIC WORKLOAD [OPTION]...
time_pages() {
	app_start timed "${@:2}" --uid "$FG_UID"
	app_wait timed
	app_last timed
	record timed "{\"metric\":\"$1\",\"phase\":$REPLY}"
}

# The clock counts instructions, so one run says all.
play_overhead() {
	local file=(--file "$DATA/fg" --size 16M)

	peer_start
	tell fg add "$FG_UID"
	tell bg add "$BG_UIDS"
	workload loop "${file[@]}" --via read --count 2 --uid "$FG_UID" >/dev/null
	time_pages anon_fault_ns fault --size 16M --count 50
	time_pages file_fault_ns fault "${file[@]}" --count 600
	time_pages cached_read_ns loop "${file[@]}" --via read --chunk 4K --count 120
	proc_sum /proc/vmstat 'nr_memmap_pages|nr_memmap_boot_pages'
	metric metadata_bytes_per_page "$((REPLY * 160 / 512))e-1"
}

scene overhead 'Page faults and cached reads, in instructions a page' \
	peers='unpatched stock acclaim' runs=1 boot='--icount --cpus 1' \
	show='anon_fault_ns file_fault_ns cached_read_ns metadata_bytes_per_page' -- play_overhead
for path in anon_fault file_fault cached_read; do
	target ${path}_ns ratio '<=' 1.005 of=stock to=unpatched
	target ${path}_ns ratio '<=' 1.02 to=unpatched
done
target metadata_bytes_per_page gap '<=' 8 to=unpatched

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2016,SC2119
# guest: --mem 256 --icount --disk-model ssd --standalone
# lru: both
#
# Prediction sizes kswapd's work, and the paper's policy follows its rules, as
# seen in the tracepoints.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

MEDIAN='def median(f): map(f) | sort | .[length / 2 | floor];'

setup_file() {
	make_files 260M stream trickle
	make_files 72M fg "${GREEDY[@]}"
}

# kswapd reports when a run ends, which under a steady load may be never.
kswapd_reported() {
	grep -q acclaim_kswapd: /sys/kernel/tracing/trace
}

# amounts_during COMMAND...: sets $most and $usual. Starting any program is a small burst.
amounts_during() {
	trace_on predict
	"$@" >/dev/null
	trace_off
	most=$(sed -n 's/.* amount=\([0-9]*\).*/\1/p' "$T/trace" | sort -n | tail -n 1)
	usual=$(traced predict | jq -e "$MEDIAN median(.amount)")
}

test_only_what_kswapd_cannot_keep_up_with_is_freed_ahead() {
	local most usual

	start_daemon
	workload loop --file /scratch/stream --via read --count 1 >/dev/null
	app_load slow loop --file /scratch/trickle --via read --rate $((4000 / PAGE_KIB))
	nap 3
	amounts_during nap 6
	assert_le "$usual" "$MIB_PAGES" 'the amount beside a slow reader'

	amounts_during app_load app burst --size 64M
	note "$most pages in a burst"
	assert_gt "$most" "$MIB_PAGES" 'the amount in a burst'

	nap 3
	amounts_during nap 6
	assert_le "$usual" "$MIB_PAGES" 'the amount after it'
}

# stalls_in_bursts POLICY: sets $stalls. The head start takes up to four bursts to build.
stalls_in_bursts() {
	zram_on 256
	start_daemon --policy "$1"
	app_load heap burst --uid 2001 --size 190M
	app_load first burst --uid 2002 --size 7M --count 4 --pause 0.4
	nap 0.3
	stalls=$(vmstat_sum 'allocstall_.*')
	app_load app burst --uid 2002 --size 7M --count 6 --pause 0.4
	stalls=$(($(vmstat_sum 'allocstall_.*') - stalls))
	stop_daemon
	teardown
}

test_bursts_into_heaps_find_memory_ready() {
	local stalls stock

	stalls_in_bursts none
	stock=$stalls
	stalls_in_bursts acclaim
	note "$stalls direct reclaims, and $stock on stock"
	assert_gt "$stock" 10 "stock's direct reclaims"
	assert_le $((2 * stalls)) "$stock" 'twice the direct reclaims'
}

# zram's pages are unmovable, and each block that they take over boosts the watermarks.
test_freeing_ahead_stands_in_for_a_watermark_boost() {
	local boosted=0 high=0

	zram_on 256
	app_load heap burst --uid 2001 --size 200M
	protect
	app_start app burst --uid $FG_UID --size 128M
	until app_settled app; do
		proc_sum /proc/zoneinfo ' +boost'
		((REPLY == 0)) || boosted=$((boosted + 1))
		((REPLY <= HUGE_PAGES)) || high=$((high + 1))
		nap 0.03
	done
	note "boosted in $boosted samples, by more than a pageblock in $high"
	[[ $boosted != 0 || $(uname -r) == 6.* ]] || skip 'this kernel has not boosted'
	assert_gt "$boosted" 0 'samples with a boost'
	assert_le "$high" $((boosted / 3)) 'samples with more than a pageblock'
}

test_paper_follows_the_published_rules() {
	local denied forecasts

	protect --policy paper
	# Bursts out of calm have a trend, and with memory free the kernel cuts nothing.
	trace_on predict
	for _ in 1 2 3; do
		nap 0.4
		workload fault --size 8M --count 8 >/dev/null
	done
	trace_off
	forecasts=$(traced predict)

	app_load app touch --uid $FG_UID --file /scratch/fg --size 32M
	app_load unlisted touch --uid 4000 --file /scratch/stream --size 32M
	start_greedy
	await_turnover 30
	trace_on fae kswapd
	await_turnover 50
	apps_reset
	wait_for kswapd_reported
	trace_off

	denied=$(grep -Ec 'fae: uid=200[123] .*=background decision=denied' "$T/trace")
	assert_eq "$denied" "$(grep -c acclaim_fae: "$T/trace")" 'decisions that deny the background'

	# The amount counts from the high watermark, and the trend is held to 4.
	assert_json "$forecasts" 'any(.amount > 0) and any(.amount == 0) and all(
		([.sampled_prev_sum, 1] | max) as $before | ([.sampled_sum, 4 * $before] | min) as $now
		| .amount == ([(.wmark_high * $now / $before | floor) - .wmark_high, 0] | max)
		and .order == ([10, (.sampled_orders / ([.sampled_count, 1] | max) | floor)
			+ (if $now > 2 * $before then 2 else 1 end)] | min))'
	assert_json "$(traced kswapd)" "$MEDIAN median(.order) >= 1"
}

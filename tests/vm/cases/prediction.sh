# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2016,SC2119
# guest: --mem 256 --cpus 1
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

# watch_kswapd PERCENT [APP]: sets $amount and $target to their medians while
# reclaim frees so much of memory. APP is then stopped. A run's target is only
# noted: it also holds what is lacking to the watermarks, which are boosted at times.
watch_kswapd() {
	trace_on predict kswapd
	await_turnover "$1"
	app_stop "${@:2}"
	wait_for kswapd_reported
	trace_off
	amount=$(traced predict | jq -e "$MEDIAN median(.amount)")
	target=$(traced kswapd | jq -e "$MEDIAN median(.target)")
}

has_fallen() {
	watch_kswapd 2 && ((amount * 4 <= $1))
}

# The slow reader runs throughout, and the fast one comes and goes.
test_kswapd_follows_the_allocation_rate() {
	local slow_amount slow_target fast_amount fast_target

	workload loop --file /scratch/stream --via read --count 1
	app_load slow loop --file /scratch/trickle --via read --rate 1000
	start_daemon
	nap 3
	watch_kswapd 3
	slow_amount=$amount slow_target=$target

	app_load fast loop --file /scratch/stream --via read
	watch_kswapd 60 fast
	fast_amount=$amount fast_target=$target
	assert_gt "$fast_amount" $((slow_amount * 2 + 100)) 'the amount at a high rate'

	wait_for has_fallen "$fast_amount"
	note "amount $slow_amount, $fast_amount, $amount; target $slow_target, $fast_target, $target"
}

# Into cache, the head start is a third of a window, and stalls make it two at most.
test_swapping_gets_a_longer_start() {
	local percent

	zram_on 256
	app_load heap burst --uid 2001 --size 200M
	start_daemon
	app_start app burst --uid 2002 --size 200M --rate 2500
	await_turnover 10
	trace_on predict
	await_turnover 35
	trace_off
	percent=$(traced predict | jq -e "$MEDIAN"'median(.expected) as $window
		| 100 * (map(select(.amount > 3 * $window)) | length) / length | floor')
	note "over three windows in $percent% of the forecasts"
	assert_gt "$percent" 5 'the share of long head starts'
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
		((REPLY <= 512)) || high=$((high + 1))
		nap 0.03
	done
	note "boosted in $boosted samples, by more than a pageblock in $high"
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

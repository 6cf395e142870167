// SPDX-License-Identifier: GPL-2.0
/* The predictors. The default's constants are free to change; the paper's not. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include "tests/unit/seeded.h"
#include <cmocka.h>

#include "bpf/policy/forecast.h"

#define ROUNDS	  20000
#define WINDOW_MS 100
/* Free memory is to be back at stock's within this much calm. */
#define CALM_MS	      5000
#define MAX_PAGE_BITS 40

/* A node of @managed pages, with the watermarks of a default kernel. */
static struct acclaim_forecast node(__u64 managed)
{
	__u64 min = 128 + managed / 256;

	return (struct acclaim_forecast){
		.now_ms = draw_bits(50),
		.managed = managed,
		.free = 2 * min,
		.wmark_min = min,
		.wmark_low = min + min / 4,
		.wmark_high = min + min / 2,
		.order_limit = 10,
	};
}

static struct acclaim_forecast any_node(void)
{
	return node((1 << 15) + draw_bits(MAX_PAGE_BITS - 1));
}

/* Like the kernel, keeps only the state from one call to the next. */
static __u64 step(struct acclaim_forecast *f, __u64 elapsed_ms, __u64 pages)
{
	f->wake = f->amount = f->order = f->expected = 0;
	f->now_ms += elapsed_ms;
	f->prev_sum = elapsed_ms > 2 * WINDOW_MS ? 0 : f->sum;
	f->sum = f->count = pages;
	forecast_acclaim(f);
	f->stalls = f->foreground_stalls = f->written = f->refaults = 0;
	return f->amount;
}

static __u64 burst_on(const struct acclaim_forecast *f)
{
	return f->managed / 32 + draw_below(f->managed / 32);
}

static void the_next_window_follows_the_trend(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		__u64 sum = draw_bits(MAX_PAGE_BITS);
		__u64 prev = draw_bits(MAX_PAGE_BITS);
		__u64 next = forecast_next(sum, prev);

		assert_in_range(next, sum / 2, 2 * sum);
		assert_true(sum >= prev ? next >= sum : next <= sum);
		assert_int_equal(forecast_next(sum, sum), sum);
	}
}

static void the_order_is_that_of_the_mean(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		__u64 count = 1 + draw_bits(24), order = draw_below(11);
		__u64 sum = (count << order) + draw_below(count << order);

		assert_int_equal(forecast_mean_order(sum, count, 10), order);
		assert_int_equal(forecast_mean_order(sum, count, order / 2),
				 order / 2);
		assert_int_equal(forecast_mean_order(sum, 0, 10), 0);
	}
}

static void an_idle_machine_frees_nothing_ahead(void **state)
{
	struct acclaim_forecast f = any_node();

	for (int i = 0; i < ROUNDS; i++) {
		assert_int_equal(step(&f, draw_bits(20), draw_below(2)), 0);
		assert_int_equal(f.wake, 0);
		assert_int_equal(f.order, 0);
	}
}

static void a_rising_rate_raises_the_amount(void **state)
{
	for (int i = 0; i < ROUNDS / 10; i++) {
		struct acclaim_forecast f = any_node();
		__u64 rise = f.managed / 1024, first = 0, last = 0;

		for (__u64 window = 1; window <= 20; window++) {
			__u64 amount = step(&f, WINDOW_MS, window * rise);

			assert_true(amount >= last);
			first = window == 1 ? amount : first;
			last = amount;
		}
		assert_true(last > first);
	}
}

static void a_falling_rate_lowers_it_to_nothing(void **state)
{
	for (int i = 0; i < ROUNDS / 10; i++) {
		struct acclaim_forecast f = any_node();
		__u64 pages = burst_on(&f), last = step(&f, WINDOW_MS, pages);
		__u64 peak = last;

		assert_true(peak > 0);
		for (int ms = 0; ms < CALM_MS; ms += WINDOW_MS) {
			assert_true(step(&f, WINDOW_MS, pages / 8) <= last);
			last = f.amount;
		}
		assert_true(last < peak);
		for (int ms = 0; ms < CALM_MS; ms += WINDOW_MS) {
			assert_true(step(&f, WINDOW_MS, 0) <= last);
			last = f.amount;
		}
		assert_int_equal(last, 0);
		assert_int_equal(f.wake, 0);
	}
}

static void direct_reclaims_raise_it_and_are_forgotten(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		struct acclaim_forecast calm = any_node(), stalled = calm;
		__u64 pages = burst_on(&calm);

		stalled.stalls = 1 + draw_bits(31);
		assert_true(step(&stalled, WINDOW_MS, pages) >
			    step(&calm, WINDOW_MS, pages));
		assert_int_equal(step(&stalled, CALM_MS, 0), 0);
	}
}

static void the_foregrounds_count_for_more(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		struct acclaim_forecast other = any_node(), foreground;
		__u64 pages = burst_on(&other);

		other.stalls = 1 + draw_bits(31);
		foreground = other;
		foreground.foreground_stalls = 1 + draw_below(other.stalls);
		assert_true(step(&foreground, WINDOW_MS, pages) >
			    step(&other, WINDOW_MS, pages));
		assert_true(foreground.amount <=
			    FOREGROUND_WINDOWS * foreground.expected);
		assert_int_equal(step(&foreground, CALM_MS, 0), 0);
	}
}

static void one_foreground_stall_earns_a_whole_window(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		struct acclaim_forecast f = any_node();
		__u64 pages = burst_on(&f);

		f.stalls = f.foreground_stalls = 1;
		assert_true(step(&f, WINDOW_MS, pages) >=
			    pages - (f.wmark_low - f.wmark_min));
	}
}

/* Ten bursts of @pages with no stall, each after 300 ms of calm. */
static __u64 burst_again(struct acclaim_forecast *f, __u64 pages)
{
	for (int burst = 0; burst < 10; burst++) {
		step(f, 3 * WINDOW_MS, 0);
		step(f, WINDOW_MS, pages);
	}
	return f->amount;
}

static void only_like_bursts_keep_what_stalls_have_taught(void **state)
{
	for (int i = 0; i < ROUNDS / 10; i++) {
		struct acclaim_forecast like = any_node(), small, steady;
		__u64 pages = burst_on(&like), peak;

		like.stalls = 1U << 31;
		peak = step(&like, WINDOW_MS, pages);
		small = steady = like;
		assert_int_equal(burst_again(&like, pages), peak);
		assert_int_equal(step(&like, CALM_MS, 0), 0);
		assert_true(burst_again(&small, pages / 4) < peak / 4);
		for (int ms = 0; ms < CALM_MS; ms += WINDOW_MS)
			step(&steady, WINDOW_MS, pages);
		assert_true(steady.amount < peak / 4);
	}
}

/* Compaction starts only with twice the block free above the low watermark. */
static void a_costly_order_leaves_room_to_compact(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		struct acclaim_forecast small = any_node(), cheap = small;
		struct acclaim_forecast costly = small;
		__u64 order = COSTLY_ORDER + 1 + draw_below(7);
		__u64 pages = (1 << order) + draw_bits(20);

		cheap.max_order = draw_below(COSTLY_ORDER + 1);
		costly.max_order = order;
		assert_int_equal(step(&cheap, WINDOW_MS, pages),
				 step(&small, WINDOW_MS, pages));
		assert_true(step(&costly, WINDOW_MS, pages) >=
			    small.amount + (2 << order));
		costly.max_order = 0;
		assert_int_equal(step(&costly, CALM_MS, 0), 0);
	}
}

/* A second of @pages a window, all met by swapping, of which @back return. */
static __u64 swap_for_a_second(struct acclaim_forecast *f, __u64 pages,
			       __u64 back)
{
	for (int ms = 0; ms < 1000; ms += WINDOW_MS) {
		f->written = pages;
		f->refaults = back;
		step(f, WINDOW_MS, pages);
	}
	return f->amount;
}

static void swapping_gets_a_longer_start_but_thrashing_does_not(void **state)
{
	for (int i = 0; i < ROUNDS / 10; i++) {
		struct acclaim_forecast cache = any_node(), swap = cache;
		struct acclaim_forecast thrash = cache;
		__u64 pages = burst_on(&cache) / 4;

		for (int ms = 0; ms < 1000; ms += WINDOW_MS)
			step(&cache, WINDOW_MS, pages);
		assert_true(swap_for_a_second(&swap, pages, 0) > 2 * pages);
		assert_true(cache.amount < pages);
		assert_int_equal(swap_for_a_second(&thrash, pages, pages / 2),
				 cache.amount);

		/* Calm keeps nothing free, but only refaults end the longer start. */
		swap.written = 0;
		assert_int_equal(step(&swap, CALM_MS, 0), 0);
		assert_true(step(&swap, WINDOW_MS, pages) > 2 * pages);
		swap.refaults = swap.managed;
		assert_int_equal(step(&swap, CALM_MS, 0), 0);
		assert_true(step(&swap, WINDOW_MS, pages) < pages);
	}
}

static void little_is_swapped_out_ahead_whatever_the_stalls(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		struct acclaim_forecast f = any_node();

		f.written = 1 + draw_bits(30);
		f.stalls = f.foreground_stalls = draw_bits(31);
		assert_in_range(step(&f, WINDOW_MS, f.managed), 1,
				f.managed / SLOW_SHARE);
	}
}

static void swapping_goes_on_between_bursts(void **state)
{
	for (int i = 0; i < ROUNDS / 10; i++) {
		struct acclaim_forecast swap = any_node(), cache = swap;
		__u64 pages = burst_on(&swap);

		swap_for_a_second(&swap, pages, 0);
		assert_true(swap.wake < swap.amount);
		assert_true(step(&swap, WINDOW_MS, 0) > 0);
		assert_int_equal(swap.wake, swap.amount);

		step(&cache, WINDOW_MS, pages);
		step(&cache, WINDOW_MS, 0);
		assert_true(cache.wake < cache.amount);
	}
}

static void little_is_freed_for_blocks_whatever_the_stalls(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		struct acclaim_forecast f = any_node();
		__u64 pages = burst_on(&f);

		f.max_order = 9;
		for (int call = 0; call < 5; call++) {
			f.stalls = f.foreground_stalls = draw_bits(31);
			assert_in_range(step(&f, 1, pages), 1,
					f.managed / SLOW_SHARE + (2 << 9));
		}
	}
}

static void costly_orders_get_a_longer_start(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		struct acclaim_forecast f = any_node();
		__u64 pages = burst_on(&f) / 2;

		f.max_order = COSTLY_ORDER + 1;
		assert_true(step(&f, WINDOW_MS, pages) > pages);
	}
}

/* In suspend the clock stands still, so a peak must outlast no more than calm. */
static void a_clock_that_stops_or_jumps_keeps_no_peak(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		struct acclaim_forecast f = any_node(), stopped, ahead, back;
		__u64 peak;

		f.now_ms = i % 2 ? f.now_ms : -draw_bits(13);
		peak = step(&f, WINDOW_MS, burst_on(&f));
		stopped = ahead = back = f;
		for (int call = 0; call < 5; call++)
			assert_true(step(&stopped, 0, 0) <= peak);
		assert_int_equal(step(&stopped, CALM_MS, 0), 0);
		assert_int_equal(step(&ahead, CALM_MS + draw_bits(62), 0), 0);
		step(&back, -(1 + draw_bits(62)), 0);
		assert_true(back.amount <= peak);
		assert_int_equal(step(&back, CALM_MS, 0), 0);
	}
}

/* A wrap-around would show as an amount far above every sum, or far below. */
static void no_input_overflows(void **state)
{
	for (int i = 0; i < ROUNDS / 10; i++) {
		struct acclaim_forecast f = any_node();
		__u64 most = 0;

		for (int call = 0; call < 50; call++) {
			__u64 pages = draw_bits(MAX_PAGE_BITS);

			most = forecast_max(most, pages);
			f.stalls = draw_bits(31);
			f.written = draw_bits(MAX_PAGE_BITS);
			f.refaults = draw_bits(MAX_PAGE_BITS);
			step(&f, draw_bits(draw_below(2) ? 12 : 64), pages);
			assert_true(f.amount <= 64 * most);
			assert_true(f.wake <= f.amount);
			assert_true(f.order <= f.order_limit);
			assert_true(f.amount > 0 || pages < f.managed / 8);
		}
	}
}

static void the_largest_peak_fades_without_wrapping(void **state)
{
	__u64 last = (1ULL << (MAX_PAGE_BITS + 1)) - 1;
	const __u64 peak = last;

	assert_int_equal(forecast_fade(peak, 0), peak);
	for (__u64 ms = 0; ms <= CALM_MS; ms++) {
		assert_true(forecast_fade(peak, ms) <= last);
		last = forecast_fade(peak, ms);
	}
	assert_int_equal(last, 0);
}

static struct acclaim_forecast paper(__u64 high, __u64 sum, __u64 prev,
				     __u64 count, __u64 orders)
{
	struct acclaim_forecast f = {
		.wmark_high = high,
		.sampled_sum = sum,
		.sampled_prev_sum = prev,
		.sampled_count = count,
		.sampled_orders = orders,
		.order_limit = 10,
	};

	forecast_paper(&f);
	return f;
}

static void a_launch_only_adds_and_leaves_no_peak(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		struct acclaim_forecast with = any_node(), without;
		__u64 pages = draw_below(with.managed / 4);

		step(&with, WINDOW_MS, burst_on(&with));
		without = with;
		forecast_launch(&with, pages);
		assert_int_equal(with.amount,
				 forecast_max(without.amount, pages));
		assert_in_range(with.wake,
				forecast_max(without.wake, pages / 2),
				with.amount);
		assert_int_equal(step(&with, WINDOW_MS, 0),
				 step(&without, WINDOW_MS, 0));
	}
}

static void the_papers_amount_is_the_watermark_times_the_trend(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		__u64 high = draw_bits(MAX_PAGE_BITS);
		__u64 sum = draw_bits(19), prev = 1 + draw_bits(19);
		__uint128_t wanted = (__uint128_t)high * sum / prev;
		struct acclaim_forecast f = paper(high, sum, prev, 10, 0);

		if (wanted > PAPER_MAX_TREND * high)
			wanted = PAPER_MAX_TREND * high;
		assert_int_equal(high + f.amount, forecast_max(wanted, high));
		assert_int_equal(f.wake, 0);
	}
	assert_int_equal(paper(1000, 15, 10, 10, 0).amount, 500);
	assert_int_equal(paper(1000, 0, 0, 0, 0).amount, 0);
	assert_int_equal(paper(1000, 99, 0, 10, 0).amount,
			 1000 * (PAPER_MAX_TREND - 1));
}

static void the_papers_order_is_the_mean_plus_1_or_2(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		__u64 count = 1 + draw_below(10), mean = draw_below(11);
		__u64 orders = mean * count + draw_below(count);
		__u64 prev = 1 + draw_bits(16);

		assert_int_equal(
			paper(1000, 2 * prev, prev, count, orders).order,
			forecast_min(mean + 1, 10));
		assert_int_equal(
			paper(1000, 2 * prev + 1, prev, count, orders).order,
			forecast_min(mean + 2, 10));
	}
	assert_int_equal(paper(1000, 0, 0, 0, 0).order, 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		seeded_test(the_next_window_follows_the_trend),
		seeded_test(the_order_is_that_of_the_mean),
		seeded_test(an_idle_machine_frees_nothing_ahead),
		seeded_test(a_rising_rate_raises_the_amount),
		seeded_test(a_falling_rate_lowers_it_to_nothing),
		seeded_test(direct_reclaims_raise_it_and_are_forgotten),
		seeded_test(the_foregrounds_count_for_more),
		seeded_test(one_foreground_stall_earns_a_whole_window),
		seeded_test(only_like_bursts_keep_what_stalls_have_taught),
		seeded_test(a_costly_order_leaves_room_to_compact),
		seeded_test(
			swapping_gets_a_longer_start_but_thrashing_does_not),
		seeded_test(little_is_swapped_out_ahead_whatever_the_stalls),
		seeded_test(swapping_goes_on_between_bursts),
		seeded_test(little_is_freed_for_blocks_whatever_the_stalls),
		seeded_test(costly_orders_get_a_longer_start),
		seeded_test(a_clock_that_stops_or_jumps_keeps_no_peak),
		seeded_test(no_input_overflows),
		seeded_test(the_largest_peak_fades_without_wrapping),
		seeded_test(a_launch_only_adds_and_leaves_no_peak),
		seeded_test(the_papers_amount_is_the_watermark_times_the_trend),
		seeded_test(the_papers_order_is_the_mean_plus_1_or_2),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}

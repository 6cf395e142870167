// SPDX-License-Identifier: GPL-2.0
/* The predictors. The default's constants are free to change; the paper's not. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include "tests/unit/seeded.h"
#include <cmocka.h>

#include "bpf/policy/forecast.h"

#define ROUNDS 20000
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

/*
 * A node whose kswapd frees an eighth of it in a window. Like the kernel, this
 * keeps only the state from one call to the next.
 */
static __u64 step(struct acclaim_forecast *f, __u64 elapsed_ms, __s64 consumed)
{
	f->wake = f->amount = f->order = f->expected = 0;
	f->now_ms += elapsed_ms;
	f->sum = f->count = consumed > 0 ? consumed : 0;
	f->consumed = consumed;
	f->kswapd_rate = f->managed / 8;
	forecast_acclaim(f);
	f->refaults = 0;
	return f->amount;
}

/* Far faster than kswapd, and within the limit. */
static __s64 burst_on(const struct acclaim_forecast *f)
{
	return (__s64)(f->managed / 32 + draw_below(f->managed / 32));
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

static void a_flow_that_kswapd_keeps_up_with_needs_no_start(void **state)
{
	for (int i = 0; i < ROUNDS / 100; i++) {
		struct acclaim_forecast f = any_node();

		for (int ms = 0; ms < CALM_MS; ms += 10)
			assert_int_equal(
				step(&f, 10,
				     (__s64)draw_below(f.managed / 200)),
				0);
	}
}

static void the_start_is_the_burst_less_what_kswapd_frees(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		struct acclaim_forecast f = any_node();
		__s64 burst = burst_on(&f);
		__u64 freed = f.managed / 8 * 10 / WINDOW_MS;

		step(&f, 10, 0);
		assert_in_range(step(&f, 10, burst),
				burst - freed - (f.wmark_low - f.wmark_min),
				burst);
		assert_int_equal(f.wake, f.amount);
	}
}

static void what_is_freed_again_at_once_does_not_add_up(void **state)
{
	for (int i = 0; i < ROUNDS / 100; i++) {
		struct acclaim_forecast f = any_node();
		__s64 pages = burst_on(&f) / 8;

		for (int round = 0; round < 100; round++) {
			assert_in_range(step(&f, 0, pages), 0, pages);
			step(&f, 0, -pages);
		}
	}
}

static void a_peak_awaits_the_next_burst_and_is_gone_in_calm(void **state)
{
	for (int i = 0; i < ROUNDS / 100; i++) {
		struct acclaim_forecast f = any_node();
		__u64 last;

		step(&f, 10, 0);
		last = step(&f, 10, burst_on(&f));
		assert_int_equal(step(&f, 500, 0), last);
		for (int ms = 0; ms < CALM_MS; ms += 10) {
			assert_in_range(step(&f, 10, 0), 0, last);
			last = f.amount;
		}
		assert_int_equal(last, 0);
	}
}

static void bursts_that_set_no_record_keep_the_start(void **state)
{
	for (int i = 0; i < ROUNDS / 100; i++) {
		struct acclaim_forecast f = any_node();
		__s64 burst = burst_on(&f);
		__u64 first;

		step(&f, 10, 0);
		first = step(&f, 10, burst);
		for (int round = 0; round < 20; round++) {
			__u64 less = draw_below(1 + burst / 4);

			assert_int_equal(step(&f, 700, 0), first);
			step(&f, 10, burst - (__s64)less);
		}
		for (int round = 0; round < 20; round++) {
			step(&f, 700, 0);
			step(&f, 10, burst / 4);
		}
		assert_in_range(f.amount, 0, burst / 2);
	}
}

static void refaults_are_no_demand_and_cancel_the_start(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		struct acclaim_forecast f = any_node();
		__s64 burst = burst_on(&f);

		step(&f, 10, 0);
		f.refaults = burst;
		assert_int_equal(step(&f, 10, burst), 0);
		assert_true(step(&f, 10, burst) > 0);
		f.refaults = burst;
		assert_int_equal(step(&f, 10, 0), 0);
	}
}

static void nothing_is_freed_ahead_before_kswapd_has_run(void **state)
{
	struct acclaim_forecast f = any_node();

	f.consumed = burst_on(&f);
	f.sum = f.consumed;
	forecast_acclaim(&f);
	assert_int_equal(f.amount, 0);
}

static void no_input_takes_it_beyond_its_share(void **state)
{
	struct acclaim_forecast f = any_node();

	for (int i = 0; i < ROUNDS; i++) {
		__s64 pages = (__s64)draw_bits(MAX_PAGE_BITS);

		f.refaults = draw_below(4) ? 0 : draw_bits(MAX_PAGE_BITS);
		step(&f, draw_bits(64), draw_below(4) ? pages : -pages);
		assert_in_range(f.amount, 0, f.managed / HEAD_START_SHARE);
	}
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

static void the_papers_amount_is_the_watermark_times_the_trend(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		__u64 high = draw_bits(MAX_PAGE_BITS);
		__u64 sum = draw_bits(19), prev = 1 + draw_bits(19);
		__uint128_t wanted = (__uint128_t)high * sum / prev;
		struct acclaim_forecast f = paper(high, sum, prev, 10, 0);

		if (wanted > PAPER_MAX_TREND * high)
			wanted = PAPER_MAX_TREND * high;
		assert_int_equal(high + f.amount, greater(wanted, high));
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
			lesser(mean + 1, 10));
		assert_int_equal(
			paper(1000, 2 * prev + 1, prev, count, orders).order,
			lesser(mean + 2, 10));
	}
	assert_int_equal(paper(1000, 0, 0, 0, 0).order, 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		seeded_test(the_order_is_that_of_the_mean),
		seeded_test(a_flow_that_kswapd_keeps_up_with_needs_no_start),
		seeded_test(the_start_is_the_burst_less_what_kswapd_frees),
		seeded_test(what_is_freed_again_at_once_does_not_add_up),
		seeded_test(a_peak_awaits_the_next_burst_and_is_gone_in_calm),
		seeded_test(bursts_that_set_no_record_keep_the_start),
		seeded_test(refaults_are_no_demand_and_cancel_the_start),
		seeded_test(nothing_is_freed_ahead_before_kswapd_has_run),
		seeded_test(no_input_takes_it_beyond_its_share),
		seeded_test(the_papers_amount_is_the_watermark_times_the_trend),
		seeded_test(the_papers_order_is_the_mean_plus_1_or_2),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}

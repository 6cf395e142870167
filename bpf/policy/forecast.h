/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How much kswapd frees ahead. This relies on page counts being below 2^40, and
 * on nothing about the clock.
 */
#ifndef ACCLAIM_BPF_FORECAST_H
#define ACCLAIM_BPF_FORECAST_H

#include <linux/types.h>
#include <linux/acclaim_policy.h>

#include "bpf/policy/arithmetic.h"

/* The paper's amount lies between the high watermark and this multiple. */
#define PAPER_MAX_TREND 4

/* The window of the kernel's sums, and of kswapd's rate. */
#define WINDOW_MS 100
/* kswapd is not always at work, and is counted on for this share of its rate. */
#define RATE_SHARE 2
/* The head start is at most this share of the node. */
#define HEAD_START_SHARE 8
/* A peak is remembered for so long, and fades to nothing in as long again. */
#define PEAK_MS 1000

enum forecast_state {
	STATE_BACKLOG,
	STATE_LAST_MS,
	STATE_PEAK,
	STATE_PEAK_MS,
};

/* A clock that went back gives a huge @age_ms, and so forgets the peak. */
POLICY_INLINE __u64 forecast_fade(__u64 peak, __u64 age_ms)
{
	return peak * lesser(beyond(2 * PEAK_MS, age_ms), PEAK_MS) / PEAK_MS;
}

/* The order of the mean allocation, rounded down. */
POLICY_INLINE __u64 forecast_mean_order(__u64 sum, __u64 count, __u64 limit)
{
	__u64 mean = count ? sum / count : 0, order = 0;

	while (order < 15 && order < limit && mean >> (order + 1))
		order++;
	return order;
}

/*
 * How far kswapd is behind if it began when the allocations did. What comes back
 * is no new demand: freeing ahead for it would only evict more that comes back.
 */
POLICY_INLINE __u64 forecast_backlog(const struct acclaim_forecast *f)
{
	__u64 elapsed_ms = lesser(f->now_ms - f->state[STATE_LAST_MS],
				  2 * PEAK_MS);
	__u64 gone = f->refaults +
		     f->kswapd_rate * elapsed_ms / WINDOW_MS / RATE_SHARE;
	__u64 backlog = f->state[STATE_BACKLOG];

	if (!f->kswapd_rate)
		return 0;
	if (f->consumed < 0)
		gone -= f->consumed;
	else
		backlog += lesser(f->consumed, f->sum);
	return lesser(beyond(backlog, gone), f->managed / HEAD_START_SHARE);
}

/*
 * The head start is the recent peak of that backlog. Few bursts of a series set a
 * record, so any that needs half of the peak renews it. Each refault shows that a
 * page in use has paid for it, and takes one off.
 */
POLICY_INLINE void forecast_acclaim(struct acclaim_forecast *f)
{
	__u64 backlog = forecast_backlog(f), peak;

	f->state[STATE_PEAK] = beyond(f->state[STATE_PEAK], f->refaults);
	peak = forecast_fade(f->state[STATE_PEAK],
			     f->now_ms - f->state[STATE_PEAK_MS]);
	if (2 * backlog >= peak) {
		peak = greater(peak, backlog);
		f->state[STATE_PEAK] = peak;
		f->state[STATE_PEAK_MS] = f->now_ms;
	}
	f->state[STATE_BACKLOG] = backlog;
	f->state[STATE_LAST_MS] = f->now_ms;

	/* The watermarks give kswapd so much of a start anyway. */
	f->amount = beyond(peak, f->wmark_low - f->wmark_min);
	f->wake = f->amount;
	f->order = forecast_mean_order(f->sum, f->count, f->max_order);
	f->expected = f->sum;
}

/*
 * The amount is the high watermark times the trend, which is this window's
 * sampled sum over the last one's. The kernel counts from that watermark.
 */
POLICY_INLINE void forecast_paper(struct acclaim_forecast *f)
{
	__u64 prev = greater(f->sampled_prev_sum, 1);
	__u64 sum = lesser(f->sampled_sum, PAPER_MAX_TREND * prev);
	__u64 amount = f->wmark_high * sum / prev;
	__u64 order = f->sampled_orders / greater(f->sampled_count, 1);

	f->expected = f->sum * sum / prev;
	f->amount = beyond(amount, f->wmark_high);
	f->order = lesser(order + (sum > 2 * prev ? 2 : 1), f->order_limit);
}

#endif /* ACCLAIM_BPF_FORECAST_H */

/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The predictors' arithmetic, in plain C so that a host test can call it. It
 * relies on page counts being below 2^40, and on nothing about the clock.
 */
#ifndef ACCLAIM_BPF_FORECAST_H
#define ACCLAIM_BPF_FORECAST_H

#include <linux/types.h>
#include <linux/acclaim_policy.h>

#define FORECAST_INLINE static inline __attribute__((always_inline))

/* The paper's amount lies between the high watermark and this multiple. */
#define PAPER_MAX_TREND 4

/* A peak is remembered in full for a while, and then fades to nothing. */
#define PEAK_HOLD_MS 500
#define PEAK_FADE_MS 500
/* A burst begins where a window has so many times the last one's pages. */
#define SURGE_FACTOR 2
/* Between bursts, the need is at most this share of the peak. */
#define LULL_SHARE 4

/* A kswapd that keeps up needs only a third of a window for a head start. */
#define HEAD_START_SHARE 3
/* What one direct reclaim shows to have been lacking, and up to how much. */
#define STALL_PAGES 64
#define WINDOWS	    2
/* The foreground's count for more: enough to cover a whole burst. */
#define FOREGROUND_STALL_PAGES 256
#define FOREGROUND_WINDOWS     10

/* Above this order an allocation compacts; PAGE_ALLOC_COSTLY_ORDER. */
#define COSTLY_ORDER 3
/* While there are such, a direct reclaim also lacked this many of them. */
#define STALL_BLOCKS 8

/*
 * Swapping and compacting are slower than allocating, and need a longer start.
 * What is freed for them in vain is costly too, and so has a lower limit.
 */
#define SLOW_WINDOWS 4
#define SLOW_SHARE   16
/* A page that comes back outweighs so many that were swapped out. */
#define REFAULT_WEIGHT 4

enum forecast_state {
	STATE_PEAK,
	STATE_PEAK_MS,
	STATE_SWAPPED,
	STATE_SWAPPED_MS
};

FORECAST_INLINE __u64 forecast_min(__u64 a, __u64 b)
{
	return a < b ? a : b;
}

FORECAST_INLINE __u64 forecast_max(__u64 a, __u64 b)
{
	return a > b ? a : b;
}

/* The next window, if half of the change goes on. At least half of @sum. */
FORECAST_INLINE __u64 forecast_next(__u64 sum, __u64 prev_sum)
{
	if (sum >= prev_sum)
		return sum + (sum - prev_sum) / 2;
	return sum - forecast_min(prev_sum - sum, sum) / 2;
}

/* A clock that went back gives a huge @age_ms, and so forgets the peak. */
FORECAST_INLINE __u64 forecast_fade(__u64 peak, __u64 age_ms)
{
	if (age_ms <= PEAK_HOLD_MS)
		return peak;
	if (age_ms >= PEAK_HOLD_MS + PEAK_FADE_MS)
		return 0;
	return peak * (PEAK_HOLD_MS + PEAK_FADE_MS - age_ms) / PEAK_FADE_MS;
}

/* The order of the mean allocation, rounded down. */
FORECAST_INLINE __u64 forecast_mean_order(__u64 sum, __u64 count, __u64 limit)
{
	__u64 mean = count ? sum / count : 0, order = 0;

	while (order < 15 && order < limit && mean >> (order + 1))
		order++;
	return order;
}

/* The pages in the largest recent allocation, or 0 if it was not costly. */
FORECAST_INLINE __u64 forecast_block(const struct acclaim_forecast *f)
{
	if (f->max_order <= COSTLY_ORDER)
		return 0;
	return 1ULL << forecast_min(f->max_order, f->order_limit);
}

/*
 * The pages swapped out that have stayed out, up to @limit. It is 0 in thrashing,
 * which a longer start would only make worse, and so keep going. Calm does not
 * lower it: a node that had to swap will have to again, once its reserve is gone.
 */
FORECAST_INLINE __u64 forecast_swapped(struct acclaim_forecast *f, __u64 limit)
{
	__u64 pages = f->state[STATE_SWAPPED];

	if (f->written)
		f->state[STATE_SWAPPED_MS] = f->now_ms;

	pages += f->written;
	pages -= forecast_min(pages, REFAULT_WEIGHT * f->refaults);
	pages = forecast_min(pages, limit);
	f->state[STATE_SWAPPED] = pages;
	return pages;
}

/*
 * A burst that the peak carries does not stall, and so seems not to need it. It
 * renews the peak all the same, unless it is too small to have set it.
 */
FORECAST_INLINE int forecast_renews(const struct acclaim_forecast *f,
				    __u64 expected, __u64 peak)
{
	return f->sum >= SURGE_FACTOR * f->prev_sum &&
	       WINDOWS * expected >= peak;
}

/*
 * Keeps a head start on the expected allocations free. Direct reclaims show
 * that kswapd is slower than they are, and add what was lacking. The most that
 * was needed is kept for a burst that may follow.
 */
FORECAST_INLINE void forecast_acclaim(struct acclaim_forecast *f)
{
	__u64 expected = forecast_next(f->sum, f->prev_sum);
	__u64 want = forecast_fade(f->state[STATE_PEAK],
				   f->now_ms - f->state[STATE_PEAK_MS]);
	__u64 least = expected / HEAD_START_SHARE, need = least;
	__u64 limit = f->managed / SLOW_SHARE;
	__u64 swapped = forecast_swapped(f, limit);
	__u64 block = forecast_block(f), slack = f->wmark_low - f->wmark_min;
	__u64 lacking = f->stalls * (STALL_PAGES + STALL_BLOCKS * block) +
			f->foreground_stalls * FOREGROUND_STALL_PAGES;
	__u64 windows = f->foreground_stalls ? FOREGROUND_WINDOWS : WINDOWS;
	int swapping = swapped &&
		       f->now_ms - f->state[STATE_SWAPPED_MS] <= PEAK_HOLD_MS;

	/* Small steps would take a stall each to get there. */
	if (f->foreground_stalls)
		need = forecast_max(need, forecast_min(expected, limit));
	if (f->stalls)
		need = forecast_min(forecast_max(need, want) + lacking,
				    windows * expected);
	need = forecast_max(need, forecast_min(SLOW_WINDOWS * expected,
					       block ? limit : swapped));
	if (swapping)
		need = forecast_min(need, limit);
	else if (block)
		need = forecast_min(need, forecast_max(limit, least));
	/* Compaction needs twice its block free, and that above the low mark. */
	if (block)
		need = forecast_max(need, slack) + 2 * block;
	if (need >= want || forecast_renews(f, expected, want)) {
		want = forecast_max(want, need);
		f->state[STATE_PEAK] = want;
		f->state[STATE_PEAK_MS] = f->now_ms;
	}

	f->expected = expected;
	f->amount = want - forecast_min(want, slack);
	f->wake = f->amount - f->amount / 4;
	/* Swapping needs all of the time until the next burst. */
	if (swapping && need <= want / LULL_SHARE)
		f->wake = f->amount;
	f->order = forecast_mean_order(f->sum, f->count, f->max_order);
}

/* Keeps at least the @pages of an expected launch free. They leave no peak. */
FORECAST_INLINE void forecast_launch(struct acclaim_forecast *f, __u64 pages)
{
	f->amount = forecast_max(f->amount, pages);
	f->wake = forecast_max(f->wake, pages - pages / 8);
}

/*
 * The amount is the high watermark times the trend, which is this window's
 * sampled sum over the last one's. The kernel counts from that watermark.
 */
FORECAST_INLINE void forecast_paper(struct acclaim_forecast *f)
{
	__u64 prev = forecast_max(f->sampled_prev_sum, 1);
	__u64 sum = forecast_min(f->sampled_sum, PAPER_MAX_TREND * prev);
	__u64 amount = f->wmark_high * sum / prev;
	__u64 order = f->sampled_orders / forecast_max(f->sampled_count, 1);

	f->expected = f->sum * sum / prev;
	f->amount = amount - forecast_min(amount, f->wmark_high);
	f->order = forecast_min(order + (sum > 2 * prev ? 2 : 1),
				f->order_limit);
}

#endif /* ACCLAIM_BPF_FORECAST_H */

// SPDX-License-Identifier: GPL-2.0
/*
 * Prediction-based reclaim: kswapd frees ahead of the allocations that the
 * policy expects, so that they do not end up in direct reclaim.
 *
 * Whoever adds a batch of allocations (batch.c) to a node's window also asks the
 * policy when that is due, and wakes kswapd early.
 *
 * The answer is not added to the zones' watermarks. kswapd rests as soon as
 * any one zone is balanced, and a small lower zone always would be, as nothing
 * falls back to it while the zone above has pages to spare. It is compared
 * with the spare pages of the whole node instead.
 */
#include <linux/swap.h>
#include <linux/compaction.h>
#include <trace/events/acclaim.h>

#include "../internal.h"
#include "acclaim.h"

#define PREDICTION_LIFE		(HZ / 10)
/* Within one tick, ask again each time that a slot doubles beyond this. */
#define SURGE_PAGES		128
#define MAX_AMOUNT_SHARE	4
#define CEILING_LIFE		HZ
/* kswapd struggles from here on, unless a pass swaps out this share of its target. */
#define STRUGGLE_PRIORITY	2
#define STRUGGLE_SHARE		4

/* Free pages above @mark that an allocation up to @highest_zoneidx can use. */
unsigned long acclaim_spare(pg_data_t *pgdat, int highest_zoneidx,
			    enum zone_watermarks mark)
{
	unsigned long spare = 0;
	int i;

	for (i = 0; i <= highest_zoneidx; i++) {
		struct zone *zone = &pgdat->node_zones[i];
		unsigned long free, kept;

		if (!managed_zone(zone))
			continue;
		free = zone_page_state(zone, NR_FREE_PAGES);
		kept = wmark_pages(zone, mark) + zone->lowmem_reserve[highest_zoneidx];
		spare += free - min(free, kept);
	}
	return spare;
}

static bool prediction_holds(struct acclaim_node *node)
{
	/*
	 * A kswapd that cannot free anything is not to be pushed into giving up.
	 * One failure says little: a run for boosted watermarks may not swap.
	 */
	return jiffies - READ_ONCE(node->predict_time) <= PREDICTION_LIFE &&
	       READ_ONCE(node->pgdat->kswapd_failures) < MAX_RECLAIM_RETRIES / 2;
}

/* The pages that are to be free above the high watermarks. */
unsigned long acclaim_amount(struct acclaim_node *node)
{
	unsigned long amount = READ_ONCE(node->amount);

	return amount && prediction_holds(node) ? amount : 0;
}

bool acclaim_frees_for_launch(struct acclaim_node *node)
{
	return jiffies - READ_ONCE(node->launch.free_time) <= PREDICTION_LIFE;
}

/* The prediction is for the node, and would overwhelm its low zones alone. */
static bool covers_node(pg_data_t *pgdat, int highest_zoneidx)
{
	unsigned long pages = 0;
	int i;

	for (i = 0; i <= highest_zoneidx; i++)
		pages += pgdat->node_zones[i].present_pages;
	return pages >= pgdat->node_present_pages / 2;
}

unsigned long __acclaim_shortfall(pg_data_t *pgdat, int highest_zoneidx)
{
	unsigned long amount = acclaim_amount(acclaim_nodes[pgdat->node_id]);

	if (!amount || !covers_node(pgdat, highest_zoneidx))
		return 0;
	return amount - min(amount, acclaim_spare(pgdat, highest_zoneidx, WMARK_HIGH));
}

/*
 * A boost has kswapd free more, as the amount does, but it also raises the level
 * at which tasks stall, until kswapd's run ends. Freeing ahead makes runs long.
 */
unsigned long __acclaim_boost_limit(struct zone *zone, unsigned long limit)
{
	return limit - min(limit, acclaim_amount(acclaim_nodes[zone_to_nid(zone)]));
}

unsigned int __acclaim_kswapd_order(pg_data_t *pgdat)
{
	struct acclaim_node *node = acclaim_nodes[pgdat->node_id];

	return prediction_holds(node) ? READ_ONCE(node->order) : 0;
}

static void describe_node(struct acclaim_forecast *f, pg_data_t *pgdat)
{
	int i;

	for (i = 0; i < MAX_NR_ZONES; i++) {
		struct zone *zone = &pgdat->node_zones[i];

		if (!managed_zone(zone))
			continue;
		f->free += zone_page_state(zone, NR_FREE_PAGES);
		f->managed += zone_managed_pages(zone);
		f->wmark_min += min_wmark_pages(zone);
		f->wmark_low += low_wmark_pages(zone);
		f->wmark_high += high_wmark_pages(zone);
	}
	f->nid = pgdat->node_id;
	f->order_limit = MAX_PAGE_ORDER;
}

static unsigned long count_since(unsigned long *last, unsigned long now)
{
	unsigned long count = now - *last;

	*last = now;
	return count;
}

/* What reclaim has done since the previous call, and what that has cost. */
static void describe_reclaim(struct acclaim_forecast *f, struct acclaim_node *node)
{
	unsigned long written = node_page_state(node->pgdat, NR_VMSCAN_WRITE);
	unsigned long refaults = node_page_state(node->pgdat, WORKINGSET_REFAULT_ANON) +
				 node_page_state(node->pgdat, WORKINGSET_REFAULT_FILE);

	f->stalls = atomic_xchg(&node->stalls, 0);
	f->foreground_stalls = atomic_xchg(&node->foreground_stalls, 0);
	f->written = count_since(&node->written, written);
	f->refaults = count_since(&node->refaults, refaults);
}

/*
 * Freeing ahead must not be what makes anybody thrash. It takes at most half
 * of the memory that is spare, or evictable and not shielded.
 */
static unsigned long amount_limit(struct acclaim_node *node, unsigned long managed)
{
	pg_data_t *pgdat = node->pgdat;
	unsigned long pages = acclaim_cache_pages(pgdat);
	unsigned long anon;

	pages += acclaim_evictable_anon(pgdat, &anon);
	pages -= min(pages, READ_ONCE(node->shielded));
	pages += acclaim_spare(pgdat, MAX_NR_ZONES - 1, WMARK_HIGH);

	pages = min(pages / 2, managed / MAX_AMOUNT_SHARE);
	if (jiffies - READ_ONCE(node->ceiling_time) < CEILING_LIFE)
		pages = min(pages, READ_ONCE(node->ceiling));
	return pages;
}

/*
 * kswapd has scanned much of the LRU for little, so amount_limit() must be
 * counting pages that it cannot take, such as those that a cgroup protects.
 * If it is only freeing ahead, it stops. It then makes do with half of what it
 * has got, unless the struggle says nothing of that: it was for the watermarks,
 * or the priority fell while cache went first, with swap yet to be tried. If it
 * was for an expected launch, only that is given up: the real one may need more.
 */
static void struggles(struct acclaim_scan *scan, pg_data_t *pgdat)
{
	struct acclaim_node *node = acclaim_nodes[pgdat->node_id];
	unsigned long spare = acclaim_spare(pgdat, MAX_NR_ZONES - 1, WMARK_HIGH);

	if (!spare)
		scan->excused = true;
	if (!spare || !__acclaim_shortfall(pgdat, MAX_NR_ZONES - 1))
		return;

	if (!scan->excused && acclaim_frees_for_launch(node)) {
		WRITE_ONCE(node->launch.given_up, true);
	} else if (!scan->excused) {
		WRITE_ONCE(node->ceiling, spare / 2);
		WRITE_ONCE(node->ceiling_time, jiffies);
	}
	WRITE_ONCE(node->amount, 0);
}

/*
 * The classic LRU scans so small a share of the anonymous pages that the priority
 * falls far even where they go freely. That is no struggle. Nor does it scan them
 * at all while a scrap of cache is inactive, so freeing ahead has it try them first.
 */
bool __acclaim_kswapd_priority(struct acclaim_scan *scan, pg_data_t *pgdat, int priority)
{
	unsigned long written = scan->written_in_pass, target = 0;
	int i;

	scan->written_in_pass = 0;
	if (priority <= ACCLAIM_CACHE_PRIORITY &&
	    acclaim_cache_goes(scan, scan->freed_in_pass, priority))
		scan->excused = true;
	if (priority > STRUGGLE_PRIORITY)
		return priority == STRUGGLE_PRIORITY + 1 &&
		       acclaim_spare(pgdat, MAX_NR_ZONES - 1, WMARK_HIGH) &&
		       __acclaim_shortfall(pgdat, MAX_NR_ZONES - 1);

	for (i = 0; i < MAX_NR_ZONES; i++)
		target += high_wmark_pages(&pgdat->node_zones[i]);
	if (written < target / STRUGGLE_SHARE)
		struggles(scan, pgdat);
	return false;
}

/* A direct reclaim counts for the first node that it turns to. */
void __acclaim_stalled(struct acclaim_scan *scan, pg_data_t *pgdat)
{
	struct acclaim_node *node = acclaim_nodes[pgdat->node_id];

	if (scan->run.kind != ACCLAIM_RUN_DIRECT || scan->stall_counted)
		return;

	scan->stall_counted = true;
	atomic_inc(&node->stalls);
	if (acclaim_class(acclaim_current_owner()) == ACCLAIM_FOREGROUND)
		atomic_inc(&node->foreground_stalls);
}

/* A new policy is not held to what kswapd and kcompactd found under the last one. */
void acclaim_predict_reset(struct acclaim_node *node)
{
	WRITE_ONCE(node->rest_until, jiffies);
	WRITE_ONCE(node->next_forget, jiffies);
	WRITE_ONCE(node->ceiling, ULONG_MAX);
}

static u64 window_time(void)
{
	return jiffies64_to_msecs(get_jiffies_64() - INITIAL_JIFFIES);
}

/* The caller holds the RCU lock and node->predict_lock, so the time never goes back. */
static void predict(struct acclaim_node *node, const struct acclaim_ops *ops)
{
	unsigned int back, generation = READ_ONCE(acclaim_generation);
	u64 now_ms = window_time();
	u64 now_nr = now_ms / ACCLAIM_SLOT_MS;
	struct acclaim_forecast f = {};
	unsigned long limit;
	bool for_launch;

	/* A new policy starts from nothing. Its table is seen before its generation is. */
	describe_reclaim(&f, node);
	if (node->predict_ops == ops && node->predict_generation == generation) {
		memcpy(f.state, node->predict_state, sizeof(f.state));
		f.launch = acclaim_launch_pending(node);
	} else {
		memset(&f, 0, sizeof(f));
		acclaim_launch_reset(node);
	}

	f.now_ms = now_ms;
	for (back = 0; back < ACCLAIM_RING_SLOTS; back++) {
		u64 nr = now_nr - back;
		u64 word = READ_ONCE(node->window[nr % ACCLAIM_RING_SLOTS]);

		acclaim_window_count(&f, acclaim_slot_at(word, nr), now_nr, back);
	}
	describe_node(&f, node->pgdat);

	ops->predict(&f);
	memcpy(node->predict_state, f.state, sizeof(f.state));
	node->predict_ops = ops;
	node->predict_generation = generation;
	for_launch = f.launch && f.amount >= f.launch;

	/* The ceiling dates from a smaller need. If it was right, kswapd will set it again. */
	if (f.foreground_stalls)
		WRITE_ONCE(node->ceiling, ULONG_MAX);
	limit = amount_limit(node, f.managed);
	f.amount = min_t(u64, f.amount, limit);
	f.wake = min(f.wake, f.amount);
	f.order = min(f.order, f.order_limit);
	/* For an order, kswapd frees room for compaction whatever the amount. */
	while (f.order && compact_gap(f.order) > limit)
		f.order--;

	if (for_launch && f.amount > acclaim_spare(node->pgdat, MAX_NR_ZONES - 1, WMARK_HIGH))
		acclaim_touch_time(&node->launch.free_time);
	WRITE_ONCE(node->launch.pending, for_launch);
	WRITE_ONCE(node->amount, f.amount);
	WRITE_ONCE(node->wake, f.wake);
	WRITE_ONCE(node->order, f.order);
	WRITE_ONCE(node->predict_time, jiffies);
	trace_acclaim_predict(&f);
}

/* The lock is only ever tried, which also stops a callback that allocates. */
void acclaim_try_to_predict(struct acclaim_node *node)
{
	const struct acclaim_ops *ops;

	guard(preempt)();
	if (test_and_set_bit_lock(0, &node->predict_lock))
		return;

	rcu_read_lock();
	ops = rcu_dereference(acclaim_policy);
	if (ops && ops->predict && !(ops->flags & ACCLAIM_F_NO_PREDICT))
		predict(node, ops);
	rcu_read_unlock();

	clear_bit_unlock(0, &node->predict_lock);
}

/* Returns whether the slot has doubled. */
static bool add_to_window(struct acclaim_node *node, u64 batch, unsigned int order)
{
	u64 nr = window_time() / ACCLAIM_SLOT_MS;
	u64 *word = &node->window[nr % ACCLAIM_RING_SLOTS];
	u64 old = READ_ONCE(*word);
	union acclaim_slot before, after;

	do {
		before = acclaim_slot_at(old, nr);
		after = acclaim_slot_add(before, lower_32_bits(batch),
					 upper_32_bits(batch), order);
	} while (!try_cmpxchg64(word, &old, after.word));

	return after.pages >= SURGE_PAGES && fls(after.pages) != fls(before.pages);
}

/*
 * Would a task have waited for this block, had it not been free? With NUMA, a
 * fault first tries the local node with __GFP_NORETRY, and compacts there.
 */
static bool would_wait(gfp_t gfp)
{
	return (gfp & __GFP_DIRECT_RECLAIM) && !(current->flags & PF_KTHREAD) &&
	       (gfp & (__GFP_NORETRY | __GFP_THISNODE)) != __GFP_NORETRY;
}

/* @batch has ended with an allocation from @zone, which the other arguments describe. */
void acclaim_predict_add(struct zone *zone, u64 batch, unsigned int order, gfp_t gfp,
			 enum zone_type highest_zoneidx)
{
	struct acclaim_node *node = acclaim_nodes[zone_to_nid(zone)];
	bool may_wake = gfp & __GFP_KSWAPD_RECLAIM;

	BUILD_BUG_ON(MAX_PAGE_ORDER > 15);

	if (order >= pageblock_order && would_wait(gfp)) {
		acclaim_touch_time(&node->block_time);
		may_wake = true;
	}

	/* A huge page that is only taken if it is there counts as small ones would. */
	if (add_to_window(node, batch, may_wake ? order : 0) ||
	    jiffies - READ_ONCE(node->predict_time) > 0)
		acclaim_try_to_predict(node);

	if (!may_wake || !prediction_holds(node))
		return;

	if (acclaim_spare(node->pgdat, highest_zoneidx, WMARK_LOW) < READ_ONCE(node->wake) &&
	    covers_node(node->pgdat, highest_zoneidx))
		wakeup_kswapd(zone, gfp, 0, highest_zoneidx);
	else
		acclaim_compact_ahead(node);
}

// SPDX-License-Identifier: GPL-2.0
/*
 * Prediction-based reclaim: kswapd frees ahead of the allocations that the
 * policy expects, so that they do not end up in direct reclaim.
 *
 * Each CPU adds its allocations up, with no lock, and hands them on to the node's
 * window in batches. A mixed batch counts as its last allocation does. Bulk
 * allocations are not counted, nor are reclaim's own: swapping to zram would
 * predict more swapping. Whoever hands a batch on also asks the policy when that
 * is due, and wakes kswapd early.
 *
 * The answer is not added to the zones' watermarks. kswapd rests as soon as
 * any one zone is balanced, and a small lower zone always would be, as nothing
 * falls back to it while the zone above has pages to spare. It is compared
 * with the spare pages of the whole node instead.
 */
#include <linux/swap.h>
#include <linux/compaction.h>
#include <linux/slab.h>
#include <trace/events/acclaim.h>

#include "../internal.h"
#include "class.h"
#include "compat.h"
#include "list.h"
#include "policy.h"
#include "predict.h"
#include "window.h"

#define PREDICTION_LIFE		(HZ / 10)
/* Within one tick, ask again each time that a slot doubles beyond this. */
#define SURGE_PAGES		128
#define MAX_AMOUNT_SHARE	4
#define CEILING_LIFE		HZ
/* kswapd struggles from here on, unless a pass swaps out this share of its target. */
#define STRUGGLE_PRIORITY	2
#define STRUGGLE_SHARE		4
/* Its rate is taken over about so much of its work. */
#define RATE_NS			(100 * NSEC_PER_MSEC)

struct predictor {
	pg_data_t *pgdat;

	u64 window[ACCLAIM_RING_SLOTS] ____cacheline_aligned_in_smp;
	atomic_t stalls;
	atomic_t foreground_stalls;
	atomic_long_t freed;

	/* The last prediction. Written under the bit lock, read without it. */
	unsigned long predict_lock ____cacheline_aligned_in_smp;
	unsigned long predict_time;
	/* The policy that made it. The table is only compared, and may be gone. */
	const struct acclaim_ops *predict_ops;
	unsigned int predict_generation;
	unsigned int order;
	unsigned long wake;
	unsigned long amount;
	u64 predict_state[4];
	/* The node's counters as they stood then. */
	unsigned long free;
	unsigned long written;
	unsigned long refaults;

	/* Written by kswapd: a lower limit on the amount, when it last freed ahead, its rate. */
	unsigned long ceiling;
	unsigned long ceiling_time;
	unsigned long ahead_time;
	unsigned long rate;
	/* kswapd's own: its recent work, and its run as it stood before the last pass. */
	u64 work_ns;
	u64 work_pages;
	u64 pass_ns;
	u64 pass_freed;
	u64 pass_flushed;
	bool was_behind;
};

DEFINE_STATIC_KEY_FALSE(acclaim_predicting);
DEFINE_PER_CPU(struct acclaim_batch, acclaim_batch);

/* Set for every possible node before a policy can attach. */
static struct predictor *nodes[MAX_NUMNODES] __read_mostly;
/* Counts the policies. */
static unsigned int generation __read_mostly;

/* Free pages above @mark that an allocation up to @highest_zoneidx can use. */
static unsigned long spare(pg_data_t *pgdat, int highest_zoneidx, enum zone_watermarks mark)
{
	unsigned long pages = 0;
	int i;

	for (i = 0; i <= highest_zoneidx; i++) {
		struct zone *zone = &pgdat->node_zones[i];
		unsigned long free, kept;

		if (!managed_zone(zone))
			continue;
		free = zone_page_state(zone, NR_FREE_PAGES);
		kept = wmark_pages(zone, mark) + zone->lowmem_reserve[highest_zoneidx];
		pages += free - min(free, kept);
	}
	return pages;
}

static bool prediction_holds(struct predictor *node)
{
	/*
	 * A kswapd that cannot free anything is not to be pushed into giving up.
	 * One failure says little: a run for boosted watermarks may not swap.
	 */
	return jiffies - READ_ONCE(node->predict_time) <= PREDICTION_LIFE &&
	       acclaim_kswapd_failures(node->pgdat) < MAX_RECLAIM_RETRIES / 2;
}

/* The pages that are to be free above the high watermarks. */
unsigned long __acclaim_amount(pg_data_t *pgdat)
{
	struct predictor *node = nodes[pgdat->node_id];
	unsigned long amount = READ_ONCE(node->amount);

	return amount && prediction_holds(node) ? amount : 0;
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
	unsigned long amount = __acclaim_amount(pgdat);

	if (!amount || !covers_node(pgdat, highest_zoneidx))
		return 0;
	return amount - min(amount, spare(pgdat, highest_zoneidx, WMARK_HIGH));
}

unsigned int __acclaim_kswapd_order(pg_data_t *pgdat)
{
	struct predictor *node = nodes[pgdat->node_id];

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
static void describe_reclaim(struct acclaim_forecast *f, struct predictor *node)
{
	unsigned long written = node_page_state(node->pgdat, NR_VMSCAN_WRITE);
	unsigned long refaults = node_page_state(node->pgdat, WORKINGSET_REFAULT_ANON) +
				 node_page_state(node->pgdat, WORKINGSET_REFAULT_FILE);

	f->stalls = atomic_xchg(&node->stalls, 0);
	f->foreground_stalls = atomic_xchg(&node->foreground_stalls, 0);
	f->written = count_since(&node->written, written);
	f->refaults = count_since(&node->refaults, refaults);
	f->consumed = atomic_long_xchg(&node->freed, 0) - count_since(&node->free, f->free);
	f->kswapd_rate = READ_ONCE(node->rate);
}

static unsigned long unshielded(pg_data_t *pgdat, bool file)
{
	unsigned long pages = node_page_state(pgdat, file ? NR_ACTIVE_FILE : NR_ACTIVE_ANON) +
			      node_page_state(pgdat, file ? NR_INACTIVE_FILE : NR_INACTIVE_ANON);

	return pages - min(pages, acclaim_node_shielded(pgdat, file));
}

/*
 * Freeing ahead must not be what makes anybody thrash. It takes at most half
 * of the memory that is spare, or evictable and not shielded.
 */
static unsigned long amount_limit(struct predictor *node, unsigned long managed)
{
	pg_data_t *pgdat = node->pgdat;
	unsigned long pages = unshielded(pgdat, true) + spare(pgdat, MAX_NR_ZONES - 1, WMARK_HIGH);

	if (READ_ONCE(vm_swappiness))
		pages += min_t(long, unshielded(pgdat, false), max(get_nr_swap_pages(), 0L));

	pages = min(pages / 2, managed / MAX_AMOUNT_SHARE);
	if (jiffies - READ_ONCE(node->ceiling_time) < CEILING_LIFE)
		pages = min(pages, READ_ONCE(node->ceiling));
	return pages;
}

/* An allocation falls back to another node before it wakes kswapd. */
static unsigned long spare_elsewhere(pg_data_t *pgdat, unsigned long enough)
{
	unsigned long pages = 0;
	int nid;

	for_each_node_state(nid, N_MEMORY) {
		if (pages >= enough)
			break;
		if (nid != pgdat->node_id)
			pages += spare(NODE_DATA(nid), MAX_NR_ZONES - 1, WMARK_HIGH);
	}
	return min(pages, enough);
}

static void measure_pass(struct predictor *node, struct acclaim_account *account)
{
	u64 now = ktime_get_ns();

	/* A run's first check follows no pass. */
	if (node->pass_ns < account->start_ns) {
		node->was_behind = false;
	} else {
		node->work_ns += now - node->pass_ns;
		node->work_pages += account->run.freed - node->pass_freed;
		WRITE_ONCE(node->rate,
			   div64_u64(node->work_pages * RATE_NS, node->work_ns + 1) ?: 1);
		if (node->work_ns > 2 * RATE_NS) {
			node->work_ns /= 2;
			node->work_pages /= 2;
		}
	}
	node->pass_ns = now;
	node->pass_freed = account->run.freed;
}

/*
 * If kswapd scans much of the LRU for little, amount_limit() must be counting pages
 * that are in use, or that a cgroup protects. If it is only freeing ahead, it stops.
 * It then makes do with half of what it has got, unless the struggle was for the
 * watermarks.
 *
 * The classic LRU scans so small a share of the anonymous pages that the priority
 * falls far even where they go freely. That is no struggle. Nor does it scan them
 * at all while a scrap of cache is inactive, so freeing ahead has it try them first.
 * A run that is behind at that point does not, and so shows nothing of what it could get.
 */
bool __acclaim_kswapd_pass(struct acclaim_account *account, pg_data_t *pgdat, int priority)
{
	struct predictor *node = nodes[pgdat->node_id];
	unsigned long got = spare(pgdat, MAX_NR_ZONES - 1, WMARK_HIGH), target = 0;
	u64 flushed = account->run.flushed - min(account->run.flushed, node->pass_flushed);
	bool ahead = got && __acclaim_shortfall(pgdat, MAX_NR_ZONES - 1);
	int i;

	measure_pass(node, account);
	node->pass_flushed = account->run.flushed;
	if (__acclaim_amount(pgdat))
		WRITE_ONCE(node->ahead_time, jiffies);
	if (priority > STRUGGLE_PRIORITY + 1)
		return false;
	if (priority > STRUGGLE_PRIORITY) {
		node->was_behind |= !got;
		return ahead;
	}

	for (i = 0; i < MAX_NR_ZONES; i++)
		target += high_wmark_pages(&pgdat->node_zones[i]);
	if (flushed >= target / STRUGGLE_SHARE)
		return false;

	node->was_behind |= !got;
	if (ahead && !node->was_behind) {
		WRITE_ONCE(node->ceiling, got / 2);
		WRITE_ONCE(node->ceiling_time, jiffies);
	}
	if (ahead)
		WRITE_ONCE(node->amount, 0);
	return false;
}

/* Freeing ahead runs kswapd while memory is not short, and keeps generations young. */
bool acclaim_freed_ahead_within(pg_data_t *pgdat, unsigned long time)
{
	struct predictor *node = READ_ONCE(nodes[pgdat->node_id]);
	unsigned long last = node ? READ_ONCE(node->ahead_time) : 0;

	return last && jiffies - last <= time;
}

void __acclaim_freed(pg_data_t *pgdat, unsigned long pages)
{
	atomic_long_add(pages, &nodes[pgdat->node_id]->freed);
}

void __acclaim_stalled(pg_data_t *pgdat)
{
	struct predictor *node = nodes[pgdat->node_id];

	atomic_inc(&node->stalls);
	if (acclaim_class(acclaim_current_owner()) == ACCLAIM_FOREGROUND)
		atomic_inc(&node->foreground_stalls);
}

static u64 window_time(void)
{
	return jiffies64_to_msecs(get_jiffies_64() - INITIAL_JIFFIES);
}

/* The caller holds the RCU lock and node->predict_lock, so the time never goes back. */
static void predict(struct predictor *node, const struct acclaim_ops *ops)
{
	unsigned int back, policy = READ_ONCE(generation);
	u64 now_ms = window_time();
	u64 now_nr = now_ms / ACCLAIM_SLOT_MS;
	struct acclaim_forecast f = {};
	unsigned long limit;

	/* A new policy starts from nothing. Its table is seen before its generation is. */
	describe_node(&f, node->pgdat);
	describe_reclaim(&f, node);
	if (node->predict_ops == ops && node->predict_generation == policy) {
		memcpy(f.state, node->predict_state, sizeof(f.state));
	} else {
		memset(&f, 0, sizeof(f));
		describe_node(&f, node->pgdat);
		WRITE_ONCE(node->ceiling, ULONG_MAX);
	}

	f.now_ms = now_ms;
	for (back = 0; back < ACCLAIM_RING_SLOTS; back++) {
		u64 nr = now_nr - back;
		u64 word = READ_ONCE(node->window[nr % ACCLAIM_RING_SLOTS]);

		acclaim_window_count(&f, acclaim_slot_at(word, nr), now_nr, back);
	}

	ops->predict(&f);
	memcpy(node->predict_state, f.state, sizeof(f.state));
	node->predict_ops = ops;
	node->predict_generation = policy;

	/* The ceiling dates from a smaller need. If it was right, kswapd will set it again. */
	if (f.foreground_stalls)
		WRITE_ONCE(node->ceiling, ULONG_MAX);
	limit = amount_limit(node, f.managed);
	f.amount = min_t(u64, f.amount, limit);
	f.amount -= spare_elsewhere(node->pgdat, f.amount);
	f.wake = min(f.wake, f.amount);
	f.order = min(f.order, f.order_limit);
	/* For an order, kswapd frees room for compaction whatever the amount. */
	while (f.order && compact_gap(f.order) > limit)
		f.order--;

	WRITE_ONCE(node->amount, f.amount);
	WRITE_ONCE(node->wake, f.wake);
	WRITE_ONCE(node->order, f.order);
	WRITE_ONCE(node->predict_time, jiffies);
	trace_acclaim_predict(&f);
}

static bool predicts(const struct acclaim_ops *ops)
{
	return ops && ops->predict && !(ops->flags & ACCLAIM_F_NO_PREDICT);
}

/* The lock is only ever tried, which also stops a callback that allocates. */
static void try_to_predict(struct predictor *node)
{
	const struct acclaim_ops *ops;

	guard(preempt)();
	if (test_and_set_bit_lock(0, &node->predict_lock))
		return;

	rcu_read_lock();
	ops = rcu_dereference(acclaim_policy);
	if (predicts(ops))
		predict(node, ops);
	rcu_read_unlock();

	clear_bit_unlock(0, &node->predict_lock);
}

/* Returns whether the slot has doubled. */
static bool add_to_window(struct predictor *node, u64 batch, unsigned int order)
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

/* This CPU's batch has ended with an allocation from @zone, which the arguments describe. */
void __acclaim_flush_batch(struct zone *zone, unsigned int order, gfp_t gfp,
			   enum zone_type highest_zoneidx)
{
	bool may_wake = (gfp & __GFP_KSWAPD_RECLAIM) ||
			(order >= pageblock_order && would_wait(gfp));
	struct predictor *node = nodes[zone_to_nid(zone)];
	u64 batch = this_cpu_xchg(acclaim_batch.pending, 0);

	BUILD_BUG_ON(MAX_PAGE_ORDER > 15);

	this_cpu_write(acclaim_batch.time, jiffies);
	if (current->flags & PF_MEMALLOC)
		return;

	/* A huge page that is only taken if it is there counts as small ones would. */
	if (add_to_window(node, batch, may_wake ? order : 0) ||
	    jiffies - READ_ONCE(node->predict_time) > 0)
		try_to_predict(node);

	if (may_wake && READ_ONCE(node->wake) && prediction_holds(node) &&
	    spare(node->pgdat, highest_zoneidx, WMARK_LOW) < READ_ONCE(node->wake) &&
	    covers_node(node->pgdat, highest_zoneidx))
		wakeup_kswapd(zone, gfp, 0, highest_zoneidx);
}

static int follow_policy(struct notifier_block *nb, unsigned long unused, void *data)
{
	const struct acclaim_ops *ops = data;

	WRITE_ONCE(generation, generation + 1);
	acclaim_set_key(&acclaim_predicting, predicts(ops));
	return NOTIFY_OK;
}

static struct notifier_block follower = { .notifier_call = follow_policy };

static int __init acclaim_predict_init(void)
{
	int nid;

	if (!static_branch_likely(&acclaim_enabled))
		return 0;

	for_each_node(nid) {
		struct predictor *node;

		node = kzalloc_node(sizeof(*node), GFP_KERNEL,
				    node_state(nid, N_MEMORY) ? nid : NUMA_NO_NODE);
		if (!node)
			return -ENOMEM;
		node->pgdat = NODE_DATA(nid);
		/* Pairs with the address dependency in acclaim_freed_ahead_within(). */
		smp_store_release(&nodes[nid], node);
	}
	return acclaim_follow_policy(&follower);
}
device_initcall(acclaim_predict_init);

// SPDX-License-Identifier: GPL-2.0
/*
 * What a reclaimer decides between two batches, while it holds no lock: whether
 * a census is due, and what its next batch is to go for.
 */
#include <linux/swap.h>

#include "acclaim.h"

#define HURRY_TIME		HZ
#define CACHE_FIRST_TIME	(5 * HZ)

#define CENSUS_INTERVAL		(HZ / 4)
#define CENSUS_PATIENCE		HZ
/*
 * Also take a census when this share of the evictable pages has been freed, or
 * half of those that the last one left unshielded.
 */
#define CENSUS_TURNOVER		8

static bool census_is_due(struct acclaim_node *node)
{
	unsigned long pool = READ_ONCE(node->pool);
	unsigned long open = pool - min(pool, READ_ONCE(node->shielded));

	return acclaim_classes_changed(node) ||
	       jiffies - READ_ONCE(node->census_time) > CENSUS_INTERVAL ||
	       atomic_long_read(&node->freed) > min(pool / CENSUS_TURNOVER, open / 2);
}

/*
 * Reclaimers that find a census under way go on with the last one, but not for
 * long: its taker may be preempted. Returns whether there is one to go by.
 */
static bool update_census(struct acclaim_node *node)
{
	unsigned long since;

	if (!census_is_due(node))
		return true;

	since = cmpxchg(&node->census_since, 0, jiffies ?: 1);
	if (since)
		return time_before(jiffies, since + CENSUS_PATIENCE);

	atomic_long_set(&node->freed, 0);
	acclaim_census(node);
	/* Pairs with the cmpxchg() of the next to take one. */
	smp_store_release(&node->census_since, 0);
	return true;
}

/*
 * Where the others allocate more than the foreground, most of what is freed goes
 * to them. A job that lost its cache for that would only join in their thrashing.
 */
static bool can_spare_favoured(struct acclaim_node *node)
{
	return !acclaim_outpaces_others(&node->growth) &&
	       atomic_long_read(&node->freed) < READ_ONCE(node->unfavoured_cache);
}

/*
 * While the foreground grows, as at a launch, somebody is waiting. The quickest
 * memory to get is the background's cache, taken without regard to its use,
 * unless a stream has left enough behind. Until then a stream is hurried for
 * too: a writer with no room for dirty pages is throttled to a crawl.
 * Swapping is put off for longer, because one switch of apps tends to follow
 * another, and a heap is slow to bring back. That ends if it costs much scanning
 * or frees little, as the cache may be out of reach. Where the foreground is at
 * its budget it can only be growing at its own cost, and shielding it from
 * itself would just slow reclaim down, and delay the end of a hog.
 */
static void plan_batch(struct acclaim_scan *scan)
{
	bool foreground = acclaim_class(acclaim_cause(scan)) == ACCLAIM_FOREGROUND;
	struct acclaim_node *node = scan->node;
	unsigned long calm;

	if (!READ_ONCE(acclaim_shielding) || !update_census(node)) {
		scan->node = NULL;
		return;
	}

	if (foreground && acclaim_is_growing(&node->growth))
		acclaim_touch_time(&node->hurry_time);

	calm = jiffies - READ_ONCE(node->hurry_time);
	scan->spare_cache = READ_ONCE(node->spare_cache);
	scan->cache_first = scan->spare_cache && calm < CACHE_FIRST_TIME;
	scan->hurried = scan->cache_first && calm < HURRY_TIME && !READ_ONCE(node->spare_streams);
	scan->no_favours = scan->hurried && !can_spare_favoured(node);
	scan->from_itself = foreground && READ_ONCE(node->state) == ACCLAIM_SHIELD_CAPPED &&
			    READ_ONCE(node->fit[ACCLAIM_FOREGROUND].capped);
}

/* A batch has ended, and freed @freed pages. */
void acclaim_plan_next(struct acclaim_scan *scan, unsigned long freed)
{
	scan->freed_in_pass += freed;
	acclaim_shield_pay(scan, freed);
	atomic_long_add(freed, &scan->node->freed);
	plan_batch(scan);
}

/* A pass over @pgdat begins. */
void __acclaim_scan_node(struct acclaim_scan *scan, pg_data_t *pgdat)
{
	struct acclaim_node *node = acclaim_nodes[pgdat->node_id];

	if (scan->node)
		acclaim_shield_pay(scan, 0);

	scan->freed_last_pass = scan->node == node ? scan->freed_in_pass : 0;
	scan->freed_in_pass = 0;
	scan->cache_first = false;
	scan->node = NULL;
	if (scan->last_resort || !READ_ONCE(acclaim_shielding))
		return;

	scan->node = node;
	acclaim_plan_next(scan, 0);
}

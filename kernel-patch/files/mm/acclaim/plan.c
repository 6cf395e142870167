// SPDX-License-Identifier: GPL-2.0
/*
 * What a reclaimer decides between two batches, while it holds no lock: whether
 * a census is due, and what its next batch is to go for.
 */
#include <linux/swap.h>

#include "acclaim.h"

#define HURRY_TIME		HZ
#define CACHE_FIRST_TIME	(5 * HZ)

/* Scanning is futile once it is so many pages beyond this many for each one freed. */
#define FUTILE_PAGES		1024
#define SCANS_PER_PAGE		8
/* Memory is also tight if this share of what is freed, or of a least sample, comes back. */
#define REFAULT_SHARE		4
#define REFAULT_SAMPLE		1024UL

#define CENSUS_INTERVAL		(HZ / 4)
#define CENSUS_PATIENCE		HZ
/*
 * Also take a census when this share of the evictable pages has been freed, or
 * half of those that the last one left unshielded. Or when one reclaimer has
 * passed over that share in a row: the shield may cover more than was counted.
 */
#define CENSUS_TURNOVER		8

static bool census_is_due(struct acclaim_scan *scan)
{
	struct acclaim_node *node = scan->node;
	unsigned long pool = READ_ONCE(node->pool);
	unsigned long open = pool - min(pool, READ_ONCE(node->shielded));

	return acclaim_census_outdated(node) ||
	       scan->run.shielded - scan->shielded_before > pool / CENSUS_TURNOVER ||
	       jiffies - READ_ONCE(node->census_time) > CENSUS_INTERVAL ||
	       atomic_long_read(&node->freed) > min(pool / CENSUS_TURNOVER, open / 2);
}

/* The caller holds the census lock. */
static void restart_counts(struct acclaim_node *node)
{
	unsigned long refaults = node_page_state(node->pgdat, WORKINGSET_REFAULT_FILE);
	unsigned long freed = atomic_long_xchg(&node->freed, 0);

	/* After a calm, the refaults may be long past. */
	if (jiffies - node->census_time <= HZ &&
	    refaults - node->census_refaults > max(freed, REFAULT_SAMPLE) / REFAULT_SHARE)
		acclaim_touch_time(&node->tight_time);
	node->census_refaults = refaults;
}

/*
 * Reclaimers that find a census under way go on with the last one, but not for
 * long: its taker may be preempted. Returns whether there is one to go by.
 */
static bool update_census(struct acclaim_scan *scan)
{
	struct acclaim_node *node = scan->node;
	unsigned long since;

	if (!census_is_due(scan))
		return true;

	scan->shielded_before = scan->run.shielded;
	since = cmpxchg(&node->census_since, 0, jiffies ?: 1);
	if (since)
		return time_before(jiffies, since + CENSUS_PATIENCE);

	restart_counts(node);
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
 * unless the growth is a stream's, which needs little room. Any task of a
 * higher class takes from that cache too, rather than wait for a futile scan.
 * Swapping is put off for longer, because one switch of apps tends to follow
 * another, and a heap is slow to bring back. That ends if it costs much scanning
 * or frees little, as the cache may be out of reach. A launch that is only
 * expected is served likewise. Where the foreground is at its budget it can only
 * be growing at its own cost, and shielding it from itself would just slow
 * reclaim down, and delay the end of a hog.
 */
static void plan_batch(struct acclaim_scan *scan)
{
	enum acclaim_class class = acclaim_class(acclaim_cause(scan));
	bool foreground = class == ACCLAIM_FOREGROUND;
	bool futile = scan->in_vain > FUTILE_PAGES && !scan->reserving;
	struct acclaim_node *node = scan->node;
	bool expected = acclaim_frees_for_launch(node);
	unsigned long calm, spare;
	bool growing;

	if (!READ_ONCE(acclaim_shielding) || !update_census(scan)) {
		scan->node = NULL;
		return;
	}

	acclaim_launch_review(node);
	if (foreground && acclaim_is_growing(&node->growth))
		acclaim_touch_time(&node->hurry_time);
	if (futile)
		acclaim_touch_time(&node->tight_time);

	calm = jiffies - READ_ONCE(node->hurry_time);
	spare = READ_ONCE(node->spare_cache);
	scan->spare_cache = 0;
	if ((calm < CACHE_FIRST_TIME || expected) && !scan->reserving)
		scan->spare_cache = spare ?: acclaim_reserve_cache(node);
	scan->cache_first = scan->spare_cache;
	growing = calm < HURRY_TIME && !acclaim_is_streaming(&node->growth);
	scan->hurried = scan->cache_first && spare && (growing || expected);
	scan->impatient = futile && spare && class != ACCLAIM_BACKGROUND &&
			  scan->run.kind == ACCLAIM_RUN_DIRECT;
	scan->no_favours = scan->hurried && !can_spare_favoured(node);
	scan->from_itself = foreground && READ_ONCE(node->state) == ACCLAIM_SHIELD_CAPPED &&
			    READ_ONCE(node->fit[ACCLAIM_FOREGROUND].capped);
}

static unsigned long examined_in(struct acclaim_run *run)
{
	return run->scanned_active + run->scanned_inactive - run->shielded;
}

/* Whatever kept a page, be it use, writeback or its zone, somebody has waited for it. */
static void count_effort(struct acclaim_scan *scan, unsigned long freed)
{
	unsigned long examined = examined_in(&scan->run);
	long excess = examined - scan->examined - SCANS_PER_PAGE * freed;

	scan->examined = examined;
	scan->in_vain = clamp(scan->in_vain + excess, 0L, 2L * FUTILE_PAGES);
}

/* A batch has ended, and freed @freed pages. */
void acclaim_plan_next(struct acclaim_scan *scan, unsigned long freed)
{
	scan->file = NULL;
	scan->freed_in_pass += freed;
	if (freed)
		scan->shielded_before = scan->run.shielded;
	count_effort(scan, freed);
	acclaim_shield_pay(scan, freed);
	atomic_long_add(freed, &scan->node->freed);
	atomic_long_add(freed, &scan->node->all_freed);
	plan_batch(scan);
}

/* A pass over @pgdat begins. */
void __acclaim_scan_node(struct acclaim_scan *scan, pg_data_t *pgdat)
{
	struct acclaim_node *node = acclaim_nodes[pgdat->node_id];

	if (scan->node)
		acclaim_shield_pay(scan, 0);

	if (scan->node != node) {
		scan->examined = examined_in(&scan->run);
		scan->in_vain = 0;
		scan->shielded_before = scan->run.shielded;
	}
	scan->freed_last_pass = scan->node == node ? scan->freed_in_pass : 0;
	scan->freed_in_pass = 0;
	scan->cache_first = false;
	scan->node = NULL;
	if (scan->last_resort || !READ_ONCE(acclaim_shielding))
		return;

	scan->node = node;
	acclaim_plan_next(scan, 0);
}

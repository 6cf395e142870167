// SPDX-License-Identifier: GPL-2.0
/*
 * Compacting ahead. Free pages are of no use to a huge page fault until they
 * are in one block, and it stalls to compact them. So for a second after such a
 * fault, kcompactd makes whole blocks of the pages that kswapd freed ahead.
 *
 * This is proactive compaction with a second goal: it gives way to kswapd, and
 * vm.compaction_proactiveness=0 switches it off. No lock is taken. A stale value
 * costs one pass too many or too few.
 */
#include <linux/swap.h>
#include <linux/compaction.h>

#include "acclaim.h"

#define BLOCK_LIFE	HZ
#define FORGET_INTERVAL	(HZ / 10)

/* After this long in vain, kcompactd rests so many times as long. */
#define PATIENCE	(HZ / 2)
#define REST_FACTOR	9

/* What a low zone keeps from others' allocations is not to be had. */
static bool is_open(struct zone *zone)
{
	return zone_page_state(zone, NR_FREE_PAGES) >
	       low_wmark_pages(zone) + zone->lowmem_reserve[ZONE_MOVABLE];
}

static unsigned long pages_in_blocks(pg_data_t *pgdat)
{
	unsigned long pages = 0;
	unsigned int i, order;

	for (i = 0; i < MAX_NR_ZONES; i++) {
		struct zone *zone = &pgdat->node_zones[i];

		if (!is_open(zone))
			continue;
		for (order = pageblock_order; order < NR_PAGE_ORDERS; order++) {
			/* An estimate, so without the zone lock. */
			pages += data_race(zone->free_area[order].nr_free) << order;
		}
	}
	return pages;
}

static bool is_wanted_at(struct acclaim_node *node, unsigned long time)
{
	unsigned long block_time = READ_ONCE(node->block_time);

	return block_time && time_before(time, block_time + BLOCK_LIFE) &&
	       !time_before(time, READ_ONCE(node->rest_until));
}

static unsigned long goal(struct acclaim_node *node)
{
	return min(acclaim_amount(node), acclaim_spare(node->pgdat, ZONE_MOVABLE, WMARK_LOW));
}

bool __acclaim_lacks_blocks(pg_data_t *pgdat)
{
	struct acclaim_node *node = acclaim_nodes[pgdat->node_id];

	return is_wanted_at(node, jiffies) && pages_in_blocks(pgdat) < goal(node);
}

bool __acclaim_wants_blocks_of(struct zone *zone)
{
	return is_open(zone) && __acclaim_lacks_blocks(zone->zone_pgdat);
}

#ifdef CONFIG_COMPACTION
/*
 * Skip hints and deferral tell of a zone that had few free pages, or few to move.
 * A fault that finds no block would go by them, give up on compacting, and reclaim
 * with plenty free. So they are dropped, and our own passes leave no hints. Where
 * they were right, one failure restores them, and kcompactd soon rests.
 */
void __acclaim_compacting(pg_data_t *pgdat)
{
	struct acclaim_node *node = acclaim_nodes[pgdat->node_id];
	int i;

	if (jiffies - node->forget_time < FORGET_INTERVAL)
		return;

	for (i = 0; i < MAX_NR_ZONES; i++) {
		struct zone *zone = &pgdat->node_zones[i];

		if (!is_open(zone))
			continue;
		zone->compact_blockskip_flush = true;
		compaction_defer_reset(zone, pageblock_order, false);
	}
	reset_isolation_suitable(pgdat);
	node->forget_time = jiffies;
}
#endif

/*
 * Where the goal cannot be met, trying takes about a tenth of a CPU at most.
 * A pass is in vain if it falls short of the goal, even through kswapd, and
 * leaves no more in blocks than the best of its series. Only idle time pays
 * that off: a pass may meet the goal because a block was freed.
 */
void __acclaim_compacted(pg_data_t *pgdat, unsigned long start)
{
	struct acclaim_node *node = acclaim_nodes[pgdat->node_id];
	unsigned long pages, wanted;

	if (!is_wanted_at(node, start))
		return;

	if (start - node->pass_time > BLOCK_LIFE)
		node->best_pass = 0;
	node->vain -= min(node->vain, (start - node->pass_time) / REST_FACTOR);
	node->pass_time = jiffies;

	pages = pages_in_blocks(pgdat);
	wanted = goal(node);
	if (pages > node->best_pass)
		node->best_pass = pages;
	else if (!wanted || pages < wanted)
		node->vain += jiffies - start;

	if (node->vain >= PATIENCE) {
		WRITE_ONCE(node->rest_until, jiffies + REST_FACTOR * node->vain);
		node->vain = 0;
	}
}

/* Called after an allocation that may wake kswapd, and did not. */
void acclaim_compact_ahead(struct acclaim_node *node)
{
	pg_data_t *pgdat = node->pgdat;

	if (!IS_ENABLED(CONFIG_COMPACTION) || !__acclaim_lacks_blocks(pgdat))
		return;

	/* Is kswapd asleep? No barrier: the next allocations ask again. */
	if (waitqueue_active(&pgdat->kswapd_wait))
		wakeup_kcompactd_proactive(pgdat);
}

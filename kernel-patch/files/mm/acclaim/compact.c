// SPDX-License-Identifier: GPL-2.0
/*
 * Compacting ahead. Free pages are of no use to a huge page fault until they
 * are in one block, and it stalls to compact them. So for a second after such a
 * fault, kcompactd makes whole blocks of the pages that kswapd freed ahead.
 *
 * This is proactive compaction with a second goal: it gives way to kswapd, and
 * vm.compaction_proactiveness=0 switches it off. No lock is taken. A stale value
 * costs one pass, or one try at direct compaction, too many or too few.
 */
#include <linux/swap.h>
#include <linux/compaction.h>

#include "acclaim.h"

#define BLOCK_LIFE	HZ
#define FORGET_INTERVAL	(HZ / 10UL)

/* After this long in vain, kcompactd rests so many times as long. */
#define PATIENCE	(HZ / 2)
#define REST_FACTOR	9

/* What a low zone keeps from others' allocations is not to be had. */
static bool is_open(struct zone *zone)
{
	return zone_page_state(zone, NR_FREE_PAGES) >
	       low_wmark_pages(zone) + zone->lowmem_reserve[ZONE_MOVABLE];
}

/* In pages. */
static unsigned long blocks_of(struct zone *zone)
{
	unsigned long pages = 0;
	unsigned int order;

	if (!is_open(zone))
		return 0;

	for (order = pageblock_order; order < NR_PAGE_ORDERS; order++) {
		/* An estimate, so without the zone lock. */
		pages += data_race(zone->free_area[order].nr_free) << order;
	}
	return pages;
}

static unsigned long pages_in_blocks(pg_data_t *pgdat)
{
	unsigned long pages = 0;
	int i;

	for (i = 0; i < MAX_NR_ZONES; i++)
		pages += blocks_of(&pgdat->node_zones[i]);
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
 * Direct compaction is worth a try again after a pass that gains, as after any
 * success of kcompactd's, and once as a series begins: its failures may be old.
 */
static void end_deferral(pg_data_t *pgdat, bool begins)
{
	int i;

	for (i = 0; i < MAX_NR_ZONES; i++) {
		struct zone *zone = &pgdat->node_zones[i];

		if (begins ? is_open(zone) : blocks_of(zone))
			compaction_defer_reset(zone, pageblock_order, false);
	}
}

/*
 * Skip hints may tell of a zone that had few free pages, or few to move. A fault
 * that finds no block would go by them, give up on compacting, and reclaim with
 * plenty free. So they are dropped, and a pass that begins for us sets none. The
 * walk is long on a large node, and has a tenth of the time at most.
 */
void __acclaim_compacting(pg_data_t *pgdat)
{
	struct acclaim_node *node = acclaim_nodes[pgdat->node_id];
	unsigned long start = jiffies;
	int i;

	if (start - node->pass_time > BLOCK_LIFE)
		end_deferral(pgdat, true);
	if (time_before(start, READ_ONCE(node->next_forget)))
		return;

	for (i = 0; i < MAX_NR_ZONES; i++) {
		if (is_open(&pgdat->node_zones[i]))
			pgdat->node_zones[i].compact_blockskip_flush = true;
	}
	reset_isolation_suitable(pgdat);
	WRITE_ONCE(node->next_forget,
		   jiffies + max(FORGET_INTERVAL, REST_FACTOR * (jiffies - start)));
}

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
	if (pages > node->best_pass || (wanted && pages >= wanted))
		end_deferral(pgdat, false);
	else
		node->vain += jiffies - start;
	node->best_pass = max(node->best_pass, pages);

	if (node->vain >= PATIENCE) {
		WRITE_ONCE(node->rest_until, jiffies + REST_FACTOR * node->vain);
		node->vain = 0;
	}
}
#endif /* CONFIG_COMPACTION */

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

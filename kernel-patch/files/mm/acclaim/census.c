// SPDX-License-Identifier: GPL-2.0
/*
 * How much of each class the shield may cover.
 *
 * Classes change without any page being touched, so there are no counters of
 * their sizes. A census estimates them from a fixed number of frames, spread
 * evenly over the node, and so costs the same however large the node is.
 */
#include <linux/memory_hotplug.h>
#include <linux/mm.h>
#include <linux/mm_inline.h>
#include <linux/random.h>
#include <linux/sizes.h>
#include <trace/events/acclaim.h>

#include "acclaim.h"

#define CENSUS_SAMPLES		2048

/* What is never shielded, as a share of the pool and at least. */
#define FLOOR_SHARE		16
#define FLOOR_PAGES		(SZ_16M / PAGE_SIZE)
/* What a class that does not fit keeps. */
#define OUTGROWN_SHARE		4

struct census {
	/* Frames that each sample stands for. */
	unsigned long stride;
	unsigned int evictable;
	unsigned int of_class[ACCLAIM_NR_CLASSES];
	/* Those that are in use, by rank. */
	u16 ranks[ACCLAIM_NR_CLASSES][ACCLAIM_RANKS];
};

static void count_folio(struct census *census, struct folio *folio, bool anon_evictable)
{
	enum acclaim_class class;
	unsigned int age;
	u64 record;

	if (folio_test_unevictable(folio) ||
	    (!folio_is_file_lru(folio) && !anon_evictable))
		return;

	record = acclaim_read(folio);
	class = acclaim_class(record);
	age = acclaim_age(record);

	census->evictable++;
	census->of_class[class]++;
	if (age < ACCLAIM_IDLE_TICKS)
		census->ranks[class][acclaim_rank(record, age)]++;
}

static void count_zone(struct census *census, struct zone *zone, bool anon_evictable)
{
	unsigned long pfn = zone->zone_start_pfn + get_random_u32_below(census->stride);
	unsigned long end = zone_end_pfn(zone);

	for (; pfn < end; pfn += census->stride) {
		struct page *page = pfn_to_online_page(pfn);
		struct folio *folio;

		if (!page) {
			/* Cross a hole in one step for each section. */
			if (!pfn_in_present_section(pfn))
				pfn += rounddown(~pfn & ~PAGE_SECTION_MASK, census->stride);
			continue;
		}
		if (page_zone(page) != zone || !PageLRU(page))
			continue;

		folio = page_folio(page);
		if (!folio_try_get(folio))
			continue;
		if (page_folio(page) == folio && folio_test_lru(folio))
			count_folio(census, folio, anon_evictable);
		folio_put(folio);
	}
}

static unsigned long demand_of(struct census *census, enum acclaim_class class)
{
	unsigned long samples = 0;
	int rank;

	for (rank = 0; rank < ACCLAIM_RANKS; rank++)
		samples += census->ranks[class][rank];
	return samples * census->stride;
}

/* The rank and step below which @class has @budget pages. */
static unsigned int cutoff_for(struct census *census, enum acclaim_class class,
			       unsigned long budget)
{
	int rank;

	if (!budget)
		return 0;

	for (rank = 0; rank < ACCLAIM_RANKS; rank++) {
		unsigned long pages = census->ranks[class][rank] * census->stride;

		if (pages > budget)
			return (rank << ACCLAIM_STEP_BITS) +
			       (budget << ACCLAIM_STEP_BITS) / pages;
		budget -= pages;
	}
	return ACCLAIM_ALL_RANKS;
}

/* Shields @class within @budget. Returns the pages that this covers. */
static unsigned long allot(struct acclaim_node *node, struct census *census,
			   enum acclaim_class class, unsigned long budget,
			   enum acclaim_shield_state *state)
{
	unsigned long demand = demand_of(census, class);
	struct acclaim_fit *fit = &node->fit[class];

	if (!budget) {
		acclaim_fit_reset(fit);
	} else {
		acclaim_fit_judge(fit, demand, budget);
		if (fit->outgrown) {
			budget = min(budget, node->pool / OUTGROWN_SHARE);
			*state = ACCLAIM_SHIELD_OUTGROWN;
		} else if (demand) {
			*state = max(*state, fit->capped ? ACCLAIM_SHIELD_CAPPED :
							   ACCLAIM_SHIELD_ON);
		}
	}

	WRITE_ONCE(node->cutoff[class], cutoff_for(census, class, budget));
	trace_acclaim_budget(node->pgdat->node_id, class, node->pool, demand,
			     budget, fit->outgrown);
	return min(demand, budget);
}

/* The caller holds node->census_lock, and no other lock. */
void acclaim_census(struct acclaim_node *node, bool anon_evictable)
{
	unsigned int changes = atomic_read(&acclaim_class_changes);
	enum acclaim_shield_state state = ACCLAIM_SHIELD_IDLE;
	unsigned long pool, floor, budget, shielded;
	pg_data_t *pgdat = node->pgdat;
	struct census census = {
		/* Odd, so that it does not fall into step with large folios. */
		.stride = DIV_ROUND_UP(pgdat->node_present_pages, CENSUS_SAMPLES) | 1,
	};
	int i;

	for (i = 0; i < MAX_NR_ZONES; i++) {
		if (managed_zone(&pgdat->node_zones[i]))
			count_zone(&census, &pgdat->node_zones[i], anon_evictable);
	}

	/* What a class did with other members says nothing about it now. */
	if (changes != node->census_changes) {
		for (i = 0; i < ACCLAIM_NR_CLASSES; i++)
			acclaim_fit_reset(&node->fit[i]);
	}

	/* What kswapd has freed ahead is as good as evictable. */
	pool = census.evictable * census.stride +
	       acclaim_spare(pgdat, MAX_NR_ZONES - 1, WMARK_HIGH);
	WRITE_ONCE(node->pool, pool);
	floor = max(pool / FLOOR_SHARE, FLOOR_PAGES);
	budget = pool - min(pool, floor);

	/*
	 * The foreground leaves a little to the unlisted, so that a shell is not
	 * left to share the floor with a greedy background. The unlisted need no
	 * shield while the background has nothing worth taking.
	 */
	shielded = allot(node, &census, ACCLAIM_FOREGROUND,
			 budget - min3(budget, floor / 4, demand_of(&census, ACCLAIM_UNLISTED)),
			 &state);
	if (census.of_class[ACCLAIM_BACKGROUND] * census.stride < floor / 4)
		budget = shielded;
	shielded += allot(node, &census, ACCLAIM_UNLISTED, budget - shielded, &state);

	WRITE_ONCE(node->shielded, shielded);
	WRITE_ONCE(node->state, state);
	WRITE_ONCE(node->census_time, jiffies);
	WRITE_ONCE(node->census_changes, changes);
}

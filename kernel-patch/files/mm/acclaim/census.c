// SPDX-License-Identifier: GPL-2.0
/*
 * How much of each class the shield may cover.
 *
 * Classes change without any page being touched, so there are no counters of
 * their sizes. A census estimates them from a bounded number of frames, spread
 * evenly over the node, and so costs the same however large the node is.
 */
#include <linux/memory-tiers.h>
#include <linux/memory_hotplug.h>
#include <linux/mm.h>
#include <linux/mm_inline.h>
#include <linux/random.h>
#include <linux/sizes.h>
#include <trace/events/acclaim.h>

#include "acclaim.h"

#define CENSUS_SAMPLES		2048
/* For one that may cost a class its shield: the usual error is enough to do that. */
#define CLOSE_SAMPLES		16384

/* What is never shielded, as a share of the pool and at least. */
#define FLOOR_SHARE		16
#define FLOOR_PAGES		(SZ_16M / PAGE_SIZE)
/* A class that is over its budget by less than this may yet turn out to fit. */
#define DOUBT_SHARE		(2 * FLOOR_SHARE)
/* What a class that does not fit keeps, of the pages that it has reused. */
#define OUTGROWN_SHARE		16
/* A class that gains or loses this much at once is no longer the same. */
#define CHANGED_SHARE		8
/* With less than this shielded, the background is left to stock reclaim. */
#define FAVOUR_SHARE		6
/* An active list with this much settled leaves the background no room on it. */
#define CROWDED_SHARE		6
/* Unsettled active pages can wait while there are so many times more of others. */
#define UNSETTLED_RATIO		4
/* A round of checks takes so long; see pace_checks(). */
#define ROUND_TICKS		ACCLAIM_CHECK_TICKS

struct census {
	struct acclaim_node *node;
	/* Frames that each sample stands for. */
	unsigned long stride;
	/* Anonymous pages, those that could be evicted, and a running remainder. */
	unsigned long anon, evictable_anon, anon_turn;
	unsigned int evictable;
	unsigned int background_cache, used_cache;
	unsigned int of_class[ACCLAIM_NR_CLASSES];
	/* Those of the higher classes that are in use. */
	unsigned int in_use[ACCLAIM_NR_CLASSES];
	/* Those of the background that could be favoured, by group. */
	u16 groups[ACCLAIM_GROUPS];
	/* Those on the active lists, going by the last census's verdicts. */
	u16 settled[ANON_AND_FILE], unsettled[ANON_AND_FILE];
	/* Some of the settled ones need a check. */
	bool checks[ANON_AND_FILE];
};

/* How many of a node's anonymous pages, *@all of them, reclaim could take. */
unsigned long acclaim_evictable_anon(pg_data_t *pgdat, unsigned long *all)
{
	*all = node_page_state(pgdat, NR_ACTIVE_ANON) +
	       node_page_state(pgdat, NR_INACTIVE_ANON);

	if (!READ_ONCE(vm_swappiness))
		return 0;
	if (numa_demotion_enabled && next_demotion_node(pgdat->node_id) != NUMA_NO_NODE)
		return *all;
	return min_t(unsigned long, *all, max(get_nr_swap_pages(), 0L));
}

/* True for that share of the anonymous samples which could be evicted. */
static bool anon_counts(struct census *census)
{
	census->anon_turn += census->evictable_anon;
	if (!census->anon || census->anon_turn < census->anon)
		return false;

	census->anon_turn -= census->anon;
	return true;
}

static void count_folio(struct census *census, struct folio *folio)
{
	u64 record = acclaim_read(folio);
	enum acclaim_class class = acclaim_class(record);
	unsigned int age = acclaim_folio_age(folio, record);
	bool file = folio_is_file_lru(folio);

	if (folio_test_active(folio)) {
		bool check = acclaim_needs_check(folio, record, age);

		/* A job is not to fall from favour while it waits for its turn. */
		if (check && class == ACCLAIM_BACKGROUND &&
		    age <= ACCLAIM_CHECK_TICKS + ROUND_TICKS &&
		    census->node->favoured & BIT_ULL(acclaim_group(record)))
			age = 0;

		if (acclaim_is_settled(census->node, folio, record, class, age)) {
			census->settled[file]++;
			census->checks[file] |= check;
		} else {
			census->unsettled[file]++;
		}
	}
	if (!file && !anon_counts(census))
		return;

	census->evictable++;
	census->of_class[class]++;
	if (class == ACCLAIM_BACKGROUND) {
		census->background_cache += file;
		census->groups[acclaim_group(record)] += acclaim_may_favour(record, age);
	} else if (age < ACCLAIM_IDLE_TICKS) {
		census->in_use[class]++;
		census->used_cache += file;
		census->node->ranks[class][acclaim_rank(folio, record, age)]++;
	}
}

static void count_zone(struct census *census, struct zone *zone)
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
		if (page_folio(page) == folio && folio_test_lru(folio) &&
		    !folio_test_unevictable(folio))
			count_folio(census, folio);
		folio_put(folio);
	}
}

/*
 * The rank, up to @ranks, below which @class has @budget pages. The hashes are
 * not evenly spread: reclaim moves the exposed pages to other ranks, or evicts them.
 */
static unsigned int cutoff_for(struct census *census, enum acclaim_class class,
			       unsigned int ranks, unsigned long budget)
{
	unsigned long samples = 0, allowed = budget / census->stride;
	unsigned int rank;

	if (!budget)
		return 0;

	for (rank = 0; rank < ranks; rank++) {
		samples += census->node->ranks[class][rank];
		if (samples > allowed)
			break;
	}
	return rank;
}

/* Shields @class within @budget. Returns the pages that this covers. */
static unsigned long allot(struct acclaim_node *node, struct census *census,
			   enum acclaim_class class, unsigned long budget,
			   enum acclaim_shield_state *state)
{
	struct acclaim_fit *fit = &node->fit[class];
	unsigned long demand = fit->demand;
	unsigned int ranks = ACCLAIM_RANKS;

	if (!budget) {
		acclaim_fit_reset(fit);
	} else {
		acclaim_fit_judge(fit, demand, budget, node->pool / DOUBT_SHARE);
		if (fit->outgrown) {
			budget = min(budget, node->pool / OUTGROWN_SHARE);
			ranks = ACCLAIM_REUSED_RANKS;
			*state = ACCLAIM_SHIELD_OUTGROWN;
		} else if (demand) {
			*state = max(*state, fit->capped ? ACCLAIM_SHIELD_CAPPED :
							   ACCLAIM_SHIELD_ON);
		}
	}

	WRITE_ONCE(node->cutoff[class], cutoff_for(census, class, ranks, budget));
	trace_acclaim_budget(node->pgdat->node_id, class, node->pool, demand,
			     budget, fit->outgrown);
	return min(demand, budget);
}

/* The group with the most samples, in the first set that has any. */
static int next_group(u16 *groups)
{
	int i, largest = 0;

	for (i = 1; i < ACCLAIM_GROUPS; i++) {
		if (i == ACCLAIM_SET_GROUPS && groups[largest])
			break;
		if (groups[i] > groups[largest])
			largest = i;
	}
	return largest;
}

/*
 * Background jobs that do not fit together in what is left to them would all
 * thrash. It is better that those which have the most keep it, as far as they
 * fit in @budget, and run at full speed. Rewritten streams come last, as a miss
 * in one costs only reclaim, and no read. Returns the pages that this covers.
 */
static unsigned long favour(struct acclaim_node *node, struct census *census,
			    unsigned long budget)
{
	u16 *groups = census->groups;
	unsigned long covered = 0;
	u64 favoured = 0;
	int i;

	for (i = next_group(groups); groups[i]; i = next_group(groups)) {
		if (covered + groups[i] * census->stride <= budget) {
			covered += groups[i] * census->stride;
			favoured |= BIT_ULL(i);
		}
		groups[i] = 0;
	}

	WRITE_ONCE(node->favoured, favoured);
	return covered;
}

static void share_out(struct acclaim_node *node, struct census *census)
{
	enum acclaim_shield_state state = ACCLAIM_SHIELD_IDLE;
	unsigned long floor = max(node->pool / FLOOR_SHARE, FLOOR_PAGES);
	unsigned long budget = node->pool - min(node->pool, floor);
	unsigned long cache = census->background_cache * census->stride;
	unsigned long background = census->of_class[ACCLAIM_BACKGROUND] * census->stride;
	unsigned long shielded, favoured, left = 0;

	/*
	 * The foreground leaves a little to the unlisted, so that a shell is not
	 * left to share the floor with a greedy background. The unlisted need no
	 * shield while the background has nothing worth taking.
	 */
	shielded = allot(node, census, ACCLAIM_FOREGROUND,
			 budget - min3(budget, floor / 4, node->fit[ACCLAIM_UNLISTED].demand),
			 &state);
	if (background < floor / 4)
		budget = shielded;
	shielded += allot(node, census, ACCLAIM_UNLISTED, budget - shielded, &state);

	/* Never at the cost of a higher class, or with more than two thirds. */
	if (state <= ACCLAIM_SHIELD_ON && shielded > node->pool / FAVOUR_SHARE)
		left = budget - shielded;
	favoured = favour(node, census, left / 3 * 2);

	WRITE_ONCE(node->shielded, shielded + favoured);
	WRITE_ONCE(node->unfavoured_cache, cache - min(cache, favoured + floor));
	WRITE_ONCE(node->used_cache, census->used_cache * census->stride);
	WRITE_ONCE(node->background_heap, background - min(background, cache + favoured));
	WRITE_ONCE(node->state, state);
	WRITE_ONCE(node->spare_cache, state <= ACCLAIM_SHIELD_ON && cache > floor ? cache : 0);
}

/* The samples went by the last census, so they are void if its verdict has changed. */
static void judge_active(struct census *census, bool file, bool changed)
{
	unsigned long settled = changed ? 0 : census->settled[file] * census->stride;
	unsigned long unsettled = census->unsettled[file] * census->stride;
	struct acclaim_node *node = census->node;
	unsigned long ample = ULONG_MAX;

	/* Pages may be activated before the next census, hence the lower limit. */
	if (settled > UNSETTLED_RATIO * unsettled)
		ample = max(UNSETTLED_RATIO * unsettled, node->pool / FLOOR_SHARE / 2);

	WRITE_ONCE(node->ample_inactive[file], ample);
	WRITE_ONCE(node->crowded[file], settled > max(unsettled, node->pool / CROWDED_SHARE));
}

/*
 * Mapped pages that were last checked together are all due again at one tick.
 * Walking them as fast as they come would hold up reclaim, the longer the larger
 * the node. So an active list that needs no other scanning is gone through at an
 * even pace. No more than a second's share saves up, as reclaim may have had a rest.
 */
static void pace_checks(struct census *census, bool file)
{
	struct acclaim_node *node = census->node;
	unsigned long active = (census->settled[file] + census->unsettled[file]) * census->stride;
	unsigned long round = ROUND_TICKS * READ_ONCE(acclaim_tick_jiffies);
	unsigned long elapsed = min_t(unsigned long, jiffies - node->census_time, HZ);
	bool wanted = census->checks[file] && READ_ONCE(node->ample_inactive[file]) != ULONG_MAX;
	long more = DIV_ROUND_UP(active * elapsed, round);
	long most = DIV_ROUND_UP(active * HZ, round);
	long pages = atomic_long_read(&node->to_check[file]) + more;

	atomic_long_set(&node->to_check[file], wanted ? min(pages, most) : 0);
}

static void count_node(struct census *census)
{
	struct acclaim_node *node = census->node;
	pg_data_t *pgdat = node->pgdat;
	bool close = false;
	int i;

	for (i = 0; i < ACCLAIM_NR_CLASSES; i++)
		close |= acclaim_fit_at_stake(&node->fit[i]);

	/* Odd, so that it does not fall into step with large folios. */
	census->stride = DIV_ROUND_UP(pgdat->node_present_pages,
				      close ? CLOSE_SAMPLES : CENSUS_SAMPLES) | 1;
	census->evictable_anon = acclaim_evictable_anon(pgdat, &census->anon);
	memset(node->ranks, 0, sizeof(node->ranks));

	for (i = 0; i < MAX_NR_ZONES; i++) {
		if (managed_zone(&pgdat->node_zones[i]))
			count_zone(census, &pgdat->node_zones[i]);
	}
}

/* The caller holds the census lock, and no other lock. */
void acclaim_census(struct acclaim_node *node)
{
	unsigned int changes = atomic_read(&acclaim_class_changes);
	enum acclaim_shield_state state = node->state;
	u64 clock = READ_ONCE(acclaim_clock);
	pg_data_t *pgdat = node->pgdat;
	struct census census = { .node = node };
	int i;

	count_node(&census);

	/* What kswapd has freed ahead is as good as evictable. */
	WRITE_ONCE(node->pool, census.evictable * census.stride +
		   acclaim_spare(pgdat, MAX_NR_ZONES - 1, WMARK_HIGH));

	/* What a class did with quite other members says nothing about it now. */
	for (i = 0; i < ACCLAIM_NR_CLASSES; i++) {
		unsigned long demand = census.in_use[i] * census.stride;

		if (changes != node->census_changes &&
		    abs_diff(demand, node->fit[i].demand) > node->pool / CHANGED_SHARE)
			acclaim_fit_reset(&node->fit[i]);
		node->fit[i].demand = demand;
	}

	share_out(node, &census);
	for (i = 0; i < ANON_AND_FILE; i++) {
		judge_active(&census, i, node->state != state);
		pace_checks(&census, i);
	}
	WRITE_ONCE(node->census_clock, clock);
	WRITE_ONCE(node->census_time, jiffies);
	WRITE_ONCE(node->census_changes, changes);
}

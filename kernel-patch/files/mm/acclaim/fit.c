// SPDX-License-Identifier: GPL-2.0
/*
 * Would a class stop missing if it had its whole budget?
 *
 * A class that is at its budget and still brings pages in has outgrown it, and
 * the census cuts it back. From then on it misses in any case, so its misses
 * no longer answer the question. Their distance does, as in mm/workingset.c:
 * a page that comes back after its class has lost n others would have stayed
 * had the class been n pages larger. Such a miss is "near" if the unused part
 * of the budget is that large. Any other, and every new page, is "far". The
 * class has its budget back when most misses are near, or when they cease.
 *
 * A shadow entry has no room for a clock of the class, so evictions are noted
 * in a small table, for a sample of the offsets in each file. It has no lock:
 * a lost entry makes one miss look far, which errs on the side of the others.
 */
#include <linux/pagemap.h>
#include <linux/sizes.h>

#include "acclaim.h"

/* Less than this in QUIET_TIME is not missing. */
#define INFLOW_PAGES	(SZ_1M / PAGE_SIZE)
#define QUIET_TIME	(2 * HZ)

/* One offset is watched for about each 1/WATCH_PER_NODE of the node. */
#define WATCH_PER_NODE	1024
#define WATCH_TAG	GENMASK(31, 16)
#define WATCH_CLOCK	GENMASK(15, 0)

/* A verdict takes this many watched misses, of which 3 in 5 must be near. */
#define VERDICT_MISSES	64

static void restart_counts(struct acclaim_fit *fit)
{
	atomic_set(&fit->near, 0);
	atomic_set(&fit->far, 0);
}

static void restart_quiet(struct acclaim_fit *fit)
{
	atomic_long_set(&fit->inflow, 0);
	fit->missing = false;
	fit->quiet_since = jiffies;
}

void acclaim_fit_reset(struct acclaim_fit *fit)
{
	WRITE_ONCE(fit->capped, false);
	WRITE_ONCE(fit->outgrown, false);
	fit->doubt_since = 0;
	restart_counts(fit);
	restart_quiet(fit);
}

static bool misses_are_near(struct acclaim_fit *fit)
{
	int near = atomic_read(&fit->near);
	int all = near + atomic_read(&fit->far);

	if (all < VERDICT_MISSES)
		return false;

	restart_counts(fit);
	return 5L * near >= 3L * all;
}

/*
 * A census begins, under its lock. Returns whether it may find that the class has
 * outgrown its budget. Pages that come in meanwhile count for the next one.
 */
bool acclaim_fit_at_stake(struct acclaim_fit *fit)
{
	fit->missing = atomic_long_read(&fit->inflow) >= INFLOW_PAGES;
	return fit->missing && !fit->outgrown;
}

/*
 * When memory has only just filled, the budget is at its smallest: the CPUs' own
 * lists hide free pages, and the unlisted still hold cache that they do not need.
 * So a class that exceeds it by no more than @margin is given time to stop missing.
 */
static bool is_beyond_doubt(struct acclaim_fit *fit, unsigned long excess, unsigned long margin)
{
	if (!fit->doubt_since)
		fit->doubt_since = jiffies;
	return excess > margin || jiffies - fit->doubt_since > QUIET_TIME;
}

/* The caller holds the census lock. */
void acclaim_fit_judge(struct acclaim_fit *fit, unsigned long demand,
		       unsigned long budget, unsigned long margin)
{
	bool missing = fit->missing;
	bool quiet = !missing && jiffies - fit->quiet_since > QUIET_TIME;

	if (missing || quiet)
		restart_quiet(fit);
	if (quiet)
		fit->doubt_since = 0;

	if (!fit->outgrown)
		WRITE_ONCE(fit->outgrown, missing && demand > budget &&
			   is_beyond_doubt(fit, demand - budget, margin));
	else if (quiet || misses_are_near(fit))
		acclaim_fit_reset(fit);

	WRITE_ONCE(fit->capped, demand > budget);
	WRITE_ONCE(fit->room, budget - min(budget, demand));
}

static void watch_return(struct acclaim_fit *fit, u32 *slot, u32 tag,
			 unsigned long stride)
{
	u32 entry = READ_ONCE(*slot);
	unsigned long distance = (atomic_read(&fit->clock) - entry) & WATCH_CLOCK;
	bool found = (entry & WATCH_TAG) == tag;

	if (found)
		WRITE_ONCE(*slot, 0);
	if (found && distance * stride <= READ_ONCE(fit->room))
		atomic_inc(&fit->near);
	else
		atomic_inc(&fit->far);
}

/* @folio, at @index of @file, is coming in or going out. */
static void watch(struct folio *folio, const void *file, unsigned long index,
		  bool incoming)
{
	struct acclaim_node *node = acclaim_nodes[folio_nid(folio)];
	enum acclaim_class class = acclaim_class(acclaim_read(folio));
	struct acclaim_fit *fit = &node->fit[class];
	bool outgrown = READ_ONCE(fit->outgrown);
	unsigned long stride, key, end;

	if (incoming && (outgrown || READ_ONCE(fit->capped)))
		atomic_long_add(folio_nr_pages(folio), &fit->inflow);
	if (likely(!outgrown))
		return;

	/* Coming back is no sign of reuse where most pages do not stay. */
	if (incoming)
		WRITE_ONCE(*acclaim_record(folio), acclaim_read(folio) & ~ACCLAIM_REUSED);

	/* The same offsets are watched whatever the size of their folios. */
	stride = roundup_pow_of_two(node->pgdat->node_present_pages / WATCH_PER_NODE + 1);
	key = hash_ptr(file, 32) + index;
	end = key + folio_nr_pages(folio);

	for (key = ALIGN(key, stride); key < end; key += stride) {
		u32 hash = hash_64(key / stride * ACCLAIM_NR_CLASSES + class, 32);
		u32 *slot = &node->watch[hash >> (32 - ACCLAIM_WATCH_BITS)];
		u32 tag = FIELD_PREP(WATCH_TAG, (u16)hash | 1);

		if (incoming)
			watch_return(fit, slot, tag, stride);
		else
			WRITE_ONCE(*slot, tag | (atomic_inc_return(&fit->clock) & WATCH_CLOCK));
	}
}

void acclaim_fit_cached(struct folio *folio)
{
	watch(folio, folio->mapping, folio->index, true);
}

void acclaim_fit_swapped_in(struct folio *folio, swp_entry_t entry)
{
	watch(folio, NULL, ALIGN_DOWN(entry.val, folio_nr_pages(folio)), true);
}

void __acclaim_uncached(struct folio *folio)
{
	if (folio_test_swapcache(folio))
		watch(folio, NULL, folio->swap.val, false);
	else
		watch(folio, folio->mapping, folio->index, false);
}

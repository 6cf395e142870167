// SPDX-License-Identifier: GPL-2.0
/*
 * How much more memory would an app need to stop missing?
 *
 * As in mm/workingset.c, a page that comes back after its app has lost n others
 * would have stayed had the app been n pages larger. For a loop, and for uses at
 * random, the mean of that distance is the part of the working set that is out.
 *
 * A shadow entry has no room for a clock of the app, so evictions are noted in a
 * table, for a sample of the offsets in each file and in swap. The table and the
 * apps' counts have no lock. A race loses a sample, or misplaces one.
 */
#include <linux/pagemap.h>
#include <linux/sizes.h>
#include <linux/zswap.h>

#include "class.h"
#include "compat.h"
#include "distance.h"
#include "use.h"

/* Memory holds about 2^WATCH_SHARE_BITS watched offsets, and the table 4 times as many. */
#define WATCH_SHARE_BITS	12
#define WATCH_BITS		(WATCH_SHARE_BITS + 2)
#define WATCH_TAG		GENMASK(31, 20)
#define WATCH_CLOCK		GENMASK(19, 0)

#define LOSER_BITS		8
#define HALF_LIFE		(2 * HZ)
/* A half-life is longer where it would see fewer samples, if they stand for much more. */
#define HALF_LIFE_SAMPLES	64
#define SMALL_SAMPLE		SZ_256K
/* A mean of fewer samples is too often half of what it should be. */
#define MIN_REFAULTS		8

/* An app that has lost pages. Counts are of watched ones. */
struct loser {
	u64 owner;
	unsigned long halved;
	/* When it last had a sample, and the time that HALF_LIFE_SAMPLES have lately taken. */
	unsigned long sampled;
	unsigned long span;
	/* When it last had a refault. */
	unsigned long returned;
	/* All pages that were shielded from the reclaim that last took one. */
	unsigned long shielded;
	enum acclaim_class class;
	u32 clock;
	u32 evicted;
	u32 swapped;
	u32 refaults;
	u32 distances;
	/* The refaults that all of memory could have saved. */
	u32 near;
};

static u32 watched[1 << WATCH_BITS];
static struct loser losers[1 << LOSER_BITS];
static unsigned int watch_shift __read_mostly;
/* When a page was last swapped to a disk, or 0 if others have since long gone elsewhere. */
static unsigned long swapped_to_disk;

void acclaim_distance_reset(void)
{
	WRITE_ONCE(watch_shift, ilog2(totalram_pages() >> WATCH_SHARE_BITS | 1));
	/* A sample that is taken meanwhile may stay. */
	data_race(memset(watched, 0, sizeof(watched)));
	/* And so may its count. */
	data_race(memset(losers, 0, sizeof(losers)));
}

static struct loser *slot_of(u64 owner, int choice)
{
	return &losers[hash_64(owner, LOSER_BITS) ^ choice];
}

/* On a large machine, a slow disk takes seconds to bring back one sample's worth. */
static unsigned long longest_half_life(void)
{
	return HALF_LIFE * max((PAGE_SIZE << READ_ONCE(watch_shift)) / SMALL_SAMPLE, 1UL);
}

static struct loser load(struct loser *slot)
{
	/* A torn copy is wrong by a sample, or until its counts have been halved away. */
	struct loser loser = data_race(*slot);
	unsigned long half_life = max_t(unsigned long, loser.span, HALF_LIFE);
	unsigned long halvings = (jiffies - loser.halved) / half_life;

	loser.halved += halvings * half_life;
	halvings = min(halvings, 31UL);
	loser.evicted >>= halvings;
	loser.swapped >>= halvings;
	loser.refaults >>= halvings;
	loser.distances >>= halvings;
	loser.near >>= halvings;

	/* Halving leaves the mean as it is, long after the misses have stopped. */
	if (jiffies - loser.returned > 2 * half_life) {
		loser.refaults = 0;
		loser.distances = 0;
		loser.near = 0;
	}
	return loser;
}

/*
 * An app has a choice of two slots. A newcomer is offered the one that has lost less.
 * The rates at which it lost and missed in another class say nothing of this one.
 */
static struct loser *find(u64 owner, struct loser *loser)
{
	struct loser first = load(slot_of(owner, 0)), second = load(slot_of(owner, 1));
	bool choice = second.owner == owner ||
		      (first.owner != owner && second.evicted < first.evicted);
	enum acclaim_class class = acclaim_class(owner);

	*loser = choice ? second : first;
	if (loser->owner != owner || loser->class != class)
		*loser = (struct loser){
			.owner = owner,
			.halved = jiffies,
			.sampled = jiffies,
			.class = class,
			.clock = loser->owner == owner ? loser->clock : 0,
		};
	return slot_of(owner, choice);
}

/* A page is evicted @from the reclaim of that lruvec and all below it, or returns if NULL. */
static void note(u64 owner, u64 key, bool swap, struct lruvec *from)
{
	u64 hash = (key ^ owner * GOLDEN_RATIO_64) * GOLDEN_RATIO_64;
	u32 *entry = &watched[hash >> (64 - WATCH_BITS)], old = READ_ONCE(*entry);
	u32 tag = FIELD_PREP(WATCH_TAG, (hash >> 32 & FIELD_MAX(WATCH_TAG)) ?: 1);
	struct loser loser, *slot = find(owner, &loser);
	u32 distance = (loser.clock - old) & WATCH_CLOCK;

	if (from) {
		loser.shielded = acclaim_page_state(from, NR_SHIELDED_ANON) +
				 acclaim_page_state(from, NR_SHIELDED_FILE);
		loser.evicted++;
		loser.swapped += swap;
		WRITE_ONCE(*entry, tag | (++loser.clock & WATCH_CLOCK));
	} else if ((old & WATCH_TAG) == tag && distance < ARRAY_SIZE(watched) * 2) {
		loser.near += distance <= totalram_pages() >> READ_ONCE(watch_shift);
		loser.refaults++;
		loser.returned = jiffies;
		loser.distances += distance;
		WRITE_ONCE(*entry, 0);
	} else {
		return;
	}

	/* A long pause says nothing about the rate. */
	loser.span -= DIV_ROUND_UP(loser.span, HALF_LIFE_SAMPLES);
	loser.span += min_t(unsigned long, jiffies - loser.sampled, HALF_LIFE);
	loser.span = min(loser.span, longest_half_life());
	loser.sampled = jiffies;
	/* This may undo what another CPU has just counted. */
	data_race(*slot = loser);
}

/* The same offsets are watched whatever the size of their folios. */
static void watch(struct folio *folio, u64 record, swp_entry_t entry, struct lruvec *from)
{
	unsigned long pages = folio_nr_pages(folio), stride = 1UL << READ_ONCE(watch_shift);
	u64 key, end;

	if (entry.val)
		key = ALIGN_DOWN(entry.val, pages);
	else
		key = hash_ptr(folio->mapping, 32) + folio->index;
	for (end = key + pages, key = ALIGN(key, stride); key < end; key += stride)
		note(record & ACCLAIM_OWNER_MASK, key, entry.val, from);
}

/* The swap cache keeps @entry's device from going away. */
static void note_swap_device(swp_entry_t entry)
{
#ifdef CONFIG_SWAP
	unsigned long last = READ_ONCE(swapped_to_disk), time = jiffies ?: 1;

	/* Once zram is full, pages go there and to a disk by turns. */
	if (zswap_is_enabled() ||
	    (READ_ONCE(__swap_entry_to_info(entry)->flags) & SWP_SYNCHRONOUS_IO))
		time = time - last > 2 * HALF_LIFE ? 0 : last;
	if (time != last)
		WRITE_ONCE(swapped_to_disk, time);
#endif
}

/* Does swap go to a disk, and not only to compressed memory? */
bool acclaim_swaps_to_disk(void)
{
	return READ_ONCE(swapped_to_disk);
}

void __acclaim_uncached(struct folio *folio, struct mem_cgroup *target)
{
	swp_entry_t entry = folio_test_swapcache(folio) ? folio->swap : (swp_entry_t){};
	u64 record = acclaim_read(folio);

	if (entry.val)
		note_swap_device(entry);

	/* Also one that was only written or read ahead: its return shows that it was wanted. */
	if ((record & ACCLAIM_OWNER_MASK) != ACCLAIM_NOBODY && !acclaim_is_idle(record))
		watch(folio, record, entry, mem_cgroup_lruvec(target, folio_pgdat(folio)));
}

void __acclaim_returned(struct folio *folio, swp_entry_t entry)
{
	watch(folio, acclaim_read(folio), entry, NULL);
}

static unsigned long mean_distance(struct loser *loser)
{
	return ((unsigned long)loser->distances << READ_ONCE(watch_shift)) / loser->refaults;
}

void acclaim_describe_losses(u64 owner, struct acclaim_admission *admission)
{
	unsigned int shift = READ_ONCE(watch_shift);
	struct loser loser;

	find(owner, &loser);
	if (loser.near < MIN_REFAULTS)
		loser.refaults = 0;

	admission->evicted = (u64)loser.evicted << shift;
	admission->swapped = (u64)loser.swapped << shift;
	admission->refaults = (u64)loser.refaults << shift;
	admission->distance = loser.refaults ? mean_distance(&loser) : 0;
}

/*
 * Waiting for a workingset folio counts as memory pressure, for which user space
 * kills. A miss that only the shield has caused is no shortage of memory, and no
 * kill would be for it on a stock kernel.
 */
void __acclaim_excuse_refault(struct folio *folio)
{
	u64 record = acclaim_read(folio);
	struct loser loser;

	if (acclaim_class(record) == ACCLAIM_FOREGROUND)
		return;

	find(record & ACCLAIM_OWNER_MASK, &loser);
	if (loser.near >= MIN_REFAULTS && loser.refaults &&
	    mean_distance(&loser) < loser.shielded)
		folio_clear_workingset(folio);
}

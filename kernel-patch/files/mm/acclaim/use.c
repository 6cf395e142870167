// SPDX-License-Identifier: GPL-2.0
/*
 * Who last used a page, when, and whether for the first time.
 *
 * Under a policy, a page passes to a user of the same or a higher class, and to
 * anybody once it is idle. A use by a lower class leaves no trace, or the
 * background could keep a page shielded that the foreground is done with.
 * Coming into memory is no use: it may be readahead, or on another's behalf.
 *
 * An app that picks at random from a large working set takes minutes to come
 * back to any one page, and until then that page looks like a scan's. But its
 * neighbours show the difference at once. So reuse is also noted for the extent
 * around the page, in a table with no lock. A lost entry makes the pages of one
 * extent go by their own records.
 */
#include <linux/fs.h>
#include <linux/mm.h>
#include <linux/mm_inline.h>
#include <linux/timer.h>

#include "class.h"
#include "compat.h"
#include "policy.h"
#include "use.h"

#define DEFAULT_IDLE_MS		(300 * MSEC_PER_SEC)

/* Memory holds about 2^EXTENT_SHARE_BITS extents, and the table 16 times as many. */
#define EXTENT_SHARE_BITS	8
#define EXTENT_BITS		(EXTENT_SHARE_BITS + 4)
#define EXTENT_STAMP		GENMASK(7, 0)

DEFINE_STATIC_KEY_FALSE(acclaim_watching);
u64 acclaim_reuse_stamp __read_mostly;

static u32 extents[1 << EXTENT_BITS];
static unsigned int extent_shift __read_mostly;
static unsigned long tick_jiffies;

/* The mapping is only hashed, so it does not have to be stable. */
static u32 *find_extent(struct folio *folio, u64 record, u32 *tag)
{
	u64 key = hash_ptr(READ_ONCE(folio->mapping), 32) ^ (record & ACCLAIM_OWNER_MASK) << 16;

	key = (key * GOLDEN_RATIO_64 + (READ_ONCE(folio->index) >> READ_ONCE(extent_shift))) *
	      GOLDEN_RATIO_64;
	*tag = (key >> 16 | BIT(31)) & ~EXTENT_STAMP;
	return &extents[key >> (64 - EXTENT_BITS)];
}

static void mark_extent(struct folio *folio, u64 record)
{
	u32 tag, *slot = find_extent(folio, record, &tag);

	tag |= FIELD_GET(ACCLAIM_STAMP_MASK, record);
	if (READ_ONCE(*slot) != tag)
		WRITE_ONCE(*slot, tag);
}

static bool extent_is_reused(struct folio *folio, u64 record)
{
	u32 tag, entry = READ_ONCE(*find_extent(folio, record, &tag));

	return (entry & ~EXTENT_STAMP) == tag &&
	       !acclaim_is_idle(FIELD_PREP(ACCLAIM_STAMP_MASK, entry & EXTENT_STAMP));
}

/* The folio may be truncated meanwhile, but an inode is freed after a grace period. */
static bool is_of_huge_file(struct folio *folio)
{
	struct address_space *mapping;

	guard(rcu)();
	mapping = READ_ONCE(folio->mapping);
	return mapping && !((unsigned long)mapping & FOLIO_MAPPING_FLAGS) &&
	       !S_ISBLK(mapping->host->i_mode) &&
	       i_size_read(mapping->host) >> PAGE_SHIFT > totalram_pages();
}

/* How @folio, whose record is @record, was used within the idle time. */
enum acclaim_use acclaim_use_of(struct folio *folio, u64 record)
{
	bool heap = folio_test_swapbacked(folio);
	enum acclaim_class class;

	if ((record & ACCLAIM_OWNER_MASK) == ACCLAIM_NOBODY || acclaim_is_idle(record))
		return ACCLAIM_UNUSED;
	/* Using a mapped page only sets a bit, which may not have been read yet. */
	if (!(record & ACCLAIM_USED) && !folio_mapped(folio))
		return heap ? ACCLAIM_UNUSED : ACCLAIM_USED_IN_PASSING;
	/* Given up with MADV_FREE, or only left in the swap cache. */
	if (folio_test_anon(folio) && (!heap || !folio_mapped(folio)))
		return ACCLAIM_UNUSED;

	if ((record & ACCLAIM_REUSED) || extent_is_reused(folio, record))
		return ACCLAIM_USED_AGAIN;

	class = acclaim_class(record);
	/*
	 * Reuse of a mapped page shows only at reclaim's second look, which may be too
	 * late. So it is presumed for what would have no shield until then: all that an
	 * app maps which is admitted only for its reuse, and the heap of one that scans.
	 */
	if (class == ACCLAIM_UNLISTED ? folio_mapped(folio) : class == ACCLAIM_FOREGROUND && heap)
		return ACCLAIM_USED_AGAIN;
	if (!folio_mapped(folio) && is_of_huge_file(folio))
		return ACCLAIM_USED_IN_PASSING;
	return ACCLAIM_USED_ONCE;
}

static bool may_take(u64 record, u64 user)
{
	u64 owner = record & ACCLAIM_OWNER_MASK;

	return user == owner || owner == ACCLAIM_NOBODY || acclaim_is_idle(record) ||
	       acclaim_class(user) >= acclaim_class(owner);
}

/*
 * A use that is not @distinct may be part of the last one, unless the stamp has
 * advanced. A writer that loses a race leaves it at that: the next use tries again.
 */
static void note_use(struct folio *folio, u64 user, bool distinct)
{
	u64 *record = acclaim_record(folio);
	u64 old = READ_ONCE(*record), new;

	if (user == ACCLAIM_NOBODY || !may_take(old, user))
		return;

	new = user | READ_ONCE(acclaim_stamp) | ACCLAIM_USED |
	      (old & (ACCLAIM_ON_LIST | ACCLAIM_ACTIVITY_MASK));
	if ((old & ACCLAIM_USED) && !acclaim_is_idle(old) &&
	    (distinct || acclaim_age(old) || (old & ACCLAIM_REUSED)))
		new |= ACCLAIM_REUSED;

	if (new != old && try_cmpxchg64(record, &old, new) && (new & ACCLAIM_REUSED))
		mark_extent(folio, new);
}

/* What a shrinker reads is not for the task that it runs in. */
void __acclaim_accessed(struct folio *folio)
{
	if (!(current->flags & PF_MEMALLOC))
		note_use(folio, acclaim_current_owner(), true);
}

/*
 * A write to a part of a page waits for the disk if the page is gone, so it is a
 * use, though the LRU disregards it. Filling a new page bit by bit is none.
 */
void __acclaim_written(struct folio *folio)
{
	if (!folio_test_dirty(folio) || acclaim_age(acclaim_read(folio)))
		note_use(folio, acclaim_current_owner(), false);
}

/*
 * A mapped page faults no more, so its users show only here. Mapping it is
 * enough for a higher class to take it: the accessed bit may have been cleared
 * before that class was raised, as when two apps swap over a shared library.
 */
void __acclaim_seen_mapped(struct folio *folio, struct vm_area_struct *vma, bool young)
{
	u64 *record = acclaim_record(folio);
	u64 old = READ_ONCE(*record);
	u64 owner = old & ACCLAIM_OWNER_MASK;
	u64 user = acclaim_mm_owner(vma->vm_mm) ?: owner;

	if (young)
		note_use(folio, user, true);
	else if (user != owner && acclaim_class(user) > acclaim_class(owner))
		cmpxchg64(record, old, (old & ~ACCLAIM_OWNER_MASK) | user);
}

/*
 * A split, as by compaction, leaves a file's pages unmapped and their accessed bits
 * unread. They would then pass for pages that were only read ahead.
 */
void __acclaim_unmap_for_split(struct folio *folio)
{
	u64 *record = acclaim_record(folio);
	u64 old = READ_ONCE(*record);

	if (!folio_test_anon(folio) && folio_mapped(folio))
		cmpxchg64(record, old, old | ACCLAIM_USED);
}

bool __acclaim_outranks(struct folio *folio, struct mm_struct *mm)
{
	u64 adviser = mm ? acclaim_mm_owner(mm) : acclaim_current_owner();
	u64 record = acclaim_read(folio);
	const struct acclaim_ops *ops;

	if (adviser == ACCLAIM_NOBODY || (record & ACCLAIM_OWNER_MASK) == ACCLAIM_NOBODY ||
	    acclaim_class(record) <= acclaim_class(adviser) ||
	    !((record & ACCLAIM_USED) || folio_mapped(folio)) || acclaim_is_idle(record))
		return false;

	guard(rcu)();
	ops = rcu_dereference(acclaim_policy);
	return ops && (ops->flags & ACCLAIM_F_SHIELD);
}

static void set_stamp(u64 stamp, u64 bits)
{
	stamp &= ACCLAIM_STAMP_MASK;
	WRITE_ONCE(acclaim_stamp, stamp | bits);
	WRITE_ONCE(acclaim_reuse_stamp, stamp | ACCLAIM_USED | ACCLAIM_REUSED);
}

/* The next tick counts from when this one was due, as long timers run late. */
static void tick(struct timer_list *timer)
{
	set_stamp(acclaim_stamp + FIELD_PREP(ACCLAIM_STAMP_MASK, 1), 0);
	mod_timer(timer, timer->expires + tick_jiffies);
}

static DEFINE_TIMER(tick_timer, tick);

static int follow_policy(struct notifier_block *nb, unsigned long unused, void *data)
{
	const struct acclaim_ops *ops = data;

	timer_delete_sync(&tick_timer);
	set_stamp(acclaim_stamp, ops ? 0 : ACCLAIM_USED);
	if (ops) {
		/* A mark that is made meanwhile may stay. */
		data_race(memset(extents, 0, sizeof(extents)));
		WRITE_ONCE(extent_shift, ilog2(totalram_pages() >> EXTENT_SHARE_BITS | 1));
		tick_jiffies = msecs_to_jiffies((ops->idle_ms ?: DEFAULT_IDLE_MS) /
						ACCLAIM_IDLE_TICKS);
		mod_timer(&tick_timer, jiffies + tick_jiffies);
	}
	acclaim_set_key(&acclaim_watching, ops);
	return NOTIFY_OK;
}

static struct notifier_block follower = { .notifier_call = follow_policy };

static int __init acclaim_use_init(void)
{
	return acclaim_follow_policy(&follower);
}
device_initcall(acclaim_use_init);

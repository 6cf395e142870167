/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Hooks by which the rest of mm keeps page owners and reports allocations.
 * Reclaim's own are in scan.h. None sleeps or allocates, unless it says so.
 */
#ifndef _MM_ACCLAIM_HOOKS_H
#define _MM_ACCLAIM_HOOKS_H

#include <linux/jiffies.h>
#include <linux/jump_label.h>
#include <linux/mm.h>

#ifdef CONFIG_ACCLAIM

#include "record.h"

/* Records exist: from early boot on, unless acclaim=off. */
DECLARE_STATIC_KEY_FALSE(acclaim_enabled);
/* A policy is attached, and one that has promote() or predict(). */
DECLARE_STATIC_KEY_FALSE(acclaim_attached);
DECLARE_STATIC_KEY_FALSE(acclaim_promoting);
DECLARE_STATIC_KEY_FALSE(acclaim_predicting);
/* It shields, or predicts, or both. */
DECLARE_STATIC_KEY_FALSE(acclaim_steering);

/* A CPU hands its allocations on at this many pages, or each tick. */
#define ACCLAIM_BATCH_PAGES	64
#define ACCLAIM_BATCH_COUNT	BIT_ULL(32)

struct acclaim_batch {
	u64 pending;		/* pages, plus ACCLAIM_BATCH_COUNT for each call */
	unsigned long time;	/* when it was last handed on */
};

DECLARE_PER_CPU(struct acclaim_batch, acclaim_batch);

void acclaim_add_section(unsigned long pfn, void *page_ext);
void __acclaim_set_tails(struct page *page, unsigned int order,
			 unsigned int step_order);
void __acclaim_accessed(struct folio *folio);
void __acclaim_written(struct folio *folio);
void __acclaim_seen_mapped(struct folio *folio, struct mm_struct *mm, bool young);
void __acclaim_swapped_in(struct folio *folio, swp_entry_t entry,
			  struct mm_struct *mm);
void __acclaim_refault(struct folio *folio);
void __acclaim_cached(struct folio *folio, gfp_t gfp, bool returns);
void __acclaim_uncached(struct folio *folio);
bool __acclaim_deny(struct folio *folio);
bool __acclaim_keep_inactive(struct folio *folio);
void __acclaim_flush_batch(struct zone *zone, unsigned int order, gfp_t gfp,
			   enum zone_type highest_zoneidx);
unsigned long __acclaim_boost_limit(struct zone *zone, unsigned long limit);
unsigned long __acclaim_readahead_limit(struct readahead_control *ractl, struct folio *folio,
					unsigned long limit);
unsigned long __acclaim_fill_window(struct readahead_control *ractl, unsigned long nr,
				    unsigned long mark, gfp_t gfp);
bool __acclaim_lacks_blocks(pg_data_t *pgdat);
bool __acclaim_wants_blocks_of(struct zone *zone);
void __acclaim_compacting(pg_data_t *pgdat);
void __acclaim_compacted(pg_data_t *pgdat, unsigned long start);

/* In mm/compaction.c. */
void wakeup_kcompactd_proactive(pg_data_t *pgdat);

/* Every allocation overwrites what the frame's last user left. */
static __always_inline void acclaim_set_owner(struct page *page)
{
	if (static_branch_likely(&acclaim_enabled))
		*acclaim_page_record(page) = acclaim_fresh_record();
}

/* @dst, which nobody else can see yet, replaces @src. */
static inline void acclaim_copy_owner(struct folio *dst, struct folio *src)
{
	if (static_branch_likely(&acclaim_enabled) &&
	    !folio_is_zone_device(dst) && !folio_is_zone_device(src))
		WRITE_ONCE(*acclaim_record(dst), acclaim_read(src));
}

/* @dst replaces the small folios on @list, and takes the first one's owner. */
static inline void acclaim_collapse_owner(struct folio *dst,
					  struct list_head *list)
{
	if (!list_empty(list))
		acclaim_copy_owner(dst, list_first_entry(list, struct folio, lru));
}

/* Called while nobody else can use @page, before its parts stand alone. */
static inline void acclaim_split_owner(struct page *page, unsigned int order,
				       unsigned int new_order)
{
	if (static_branch_likely(&acclaim_enabled))
		__acclaim_set_tails(page, order, new_order);
}

/* @folio is locked, and about to be mapped into @mm; NULL for shmem. */
static inline void acclaim_swapped_in(struct folio *folio, swp_entry_t entry,
				      struct mm_struct *mm)
{
	if (static_branch_likely(&acclaim_enabled))
		__acclaim_swapped_in(folio, entry, mm);
}

/* swapoff has read @folio back into a shmem file that belongs to @uid. */
static inline void acclaim_give(struct folio *folio, kuid_t uid)
{
	if (static_branch_likely(&acclaim_enabled))
		WRITE_ONCE(*acclaim_record(folio),
			   acclaim_owner_of(uid) | READ_ONCE(acclaim_clock));
}

static inline void acclaim_refault(struct folio *folio)
{
	if (static_branch_likely(&acclaim_enabled))
		__acclaim_refault(folio);
}

/* Is @folio, whose refault has earned it the active list, to stay off it? */
static inline bool acclaim_keep_inactive(struct folio *folio)
{
	return static_branch_unlikely(&acclaim_attached) && __acclaim_keep_inactive(folio);
}

/* The current task, which holds a reference, uses @folio. */
static __always_inline void acclaim_accessed(struct folio *folio)
{
	if (!static_branch_unlikely(&acclaim_attached) || folio_is_zone_device(folio))
		return;

	/* Only a shortcut: the record is read again before it is changed. */
	if (unlikely(data_race(*acclaim_record(folio)) !=
		     (acclaim_fresh_record() | ACCLAIM_REUSED)))
		__acclaim_accessed(folio);
}

/* The current task has found @folio in the page cache, and is about to write to it. */
static inline void acclaim_written(struct folio *folio)
{
	if (static_branch_unlikely(&acclaim_attached))
		__acclaim_written(folio);
}

/* A walk, holding the page table lock, found @folio mapped in @vma. */
static inline void acclaim_seen_mapped(struct folio *folio,
				       struct vm_area_struct *vma, bool young)
{
	if (static_branch_unlikely(&acclaim_attached) && !folio_is_zone_device(folio))
		__acclaim_seen_mapped(folio, vma->vm_mm, young);
}

/* @folio, locked, has joined the page cache, in place of @shadow if there was one. */
static inline void acclaim_cached(struct folio *folio, gfp_t gfp, void *shadow)
{
	if (static_branch_unlikely(&acclaim_attached))
		__acclaim_cached(folio, gfp, shadow);
}

/* Reclaim is taking @folio, locked and frozen, out of the page or swap cache. */
static inline void acclaim_uncached(struct folio *folio)
{
	if (static_branch_unlikely(&acclaim_attached))
		__acclaim_uncached(folio);
}

/* Is a reference to @folio not to promote it? */
static inline bool acclaim_deny(struct folio *folio)
{
	return static_branch_unlikely(&acclaim_promoting) &&
	       !folio_is_zone_device(folio) && __acclaim_deny(folio);
}

/* Called with no allocator lock held, in any context; may wake kswapd or kcompactd. */
static __always_inline void acclaim_allocated(struct zone *zone,
					      unsigned int order, gfp_t gfp,
					      enum zone_type highest_zoneidx)
{
	u32 pages;

	if (!static_branch_unlikely(&acclaim_steering))
		return;

	pages = this_cpu_add_return(acclaim_batch.pending,
				    ACCLAIM_BATCH_COUNT + (1U << order));
	if (unlikely(pages >= ACCLAIM_BATCH_PAGES ||
		     jiffies - this_cpu_read(acclaim_batch.time) > 0))
		__acclaim_flush_batch(zone, order, gfp, highest_zoneidx);
}

/* What is left of the @limit of @zone's boost. The caller holds the zone lock. */
static inline unsigned long acclaim_boost_limit(struct zone *zone, unsigned long limit)
{
	if (!static_branch_unlikely(&acclaim_predicting))
		return limit;
	return __acclaim_boost_limit(zone, limit);
}

/*
 * The current task has come to @folio, which bore the read-ahead mark. How large
 * may its next window be? The record of its last one may be cut down to that.
 */
static inline unsigned long acclaim_readahead_limit(struct readahead_control *ractl,
						    struct folio *folio, unsigned long limit)
{
	if (!static_branch_unlikely(&acclaim_predicting))
		return limit;
	return __acclaim_readahead_limit(ractl, folio, limit);
}

/*
 * @ractl is empty, and is to get @nr pages, with the read-ahead mark @mark pages in.
 * Adds the first of them, and returns how many. Allocates, and may sleep.
 */
static inline unsigned long acclaim_fill_window(struct readahead_control *ractl, unsigned long nr,
						unsigned long mark, gfp_t gfp)
{
	if (!static_branch_unlikely(&acclaim_predicting))
		return 0;
	return __acclaim_fill_window(ractl, nr, mark, gfp);
}

/* Is kcompactd to make more huge blocks, for allocations that are expected? */
static inline bool acclaim_lacks_blocks(pg_data_t *pgdat)
{
	return static_branch_unlikely(&acclaim_predicting) && __acclaim_lacks_blocks(pgdat);
}

/* Likewise, and those allocations could have them from @zone. */
static inline bool acclaim_wants_blocks_of(struct zone *zone)
{
	return static_branch_unlikely(&acclaim_predicting) && __acclaim_wants_blocks_of(zone);
}

/* kcompactd is about to make a proactive pass, and holds no lock. May sleep. */
static inline void acclaim_compacting(pg_data_t *pgdat)
{
	if (acclaim_lacks_blocks(pgdat))
		__acclaim_compacting(pgdat);
}

/* kcompactd has ended a proactive pass that it began at @start, in jiffies. */
static inline void acclaim_compacted(pg_data_t *pgdat, unsigned long start)
{
	if (static_branch_unlikely(&acclaim_predicting))
		__acclaim_compacted(pgdat, start);
}

#else /* !CONFIG_ACCLAIM */

static inline void acclaim_add_section(unsigned long pfn, void *page_ext) {}
static inline void acclaim_set_owner(struct page *page) {}
static inline void acclaim_copy_owner(struct folio *dst, struct folio *src) {}
static inline void acclaim_collapse_owner(struct folio *dst,
					  struct list_head *list) {}
static inline void acclaim_split_owner(struct page *page, unsigned int order,
				       unsigned int new_order) {}
static inline void acclaim_swapped_in(struct folio *folio, swp_entry_t entry,
				      struct mm_struct *mm) {}
static inline void acclaim_give(struct folio *folio, kuid_t uid) {}
static inline void acclaim_refault(struct folio *folio) {}
static inline bool acclaim_keep_inactive(struct folio *folio) { return false; }
static inline void acclaim_accessed(struct folio *folio) {}
static inline void acclaim_written(struct folio *folio) {}
static inline void acclaim_seen_mapped(struct folio *folio,
				       struct vm_area_struct *vma, bool young) {}
static inline void acclaim_cached(struct folio *folio, gfp_t gfp, void *shadow) {}
static inline void acclaim_uncached(struct folio *folio) {}
static inline bool acclaim_deny(struct folio *folio) { return false; }
static inline void acclaim_allocated(struct zone *zone, unsigned int order,
				     gfp_t gfp, enum zone_type highest_zoneidx) {}
static inline unsigned long acclaim_boost_limit(struct zone *zone,
						unsigned long limit) { return limit; }
static inline unsigned long acclaim_readahead_limit(struct readahead_control *ractl,
						    struct folio *folio,
						    unsigned long limit) { return limit; }
static inline unsigned long acclaim_fill_window(struct readahead_control *ractl, unsigned long nr,
						unsigned long mark, gfp_t gfp) { return 0; }
static inline bool acclaim_lacks_blocks(pg_data_t *pgdat) { return false; }
static inline bool acclaim_wants_blocks_of(struct zone *zone) { return false; }
static inline void acclaim_compacting(pg_data_t *pgdat) {}
static inline void acclaim_compacted(pg_data_t *pgdat, unsigned long start) {}

#endif /* CONFIG_ACCLAIM */
#endif /* _MM_ACCLAIM_HOOKS_H */

/* SPDX-License-Identifier: GPL-2.0 */
/* Hooks that note the use of a page. None of them sleeps or allocates. */
#ifndef _MM_ACCLAIM_USE_H
#define _MM_ACCLAIM_USE_H

#include "owner.h"

enum acclaim_use {
	ACCLAIM_UNUSED,
	/* Only read ahead or written, or read once from a file that is larger than memory. */
	ACCLAIM_USED_IN_PASSING,
	ACCLAIM_USED_ONCE,
	ACCLAIM_USED_AGAIN,
	ACCLAIM_NR_USES,
};

#ifdef CONFIG_ACCLAIM

/*
 * The stamp advances this often in a policy's idle time. It wraps after 16 idle
 * times, and a folio unused for that long passes as used for one more.
 */
#define ACCLAIM_IDLE_TICKS	16

/* A policy is attached. */
DECLARE_STATIC_KEY_FALSE(acclaim_watching);
/* What a record has beside its owner, once another use would not change it. */
extern u64 acclaim_reuse_stamp;

enum acclaim_use acclaim_use_of(struct folio *folio, u64 record);
void __acclaim_accessed(struct folio *folio);
void __acclaim_written(struct folio *folio);
void __acclaim_seen_mapped(struct folio *folio, struct vm_area_struct *vma, bool young);
void __acclaim_unmap_for_split(struct folio *folio);
bool __acclaim_outranks(struct folio *folio, struct mm_struct *mm);

/* Ticks since the stamp in @record. */
static inline unsigned int acclaim_age(u64 record)
{
	return FIELD_GET(ACCLAIM_STAMP_MASK, READ_ONCE(acclaim_stamp) -
			 (record & ACCLAIM_STAMP_MASK));
}

static inline bool acclaim_is_idle(u64 record)
{
	return acclaim_age(record) >= ACCLAIM_IDLE_TICKS;
}

/* Are accessed bits wanted even from mappings whose advice has the LRU ignore them? */
static inline bool acclaim_watches_uses(void)
{
	return static_branch_unlikely(&acclaim_watching);
}

/* The current task, which holds a reference, uses @folio. */
static __always_inline void acclaim_accessed(struct folio *folio)
{
	if (!acclaim_watches_uses() || folio_is_zone_device(folio))
		return;

	/* Only a shortcut: the record is read again before it is changed. */
	if (unlikely(data_race(*acclaim_record(folio) !=
			       (current->acclaim_owner | acclaim_reuse_stamp))))
		__acclaim_accessed(folio);
}

/* The current task has found @folio in the page cache, and is about to write to it. */
static inline void acclaim_written(struct folio *folio)
{
	if (acclaim_watches_uses())
		__acclaim_written(folio);
}

/* A walk found @folio mapped in @vma, and has cleared the accessed bit if @young. */
static inline void acclaim_seen_mapped(struct folio *folio, struct vm_area_struct *vma,
				       bool young)
{
	if (acclaim_watches_uses() && !folio_is_zone_device(folio))
		__acclaim_seen_mapped(folio, vma, young);
}

/* @folio, which is locked, is about to be unmapped so that it can be split. */
static inline void acclaim_unmap_for_split(struct folio *folio)
{
	if (acclaim_watches_uses() && !folio_is_zone_device(folio))
		__acclaim_unmap_for_split(folio);
}

/* Is @folio in use by a higher class than that of @mm, or of the current task if NULL? */
static inline bool acclaim_outranks(struct folio *folio, struct mm_struct *mm)
{
	return acclaim_watches_uses() && !folio_is_zone_device(folio) &&
	       __acclaim_outranks(folio, mm);
}

#else /* !CONFIG_ACCLAIM */

static inline bool acclaim_watches_uses(void) { return false; }
static inline void acclaim_accessed(struct folio *folio) {}
static inline void acclaim_written(struct folio *folio) {}
static inline void acclaim_seen_mapped(struct folio *folio, struct vm_area_struct *vma,
				       bool young) {}
static inline void acclaim_unmap_for_split(struct folio *folio) {}
static inline bool acclaim_outranks(struct folio *folio, struct mm_struct *mm) { return false; }

#endif /* CONFIG_ACCLAIM */
#endif /* _MM_ACCLAIM_USE_H */

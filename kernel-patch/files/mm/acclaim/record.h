/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The owner record: one 64-bit word of page_ext per page.
 *
 *   63    57   56      55       54     53   46 45   32 31      0
 *  [activity][reused][checked][passing][stamp ][ app  ][ uid + 1 ]
 *
 * The low 46 bits are the owner, laid out as in task->acclaim_owner. The UID
 * is stored plus one so that a zeroed word belongs to nobody. The stamp is
 * acclaim_clock at the last use seen. "Checked" says that the accessed bits of
 * the folio's mappings were found clear since then, "reused" that the use was
 * not its first, and "passing" that the folio is part of a stream (stream.c).
 * With both of the last two it still is, but its next use is not its first: it
 * was read and then recycled, or the background has written it again.
 *
 * Only the record of a folio's head page is kept up. It is simply stored while
 * the folio is new or being brought in. Later writers use cmpxchg(), because
 * the readers of a shared folio and reclaim have no lock in common.
 */
#ifndef _MM_ACCLAIM_RECORD_H
#define _MM_ACCLAIM_RECORD_H

#include <linux/acclaim_policy.h>
#include <linux/bitfield.h>
#include <linux/mm.h>

#define ACCLAIM_UID_MASK	GENMASK_ULL(31, 0)
#define ACCLAIM_APP_MASK	GENMASK_ULL(45, 32)
#define ACCLAIM_STAMP_MASK	GENMASK_ULL(53, 46)
#define ACCLAIM_PASSING		BIT_ULL(54)
#define ACCLAIM_CHECKED		BIT_ULL(55)
#define ACCLAIM_REUSED		BIT_ULL(56)
#define ACCLAIM_ACTIVITY_MASK	GENMASK_ULL(63, 57)

#define ACCLAIM_OWNER_MASK	(ACCLAIM_UID_MASK | ACCLAIM_APP_MASK)
#define ACCLAIM_NOBODY		0

/*
 * The clock ticks this often in a policy's idle time. The stamp wraps after 16
 * idle times, and a folio unused for that long passes as used for one more.
 */
#define ACCLAIM_IDLE_TICKS	16

extern struct page_ext_operations acclaim_page_ext_ops;

/* Shifted into the place of a stamp. Stands still without a policy. */
extern u64 acclaim_clock;

/*
 * Finding a section's page_ext takes three dependent loads, which would be
 * most of what an allocation pays. So the first sections' are also kept here,
 * unless page_ext has other users: then acclaim_nr_sections is 0. A debugging
 * kernel keeps few, so that both ways are exercised.
 */
#define ACCLAIM_SECTIONS	(IS_ENABLED(CONFIG_DEBUG_VM) ? 1 : 2048)

extern u64 *acclaim_sections[ACCLAIM_SECTIONS];
extern unsigned long acclaim_nr_sections;

/*
 * page_ext_get() takes the RCU lock against memory going offline. That cannot
 * happen under a page that is allocated, so the caller must instead hold a
 * reference, or a lock that keeps the page from being freed. Device memory
 * has no page_ext, and is never on an LRU; hooks that can meet it check.
 */
static __always_inline u64 *acclaim_page_record(const struct page *page)
{
	unsigned long pfn = page_to_pfn(page);
	unsigned long nr = pfn_to_section_nr(pfn);

	if (likely(nr < acclaim_nr_sections))
		return acclaim_sections[nr] + pfn;

	return (void *)mem_section[SECTION_NR_TO_ROOT(nr)][nr & SECTION_ROOT_MASK].page_ext +
	       pfn * page_ext_size + acclaim_page_ext_ops.offset;
}

static __always_inline u64 *acclaim_record(const struct folio *folio)
{
	return acclaim_page_record(&folio->page);
}

static __always_inline u64 acclaim_read(const struct folio *folio)
{
	return READ_ONCE(*acclaim_record(folio));
}

static inline u64 acclaim_owner_of(kuid_t uid)
{
	return (u32)(__kuid_val(uid) + 1);
}

static inline u32 acclaim_uid(u64 record)
{
	return (u32)record - 1;
}

static inline u32 acclaim_app(u64 record)
{
	return FIELD_GET(ACCLAIM_APP_MASK, record);
}

/* Ticks since the last use. */
static inline unsigned int acclaim_age(u64 record)
{
	return FIELD_GET(ACCLAIM_STAMP_MASK, READ_ONCE(acclaim_clock) -
			 (record & ACCLAIM_STAMP_MASK));
}

static inline u64 acclaim_current_owner(void)
{
	return READ_ONCE(current->acclaim_owner);
}

/* What a use by the current task stores. */
static __always_inline u64 acclaim_fresh_record(void)
{
	/* A stale half does no harm, and READ_ONCE() would cost an instruction. */
	return data_race(current->acclaim_owner | acclaim_clock);
}

#endif /* _MM_ACCLAIM_RECORD_H */

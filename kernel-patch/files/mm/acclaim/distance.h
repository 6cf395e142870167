/* SPDX-License-Identifier: GPL-2.0 */
/* Hooks that measure each app's refault distance. None of them sleeps or allocates. */
#ifndef _MM_ACCLAIM_DISTANCE_H
#define _MM_ACCLAIM_DISTANCE_H

#include <linux/types.h>
#include <linux/acclaim_policy.h>

#include "list.h"

#ifdef CONFIG_ACCLAIM

void acclaim_distance_reset(void);
void acclaim_describe_losses(u64 owner, struct acclaim_admission *admission);
bool acclaim_swaps_to_disk(void);
void __acclaim_uncached(struct folio *folio, struct mem_cgroup *target);
void __acclaim_returned(struct folio *folio, swp_entry_t entry);
void __acclaim_excuse_refault(struct folio *folio);

/* Reclaim below @target is taking @folio, locked and frozen, out of the page or swap cache. */
static inline void acclaim_uncached(struct folio *folio, struct mem_cgroup *target)
{
	if (static_branch_unlikely(&acclaim_lists_in_use))
		__acclaim_uncached(folio, target);
}

/* @folio, locked, is back from the swap @entry or, if that is 0, in its file. */
static inline void acclaim_returned(struct folio *folio, swp_entry_t entry)
{
	if (static_branch_unlikely(&acclaim_lists_in_use))
		__acclaim_returned(folio, entry);
}

/* The refault of @folio has just been found to be thrashing. */
static inline void acclaim_excuse_refault(struct folio *folio)
{
	if (static_branch_unlikely(&acclaim_lists_in_use))
		__acclaim_excuse_refault(folio);
}

#else /* !CONFIG_ACCLAIM */

static inline void acclaim_uncached(struct folio *folio, struct mem_cgroup *target) {}
static inline void acclaim_returned(struct folio *folio, swp_entry_t entry) {}
static inline void acclaim_excuse_refault(struct folio *folio) {}

#endif /* CONFIG_ACCLAIM */
#endif /* _MM_ACCLAIM_DISTANCE_H */

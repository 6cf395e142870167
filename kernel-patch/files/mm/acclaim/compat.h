/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All that differs between Linux 6.12, 6.18 and 7.3 for this directory, which uses
 * the newest names. Only its .c files include this.
 */
#ifndef _MM_ACCLAIM_COMPAT_H
#define _MM_ACCLAIM_COMPAT_H

#include <linux/memcontrol.h>
#include <linux/pagemap.h>
#include <linux/rmap.h>
#include <linux/swap.h>
#include <linux/version.h>
#include <linux/writeback.h>

/* checkpatch objects to the usual name, as a tree in the mainline has only one version. */
#define ACCLAIM_LINUX	(LINUX_VERSION_MAJOR * 100 + LINUX_VERSION_PATCHLEVEL)

#if ACCLAIM_LINUX < 618

#define FOLIO_MAPPING_FLAGS		PAGE_MAPPING_FLAGS
#define bdev_count_inflight		part_in_flight
#define __swap_entry_to_info		swp_swap_info
#define acclaim_folio_memcg		folio_memcg_rcu
#define acclaim_kswapd_failures(pgdat)	READ_ONCE((pgdat)->kswapd_failures)

#else

#include "../swap.h"

#define acclaim_folio_memcg		folio_memcg
#define acclaim_kswapd_failures(pgdat)	atomic_read(&(pgdat)->kswapd_failures)

#endif

#if ACCLAIM_LINUX < 703

#include <linux/pagevec.h>

#define FOLIO_BATCH_SIZE		PAGEVEC_SIZE
#define lruvec_lock_irq(lruvec)		spin_lock_irq(&(lruvec)->lru_lock)
#define lruvec_unlock_irq		unlock_page_lruvec_irq
#define mem_cgroup_private_id		mem_cgroup_id
#define mem_cgroup_from_private_id	mem_cgroup_from_id
#define acclaim_mod_lruvec_state	__mod_lruvec_state
#define acclaim_vma_flags_t		unsigned long

static inline int filemap_flush_nr(struct address_space *mapping, long *nr_to_write)
{
	struct writeback_control wbc = {
		.sync_mode = WB_SYNC_NONE,
		.nr_to_write = *nr_to_write,
		.range_cyclic = 1,
	};
	int err = filemap_fdatawrite_wbc(mapping, &wbc);

	*nr_to_write = wbc.nr_to_write;
	return err;
}

#else

#include <linux/folio_batch.h>

#define acclaim_mod_lruvec_state	mod_lruvec_state
#define acclaim_vma_flags_t		vma_flags_t

static inline unsigned long mem_cgroup_size(struct mem_cgroup *memcg)
{
#ifdef CONFIG_MEMCG
	return page_counter_read(&memcg->memory);
#else
	return 0;
#endif
}

#endif

/* Reads and clears the accessed bits of @folio, which is not locked. */
static inline bool acclaim_referenced(struct folio *folio, struct mem_cgroup *memcg)
{
	acclaim_vma_flags_t flags;

	return folio_referenced(folio, 0, memcg, &flags);
}

#endif /* _MM_ACCLAIM_COMPAT_H */

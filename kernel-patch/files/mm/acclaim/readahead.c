// SPDX-License-Identifier: GPL-2.0
/*
 * Reading further ahead for a launch. A device's read-ahead limit is kept small,
 * as each random fault reads that much. An app that loads a file in order then
 * spends much of its time on the requests themselves. So while the foreground
 * grows, a window that has been used in order may exceed the limit.
 *
 * It gains one limit's worth at a time, and so what a long run reads in vain is
 * an ever smaller share of it. A miss starts a new window, of the usual size.
 *
 * This runs in the reading task, and takes only the RCU lock. As ever, threads
 * that share a file race for its read-ahead state, which is only a hint.
 */
#include <linux/blkdev.h>
#include <linux/memcontrol.h>
#include <linux/pagemap.h>

#include "acclaim.h"

/* A window is held to this size, this multiple of the limit, and this share of memory. */
#define WINDOW_PAGES	(SZ_2M / PAGE_SIZE)
#define WINDOW_LIMITS	16
#define WINDOW_SHARE	128

/* Reclaim at a cgroup's limit has no shield, and would take pages before their use. */
static unsigned long memory_for_current(pg_data_t *pgdat)
{
	unsigned long pages = READ_ONCE(pgdat->node_present_pages);
#ifdef CONFIG_MEMCG
	struct mem_cgroup *memcg;

	if (mem_cgroup_disabled())
		return pages;

	guard(rcu)();
	for (memcg = mem_cgroup_from_task(current); memcg; memcg = parent_mem_cgroup(memcg))
		pages = min3(pages, READ_ONCE(memcg->memory.max), READ_ONCE(memcg->memory.high));
#endif
	return pages;
}

/*
 * A file system with a limit of its own may have agreed it with a server. Large
 * folios would grow with the window, and the app would compact memory for them.
 */
static bool may_exceed_limit(struct address_space *mapping)
{
	struct super_block *sb = mapping->host->i_sb;

	return sb->s_bdev && sb->s_bdi == sb->s_bdev->bd_disk->bdi &&
	       !mapping_large_folio_support(mapping);
}

static bool is_launching(struct acclaim_node *node)
{
	return READ_ONCE(acclaim_shielding) && acclaim_is_growing(&node->growth) &&
	       acclaim_class(acclaim_current_owner()) == ACCLAIM_FOREGROUND &&
	       acclaim_node_state(node) <= ACCLAIM_SHIELD_ON;
}

/* Is the current task a launching app, and @mapping a file of small folios on a disk? */
bool acclaim_reads_for_launch(struct address_space *mapping)
{
	return is_launching(acclaim_nodes[numa_mem_id()]) && may_exceed_limit(mapping);
}

/* A large read() or POSIX_FADV_SEQUENTIAL gives anybody a window of up to this size. */
static unsigned long largest_stock_window(struct address_space *mapping)
{
	struct backing_dev_info *bdi = mapping->host->i_sb->s_bdi;

	return max(READ_ONCE(bdi->io_pages), 2 * READ_ONCE(bdi->ra_pages));
}

unsigned long __acclaim_readahead_limit(struct readahead_control *ractl, struct folio *folio,
					unsigned long limit)
{
	struct acclaim_node *node = acclaim_nodes[folio_nid(folio)];
	struct file_ra_state *ra = ractl->ra;
	unsigned long size = ra->size, step = ra->ra_pages;

	/*
	 * Only the second and later windows of a run are marked at their start.
	 * One that is larger than ours is MADV_HUGEPAGE's, or the device's own.
	 */
	if (readahead_index(ractl) != ra->start || ra->async_size != size ||
	    size > WINDOW_PAGES || !may_exceed_limit(ractl->mapping))
		return limit;

	if (is_launching(node)) {
		unsigned long most = min3(WINDOW_PAGES, WINDOW_LIMITS * step,
					  memory_for_current(node->pgdat) / WINDOW_SHARE);

		limit = max(limit, min(size + step, most));
	}

	/* The caller never shrinks a window, so cut one of ours. Its end and its mark stay. */
	if (size > limit && size > largest_stock_window(ractl->mapping)) {
		ra->start += size - limit;
		ra->size = limit;
	}
	return limit;
}

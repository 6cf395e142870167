// SPDX-License-Identifier: GPL-2.0
/*
 * The reserve. No prediction foresees a burst that comes out of calm, so that
 * has to make do with what is quick to get: free pages and unshielded cache. On
 * a node that is full of heaps there is next to none, and every page has to be
 * compressed first. So once such a node is short, kswapd's assistant uses idle
 * time to swap out background pages until a burst's worth is quick to get. It
 * is not kept free: it serves as cache until it is needed.
 *
 * Swapping out what comes back is a loss. So filling waits while the node swaps
 * in, and any page that comes back afterwards is taken for one of the reserve's.
 * That is a debt, which time pays off, and filling stops at one reserve's worth.
 *
 * struct acclaim_reserve is the assistant's own, and no lock is taken.
 */
#include <linux/gfp.h>
#include <linux/sched/cputime.h>
#include <linux/sizes.h>
#include <linux/swap.h>
#include <linux/writeback.h>

#include "acclaim.h"

#define RESERVE_SHARE	10
#define RESERVE_PAGES	(SZ_256M / PAGE_SIZE)
/* Filling begins when this share is missing. Drawing on it ends when as much is left. */
#define MARGIN_SHARE	4
/* For a debt of one reserve. */
#define PAYOFF_TIME	(30 * HZ)
/* More refaults than this within this time put filling off for as long. */
#define QUIET_PAGES	32
#define QUIET_TIME	(HZ / 20)
/* The CPU time for passes that free next to nothing, beyond that of the others. */
#define VAIN_NS		NSEC_PER_SEC
#define VAIN_PAGES	(SWAP_CLUSTER_MAX / 4)
/* Swapping is not worth it if it saves less than this share, and rests for so many debts. */
#define SAVED_SHARE	4
#define LONGEST_REST	20UL
/* Over a longer time, what has been compressed need not be swap. */
#define SAMPLE_LIFE	(30 * HZ)

static unsigned long reserve_size(struct acclaim_node *node)
{
	return min(READ_ONCE(node->pool) / RESERVE_SHARE, RESERVE_PAGES);
}

static unsigned long open_cache(struct acclaim_node *node)
{
	unsigned long cache = acclaim_cache_pages(node->pgdat);

	return cache - min(cache, READ_ONCE(node->used_cache));
}

static unsigned long quick_pages(struct acclaim_node *node)
{
	return open_cache(node) + acclaim_spare(node->pgdat, MAX_NR_ZONES - 1, WMARK_HIGH);
}

/* A background that has been squeezed already has nothing to give. */
static bool has_reserve(struct acclaim_node *node)
{
	long size = reserve_size(node);

	return static_branch_unlikely(&acclaim_predicting) && READ_ONCE(acclaim_shielding) &&
	       READ_ONCE(node->state) <= ACCLAIM_SHIELD_ON && !READ_ONCE(node->yielding) &&
	       READ_ONCE(node->background_heap) > size && get_nr_swap_pages() > size &&
	       !READ_ONCE(laptop_mode);
}

/* The cache that is to go before swapping resumes. In tight memory, it is in use. */
unsigned long acclaim_reserve_cache(struct acclaim_node *node)
{
	unsigned long cache;

	if (!has_reserve(node) || acclaim_is_tight(node))
		return 0;

	cache = open_cache(node);
	return cache > reserve_size(node) / MARGIN_SHARE ? cache : 0;
}

bool acclaim_reserve_is_low(struct acclaim_node *node)
{
	unsigned long size = reserve_size(node);

	return has_reserve(node) && quick_pages(node) < size - size / MARGIN_SHARE;
}

static void count_refaults(struct acclaim_reserve *reserve, unsigned long refaults)
{
	unsigned long back = min(refaults - reserve->refaults, reserve->out);

	reserve->refaults = refaults;
	reserve->out -= back;
	reserve->debt += back;

	if (refaults - reserve->quiet_refaults > QUIET_PAGES)
		reserve->quiet = false;
	else if (jiffies - reserve->quiet_time >= QUIET_TIME)
		reserve->quiet = true;
	else
		return;
	reserve->quiet_refaults = refaults;
	reserve->quiet_time = jiffies;
}

static void pay_off(struct acclaim_reserve *reserve, unsigned long size)
{
	unsigned long passed = min(jiffies - reserve->pay_time, (1 + LONGEST_REST) * PAYOFF_TIME);

	/* Shorter times would be rounded away. */
	if (passed < HZ)
		return;
	reserve->debt -= min(reserve->debt, size * passed / PAYOFF_TIME);
	reserve->pay_time = jiffies;
}

/* What the assistant, which is the caller, is to do next. */
enum acclaim_fill acclaim_reserve_plan(struct acclaim_node *node)
{
	unsigned int generation = READ_ONCE(acclaim_generation);
	struct acclaim_reserve *reserve = &node->reserve;
	unsigned long size = reserve_size(node);

	if (reserve->generation != generation)
		*reserve = (struct acclaim_reserve){ .generation = generation };
	reserve->runtime = task_sched_runtime(current);
	/* In this order, as the refaults may be as old as the last payment. */
	count_refaults(reserve, node_page_state(node->pgdat, WORKINGSET_REFAULT_ANON));
	pay_off(reserve, size);

	if (!has_reserve(node) || reserve->debt >= size || quick_pages(node) >= size)
		return ACCLAIM_FILL_STOP;
	return reserve->quiet ? ACCLAIM_FILL_GO : ACCLAIM_FILL_WAIT;
}

static unsigned long compressed_pages(void)
{
#if IS_ENABLED(CONFIG_ZSMALLOC)
	return global_zone_page_state(NR_ZSPAGES);
#else
	return 0;
#endif
}

/* Have the last @sample pages that anybody swapped out taken about as much room again? */
static bool saves_little(struct acclaim_reserve *reserve, unsigned long sample)
{
	unsigned long written = global_node_page_state(NR_VMSCAN_WRITE);
	unsigned long compressed = compressed_pages();
	long taken = compressed - reserve->compressed;
	long pages = written - reserve->written;
	bool known = reserve->written && jiffies - reserve->sample_time < SAMPLE_LIFE;

	if (known && pages < sample)
		return false;
	reserve->written = written;
	reserve->compressed = compressed;
	reserve->sample_time = jiffies;
	return known && taken > pages - pages / SAVED_SHARE;
}

/*
 * A pass of the assistant's has freed @freed pages. It rests where they are not to
 * be had, or it @waits for a device. Where they do not compress, it rests for long.
 */
void acclaim_reserve_add(struct acclaim_node *node, struct acclaim_scan *scan,
			 unsigned long freed, bool waits)
{
	struct acclaim_reserve *reserve = &node->reserve;
	u64 spent = task_sched_runtime(current) - reserve->runtime;
	unsigned long size = reserve_size(node);

	/* Unless kswapd runs, the CPU's list can hide more than a reserve of free pages. */
	scoped_guard(migrate)
		drain_local_pages(NULL);

	reserve->out = min(reserve->out + freed, size);
	if (freed < VAIN_PAGES)
		reserve->vain_ns += spent;
	else
		reserve->vain_ns -= min(reserve->vain_ns, spent);

	if (saves_little(reserve, size / MARGIN_SHARE)) {
		reserve->debt = (1 + LONGEST_REST) * size;
	} else if (waits || scan->strained || reserve->vain_ns > VAIN_NS) {
		reserve->vain_ns = 0;
		reserve->debt = 2 * size;
	}
}

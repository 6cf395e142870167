// SPDX-License-Identifier: GPL-2.0
/*
 * Expecting a launch. A change of classes is the only notice that an app is about
 * to come up, and gives kswapd the time that the app takes to start. So the policy
 * is told how much the foreground grew after earlier changes, less what it has
 * allocated since this one.
 *
 * Each change that brings less halves the excess. All that is expected in vain is
 * thus at most twice what launches really took. Changes with no growth in between
 * count as one, so that a steady flow of them cannot keep the expectation up.
 *
 * The caller holds node->predict_lock, which guards struct acclaim_launch.
 */
#include <linux/sizes.h>

#include "acclaim.h"

#define LAUNCH_TIME	HZ
/* More would seldom be freed before the launch is under way. */
#define LAUNCH_PAGES	((long)(SZ_256M / PAGE_SIZE))

/*
 * Rises with what anybody keeps, and not with what is given back at once. The
 * count of free pages would not do, as it leaves out the CPUs' own lists.
 */
static unsigned long pages_kept(struct acclaim_node *node)
{
	unsigned long pages = atomic_long_read(&node->all_freed);
	enum lru_list lru;

	for_each_lru(lru)
		pages += node_page_state(node->pgdat, NR_LRU_BASE + lru);
	return pages;
}

static void learn(struct acclaim_launch *launch)
{
	long size = max(launch->grown, (launch->size + launch->grown) / 2);

	launch->size = size < ACCLAIM_GROWTH_PAGES ? 0 : size;
	launch->watching = false;
}

/* For a new policy. Attaching it counts as a change of classes, but announces nothing. */
void acclaim_launch_reset(struct acclaim_node *node)
{
	node->launch = (struct acclaim_launch){ .changes = atomic_read(&acclaim_class_changes) };
}

/* The pages that the foreground is still expected to allocate on @node. */
unsigned long acclaim_launch_pending(struct acclaim_node *node)
{
	unsigned int changes = atomic_read(&acclaim_class_changes);
	long taken = atomic_long_read(&node->growth.taken);
	struct acclaim_launch *launch = &node->launch;
	bool changed = changes != launch->changes;

	launch->changes = changes;
	if (launch->watching) {
		long kept = pages_kept(node) - launch->kept;

		launch->grown = max(launch->grown, min3(taken, kept, LAUNCH_PAGES));
		if (jiffies - launch->since > LAUNCH_TIME ||
		    (changed && launch->grown >= ACCLAIM_GROWTH_PAGES))
			learn(launch);
	}

	if (changed && !launch->watching) {
		launch->watching = true;
		launch->since = jiffies;
		launch->kept = pages_kept(node);
		launch->freed = atomic_long_read(&node->all_freed);
		launch->grown = 0;
		atomic_long_set(&node->growth.taken, 0);
		taken = 0;
	}

	/* The others pay for a guess only once, and not at the shield's limits. */
	if (!launch->watching || acclaim_node_state(node) > ACCLAIM_SHIELD_ON ||
	    atomic_long_read(&node->all_freed) - launch->freed > launch->size)
		return 0;
	return launch->size - min(launch->size, taken);
}

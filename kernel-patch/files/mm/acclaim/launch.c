// SPDX-License-Identifier: GPL-2.0
/*
 * Expecting a launch. User space announces that an owner has joined the foreground,
 * which gives kswapd the time that an app takes to start. The policy is told how
 * much the foreground grew after earlier announcements, less what it has allocated
 * since this one. Each that brings less halves the excess, so all that is expected
 * in vain is at most twice what the foreground really took.
 *
 * node->predict_lock guards struct acclaim_launch, but for what kswapd shares.
 */
#include <linux/sizes.h>

#include "acclaim.h"

#define LAUNCH_TIME	HZ
/* One launch may be announced several times, as for a UID and its cgroups. */
#define REPEAT_TIME	(HZ / 4)
/* More would seldom be freed before the launch is under way. */
#define LAUNCH_PAGES	((long)(SZ_256M / PAGE_SIZE))

static unsigned long announced;

/* From any context. Each node takes note at its next prediction. */
void acclaim_announce_launch(void)
{
	WRITE_ONCE(announced, jiffies);
}

void acclaim_launch_reset(struct acclaim_node *node)
{
	struct acclaim_launch *launch = &node->launch;

	launch->watching = false;
	launch->since = READ_ONCE(announced);
	launch->size = 0;
}

/*
 * Rises with what the foreground keeps, and not with what it gives back at once.
 * It errs low, as the others are taken to keep all that they allocate. The count
 * of free pages would not do: it leaves out the CPUs' own lists.
 */
static unsigned long pages_kept(struct acclaim_node *node)
{
	unsigned long pages = atomic_long_read(&node->all_freed);
	enum lru_list lru;

	for_each_lru(lru)
		pages += node_page_state(node->pgdat, NR_LRU_BASE + lru);
	return pages - atomic_long_read(&node->growth.others);
}

static void start_watching(struct acclaim_node *node, unsigned long since)
{
	struct acclaim_launch *launch = &node->launch;

	launch->watching = true;
	launch->since = since;
	launch->taken = atomic_long_read(&node->growth.taken);
	launch->kept = pages_kept(node);
	launch->freed = atomic_long_read(&node->all_freed);
	launch->grown = 0;
	WRITE_ONCE(launch->given_up, false);
}

static void learn(struct acclaim_launch *launch)
{
	long size = max(launch->grown, (launch->size + launch->grown) / 2);

	launch->size = size < ACCLAIM_GROWTH_PAGES ? 0 : size;
	launch->watching = false;
}

static bool has_cache_to_spare(struct acclaim_node *node)
{
	return READ_ONCE(node->spare_cache) && !READ_ONCE(node->yielding);
}

/*
 * A guess is paid for only once, and only while the background has cache to spare.
 * After a calm that is not known, until kswapd's run begins with a census.
 */
static bool can_afford(struct acclaim_node *node)
{
	struct acclaim_launch *launch = &node->launch;

	if (READ_ONCE(launch->given_up) ||
	    atomic_long_read(&node->all_freed) - launch->freed > launch->size)
		return false;
	return jiffies - READ_ONCE(node->census_time) > LAUNCH_TIME || has_cache_to_spare(node);
}

/*
 * A reclaimer is between two batches, and holds no lock. On a calm node the next
 * prediction is far off, and kswapd would swap for the guess until then. If another
 * prediction is under way, and this one is lost, the next batch asks again.
 */
void acclaim_launch_review(struct acclaim_node *node)
{
	if (READ_ONCE(node->launch.pending) && acclaim_frees_for_launch(node) &&
	    !has_cache_to_spare(node))
		acclaim_try_to_predict(node);
}

/* The pages that the foreground is still expected to allocate on @node. */
unsigned long acclaim_launch_pending(struct acclaim_node *node)
{
	struct acclaim_launch *launch = &node->launch;
	long taken = atomic_long_read(&node->growth.taken) - launch->taken;
	unsigned long latest = READ_ONCE(announced);
	bool is_new = latest - launch->since > REPEAT_TIME;

	if (launch->watching) {
		long kept = pages_kept(node) - launch->kept;

		launch->grown = max(launch->grown, min3(taken, kept, LAUNCH_PAGES));
		if (is_new || jiffies - launch->since > LAUNCH_TIME)
			learn(launch);
	}
	if (is_new && jiffies - latest <= LAUNCH_TIME) {
		start_watching(node, latest);
		taken = 0;
	}

	return launch->watching && can_afford(node) ? max(launch->size - taken, 0L) : 0;
}

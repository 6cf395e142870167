// SPDX-License-Identifier: GPL-2.0
/*
 * Is the foreground growing? That it wakes kswapd does not show this: every app
 * allocates a little, and on a full node any allocation may be the one to do so.
 *
 * Only allocations are seen, in the allocator's batches (batch.c), so an app
 * that frees as fast as it allocates passes as growing. It is told apart by
 * whether it also outpaces everybody else, as an app that is launching does.
 * There is no lock: a race may lose another CPU's batch.
 */
#include <linux/sizes.h>

#include "acclaim.h"

#define GROWTH_TIME	(HZ / 2)
/* Either side has at most this much to make up to take the lead. */
#define MAX_LEAD	((long)(SZ_16M / PAGE_SIZE))
/* A stream explains the growth while it takes a step within so many pages. */
#define STREAM_PAGES	(3 * ACCLAIM_STREAM_STEP)

/* The current task has closed a batch of @pages, some of which may be others'. */
void acclaim_growth_add(struct acclaim_growth *growth, long pages)
{
	bool foreground = acclaim_class(acclaim_current_owner()) == ACCLAIM_FOREGROUND;
	long old = READ_ONCE(growth->lead);
	long streaming = READ_ONCE(growth->streaming);
	long lead = clamp(foreground ? old + pages : old - pages, -MAX_LEAD, MAX_LEAD);

	if (lead != old)
		WRITE_ONCE(growth->lead, lead);
	atomic_long_add(pages, foreground && streaming <= 0 ? &growth->taken : &growth->others);
	if (!foreground)
		return;

	if (streaming > 0)
		WRITE_ONCE(growth->streaming, streaming - pages);
	if (jiffies - READ_ONCE(growth->since) > GROWTH_TIME) {
		WRITE_ONCE(growth->since, jiffies);
		atomic_long_set(&growth->pages, 0);
	}
	if (atomic_long_add_return(pages, &growth->pages) >= ACCLAIM_GROWTH_PAGES)
		acclaim_touch_time(&growth->time);
}

/* A stream of the foreground's has taken a step. */
void acclaim_growth_step(struct acclaim_growth *growth)
{
	WRITE_ONCE(growth->streaming, STREAM_PAGES);
}

bool acclaim_is_streaming(struct acclaim_growth *growth)
{
	return READ_ONCE(growth->streaming) > 0;
}

bool acclaim_is_growing(struct acclaim_growth *growth)
{
	return jiffies - READ_ONCE(growth->time) <= GROWTH_TIME;
}

bool acclaim_outpaces_others(struct acclaim_growth *growth)
{
	return READ_ONCE(growth->lead) > 0;
}

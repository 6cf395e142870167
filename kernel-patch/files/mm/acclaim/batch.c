// SPDX-License-Identifier: GPL-2.0
/*
 * Allocations, as the shield (growth.c) and the prediction (predict.c) see them.
 *
 * Each CPU adds its own up, with no lock, and hands them on in batches. A mixed
 * batch counts as its last allocation does. Bulk allocations are not counted,
 * nor are reclaim's own: swapping to zram would predict more swapping.
 */
#include "acclaim.h"

DEFINE_PER_CPU(struct acclaim_batch, acclaim_batch);

void __acclaim_flush_batch(struct zone *zone, unsigned int order, gfp_t gfp,
			   enum zone_type highest_zoneidx)
{
	u64 batch = this_cpu_xchg(acclaim_batch.pending, 0);

	this_cpu_write(acclaim_batch.time, jiffies);
	if (current->flags & PF_MEMALLOC)
		return;

	/* Huge faults may not reclaim, but are movable. What classify() allocates is neither. */
	if (READ_ONCE(acclaim_shielding) && in_task() &&
	    (gfp & (__GFP_DIRECT_RECLAIM | __GFP_MOVABLE)))
		acclaim_growth_add(&acclaim_nodes[zone_to_nid(zone)]->growth, lower_32_bits(batch));

	if (static_branch_unlikely(&acclaim_predicting))
		acclaim_predict_add(zone, batch, order, gfp, highest_zoneidx);
}

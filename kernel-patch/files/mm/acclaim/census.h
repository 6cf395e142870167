/* SPDX-License-Identifier: GPL-2.0 */
/* Which apps there are on a node or below a cgroup. */
#ifndef _MM_ACCLAIM_CENSUS_H
#define _MM_ACCLAIM_CENSUS_H

#include <linux/types.h>
#include <linux/acclaim_policy.h>
#include <linux/memcontrol.h>

#include "use.h"

#define ACCLAIM_SAMPLES		2048

/* So much of what reclaim could free is never shielded. */
#define ACCLAIM_FLOOR_SHARE	16

/* The first, one for each class, stand for all apps that have no place of their own. */
#define ACCLAIM_CENSUS_APPS	32

struct acclaim_counted_app {
	u64 owner;
	u64 policy_state;
	/* Samples of each &enum acclaim_use, and those of them that are shielded. */
	u16 samples[ACCLAIM_NR_USES];
	u16 shielded[ACCLAIM_NR_USES];
	/* Those that are cache in use, and those that are anonymous and reused. */
	u16 file;
	u16 heap;
	/* Those of the latter that swap has no place for, and that take no room. */
	u16 unplaced;
	/* Samples in use, as a moving average times 16, and by how many steps they exceed it. */
	u32 usual;
	u16 growth;
	/* Those of the last census, or U16_MAX if that was in another class. */
	u16 last;
	u8 class;
	u8 recency;
	u8 keep;
	/* The least &enum acclaim_use that this covers. */
	u8 least;
};

/* Zeroed at first, and kept from one census to the next. */
struct acclaim_census {
	/* Of the node, and of the cgroup or 0. */
	int nid;
	u64 cgroup;

	/* Pages that each sample stands for, */
	unsigned long stride;
	/* and whether it stood for as many in the last census. */
	bool comparable;
	/* Pages that are free or that reclaim could free, and those never to be shielded. */
	unsigned long pool;
	unsigned long floor;
	/* Of the pool: what is not shielded, what is dirty, and what is below each class. */
	unsigned long open;
	unsigned long dirty;
	unsigned long below[ACCLAIM_NR_CLASSES];
	/* What of that is anonymous. */
	unsigned long heap_below[ACCLAIM_NR_CLASSES];
	/* Anonymous pages that are not shielded, and that swap has no place for. */
	unsigned long unplaced;

	unsigned int nr_apps;
	struct acclaim_counted_app apps[ACCLAIM_CENSUS_APPS];
	/* An app that had no place, and deserves one. */
	u64 heir;

	/* For admission. */
	u64 policy_state[4];
};

enum acclaim_use acclaim_counted_use(struct folio *folio, u64 record, bool recency);
void acclaim_take_census(struct acclaim_census *census, struct mem_cgroup *memcg,
			 pg_data_t *pgdat);

static inline u64 acclaim_cgroup_id(struct mem_cgroup *memcg)
{
#ifdef CONFIG_MEMCG
	if (memcg)
		return cgroup_id(memcg->css.cgroup);
#endif
	return 0;
}

static inline unsigned int acclaim_in_use(const struct acclaim_counted_app *app)
{
	return app->samples[ACCLAIM_USED_ONCE] + app->samples[ACCLAIM_USED_AGAIN];
}

#endif /* _MM_ACCLAIM_CENSUS_H */

/* SPDX-License-Identifier: GPL-2.0 */
/* The layouts of the counter maps, shared by BPF and the daemon. */
#ifndef BPF_MAPS_H
#define BPF_MAPS_H

#include <linux/types.h>

#define MAX_OWNERS 12288
#define MAX_EVICTORS 4096
#define MAX_NODES 64

struct owner {
	__u32 uid;
	__u32 app;
};

/* Each anonymous counter follows its file counter. */
enum counter {
	REFAULTS_FILE,
	REFAULTS_ANON,
	EVICTIONS_FILE,
	EVICTIONS_ANON,
	KSWAPD_RUNS,
	KSWAPD_PAGES,
	DIRECT_RECLAIMS,
	DIRECT_STALL_US,
	NR_COUNTERS,
};

struct counters {
	__u64 n[NR_COUNTERS];
};

#endif

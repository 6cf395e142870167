/* SPDX-License-Identifier: GPL-2.0 */
/* Whose allocations evicted each app's pages. */
#ifndef DAEMON_STATS_EVICTORS_H
#define DAEMON_STATS_EVICTORS_H

#include <stdint.h>

/* Fills in each row's evictors from the kernel's map. */
void evictors_update(void);

/* An app number is free for reuse; the next tick forgets its pairs. */
void evictors_release_app(uint32_t app);
void evictors_tick(void);

#endif

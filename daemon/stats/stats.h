/* SPDX-License-Identifier: GPL-2.0 */
/* The statistics as a whole, and the requests "stat" and "status". */
#ifndef DAEMON_STATS_STATS_H
#define DAEMON_STATS_STATS_H

#include <jansson.h>

void stats_init(void);

/* Every TICK_MS. */
void stats_tick(void);

/* The result of a status request. */
json_t *stats_status(void);

#endif

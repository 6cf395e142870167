/* SPDX-License-Identifier: GPL-2.0 */
/* The policy's predictions, over all nodes, against what was allocated. */
#ifndef DAEMON_STATS_FORECAST_H
#define DAEMON_STATS_FORECAST_H

#include <jansson.h>

void forecast_tick(void);

/* A sample's "prediction". */
json_t *forecast_json(void);

#endif

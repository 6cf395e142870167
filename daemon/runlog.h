/* SPDX-License-Identifier: GPL-2.0 */
/* A line for each reclaim run, to "log" requests and to the system log. */
#ifndef DAEMON_RUNLOG_H
#define DAEMON_RUNLOG_H

#include <stdbool.h>

#include <event2/event.h>
#include <jansson.h>

#include "common/error.h"

int runlog_init(struct event_base *base, struct error *err);
void runlog_configure(bool to_syslog, unsigned int lines_per_s);
void runlog_tick(void);
void runlog_exit(void);

/* {"log": N, "syslog": N}: the runs that each has missed. */
json_t *runlog_lost(void);

#endif

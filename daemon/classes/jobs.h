/* SPDX-License-Identifier: GPL-2.0 */
/* The jobs of "acclaim run". */
#ifndef DAEMON_CLASSES_JOBS_H
#define DAEMON_CLASSES_JOBS_H

#include "daemon/classes/classes.h"
#include "daemon/request.h"

/* Needs tracker_open() first. Finds the jobs that an earlier daemon started. */
void jobs_start(struct event_base *base);
void jobs_stop(void);

/* Makes the peer, and all that it will start, a job. Returns its name. */
const char *jobs_add(const struct peer *peer, enum acclaim_class class,
		     const char *command, struct error *err);

/* False unless @app is a job that runs or has just ended. */
bool jobs_describe(uint32_t app, struct class_info *info);

/* Visits the jobs that run at this moment. */
void jobs_for_each(void (*visit)(const struct class_info *info, void *arg),
		   void *arg);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* Runs the sources that the configuration switches on. */
#ifndef DAEMON_SOURCES_SOURCES_H
#define DAEMON_SOURCES_SOURCES_H

#include <jansson.h>

#include "daemon/classes/list.h"
#include "daemon/config/config.h"
#include "daemon/request.h"

struct event_base;

void sources_init(struct event_base *base);
void sources_exit(void);

/* A source that cannot start is reported, and tried again the next time. */
void sources_configure(const struct config *config);

bool sources_running(enum origin source);

/* The "sources" of the status reply. */
json_t *sources_status(void);

/* The focus request. */
extern const struct handler focus_handlers[];

#endif

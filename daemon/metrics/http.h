/* SPDX-License-Identifier: GPL-2.0 */
/* The server of /metrics. */
#ifndef DAEMON_METRICS_HTTP_H
#define DAEMON_METRICS_HTTP_H

#include <event2/event.h>

#include "common/error.h"

struct listen_address {
	/* Empty for all of this machine's addresses. */
	char host[256];
	char port[6];
};

/* Takes ADDR:PORT, [ADDR]:PORT or :PORT. */
int listen_address_parse(const char *text, struct listen_address *address,
			 struct error *err);

/* Moves to @address, or with NULL closes the port. A failure closes it too. */
int metrics_listen(struct event_base *base, const char *address,
		   struct error *err);

#endif

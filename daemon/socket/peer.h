/* SPDX-License-Identifier: GPL-2.0 */
/* Who is at the other end of a connection, and how much they may ask. */
#ifndef DAEMON_SOCKET_PEER_H
#define DAEMON_SOCKET_PEER_H

#include <stdint.h>

#include "daemon/request.h"

int peer_identify(int fd, struct peer *peer, struct error *err);

/* Counts one request against the rate limit of the peer's UID. */
int peer_charge(const struct peer *peer, struct error *err);

/* Counts the daemon's CPU time against it too, since requests differ in cost. */
void peer_charge_work(const struct peer *peer, uint64_t cpu_us);

#endif

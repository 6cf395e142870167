/* SPDX-License-Identifier: GPL-2.0 */
/* Connections to the control socket. */
#ifndef DAEMON_SOCKET_CLIENT_H
#define DAEMON_SOCKET_CLIENT_H

#include <stdbool.h>
#include <stdint.h>

#include <event2/event.h>

#include "daemon/request.h"

/* Serves @fd, or refuses and closes it. */
void client_accept(struct event_base *base, int fd);

void client_close_all(void);

/* A result's last member, an array that is made only as fast as it is read. */
struct array_source {
	const char *key;
	/* A new reference, or NULL after the last. */
	json_t *(*next)(void *arg);
	/* Always called, also if the client has gone. */
	void (*end)(void *arg);
	void *arg;
};

/* For a handler that is about to succeed with a result that is not empty. */
void client_stream_array(struct client *client,
			 const struct array_source *source);

/* For a handler that is about to succeed: @client gets every broadcast. */
void client_follow(struct client *client);

bool client_any_following(void);

/*
 * Sends @event to each follower that keeps up, and returns how many did not.
 * Its "dropped" is set to @missed plus what that follower itself has missed.
 */
unsigned int client_broadcast(json_t *event, uint64_t missed);

#endif

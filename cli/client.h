/* SPDX-License-Identifier: GPL-2.0 */
/* The client's end of the control socket; see docs/protocol.md. */
#ifndef CLI_CLIENT_H
#define CLI_CLIENT_H

#include <jansson.h>
#include <stdio.h>

#include "common/error.h"

/**
 * struct client - one connection
 * @replies: What the daemon writes.
 * @timeout_s: How long to wait for the daemon, or 0 for ever.
 * @os_error: The errno of a failure to reach the daemon; 0 if it refused.
 * @err: What the last call that failed has to say.
 * @refusal: The reply that @err's detail points into.
 */
struct client {
	FILE *replies;
	int timeout_s;
	int os_error;
	struct error err;
	json_t *refusal;
};

/* NULL leaves the choice to ACCLAIM_SOCKET, and then to the default. */
void client_set_socket(const char *path);
const char *client_socket(void);

/*
 * Sends one request on a connection of its own and returns the result, or
 * NULL after printing why not. Consumes @arguments, an object or NULL.
 */
json_t *client_request(const char *name, json_t *arguments);

/*
 * The steps of client_request(). They print nothing, and fail with -1 or
 * NULL. Call client_close() whether or not client_open() succeeded.
 */
int client_open(struct client *client);
json_t *client_call(struct client *client, const char *name, json_t *arguments);
void client_close(struct client *client);

/* The halves of client_call(), for a caller that polls in between. */
int client_send(struct client *client, const char *name, json_t *arguments);
json_t *client_result(struct client *client);

/* Waits, without a time limit, for the next object of a stream. */
json_t *client_next(struct client *client);

/* Prints the last failure and returns EXIT_FAILURE. */
int client_report(const struct client *client);

#endif

// SPDX-License-Identifier: GPL-2.0
/*
 * A client's next request is read only when its last reply has left, and a long
 * reply is made a piece at a time. So each client holds little memory, and gets
 * one short turn in each round of the event loop, whatever it does.
 */
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
#include <sys/socket.h>
#include <unistd.h>

#include <event2/buffer.h>
#include <event2/bufferevent.h>

#include "common/protocol.h"
#include "daemon/socket/client.h"
#include "daemon/socket/peer.h"
#include "daemon/util.h"

/* Each access level has its own places, so none can crowd out another. */
#define MAX_CLIENTS	    64
#define MAX_CLIENTS_PER_UID 16

#define TIMEOUT_S   60
#define PIECE_BYTES (64 << 10)
#define DUMP_FLAGS  (JSON_COMPACT | JSON_REAL_PRECISION(12))

struct client {
	struct bufferevent *bev;
	struct peer peer;
	/* How much of the input is known to hold no newline. */
	size_t searched;
	/* It will send no more; it is to be closed once its reply has left. */
	bool at_eof;
	bool closing;

	/* While an array is being sent, its source has a key. */
	struct array_source array;
	bool array_begun;

	bool following;
	uint64_t missed;

	LIST_ENTRY(client) link;
};

static LIST_HEAD(, client) clients;

static void end_array(struct client *client)
{
	if (client->array.key)
		client->array.end(client->array.arg);
	client->array.key = NULL;
}

static void client_close(struct client *client)
{
	end_array(client);
	LIST_REMOVE(client, link);
	bufferevent_free(client->bev);
	free(client);
}

static int append(const char *text, size_t len, void *out)
{
	return evbuffer_add(out, text, len);
}

static void put_text(struct client *client, const char *text)
{
	if (bufferevent_write(client->bev, text, strlen(text)))
		client->closing = true;
}

static void put_json(struct client *client, const json_t *json, size_t flags)
{
	if (json_dump_callback(json, append,
			       bufferevent_get_output(client->bev),
			       DUMP_FLAGS | flags))
		client->closing = true;
}

static size_t unsent(const struct client *client)
{
	return evbuffer_get_length(bufferevent_get_output(client->bev));
}

static void put_error(struct client *client, const struct error *err)
{
	json_t *reply = request_error_reply(err);

	put_json(client, reply, 0);
	put_text(client, "\n");
	json_decref(reply);
	client->closing |= err->code == ERR_LIMIT;
}

static void put_array_piece(struct client *client)
{
	while (unsent(client) < PIECE_BYTES) {
		json_t *element = client->array.next(client->array.arg);

		if (!element) {
			put_text(client, "]}}\n");
			end_array(client);
			return;
		}
		if (client->array_begun)
			put_text(client, ",");
		client->array_begun = true;
		put_json(client, element, 0);
		json_decref(element);
	}
}

static void put_result(struct client *client, const json_t *result)
{
	struct evbuffer *out = bufferevent_get_output(client->bev);

	evbuffer_add_printf(out, "{\"version\":%d,\"ok\":true,\"result\":",
			    PROTOCOL_VERSION);
	if (client->array.key) {
		put_text(client, "{");
		put_json(client, result, JSON_EMBED);
		evbuffer_add_printf(out, ",\"%s\":[", client->array.key);
		put_array_piece(client);
	} else if (result) {
		put_json(client, result, JSON_ENCODE_ANY);
		put_text(client, "}\n");
	} else {
		put_text(client, "{}}\n");
	}
}

static size_t max_request(const struct client *client)
{
	return client->peer.access == ACCESS_ANYONE ?
		       PROTOCOL_MAX_REQUEST :
		       PROTOCOL_MAX_ADMIN_REQUEST;
}

/* Answers the request in the first @len bytes of the input. */
static void answer(struct client *client, struct evbuffer *in, size_t len)
{
	struct request req = { .peer = client->peer, .client = client };
	const char *line;
	int ret;

	if (len > max_request(client)) {
		ret = fail(&req.err, ERR_LIMIT,
			   "a request may have at most %zu bytes",
			   max_request(client));
	} else {
		line = (char *)evbuffer_pullup(in, (ssize_t)len);
		ret = peer_charge(&req.peer, &req.err) ?:
			      request_run(&req, line ?: "", line ? len : 0);
	}
	if (ret)
		put_error(client, &req.err);
	else
		put_result(client, req.result);
	json_decref(req.result);
	evbuffer_drain(in, len + 1);
	client->searched = 0;
}

/* The length of the next request, or -1 if more of it may come. */
static ssize_t request_length(struct client *client, struct evbuffer *in)
{
	size_t have = evbuffer_get_length(in);
	struct evbuffer_ptr at;

	if (!have)
		return -1;
	evbuffer_ptr_set(in, &at, client->searched, EVBUFFER_PTR_SET);
	at = evbuffer_search_eol(in, &at, NULL, EVBUFFER_EOL_LF);
	if (at.pos >= 0)
		return at.pos;
	client->searched = have - 1;
	return client->at_eof || have > max_request(client) ? (ssize_t)have :
							      -1;
}

static void take_turn(struct client *client)
{
	struct bufferevent *bev = client->bev;
	struct evbuffer *in = bufferevent_get_input(bev);
	ssize_t len;

	if (client->following)
		return;
	if (client->closing) {
		client_close(client);
		return;
	}
	if (client->array.key) {
		put_array_piece(client);
		return;
	}

	len = request_length(client, in);
	if (len >= 0) {
		bufferevent_disable(bev, EV_READ);
		answer(client, in, len);
	} else if (client->at_eof) {
		client_close(client);
	} else {
		bufferevent_enable(bev, EV_READ);
	}
}

/* Called when there is new input, and when all output has left. */
static void on_ready(struct bufferevent *bev, void *arg)
{
	uint64_t start_us = clock_us(CLOCK_THREAD_CPUTIME_ID);
	struct client *client = arg;
	struct peer peer = client->peer;

	take_turn(client);
	peer_charge_work(&peer, clock_us(CLOCK_THREAD_CPUTIME_ID) - start_us);
}

static void on_event(struct bufferevent *bev, short what, void *arg)
{
	struct client *client = arg;

	if (what == (BEV_EVENT_READING | BEV_EVENT_EOF)) {
		client->at_eof = true;
		on_ready(bev, client);
	} else {
		client_close(client);
	}
}

/* Followers are not read, so a hang-up shows only on a write, or here. */
static void reap_followers(void)
{
	struct client *next;

	for (struct client *c = LIST_FIRST(&clients); c; c = next) {
		struct pollfd fd = { .fd = bufferevent_getfd(c->bev) };

		next = LIST_NEXT(c, link);
		if (c->following && poll(&fd, 1, 0) > 0)
			client_close(c);
	}
}

static int admit(const struct peer *peer, struct error *err)
{
	int same_access = 0, same_uid = 0;
	struct client *client;

	LIST_FOREACH(client, &clients, link) {
		same_access += client->peer.access == peer->access;
		same_uid += client->peer.uid == peer->uid;
	}
	if (peer->access != ACCESS_ROOT && same_uid >= MAX_CLIENTS_PER_UID)
		return fail(
			err, ERR_LIMIT,
			"a user may have %d connections to the daemon; close one",
			MAX_CLIENTS_PER_UID);
	if (same_access >= MAX_CLIENTS)
		return fail(
			err, ERR_LIMIT,
			"the daemon already has %d such connections; try again later",
			MAX_CLIENTS);
	return 0;
}

static int client_open(struct event_base *base, int fd, struct error *err)
{
	const struct timeval timeout = { .tv_sec = TIMEOUT_S };
	struct client *client;
	struct peer peer;

	reap_followers();
	if (peer_identify(fd, &peer, err) || admit(&peer, err))
		return -1;
	client = calloc(1, sizeof(*client));
	if (client)
		client->bev = bufferevent_socket_new(base, fd,
						     BEV_OPT_CLOSE_ON_FREE);
	if (!client || !client->bev) {
		free(client);
		return fail(err, ERR_FAILED, "the daemon is out of memory");
	}
	client->peer = peer;
	LIST_INSERT_HEAD(&clients, client, link);
	bufferevent_setcb(client->bev, on_ready, on_ready, on_event, client);
	bufferevent_set_max_single_write(client->bev, 2UL * PIECE_BYTES);
	bufferevent_set_timeouts(client->bev, &timeout, &timeout);
	bufferevent_enable(client->bev, EV_READ);
	return 0;
}

void client_accept(struct event_base *base, int fd)
{
	struct error err;
	char line[1024];
	json_t *reply;
	size_t len;

	if (!client_open(base, fd, &err))
		return;
	reply = request_error_reply(&err);
	len = json_dumpb(reply, line, sizeof(line), DUMP_FLAGS);
	if (len && len < sizeof(line)) {
		line[len] = '\n';
		send(fd, line, len + 1, MSG_NOSIGNAL);
	}
	json_decref(reply);
	close(fd);
}

void client_close_all(void)
{
	struct client *next;

	for (struct client *c = LIST_FIRST(&clients); c; c = next) {
		next = LIST_NEXT(c, link);
		client_close(c);
	}
}

void client_stream_array(struct client *client,
			 const struct array_source *source)
{
	client->array = *source;
	client->array_begun = false;
}

void client_follow(struct client *client)
{
	client->following = true;
	/* It may pause for as long as it likes, and then misses runs. */
	bufferevent_set_timeouts(client->bev, NULL, NULL);
}

bool client_any_following(void)
{
	struct client *client;

	LIST_FOREACH(client, &clients, link)
		if (client->following)
			return true;
	return false;
}

unsigned int client_broadcast(json_t *event, uint64_t missed)
{
	unsigned int behind = 0;
	struct client *client;

	LIST_FOREACH(client, &clients, link) {
		if (!client->following)
			continue;
		client->missed += missed;
		if (unsent(client) >= PIECE_BYTES) {
			client->missed++;
			behind++;
			continue;
		}
		json_object_set_new(event, "dropped",
				    json_integer((json_int_t)client->missed));
		client->missed = 0;
		put_json(client, event, 0);
		put_text(client, "\n");
	}
	return behind;
}

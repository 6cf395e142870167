// SPDX-License-Identifier: GPL-2.0
#include "cli/client.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/un.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/text.h"
#include "common/protocol.h"

/* Long enough for the verifier, or for an fsync on a thrashing machine. */
#define DEFAULT_TIMEOUT_S 30
#define MAX_TIMEOUT_S	  86400

static const char *socket_path;

void client_set_socket(const char *path)
{
	socket_path = path;
}

const char *client_socket(void)
{
	const char *path = getenv("ACCLAIM_SOCKET");

	if (socket_path)
		return socket_path;
	return path && *path ? path : PROTOCOL_SOCKET;
}

static int lost(struct client *client, int os_error)
{
	const char *path = client_socket();
	struct error *err = &client->err;

	client->os_error = os_error;
	switch (os_error) {
	case ENOENT:
	case ECONNREFUSED:
		return fail(
			err, ERR_FAILED,
			"no daemon is listening at %s; start acclaimd, or run 'acclaim check'",
			path);
	case EAGAIN:
		return fail(
			err, ERR_FAILED,
			"the daemon at %s did not answer within %d s; see its log, or raise ACCLAIM_TIMEOUT",
			path, client->timeout_s);
	case EPIPE:
	case ECONNRESET:
		return fail(
			err, ERR_FAILED,
			"the daemon at %s closed the connection; see its log",
			path);
	case EPROTO:
		return fail(err, ERR_FAILED,
			    "what answers at %s is not acclaimd", path);
	default:
		return fail(err, ERR_FAILED,
			    "cannot reach the daemon at %s: %s", path,
			    strerror(os_error));
	}
}

static int choose_timeout(struct client *client)
{
	const char *text = getenv("ACCLAIM_TIMEOUT");
	char *end;
	long seconds;

	client->timeout_s = DEFAULT_TIMEOUT_S;
	if (!text || !*text)
		return 0;
	seconds = strtol(text, &end, 10);
	if (*end || seconds < 0 || seconds > MAX_TIMEOUT_S)
		return fail(
			&client->err, ERR_INVALID,
			"ACCLAIM_TIMEOUT is '%s'; give whole seconds up to %d, or 0 for no limit",
			text, MAX_TIMEOUT_S);
	client->timeout_s = (int)seconds;
	return 0;
}

/* The limit on sending also bounds connect(). */
static int set_timeout(int fd, int seconds)
{
	struct timeval limit = { .tv_sec = seconds };

	return setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof(limit)) ||
	       setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof(limit));
}

int client_open(struct client *client)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const char *path = client_socket();
	int fd;

	*client = (struct client){};
	if (choose_timeout(client))
		return -1;
	if (!*path || strlen(path) >= sizeof(address.sun_path))
		return lost(client, *path ? ENAMETOOLONG : ENOENT);
	memcpy(address.sun_path, path, strlen(path));

	fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return lost(client, errno);
	if (!set_timeout(fd, client->timeout_s) &&
	    !connect(fd, (struct sockaddr *)&address, sizeof(address)))
		client->replies = fdopen(fd, "r");
	if (client->replies)
		return 0;
	lost(client, errno);
	close(fd);
	return -1;
}

void client_close(struct client *client)
{
	if (client->replies)
		fclose(client->replies);
	json_decref(client->refusal);
	client->replies = NULL;
	client->refusal = NULL;
	client->err.detail = NULL;
}

/* Returns 0 or an errno. */
static int send_all(int fd, const char *data, size_t size)
{
	while (size) {
		ssize_t sent = send(fd, data, size, MSG_NOSIGNAL);

		if (sent < 0 && errno == EINTR)
			continue;
		if (sent < 0)
			return errno;
		data += sent;
		size -= sent;
	}
	return 0;
}

/* Returns 0 or an errno. */
static int send_request(int fd, const char *name, json_t *arguments)
{
	json_t *request = json_pack("{s:i, s:s}", "version", PROTOCOL_VERSION,
				    "request", name);
	char *line;
	size_t length;
	int os_error;

	json_object_update_new(request, arguments);
	line = json_dumps(request, JSON_COMPACT);
	json_decref(request);
	if (!line)
		return ENOMEM;
	length = strlen(line);
	line[length] = '\n';
	os_error = send_all(fd, line, length + 1);
	free(line);
	return os_error;
}

/* Ends the input at the end of a line, so that Jansson reads no further. */
struct line_source {
	FILE *stream;
	bool complete;
	int os_error;
};

static size_t read_line_part(void *buffer, size_t size, void *data)
{
	struct line_source *source = data;
	char *bytes = buffer;
	size_t length = 0;

	while (length < size && !source->complete && !source->os_error) {
		int c = getc_unlocked(source->stream);

		if (c != EOF)
			bytes[length++] = (char)c;
		else if (feof(source->stream))
			source->os_error = ECONNRESET;
		else if (errno != EINTR)
			source->os_error = errno;
		source->complete = c == '\n';
	}
	return length;
}

static json_t *receive(struct client *client)
{
	struct line_source source = { .stream = client->replies };
	json_t *object = json_load_callback(read_line_part, &source, 0, NULL);

	if (json_is_object(object) && !source.os_error)
		return object;
	json_decref(object);
	lost(client, source.os_error ? source.os_error : EPROTO);
	return NULL;
}

static json_t *take_result(struct client *client, json_t *reply)
{
	json_t *result = json_object_get(reply, "result");
	const char *message, *detail = NULL;

	if (json_is_true(json_object_get(reply, "ok"))) {
		result = result ? json_incref(result) : json_object();
		json_decref(reply);
		return result;
	}

	json_decref(client->refusal);
	client->refusal = reply;
	if (json_unpack(reply, "{s:{s:s}}", "error", "message", &message)) {
		lost(client, EPROTO);
		return NULL;
	}
	json_unpack(reply, "{s:{s:s}}", "error", "detail", &detail);
	fail(&client->err, ERR_FAILED, "%s", message);
	client->err.detail = detail;
	client->os_error = 0;
	return NULL;
}

int client_send(struct client *client, const char *name, json_t *arguments)
{
	int os_error = send_request(fileno(client->replies), name, arguments);

	/* A daemon that hangs up on a request may have said why. */
	if (os_error && os_error != EPIPE && os_error != ECONNRESET)
		return lost(client, os_error);
	return 0;
}

json_t *client_result(struct client *client)
{
	json_t *reply = receive(client);

	return reply ? take_result(client, reply) : NULL;
}

json_t *client_call(struct client *client, const char *name, json_t *arguments)
{
	if (client_send(client, name, arguments))
		return NULL;
	return client_result(client);
}

json_t *client_next(struct client *client)
{
	if (client->timeout_s && !set_timeout(fileno(client->replies), 0))
		client->timeout_s = 0;
	return receive(client);
}

int client_report(const struct client *client)
{
	const char *rest = client->err.detail;

	cli_warn("%s", client->err.message);
	while (rest && *rest) {
		size_t length = strcspn(rest, "\n");
		char *line = strndup(rest, length);

		fputs("  ", stderr);
		text_print(stderr, line ? line : "");
		fputc('\n', stderr);
		free(line);
		rest += length + (rest[length] == '\n');
	}
	return EXIT_FAILURE;
}

json_t *client_request(const char *name, json_t *arguments)
{
	struct client client;
	json_t *result = NULL;

	if (client_open(&client))
		json_decref(arguments);
	else
		result = client_call(&client, name, arguments);
	if (!result)
		client_report(&client);
	client_close(&client);
	return result;
}

// SPDX-License-Identifier: GPL-2.0
/*
 * rude-client MANNER COUNT [PORT]
 *
 * Misuses the control socket, or with PORT the metrics port on loopback, over
 * COUNT connections. Prints "ready" once they are open, and stays until killed.
 */
#include <err.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "common/protocol.h"

#define STAT "{\"version\":1,\"request\":\"stat\"}\n"

static int port;

static int dial(void)
{
	struct sockaddr_un local = { AF_UNIX, PROTOCOL_SOCKET };
	struct sockaddr_in inet = { .sin_family = AF_INET,
				    .sin_port = htons(port),
				    .sin_addr = { htonl(INADDR_LOOPBACK) } };
	int fd = socket(port ? AF_INET : AF_UNIX, SOCK_STREAM, 0);

	if (fd < 0 ||
	    (port ? connect(fd, (struct sockaddr *)&inet, sizeof(inet)) :
		    connect(fd, (struct sockaddr *)&local, sizeof(local))))
		err(1, "cannot connect");
	return fd;
}

static int say(int fd, const char *text)
{
	return send(fd, text, strlen(text), MSG_NOSIGNAL | MSG_DONTWAIT) > 0;
}

/* Half a request. */
static void stall(int fd)
{
	say(fd, port ? "GET /metrics HTTP/1.1\r\n" : "{\"version\":1,");
}

/* As many requests as fit, and no reply is ever read. */
static void deaf(int fd)
{
	for (int i = 0; i < 10000; i++)
		if (!say(fd, port ? "GET /metrics HTTP/1.1\r\n\r\n" : STAT))
			break;
}

static void deaf_follower(int fd)
{
	say(fd, "{\"version\":1,\"request\":\"log\"}\n");
}

static void vanish(int fd)
{
	say(fd, STAT);
	close(fd);
}

static const struct {
	const char *name;
	void (*act)(int fd);
} manners[] = {
	{ "stall", stall },   { "deaf", deaf },	   { "follow", deaf_follower },
	{ "vanish", vanish }, { "flood", vanish }, { NULL, NULL },
};

int main(int argc, char **argv)
{
	int i = 0;

	while (argc > 2 && manners[i].name && strcmp(manners[i].name, argv[1]))
		i++;
	if (argc < 3 || !manners[i].name)
		errx(2,
		     "usage: rude-client stall|deaf|follow|vanish|flood COUNT [PORT]");
	port = argc > 3 ? atoi(argv[3]) : 0;

	for (int count = atoi(argv[2]); count > 0; count--)
		manners[i].act(dial());
	puts("ready");
	fflush(stdout);
	while (!strcmp(argv[1], "flood"))
		vanish(dial());
	pause();
	return 0;
}

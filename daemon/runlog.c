// SPDX-License-Identifier: GPL-2.0
#include <paths.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <syslog.h>
#include <unistd.h>

#include <bpf/libbpf.h>

#include "common/protocol.h"
#include "daemon/kernel/policy.h"
#include "daemon/kernel/probes.h"
#include "daemon/kernel/system.h"
#include "daemon/runlog.h"
#include "daemon/socket/client.h"
#include "daemon/stats/encode.h"
#include "daemon/throttle.h"
#include "daemon/util.h"

#define RUNS_PER_TURN 64

static struct ring_buffer *ring;
static struct event *ring_event;
/* How many of the runs that did not fit in the ring have been reported. */
static uint64_t ring_drops_seen;
static uint64_t log_lost;

static struct {
	bool on;
	unsigned int lines_per_s;
	struct throttle throttle;
	int fd;
	/* Since the last line, and ever. */
	uint64_t missed;
	uint64_t lost;
} system_log = { .fd = -1 };

static json_t *encode_run(const struct run_event *event)
{
	const struct acclaim_run *run = &event->run;
	uint64_t age_ms = monotonic_ms() - event->monotonic_ns / 1000000;
	struct class_info who;
	json_t *line;

	describe_owner((struct owner){ run->uid, run->app }, &who);
	line = json_pack("{si sI ss ss so sI so so sI sI sI sI sI sI}",
			 "format", RUN_FORMAT, "time_ms",
			 (json_int_t)(clock_ms(CLOCK_REALTIME) - age_ms),
			 "policy", policy_name(), "kind",
			 run_kind_name(run->kind), "node",
			 run->nid < 0 ? json_null() : json_integer(run->nid),
			 "uid", (json_int_t)run->uid, "app", json_text(who.app),
			 "name", json_text(who.name), "order", run->order,
			 "target", run->target, "active", run->nr_active,
			 "inactive", run->nr_inactive, "free", run->nr_free,
			 "wired", run->nr_wired);
	encode_run_counts(line, run);
	return line;
}

/* syslog(3) would block the daemon whenever the logger falls behind. */
static bool send_to_syslog(const struct acclaim_run *run)
{
	static const struct sockaddr_un logger = { AF_UNIX, _PATH_LOG };
	char *text = NULL;
	size_t len = 0;
	FILE *line;
	bool sent;

	if (system_log.fd < 0)
		system_log.fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	line = system_log.fd < 0 ? NULL : open_memstream(&text, &len);
	if (!line)
		return false;
	fprintf(line,
		"<%d>acclaimd[%d]: run kind=%s policy=%s uid=%u order=%llu duration_us=%llu scanned=%llu",
		LOG_DAEMON | LOG_INFO, getpid(), run_kind_name(run->kind),
		policy_name(), run->uid, run->order, run->duration_ns / 1000,
		run->scanned_active + run->scanned_inactive);
#define PRINT(count) fprintf(line, " " #count "=%llu", run->count);
	RUN_COUNTS(PRINT)
#undef PRINT
	fprintf(line,
		" active=%llu inactive=%llu free=%llu wired=%llu dropped=%llu\n",
		run->nr_active, run->nr_inactive, run->nr_free, run->nr_wired,
		(__u64)system_log.missed);
	sent = !fclose(line) &&
	       sendto(system_log.fd, text, len, MSG_DONTWAIT,
		      (const struct sockaddr *)&logger, sizeof(logger)) >= 0;
	free(text);
	return sent;
}

static void to_syslog(const struct acclaim_run *run, uint64_t missed)
{
	system_log.missed += missed;
	system_log.lost += missed;
	if (throttle_allow(&system_log.throttle, monotonic_ms(),
			   system_log.lines_per_s, system_log.lines_per_s) &&
	    send_to_syslog(run)) {
		system_log.missed = 0;
	} else {
		system_log.missed++;
		system_log.lost++;
	}
}

static int on_run(void *ctx, void *data, size_t size)
{
	uint64_t missed = probes.globals->runs_dropped - ring_drops_seen;
	const struct run_event *event = data;

	ring_drops_seen += missed;
	if (system_log.on)
		to_syslog(&event->run, missed);
	if (client_any_following()) {
		json_t *line = encode_run(event);

		log_lost += missed + client_broadcast(line, missed);
		json_decref(line);
	}
	return 0;
}

static void on_ring_ready(evutil_socket_t fd, short what, void *arg)
{
	ring_buffer__consume_n(ring, RUNS_PER_TURN);
}

/* While nobody reads, runs cost the kernel no more than their totals. */
void runlog_tick(void)
{
	probes.globals->log_runs = system_log.on || client_any_following();
}

void runlog_configure(bool to_syslog, unsigned int lines_per_s)
{
	if (lines_per_s != system_log.lines_per_s)
		system_log.throttle = (struct throttle){};
	system_log.on = to_syslog;
	system_log.lines_per_s = lines_per_s;
	runlog_tick();
}

json_t *runlog_lost(void)
{
	return json_pack("{sI sI}", "log", (json_int_t)log_lost, "syslog",
			 (json_int_t)system_log.lost);
}

static int handle_log(struct request *req)
{
	if (!probes.patched)
		return fail(&req->err, ERR_UNSUPPORTED,
			    "cannot follow reclaim runs: %s",
			    system_why_unpatched());
	client_follow(req->client);
	runlog_tick();
	return 0;
}

int runlog_init(struct event_base *base, struct error *err)
{
	static const struct handler handlers[] = {
		{ .name = "log", .run = handle_log },
		{},
	};

	request_register(handlers);
	if (!probes.patched)
		return 0;
	ring = ring_buffer__new(probes.runs_fd, on_run, NULL, NULL);
	if (ring)
		ring_event = event_new(base, probes.runs_fd,
				       EV_READ | EV_PERSIST, on_ring_ready,
				       NULL);
	if (!ring_event || event_add(ring_event, NULL))
		return fail(err, ERR_FAILED, "cannot read reclaim runs: %m");
	return 0;
}

void runlog_exit(void)
{
	if (ring_event)
		event_free(ring_event);
	ring_buffer__free(ring);
	if (system_log.fd >= 0)
		close(system_log.fd);
}

// SPDX-License-Identifier: GPL-2.0
#include <event2/event.h>

#include "common/xalloc.h"
#include "daemon/classes/classes.h"
#include "daemon/classes/model.h"
#include "daemon/log.h"
#include "daemon/sources/source.h"
#include "daemon/sources/sources.h"
#include "daemon/throttle.h"
#include "daemon/util.h"

#define LOGS_PER_S 20
#define LOG_BURST  2000

static struct slot {
	const struct source *source;
	/* Set while it runs. */
	struct event *news;
	/* Why it does not, if it should. */
	struct error problem;
} slots[] = {
	[ORIGIN_ANDROID] = { .source = &source_android },
	[ORIGIN_LOGIND] = { .source = &source_logind },
	[ORIGIN_FOCUS] = { .source = &source_focus },
};

#define NR_SOURCES ARRAY_SIZE(slots)

static struct event *grace_timer;
static unsigned int grace_ms;
/* Whether a class has changed since the last commit. */
static bool changed;

/* Any user can cause decisions, and must not be able to fill the log. */
static bool may_log(void)
{
	static struct throttle throttle;
	static unsigned long skipped;

	if (!throttle_allow(&throttle, monotonic_ms(), LOGS_PER_S, LOG_BURST)) {
		skipped++;
		return false;
	}
	if (skipped)
		log_warn("%lu decisions came too fast to be logged", skipped);
	skipped = 0;
	return true;
}

static void decided(const struct claim *claim)
{
	const struct entry *entry = &claim->entry;
	const struct entry *rule =
		entry->path ? list_find_cgroup(&model.effective, entry->path) :
			      list_find_uid(&model.effective, entry->first);
	const char *name = entry->path ? NULL : model_uid_name(entry->first);
	bool overruled = rule && rule->origin >= ORIGIN_CONFIG;

	changed = true;
	if (!may_log())
		return;
	log_info("%s%s%s%s %s %s: %s, %s%s", entry_text(entry),
		 name ? " (" : "", name ? name : "", name ? ")" : "",
		 overruled ? "would be" : "is", class_name(entry->class),
		 origin_name(entry->origin), claim->detail,
		 overruled ? "; its entry in the lists overrules that" : "");
}

static void report(const struct entry *entry, const char *detail)
{
	static bool warned;

	if (claims_set(&model.claims, entry, detail,
		       grace_ms ? monotonic_ms() + grace_ms : 0) ||
	    warned)
		return;
	warned = true;
	log_warn("the sources have classed %d apps; further ones stay unlisted",
		 CLAIMS_MAX);
}

void source_report_uid(enum origin source, uint32_t uid,
		       enum acclaim_class class, const char *detail)
{
	report(&(struct entry){ NULL, uid, uid, class, source }, detail);
}

void source_report_cgroup(enum origin source, const char *path,
			  enum acclaim_class class, const char *detail)
{
	report(&(struct entry){ (char *)path, 0, 0, class, source }, detail);
}

void source_commit(void)
{
	uint64_t now = monotonic_ms();
	uint64_t next = claims_expire(&model.claims, now);

	if (changed)
		model_update();
	changed = false;
	if (next) {
		long wait_ms = (long)(next - now);

		event_add(grace_timer,
			  &(struct timeval){ wait_ms / 1000,
					     wait_ms % 1000 * 1000 });
	}
}

/* For a source with news, or with no @arg for the end of a grace period. */
static void wake(evutil_socket_t fd, short what, void *arg)
{
	const struct slot *slot = arg;

	if (slot)
		slot->source->update();
	source_commit();
}

static void start(enum origin origin)
{
	struct slot *slot = &slots[origin];
	int fd = slot->source->start(&slot->problem);

	if (fd < 0) {
		slot->source->stop();
		log_error("source %s: %s", origin_name(origin),
			  slot->problem.message);
		return;
	}
	slot->news = xcheck(event_new(event_get_base(grace_timer), fd,
				      EV_READ | EV_PERSIST, wake, slot));
	event_add(slot->news, NULL);
	log_info("source %s is on", origin_name(origin));
}

static void stop(struct slot *slot)
{
	event_free(slot->news);
	slot->news = NULL;
	slot->source->stop();
}

void sources_configure(const struct config *config)
{
	const bool wanted[] = {
		[ORIGIN_ANDROID] = config->android,
		[ORIGIN_LOGIND] = config->logind,
		[ORIGIN_FOCUS] = config->focus,
	};

	grace_ms = config->grace_ms;
	for (enum origin origin = 0; origin < NR_SOURCES; origin++) {
		struct slot *slot = &slots[origin];

		slot->problem.message[0] = '\0';
		if (wanted[origin] && !slot->news) {
			start(origin);
		} else if (!wanted[origin] && slot->news) {
			stop(slot);
			claims_drop(&model.claims, origin);
			log_info("source %s is off", origin_name(origin));
		}
	}
	source_commit();
}

void sources_init(struct event_base *base)
{
	grace_timer = xcheck(evtimer_new(base, wake, NULL));
	model.claims.decided = decided;
	request_register(focus_handlers);
}

void sources_exit(void)
{
	for (size_t i = 0; i < NR_SOURCES; i++)
		if (slots[i].news)
			stop(&slots[i]);
	if (grace_timer)
		event_free(grace_timer);
	grace_timer = NULL;
}

bool sources_running(enum origin source)
{
	return slots[source].news;
}

json_t *sources_status(void)
{
	json_t *array = json_array();

	for (enum origin origin = 0; origin < NR_SOURCES; origin++) {
		const struct slot *slot = &slots[origin];
		const char *state = "off", *problem = NULL;
		int entries = 0;

		if (slot->news) {
			state = "on";
		} else if (*slot->problem.message) {
			state = "failed";
			problem = slot->problem.message;
		}
		for (size_t i = 0; i < model.claims.count; i++)
			entries += model.claims.claims[i].entry.origin ==
				   origin;
		json_array_append_new(array,
				      json_pack("{ss ss si so}", "name",
						origin_name(origin), "state",
						state, "entries", entries,
						"problem", json_text(problem)));
	}
	return array;
}

// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/xalloc.h"
#include "daemon/cgroupfs.h"
#include "daemon/history/events.h"
#include "daemon/history/step.h"
#include "daemon/history/watch.h"
#include "daemon/kernel/policy.h"
#include "daemon/kernel/probes.h"
#include "daemon/kernel/system.h"
#include "daemon/request.h"
#include "daemon/stats/encode.h"
#include "daemon/stats/forecast.h"
#include "daemon/stats/held.h"
#include "daemon/stats/protection.h"
#include "daemon/util.h"

/* From so much on, over all apps, a step is not calm. */
#define BUSY_WAIT_US   10000
#define BUSY_REFAULTS  ((1U << 20) / getpagesize())
#define BUSY_EVICTIONS ((16U << 20) / getpagesize())

/* Two clocks that differ by more have been through a suspend, or been set. */
#define CLOCK_SLACK_MS 2000

static struct {
	int64_t began_unix_ms, began_ms;
	struct counters total;
	uint64_t gave_way_ticks;
	/* A record with the parts of the rows that have gone since. */
	json_t *departed;
} step;

static uint64_t grown(const struct counters *now, const struct counters *then,
		      enum field field)
{
	return counters_field(now, field) - counters_field(then, field);
}

static double row_grown(const struct row *row, enum field field)
{
	return (double)grown(&row->tally.counters, &row->step.counters, field);
}

static double weight_of(const struct row *row, bool with_sizes)
{
	double moved = row_grown(row, FIELD_REFAULTS) +
		       row_grown(row, FIELD_EVICTIONS) +
		       row_grown(row, FIELD_KSWAPD_PAGES) +
		       (double)(row->own.caused - row->step.own.caused);

	return record_weight(row_grown(row, FIELD_WAIT_US), moved,
			     with_sizes ? (double)row->held[HELD_ALL] : 0,
			     row_own_class(row) == ACCLAIM_FOREGROUND);
}

static json_t *without_nulls(json_t *object)
{
	const char *key;
	json_t *value;
	void *next;

	json_object_foreach_safe(object, next, key, value)
		if (json_is_null(value))
			json_object_del(object, key);
	return object;
}

static void add_sizes(json_t *part, const uint64_t held[NR_HOLDINGS])
{
	for (int i = 0; i < NR_HOLDINGS; i++)
		record_add(part, "peak", holding_names[i], (double)held[i]);
}

static void add_limit(json_t *part, const struct row *row)
{
	const char *path = classes_cgroup_of(row->limited_app);
	struct memory_limit limit;
	char *cgroup;

	if (!path || !cgroupfs_memory_limit(path, &limit))
		return;
	cgroup = xcheck(strndup(path, limit.length));
	json_object_set_new(part, "limit",
			    json_pack("{so ss sI}", "cgroup", json_text(cgroup),
				      "file", limit.file, "bytes",
				      (json_int_t)limit.bytes));
	free(cgroup);
}

static void add_blame(json_t *part, const struct row *row)
{
	for (const struct culprit *c = row->culprits; c; c = c->next) {
		json_t *key = c->pages > c->recorded ? json_text(c->key) : NULL;

		if (!key)
			continue;
		record_add(part, "by", json_string_value(key),
			   (double)(c->pages - c->recorded));
		record_add(part, "within", json_string_value(key),
			   c->within && strcmp(c->key, row->key));
		json_decref(key);
	}
}

static void add_protection(json_t *part, json_t *is, const struct row *row)
{
	protection_describe(is, row);
	record_add(part, "sum", SUM_PROTECTED_MS,
		   row->step.protected_ticks * TICK_MS);
	for (int i = 0; i < NR_REASONS; i++)
		record_add(part, "unprotected",
			   protection_reasons[i].name ?: "",
			   row->step.unprotected_ticks[i] * TICK_MS);
}

static void add_row(json_t *record, const struct row *row, bool with_sizes)
{
	json_t *is = encode_identity(row), *part = json_object();
	const char *key = json_string_value(json_object_get(is, "app"));

	for (int i = 0; i < NR_FIELDS; i++)
		if (!(field_counters[i] & probes.missing_by_app))
			record_add(part, "sum", field_names[i],
				   row_grown(row, i));
	if (!(probes.missing & WAIT_BITS))
		record_add(part, "sum", OWN_WAIT,
			   (double)(row->own.wait_us - row->step.own.wait_us));
	record_add(part, "sum", SUM_CAUSED,
		   (double)(row->own.caused - row->step.own.caused));
	if (with_sizes)
		add_sizes(part, row->held);
	if (row_grown(row, FIELD_LIMIT_PAGES))
		add_limit(part, row);
	add_blame(part, row);
	add_protection(part, is, row);
	if (json_equal(json_object_get(is, "name"), json_object_get(is, "app")))
		json_object_del(is, "name");
	json_object_set_new(part, "is", without_nulls(is));
	if (key)
		record_merge_part(record_object(record_object(record, "apps"),
						key),
				  part);
	json_object_del(is, "app");
	json_decref(part);
}

/* Rows can be many, so the heaviest are picked before any becomes JSON. */
static void add_rows(json_t *record, bool with_sizes)
{
	struct pick {
		const struct row *row;
		double weight;
	} picks[RECORD_APPS] = {};

	for_each_row(row) {
		struct pick pick = { row, weight_of(row, with_sizes) };
		int at = RECORD_APPS;

		for (; at && picks[at - 1].weight < pick.weight; at--)
			if (at < RECORD_APPS)
				picks[at] = picks[at - 1];
		if (at < RECORD_APPS)
			picks[at] = pick;
	}
	for (int i = 0; i < RECORD_APPS && picks[i].row; i++)
		add_row(record, picks[i].row, with_sizes);
}

/* Unlike an app's, its sum has the zeros: what it lacks was not measured. */
static void add_machine(json_t *total, bool with_sizes)
{
	json_t *sum = record_object(total, "sum");
	json_t *is = record_object(total, "is");

	for (int i = 0; i < NR_FIELDS; i++)
		if (!(field_counters[i] & probes.missing))
			json_object_set_new(
				sum, field_names[i],
				json_integer((json_int_t)grown(
					&rows_total.counters, &step.total, i)));
	record_add(total, "sum", SUM_GAVE_WAY_MS,
		   (double)(watch_gave_way_ticks() - step.gave_way_ticks) *
			   TICK_MS);
	if (with_sizes)
		add_sizes(total, held_total);
	policy_describe(is);
	json_object_set_new(is, "page_size", json_integer(getpagesize()));
	json_object_set_new(is, "memory", system_memory());
	json_object_set_new(is, "pressure", system_pressure());
	json_object_set_new(is, "prediction", forecast_json());
	without_nulls(is);
}

bool step_is_calm(void)
{
	const struct counters *now = &rows_total.counters;
	json_t *record = json_object(), *event;
	bool eventful = false;
	size_t i;

	/* On a desktop, each change of focus is an inferred class. */
	events_copy(record);
	json_array_foreach(json_object_get(record, "events"), i, event)
		eventful |= event_kind_of(event) != EVENT_INFERRED;
	json_decref(record);
	return !eventful &&
	       grown(now, &step.total, FIELD_WAIT_US) < BUSY_WAIT_US &&
	       grown(now, &step.total, FIELD_REFAULTS) < BUSY_REFAULTS &&
	       grown(now, &step.total, FIELD_EVICTIONS) < BUSY_EVICTIONS;
}

json_t *step_record(bool with_sizes)
{
	int64_t to_ms = (int64_t)clock_ms(CLOCK_REALTIME);
	int64_t from_ms = to_ms - ((int64_t)monotonic_ms() - step.began_ms);
	json_t *record, *part;
	const char *key;

	if (llabs(from_ms - step.began_unix_ms) < CLOCK_SLACK_MS &&
	    step.began_unix_ms <= to_ms)
		from_ms = step.began_unix_ms;
	if (with_sizes)
		held_update(HELD_ROUGH);
	record = record_new((double)from_ms, (double)to_ms);
	add_machine(record_object(record, "total"), with_sizes);
	json_object_foreach(json_object_get(step.departed, "apps"), key, part)
		record_merge_part(record_object(record_object(record, "apps"),
						key),
				  part);
	add_rows(record, with_sizes);
	record_trim(record, RECORD_APPS);
	events_copy(record);
	record_finish(record);
	return record;
}

void step_end(const json_t *record)
{
	step.began_unix_ms = record ? (int64_t)record_number(record, "to_ms") :
				      (int64_t)clock_ms(CLOCK_REALTIME);
	step.began_ms = (int64_t)monotonic_ms();
	step.total = rows_total.counters;
	step.gave_way_ticks = watch_gave_way_ticks();
	json_object_clear(step.departed);
	events_clear();
	for_each_row(row) {
		row->step = (struct unrecorded){
			.counters = row->tally.counters, .own = row->own
		};
		for (struct culprit *c = row->culprits; c; c = c->next)
			c->recorded = c->pages;
	}
}

static void report_finished(const struct row *row)
{
	const struct counters *totals = &row->tally.counters;
	uint64_t refaults = counters_field(totals, FIELD_REFAULTS);
	uint64_t wait_us = counters_field(totals, FIELD_WAIT_US);

	if (refaults || wait_us || row->own.caused)
		events_add(
			EVENT_FINISHED, row->key,
			"%s has finished: it lost %.3f s, had %llu refaults, and evicted %llu pages",
			row->key, (double)wait_us / 1e6,
			(unsigned long long)refaults,
			(unsigned long long)row->own.caused);
}

static void on_drop(struct row *row)
{
	if (!strncmp(row->key, "job:", strlen("job:")))
		report_finished(row);
	if (!weight_of(row, false))
		return;
	add_row(step.departed, row, false);
	record_trim(step.departed, RECORD_APPS);
}

void step_init(void)
{
	step.departed = xcheck(json_object());
	step.began_unix_ms = (int64_t)clock_ms(CLOCK_REALTIME);
	step.began_ms = (int64_t)monotonic_ms();
	rows_on_drop(on_drop);
}

void step_exit(void)
{
	rows_on_drop(NULL);
	json_decref(step.departed);
	events_clear();
}

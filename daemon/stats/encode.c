// SPDX-License-Identifier: GPL-2.0
#include <math.h>

#include "daemon/kernel/probes.h"
#include "daemon/request.h"
#include "daemon/stats/encode.h"
#include "daemon/util.h"

/* Each is the sum of its counters. The first ones are in the order of rates. */
static const struct {
	const char *name;
	unsigned int counters;
} fields[] = {
	[RATE_REFAULTS] = { "refaults", REFAULT_BITS },
	[RATE_EVICTIONS] = { "evictions", EVICTION_BITS },
	[RATE_KSWAPD_RUNS] = { "kswapd_runs", COUNTER_BIT(KSWAPD_RUNS) },
	[RATE_KSWAPD_PAGES] = { "kswapd_pages", COUNTER_BIT(KSWAPD_PAGES) },
	[RATE_DIRECT_RECLAIMS] = { "direct_reclaims",
				   COUNTER_BIT(DIRECT_RECLAIMS) },
	[RATE_DIRECT_STALL_US] = { "direct_stall_us",
				   COUNTER_BIT(DIRECT_STALL_US) },
	{ "refaults_file", COUNTER_BIT(REFAULTS_FILE) },
	{ "refaults_anon", COUNTER_BIT(REFAULTS_ANON) },
	{ "evictions_file", COUNTER_BIT(EVICTIONS_FILE) },
	{ "evictions_anon", COUNTER_BIT(EVICTIONS_ANON) },
};

static const struct {
	const char *name;
	enum counter needs;
} histograms[] = {
	[HIST_KSWAPD_SIZE] = { "kswapd_size", KSWAPD_PAGES },
	[HIST_KSWAPD_ORDER] = { "kswapd_order", KSWAPD_RUNS },
	[HIST_DIRECT_STALL] = { "direct_stall_us", DIRECT_STALL_US },
};

static void set(json_t *object, const char *key, json_t *value)
{
	json_object_set_new_nocheck(object, key, value);
}

static json_t *count(uint64_t value)
{
	return json_integer((json_int_t)value);
}

static uint64_t sum(const struct counters *counters, unsigned int which)
{
	uint64_t total = 0;

	for (int i = 0; i < NR_COUNTERS; i++)
		if (which & COUNTER_BIT(i))
			total += counters->n[i];
	return total;
}

static void add_counters(json_t *to, const struct counters *counters,
			 unsigned int missing)
{
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
		set(to, fields[i].name,
		    fields[i].counters & missing ?
			    json_null() :
			    count(sum(counters, fields[i].counters)));
}

static json_t *encode_rates(const struct history *history, unsigned int missing)
{
	static const char *const names[] = { "1s", "10s", "1m", "5m" };
	json_t *windows = json_object();

	for (int window = 0; window < NR_WINDOWS; window++) {
		json_t *object = json_object();
		double rates[NR_RATES];

		history_rates(history, &stats_timeline, window, rates);
		for (int i = 0; i < NR_RATES; i++)
			set(object, fields[i].name,
			    fields[i].counters & missing ?
				    json_null() :
				    json_real(round(rates[i] * 1000) / 1000));
		set(windows, names[window], object);
	}
	return windows;
}

static json_t *encode_histograms(const struct histograms *from,
				 unsigned int missing)
{
	json_t *object = json_object();

	for (int hist = 0; hist < NR_HISTOGRAMS; hist++) {
		json_t *counts = json_null();

		if (!(missing & COUNTER_BIT(histograms[hist].needs))) {
			counts = json_array();
			for (int i = 0; i < HIST_BUCKETS; i++)
				json_array_append_new(counts,
						      count(from->n[hist][i]));
		}
		set(object, histograms[hist].name, counts);
	}
	return object;
}

static void add_tally(json_t *to, const struct tally *tally,
		      unsigned int missing)
{
	add_counters(to, &tally->counters, missing);
	set(to, "rates", encode_rates(tally->history, missing));
	if (tally->histograms)
		set(to, "histograms",
		    encode_histograms(tally->histograms, missing));
}

static void add_evictors(json_t *to, const struct row *row,
			 unsigned int missing)
{
	uint64_t other = sum(&row->tally.counters, EVICTION_BITS);
	json_t *list;

	if (missing & EVICTION_BITS) {
		set(to, "evicted_by", json_null());
		set(to, "evicted_by_other", json_null());
		return;
	}
	list = json_array();
	for (int i = 0; i < TOP_EVICTORS && row->evictors[i].pages && other;
	     i++) {
		uint64_t pages = row->evictors[i].pages;
		struct class_info by;

		/* The pairs are read a moment later than the counters. */
		if (pages > other)
			pages = other;
		other -= pages;
		describe_owner(row->evictors[i].by, &by);
		json_array_append_new(list, json_pack("{so so so}", "app",
						      json_text(by.app), "name",
						      json_text(by.name),
						      "pages", count(pages)));
	}
	set(to, "evicted_by", list);
	set(to, "evicted_by_other", count(other));
}

json_t *encode_counters(const struct counters *counters, unsigned int missing)
{
	json_t *object = json_object();

	add_counters(object, counters, missing);
	return object;
}

json_t *encode_tally(const struct tally *tally, unsigned int missing)
{
	json_t *object = json_object();

	add_tally(object, tally, missing);
	return object;
}

json_t *encode_row(const struct row *row, unsigned int missing)
{
	json_t *object = json_object();
	struct class_info info;

	row_describe(row, &info);
	set(object, "kind", json_string(class_kind_name(info.kind)));
	set(object, "app", json_text(info.app));
	set(object, "uid",
	    info.kind == CLASS_KIND_UID ? count(info.uid) : json_null());
	set(object, "name", json_text(info.name));
	set(object, "class", json_string(class_name(info.class)));
	set(object, "why", json_text(info.why));
	add_tally(object, &row->tally, missing);
	add_evictors(object, row, missing);
	return object;
}

json_t *encode_missing(unsigned int missing)
{
	json_t *names = json_array();

	for (int i = 0; i < NR_RATES; i++)
		if (fields[i].counters & missing)
			json_array_append_new(names,
					      json_string(fields[i].name));
	return names;
}

json_t *encode_buckets(void)
{
	json_t *object = json_object();

	for (int hist = 0; hist < NR_HISTOGRAMS; hist++) {
		json_t *bounds = json_array();

		for (int i = 0; i < HIST_BUCKETS - 1; i++)
			json_array_append_new(bounds,
					      count(hist_bound(hist, i)));
		set(object, histograms[hist].name, bounds);
	}
	return object;
}

void encode_run_counts(json_t *to, const struct acclaim_run *run)
{
	set(to, "duration_us", count(run->duration_ns / 1000));
	set(to, "scanned", count(run->scanned_active + run->scanned_inactive));
#define SET(field) set(to, #field, count(run->field));
	RUN_COUNTS(SET)
#undef SET
}

const char *run_kind_name(unsigned int kind)
{
	static const char *const names[NR_RUN_KINDS] = {
		[ACCLAIM_RUN_KSWAPD] = "kswapd",
		[ACCLAIM_RUN_DIRECT] = "direct",
		[ACCLAIM_RUN_CGROUP] = "cgroup",
		[ACCLAIM_RUN_TIMER] = "timer",
	};

	return kind < NR_RUN_KINDS ? names[kind] : "unknown";
}

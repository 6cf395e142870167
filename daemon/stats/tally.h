/* SPDX-License-Identifier: GPL-2.0 */
/* All that has been counted for one app, or for many together. */
#ifndef DAEMON_STATS_TALLY_H
#define DAEMON_STATS_TALLY_H

#include "bpf/maps.h"
#include "daemon/stats/window.h"

/* Start with all zeros. The pointers stay NULL until they have something. */
struct tally {
	struct counters counters;
	struct histograms *histograms;
	struct history *history;
};

/* The time of all histories. */
extern struct timeline stats_timeline;

void tally_count(struct tally *tally, const struct counters *delta);
void tally_count_histograms(struct tally *tally,
			    const struct histograms *delta);

/* Frees the history of an app that has been idle for every window. */
void tally_trim(struct tally *tally);

void tally_free(struct tally *tally);

#endif

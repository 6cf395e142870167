/* SPDX-License-Identifier: GPL-2.0 */
/* How often and how many times a command repeats. */
#ifndef CLI_PACE_H
#define CLI_PACE_H

#include "cli/command.h"

/* Each returns 0, or EXIT_USAGE after saying why. NULL changes nothing. */
int pace_parse_interval(const struct cli_args *args, const char *text,
			long long *interval_ms);
int pace_parse_count(const struct cli_args *args, const char *text,
		     long long *count);

long long pace_now_ms(void);

/* The tick after @last_ms. Ticks do not drift, and missed ones are dropped. */
long long pace_next_tick(long long last_ms, long long interval_ms);

void pace_sleep_until(long long deadline_ms);

#endif

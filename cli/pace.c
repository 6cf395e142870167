// SPDX-License-Identifier: GPL-2.0
#include "cli/pace.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <time.h>

#define MIN_INTERVAL_S 0.1
#define MAX_INTERVAL_S 86400

int pace_parse_interval(const struct cli_args *args, const char *text,
			long long *interval_ms)
{
	double seconds;
	char *end;

	if (!text)
		return 0;
	seconds = strtod(text, &end);
	if (*end || text[strspn(text, "0123456789.")] ||
	    seconds < MIN_INTERVAL_S || seconds > MAX_INTERVAL_S)
		return cli_usage(
			args,
			"'%s' is not an interval: give seconds, from %g to %d",
			text, MIN_INTERVAL_S, MAX_INTERVAL_S);
	*interval_ms = llround(seconds * 1000);
	return 0;
}

int pace_parse_count(const struct cli_args *args, const char *text,
		     long long *count)
{
	char *end;

	if (!text)
		return 0;
	errno = 0;
	*count = strtoll(text, &end, 10);
	if (*end || errno || *count < 1)
		return cli_usage(
			args, "'%s' is not a count: give a whole number from 1",
			text);
	return 0;
}

long long pace_now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

long long pace_next_tick(long long last_ms, long long interval_ms)
{
	long long now_ms = pace_now_ms();

	return (now_ms < last_ms + interval_ms ? last_ms : now_ms) +
	       interval_ms;
}

void pace_sleep_until(long long deadline_ms)
{
	const struct timespec deadline = {
		.tv_sec = deadline_ms / 1000,
		.tv_nsec = deadline_ms % 1000 * 1000000,
	};

	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &deadline,
			       NULL) == EINTR)
		;
}

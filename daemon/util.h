/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DAEMON_UTIL_H
#define DAEMON_UTIL_H

#include <stdint.h>
#include <time.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#endif

static inline uint64_t clock_us(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return (uint64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

static inline uint64_t clock_ms(clockid_t clock)
{
	return clock_us(clock) / 1000;
}

/* The clock of bpf_ktime_get_ns(). It stands still in suspend. */
static inline uint64_t monotonic_ms(void)
{
	return clock_ms(CLOCK_MONOTONIC);
}

#endif

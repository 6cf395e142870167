/* SPDX-License-Identifier: GPL-2.0 */
/* A rate limit that allows a burst. All zeros is a rested one. */
#ifndef DAEMON_THROTTLE_H
#define DAEMON_THROTTLE_H

#include <stdbool.h>
#include <stdint.h>

struct throttle {
	/* When all that was allowed so far will have been paid for. */
	uint64_t rested_us;
};

static inline bool throttle_allow(struct throttle *throttle, uint64_t now_ms,
				  unsigned int per_s, unsigned int burst)
{
	uint64_t now_us = now_ms * 1000;
	uint64_t cost_us;

	if (!per_s)
		return false;
	cost_us = (1000000ULL + per_s - 1) / per_s;
	if (throttle->rested_us < now_us)
		throttle->rested_us = now_us;
	if (throttle->rested_us - now_us >= cost_us * burst)
		return false;
	throttle->rested_us += cost_us;
	return true;
}

#endif

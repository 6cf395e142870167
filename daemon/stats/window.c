// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "daemon/stats/window.h"

void timeline_end_tick(struct timeline *timeline, uint64_t now_ms)
{
	uint64_t *span_ms =
		&timeline->span_ms[timeline->tick / SPAN_TICKS % SPAN_SLOTS];
	uint64_t took_ms = 0;

	if (now_ms > timeline->tick_start_ms)
		took_ms = now_ms - timeline->tick_start_ms;
	if (timeline->tick % SPAN_TICKS == 0)
		*span_ms = 0;
	*span_ms += took_ms;
	timeline->tick_ms[timeline->tick % TICK_SLOTS] = took_ms;
	timeline->tick_start_ms = now_ms;
	timeline->tick++;
}

/* Clears the slots after @last, and adds to slot @now. */
static void ring_add(float (*ring)[NR_RATES], uint64_t slots, uint64_t last,
		     uint64_t now, const uint64_t counts[NR_RATES])
{
	for (uint64_t i = 0; i < now - last && i < slots; i++)
		memset(ring[(now - i) % slots], 0, sizeof(*ring));
	for (int i = 0; i < NR_RATES; i++)
		ring[now % slots][i] += (float)counts[i];
}

void history_add(struct history *history, const struct timeline *timeline,
		 const uint64_t counts[NR_RATES])
{
	ring_add(history->ticks, TICK_SLOTS, history->last_tick, timeline->tick,
		 counts);
	ring_add(history->spans, SPAN_SLOTS, history->last_tick / SPAN_TICKS,
		 timeline->tick / SPAN_TICKS, counts);
	history->last_tick = timeline->tick;
}

static void sum_slot(double sums[NR_RATES], const float slot[NR_RATES])
{
	for (int i = 0; i < NR_RATES; i++)
		sums[i] += slot[i];
}

/*
 * Walks back until the window is covered to within half a slot: by ticks, and
 * for a long window by whole spans as soon as it reaches the start of one.
 */
void history_rates(const struct history *history,
		   const struct timeline *timeline, enum window window,
		   double rates[NR_RATES])
{
	static const uint64_t window_ms[] = { 1000, 10000, 60000, 300000 };
	uint64_t want_ms = window_ms[window], covered_ms = 0;
	uint64_t span = timeline->tick / SPAN_TICKS;
	uint64_t tick = timeline->tick;
	bool by_spans = window >= WINDOW_1M;
	uint64_t left = by_spans ? tick % SPAN_TICKS : SPAN_TICKS;

	memset(rates, 0, sizeof(*rates) * NR_RATES);
	if (!history)
		return;

	for (; left && tick && covered_ms + TICK_MS / 2 < want_ms; left--) {
		tick--;
		covered_ms += timeline->tick_ms[tick % TICK_SLOTS];
		if (tick <= history->last_tick)
			sum_slot(rates, history->ticks[tick % TICK_SLOTS]);
	}
	for (left = by_spans ? SPAN_SLOTS - 1 : 0;
	     left && span && covered_ms + SPAN_TICKS * TICK_MS / 2 < want_ms;
	     left--) {
		span--;
		covered_ms += timeline->span_ms[span % SPAN_SLOTS];
		if (span <= history->last_tick / SPAN_TICKS)
			sum_slot(rates, history->spans[span % SPAN_SLOTS]);
	}

	for (int i = 0; i < NR_RATES; i++)
		rates[i] = covered_ms ? rates[i] * 1000 / (double)covered_ms :
					0;
}

bool history_expired(const struct history *history,
		     const struct timeline *timeline)
{
	return timeline->tick / SPAN_TICKS - history->last_tick / SPAN_TICKS >=
	       SPAN_SLOTS;
}

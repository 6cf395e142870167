// SPDX-License-Identifier: GPL-2.0
#include <math.h>

#include "daemon/kernel/policy.h"
#include "daemon/kernel/probes.h"
#include "daemon/stats/forecast.h"
#include "daemon/util.h"

/* The kernel forgets a forecast after this long. */
#define FORECAST_LIFE_MS 100

static struct node_forecast at_last_tick;
static uint64_t last_tick_ms;
static double predicted_per_s, actual_per_s;

static struct node_forecast sum_nodes(uint64_t now_ms)
{
	struct node_forecast sum = {};

	for (int i = 0; i < MAX_NODES; i++) {
		const struct node_forecast *node =
			&probes.globals->forecasts[i];

		sum.count += node->count;
		sum.predicted += node->predicted;
		sum.actual += node->actual;
		sum.error += node->error;
		if (node->monotonic_ns / 1000000 + FORECAST_LIFE_MS < now_ms)
			continue;
		sum.wake += node->wake;
		sum.amount += node->amount;
		if (node->order > sum.order)
			sum.order = node->order;
	}
	return sum;
}

void forecast_tick(void)
{
	uint64_t now_ms = monotonic_ms();
	struct node_forecast now = sum_nodes(now_ms);
	double seconds = (double)(now_ms - last_tick_ms) / 1000;

	if (now_ms == last_tick_ms)
		return;
	predicted_per_s = round(
		(double)(now.predicted - at_last_tick.predicted) / seconds);
	actual_per_s =
		round((double)(now.actual - at_last_tick.actual) / seconds);
	at_last_tick = now;
	last_tick_ms = now_ms;
}

json_t *forecast_json(void)
{
	struct node_forecast now = sum_nodes(monotonic_ms());

	if (!policy_predicts())
		return json_null();
	return json_pack("{sf sf sI sI sI sI sI sI sI}", "predicted",
			 predicted_per_s, "actual", actual_per_s, "wake",
			 now.wake, "amount", now.amount, "order", now.order,
			 "predicted_total", now.predicted, "actual_total",
			 now.actual, "error_total", now.error, "count",
			 now.count);
}

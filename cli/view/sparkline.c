// SPDX-License-Identifier: GPL-2.0
/* A row's refaults over time, scaled to the row's own peak. */
#include "cli/view/view.h"

/* Without the full block, which would join the row above. */
#define LEVELS 7

/* Keeps a stray refault from looking like a storm. */
#define LEAST_PEAK 100.0

static const char *const blocks[LEVELS] = {
	"\u2581", "\u2582", "\u2583", "\u2584", "\u2585", "\u2586", "\u2587",
};

static const char *const strokes[LEVELS] = {
	"_", ".", ":", "-", "=", "*", "#",
};

void sparkline_draw(struct pen *pen, enum style style, int columns,
		    const float *trend)
{
	int first = TREND_LENGTH - pen_min(columns, TREND_LENGTH);
	double peak = LEAST_PEAK;

	for (int i = first; i < TREND_LENGTH; i++)
		peak = fmax(peak, trend[i]);

	pen_pad(pen, STYLE_PLAIN, columns - TREND_LENGTH);
	for (int i = first; i < TREND_LENGTH; i++) {
		int level;

		if (isnan(trend[i])) {
			pen_pad(pen, STYLE_PLAIN, 1);
			continue;
		}
		/* Only zero gets the lowest level. */
		level = (int)ceil(trend[i] / peak * (LEVELS - 1));
		pen_repeat(pen, level ? style : STYLE_FAINT, 1, blocks[level],
			   strokes[level]);
	}
}

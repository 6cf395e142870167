/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reads saved output of "acclaim stat --json". Only an index is kept in
 * memory, so a recording may be far larger than RAM.
 */
#ifndef CLI_RECORDING_H
#define CLI_RECORDING_H

#include <stdio.h>
#include <sys/types.h>

#include "cli/sample.h"

/**
 * struct recording - an open recording, which has at least one sample
 * @offsets: Where each of its @count samples starts.
 * @skipped: Stretches of the file that are not samples.
 * @damage: The first such stretch, by line and cause.
 */
struct recording {
	const char *name;
	FILE *file;
	off_t *offsets;
	size_t count;
	size_t skipped;
	char damage[128];
};

/*
 * "-" is standard input. Warns of what was skipped. Returns 0, or EXIT_FAILURE
 * after saying why.
 */
int recording_open(struct recording *recording, const char *path);

/* Takes @file over, even if it fails. Returns 0 or -1, and prints nothing. */
int recording_load(struct recording *recording, FILE *file, struct error *err);

/* Reads a sample as the one that follows @before, which may be NULL. */
struct cli_sample *recording_read(struct recording *recording, size_t index,
				  const struct cli_sample *before,
				  struct error *err);

/* Visits every sample. Returns 0, or EXIT_FAILURE after saying why. */
int recording_walk(struct recording *recording,
		   int (*visit)(const struct cli_sample *sample, void *data),
		   void *data);

void recording_close(struct recording *recording);

#endif

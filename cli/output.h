/* SPDX-License-Identifier: GPL-2.0 */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include <jansson.h>

/*
 * Prints @json on one line and flushes it. It is ASCII, and so safe for a
 * terminal. Returns 0, or EXIT_FAILURE after saying why.
 */
int output_json(const json_t *json);

#endif

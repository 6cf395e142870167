/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reads a field by a path such as "memory.free". Recordings come from
 * anywhere, so a field of the wrong type or range counts as missing.
 */
#ifndef CLI_FIELD_H
#define CLI_FIELD_H

#include <jansson.h>
#include <math.h>

json_t *field_at(const json_t *object, const char *path);

/* From 0 to 2^63, or NAN. */
double field_as_number(const json_t *value);
double field_number(const json_t *object, const char *path);

const char *field_text(const json_t *object, const char *path,
		       const char *otherwise);

#endif

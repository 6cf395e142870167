/* SPDX-License-Identifier: GPL-2.0 */
/* Reads a list of apps in the forms that people have; see docs/classes.md. */
#ifndef COMMON_IMPORT_H
#define COMMON_IMPORT_H

#include <jansson.h>

#include "common/error.h"

#define IMPORT_MAX_BYTES (4 << 20)
/* Counting repeats. It keeps the request within the protocol's limit. */
#define IMPORT_MAX_APPS 50000

/*
 * Returns the arguments "apps", "lines" and "packages" of an edit request, or
 * NULL with "line N: cause" in @err.
 */
json_t *import_parse(const void *bytes, size_t size, struct error *err);

#endif

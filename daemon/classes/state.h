/* SPDX-License-Identifier: GPL-2.0 */
/* What commands have changed, as it is saved: STATE_DIR/lists.json. */
#ifndef DAEMON_CLASSES_STATE_H
#define DAEMON_CLASSES_STATE_H

#include <jansson.h>

#include "common/error.h"
#include "daemon/classes/list.h"
#include "daemon/classes/names.h"

#define STATE_VERSION	   1
#define STATE_MAX_ENTRIES  20000
#define STATE_MAX_PACKAGES 20000

/**
 * struct state - the saved state
 * @list: The manual entries.
 * @packages: Android packages that imports have taught us.
 * @labels: The names by which listed UIDs were given.
 */
struct state {
	struct list list;
	struct names packages;
	struct names labels;
};

void state_free(struct state *state);
bool state_equal(const struct state *a, const struct state *b);

/* A new string. */
char *state_encode(const struct state *state);

/* Leaves @state empty on failure. */
int state_decode(const void *bytes, size_t size, struct state *state,
		 struct error *err);

/* Reads an array of { "name", "uid" } objects. */
int state_decode_names(const json_t *array, struct names *names,
		       struct error *err);

/* "1000", "10000-19999" or "cgroup:PATH", valid until the next call. */
const char *entry_text(const struct entry *entry);

#endif

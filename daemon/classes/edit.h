/* SPDX-License-Identifier: GPL-2.0 */
/* From a command or a configuration to a new list, touching nothing else. */
#ifndef DAEMON_CLASSES_EDIT_H
#define DAEMON_CLASSES_EDIT_H

#include "daemon/classes/state.h"
#include "daemon/config/config.h"

/* Ranges up to this wide become single UIDs, each with its name and row. */
#define EDIT_SPELL_OUT_UIDS 256
#define CONFIG_MAX_ENTRIES  2500

enum edit_op {
	EDIT_ADD,
	EDIT_REMOVE,
	EDIT_SET,
	EDIT_CLEAR
};

/* An edit request; docs/protocol.md describes the fields. */
struct edit {
	enum edit_op op;
	enum acclaim_class class;
	const json_t *apps;
	const json_t *lines;
	const json_t *packages;
	bool force;
};

/* "background", "unlisted" or "foreground" in the "class" of a request. */
int edit_parse_class(const json_t *args, enum acclaim_class *class,
		     struct error *err);

/* @edit borrows from @args. */
int edit_parse(const json_t *args, struct edit *edit, struct error *err);

/*
 * Makes @new from @old. @others has the entries that commands cannot remove,
 * to explain why not. @new is left empty on failure.
 */
int edit_apply(const struct edit *edit, const struct state *old,
	       const struct list *others, struct state *new, struct error *err);

/* The standing lists of @config. @list is left empty on failure. */
int edit_standing(const struct config *config, const struct names *packages,
		  struct list *list, struct error *err);

#endif

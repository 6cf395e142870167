/* SPDX-License-Identifier: GPL-2.0 */
/* The configuration's keys: their names, defaults and meaning. */
#ifndef DAEMON_CONFIG_KEYS_H
#define DAEMON_CONFIG_KEYS_H

#include "daemon/config/config.h"

#define CONFIG_MAX_KEYS 32

/* A configuration being filled in, and the line that set each key. */
struct config_draft {
	struct config *config;
	unsigned int line;
	unsigned int set_on[CONFIG_MAX_KEYS];
};

struct config *config_defaults(void);

/* Both take names in lower case, and suggest one for a name that is unknown. */
int config_check_section(const char *section, struct error *err);
int config_set(struct config_draft *draft, const char *section,
	       const char *name, const char *value, struct error *err);

#endif

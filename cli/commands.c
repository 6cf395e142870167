// SPDX-License-Identifier: GPL-2.0
/* The list of commands. Each is defined in its own file under cli/cmd/. */
#include "cli/command.h"

const struct cli_command *const cli_commands[] = {
	NULL,
};

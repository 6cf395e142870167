// SPDX-License-Identifier: GPL-2.0
#include "cli/output.h"

#include "cli/command.h"

/* Enough for any rate, without the noise of a double's last digits. */
#define REAL_DIGITS 15

int output_json(const json_t *json)
{
	json_dumpf(json, stdout,
		   JSON_COMPACT | JSON_ENSURE_ASCII |
			   JSON_REAL_PRECISION(REAL_DIGITS));
	putchar('\n');
	return cli_flush();
}

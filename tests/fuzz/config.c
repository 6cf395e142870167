// SPDX-License-Identifier: GPL-2.0
/* The configuration file. */
#include <assert.h>
#include <stdint.h>

#include "daemon/config/config.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct error err;
	struct config *config = config_parse("f", data, size, &err);

	assert(config ? !!config->policy : err.message[1] == ':');
	config_free(config);
	return 0;
}

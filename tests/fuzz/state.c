// SPDX-License-Identifier: GPL-2.0
/* The saved state: whatever is accepted is saved and read back the same. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/classes/state.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct state first, second;
	struct error err;
	char *text;

	if (state_decode(data, size, &first, &err))
		return 0;
	text = state_encode(&first);
	state_decode(text, strlen(text), &second, &err);
	assert(state_equal(&first, &second));
	state_free(&first);
	state_free(&second);
	free(text);
	return 0;
}

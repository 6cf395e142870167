// SPDX-License-Identifier: GPL-2.0
/* Edit requests, a line each: no series of them may make an unreadable state. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/classes/edit.h"

static void apply(const json_t *request, struct state *state)
{
	struct state new;
	struct error err;
	struct edit edit;
	char *text;

	if (edit_parse(request, &edit, &err) ||
	    edit_apply(&edit, state, &state->list, &new, &err))
		return;
	state_free(state);
	text = state_encode(&new);
	state_decode(text, strlen(text), state, &err);
	assert(state_equal(state, &new));
	state_free(&new);
	free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct state state = { 0 };

	while (size) {
		const uint8_t *end = memchr(data, '\n', size);
		size_t length = end ? (size_t)(end - data) + 1 : size;
		json_t *request = json_loadb((const char *)data, length, 0,
					     NULL);

		apply(request, &state);
		json_decref(request);
		data += length;
		size -= length;
	}
	state_free(&state);
	return 0;
}

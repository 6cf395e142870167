// SPDX-License-Identifier: GPL-2.0
/* Any line gets a reply that can be sent, and none gets past a check of access. */
#include <stdint.h>
#include <stdlib.h>

#include "daemon/request.h"

static int succeed(struct request *req)
{
	return 0;
}

static int forbidden(struct request *req)
{
	abort();
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	static const struct handler handlers[] = {
		{ "status", ACCESS_ANYONE, NULL, succeed },
		{ "edit", ACCESS_ADMIN, "edit", forbidden },
		{},
	};

	request_register(handlers);
	return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct request req = { .peer = { .uid = 1000 } };
	json_t *reply;
	char *text;

	if (!request_run(&req, (const char *)data, size))
		return 0;
	reply = request_error_reply(&req.err);
	text = json_dumps(reply, 0);
	if (!text)
		abort();
	free(text);
	json_decref(reply);
	return 0;
}

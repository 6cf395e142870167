// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/error.h"

int fail(struct error *err, enum error_code code, const char *fmt, ...)
{
	/* A copy, so that the old message can be an argument of the new. */
	char message[sizeof(err->message)];
	va_list args;

	va_start(args, fmt);
	vsnprintf(message, sizeof(message), fmt, args);
	va_end(args);

	memcpy(err->message, message, sizeof(message));
	err->code = code;
	err->detail = NULL;
	return -1;
}

const char *error_code_name(enum error_code code)
{
	static const char *const names[] = {
		[ERR_FAILED] = "failed",
		[ERR_INVALID] = "invalid",
		[ERR_UNSUPPORTED] = "unsupported",
		[ERR_DENIED] = "denied",
		[ERR_LIMIT] = "limit",
	};

	return names[code];
}

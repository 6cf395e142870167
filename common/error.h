/* SPDX-License-Identifier: GPL-2.0 */
/* A failure on its way to a person. */
#ifndef COMMON_ERROR_H
#define COMMON_ERROR_H

/* The protocol's error codes. */
enum error_code {
	ERR_FAILED,
	ERR_INVALID,
	ERR_UNSUPPORTED,
	ERR_DENIED,
	ERR_LIMIT,
};

struct error {
	enum error_code code;
	/* One line: the cause, then the remedy. */
	char message[512];
	/* Optional further lines, in storage that outlives the error. */
	const char *detail;
};

/* Fills in @err and returns -1, for "return fail(err, ...)". */
int fail(struct error *err, enum error_code code, const char *fmt, ...)
	__attribute__((format(printf, 3, 4)));

const char *error_code_name(enum error_code code);

#endif

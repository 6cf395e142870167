// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/log.h"

static void replace_controls(unsigned char *s)
{
	for (; *s; s++) {
		if (*s < 0x20 || *s == 0x7f)
			*s = '?';
		/* Terminals also obey U+0080 to U+009F. */
		else if (s[0] == 0xc2 && s[1] >= 0x80 && s[1] < 0xa0)
			s[0] = s[1] = '?';
	}
}

void log_line(int priority, const char *fmt, ...)
{
	const char *label = "";
	char text[1024];
	va_list args;

	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);
	replace_controls((unsigned char *)text);

	if (priority == LOG_WARNING)
		label = "warning: ";
	if (getenv("JOURNAL_STREAM") && getenv("NOTIFY_SOCKET"))
		fprintf(stderr, "<%d>%s\n", priority, text);
	else
		fprintf(stderr, "acclaimd: %s%s\n", label, text);
}

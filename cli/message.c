// SPDX-License-Identifier: GPL-2.0
/* Warnings and errors: always one line, always safe for a terminal. */
#include <errno.h>
#include <stdarg.h>
#include <string.h>

#include "cli/command.h"
#include "cli/text.h"

#define MESSAGE_SIZE 2048

static void __attribute__((format(printf, 1, 0)))
start_line(const char *format, va_list ap)
{
	char message[MESSAGE_SIZE];

	vsnprintf(message, sizeof(message), format, ap);
	fflush(stdout);
	fputs("acclaim: ", stderr);
	text_print(stderr, message);
}

void cli_warn(const char *format, ...)
{
	va_list ap;

	va_start(ap, format);
	start_line(format, ap);
	va_end(ap);
	fputc('\n', stderr);
}

int cli_fail(const char *format, ...)
{
	va_list ap;

	va_start(ap, format);
	start_line(format, ap);
	va_end(ap);
	fputc('\n', stderr);
	return EXIT_FAILURE;
}

int cli_usage(const struct cli_args *args, const char *format, ...)
{
	va_list ap;

	va_start(ap, format);
	start_line(format, ap);
	va_end(ap);
	if (args->command->name)
		fprintf(stderr, "; see 'acclaim %s --help'\n",
			args->command->name);
	else
		fputs("; see 'acclaim --help'\n", stderr);
	return EXIT_USAGE;
}

int cli_flush(void)
{
	if (!fflush(stdout) && !ferror(stdout))
		return 0;
	clearerr(stdout);
	return cli_fail("cannot write the output: %s", strerror(errno));
}

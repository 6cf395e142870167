// SPDX-License-Identifier: GPL-2.0
/* Prints help from the commands' tables. */
#include <string.h>

#include "cli/command.h"

#define HELP_COLUMN 24

static void print_options(FILE *out, const struct cli_option *option)
{
	for (; option && option->name; option++) {
		int width;

		if (option->letter)
			width = fprintf(out, "  -%c, ", option->letter);
		else
			width = fprintf(out, "      ");
		width += fprintf(out, "--%s", option->name);
		if (option->value)
			width += fprintf(out, " %s", option->value);
		fprintf(out, "%*s %s\n",
			width < HELP_COLUMN ? HELP_COLUMN - width : 0, "",
			option->help);
	}
}

static void print_examples(FILE *out, const struct cli_example *example)
{
	if (example)
		fputs("\nExamples:\n", out);
	for (; example && example->line; example++)
		fprintf(out, "  acclaim %s\n      %s\n", example->line,
			example->help);
}

static void print_usage(const struct cli_command *command)
{
	const char *form = command->usage;
	const char *label = "Usage:";

	do {
		int length = (int)strcspn(form, "\n");

		printf("%-6s acclaim %s%s%.*s\n", label, command->name,
		       length ? " " : "", length, form);
		label = "";
		form += length;
	} while (*form++);
}

void cli_help(const struct cli_command *command)
{
	print_usage(command);
	printf("\n%s.\n", command->summary);
	if (command->description)
		printf("\n%s\n", command->description);
	fputs("\nOptions:\n", stdout);
	print_options(stdout, command->options);
	print_options(stdout, cli_common_options);
	print_examples(stdout, command->examples);
}

void cli_help_overview(FILE *out)
{
	static const struct cli_example examples[] = {
		{ "top", "See who is stalling, and who is causing it." },
		{ "fg add alice", "Protect the pages that alice is using." },
		{ "run --background -- make -j8",
		  "Build without pushing anything else out of memory." },
		{},
	};

	fputs("Usage: acclaim COMMAND [OPTION...] [ARGUMENT...]\n\n"
	      "Watch memory reclaim, and choose which apps it spares.\n\n"
	      "Commands:\n",
	      out);
	for (int i = 0; cli_commands[i]; i++)
		fprintf(out, "  %-8s %s\n", cli_commands[i]->name,
			cli_commands[i]->summary);
	fputs("\nOptions:\n", out);
	print_options(out, cli_common_options);
	fprintf(out, "%-*s show the version\n", HELP_COLUMN, "  -V, --version");
	print_examples(out, examples);
	fputs("\n'acclaim COMMAND --help' explains a command.\n"
	      "Exit status: 0, 1 for a failure, 2 for wrong usage.\n",
	      out);
}

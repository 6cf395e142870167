// SPDX-License-Identifier: GPL-2.0
/* Parses a command line by the command's table of options. */
#include <assert.h>
#include <getopt.h>
#include <string.h>

#include "cli/command.h"

/* getopt_long() returns this plus the index for a long option. */
#define FIRST_LONG 256

const struct cli_option cli_common_options[] = {
	{ "socket", 0, "PATH", "the daemon's socket; also ACCLAIM_SOCKET" },
	{ "help", 'h', NULL, "show this help" },
	{},
};

/* Numbers the command's own options and then the common ones. */
static const struct cli_option *option_at(const struct cli_command *command,
					  int index)
{
	const struct cli_option *option;

	for (option = command->options; option && option->name; option++)
		if (!index--)
			return option;
	for (option = cli_common_options; option->name; option++)
		if (!index--)
			return option;
	return NULL;
}

/* The index of the option that getopt_long() calls @code, or -1. */
static int index_of(const struct cli_command *command, int code)
{
	const struct cli_option *option;

	if (code >= FIRST_LONG)
		return code - FIRST_LONG;
	for (int i = 0; code && (option = option_at(command, i)); i++)
		if (option->letter == code)
			return i;
	return -1;
}

static void build_getopt_tables(const struct cli_command *command,
				struct option *longs, char *letters)
{
	const struct cli_option *option;

	if (command->wraps_command)
		*letters++ = '+';
	for (int i = 0; (option = option_at(command, i)); i++) {
		assert(i < CLI_MAX_OPTIONS);
		longs[i].name = option->name;
		longs[i].has_arg = option->value ? required_argument :
						   no_argument;
		longs[i].val = FIRST_LONG + i;
		if (option->letter)
			*letters++ = option->letter;
		if (option->letter && option->value)
			*letters++ = ':';
	}
}

static int refuse_option(const struct cli_args *args, const char *word)
{
	int index = index_of(args->command, optopt);
	const struct cli_option *option;

	if (index < 0 && optopt)
		return cli_usage(args, "unknown option '-%c'", optopt);
	if (index < 0)
		return cli_usage(args, "unknown option '%s'", word);
	option = option_at(args->command, index);
	if (option->value)
		return cli_usage(args, "--%s needs %s after it", option->name,
				 option->value);
	return cli_usage(args, "--%s takes no value", option->name);
}

static int check_operands(const struct cli_args *args)
{
	const struct cli_command *command = args->command;

	if (args->argc < command->min_operands)
		return cli_usage(args, "too few arguments");
	if (args->argc > command->max_operands)
		return cli_usage(args, "unexpected argument '%s'",
				 args->argv[command->max_operands]);
	return 0;
}

int cli_parse(const struct cli_command *command, int argc, char **argv,
	      struct cli_args *args)
{
	struct option longs[CLI_MAX_OPTIONS + 1] = {};
	char letters[2 * CLI_MAX_OPTIONS + 2] = {};
	int code;

	*args = (struct cli_args){ .command = command };
	build_getopt_tables(command, longs, letters);

	opterr = 0;
	optind = 0;
	while ((code = getopt_long(argc, argv, letters, longs, NULL)) != -1) {
		if (code == '?')
			return refuse_option(args, argv[optind - 1]);
		args->values[index_of(command, code)] = optarg ? optarg : "";
	}
	args->argc = argc - optind;
	args->argv = argv + optind;
	return cli_option(args, "help") ? 0 : check_operands(args);
}

const char *cli_option(const struct cli_args *args, const char *name)
{
	const struct cli_option *option;

	for (int i = 0; (option = option_at(args->command, i)); i++)
		if (!strcmp(option->name, name))
			return args->values[i];
	return NULL;
}

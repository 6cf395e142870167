// SPDX-License-Identifier: GPL-2.0
/* acclaim policy: shows or switches the policy. */
#include <errno.h>
#include <string.h>

#include "cli/client.h"
#include "cli/command.h"
#include "cli/field.h"
#include "cli/output.h"
#include "cli/text.h"

static bool is_path(const char *word)
{
	const char *dot = strrchr(word, '.');

	return strchr(word, '/') || (dot && !strcmp(dot, ".o"));
}

/* Returns NULL after saying why. The daemon has its own working folder. */
static json_t *name_policy(const char *word)
{
	char path[PATH_MAX];
	json_t *arguments;

	if (!is_path(word)) {
		arguments = json_pack("{s:s}", "name", word);
	} else if (realpath(word, path)) {
		arguments = json_pack("{s:s}", "path", path);
	} else {
		cli_warn("cannot read %s: %s", word, strerror(errno));
		return NULL;
	}
	if (!arguments)
		cli_warn("a policy's name or path must be UTF-8: '%s'", word);
	return arguments;
}

static void print_line(const char *text)
{
	text_print(stdout, text ? text : "");
	putchar('\n');
}

static int run_policy(const struct cli_args *args)
{
	json_t *arguments = NULL, *result, *name;
	int status = 0;
	size_t i;

	if (args->argc && cli_option(args, "list"))
		return cli_usage(args, "--list takes no policy");
	if (args->argc) {
		arguments = name_policy(args->argv[0]);
		if (!arguments)
			return EXIT_FAILURE;
	}
	result = client_request("policy", arguments);
	if (!result)
		return EXIT_FAILURE;

	if (cli_option(args, "json")) {
		status = output_json(result);
	} else if (cli_option(args, "list")) {
		json_array_foreach(field_at(result, "available"), i, name)
			print_line(json_string_value(name));
	} else {
		print_line(field_text(result, "policy", NULL));
	}
	json_decref(result);
	return status;
}

static const struct cli_option options[] = {
	{ "list", 'l', NULL, "list the built-in policies" },
	{ "json", 'j', NULL, "print both as JSON" },
	{},
};

static const struct cli_example examples[] = {
	{ "policy", "Print the name of the attached policy." },
	{ "policy none", "Go back to stock reclaim, and keep counting." },
	{ "policy ./mine.bpf.o", "Load a policy of your own." },
	{},
};

const struct cli_command cmd_policy = {
	.name = "policy",
	.usage = "[--list] [--json]\n[--json] NAME|PATH",
	.summary = "Show or switch the reclaim policy",
	.description =
		"Root and the acclaim group may switch to a built-in policy. Only root may load\n"
		"a compiled one, by a PATH that has a slash or ends in .o. If a switch fails,\n"
		"the running policy stays.",
	.options = options,
	.examples = examples,
	.max_operands = 1,
	.run = run_policy,
};

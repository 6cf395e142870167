// SPDX-License-Identifier: GPL-2.0
/* acclaim log: follows reclaim runs. */
#include <string.h>

#include "cli/client.h"
#include "cli/field.h"
#include "cli/format.h"
#include "cli/output.h"
#include "cli/pace.h"
#include "cli/text.h"

#define NUMBER_WIDTH 7

static const struct {
	const char *heading;
	const char *field;
} numbers[] = {
	{ "ORDER", "order" },	  { "TARGET", "target" },
	{ "SCANNED", "scanned" }, { "DEACT", "deactivated" },
	{ "ACT", "activated" },	  { "FREED", "freed" },
	{ "FLUSHED", "flushed" }, { "SPARED", "shielded" },
	{ "ACTIVE", "active" },	  { "INACT", "inactive" },
	{ "FREE", "free" },	  { "WIRED", "wired" },
};

#define NR_NUMBERS (sizeof(numbers) / sizeof(*numbers))

static int print_heading(void)
{
	printf("%-12s %-6s %*s", "TIME", "KIND", NUMBER_WIDTH, "TOOK");
	for (size_t i = 0; i < NR_NUMBERS; i++)
		printf(" %*s", NUMBER_WIDTH, numbers[i].heading);
	puts(" APP");
	return cli_flush();
}

static int print_run(const json_t *run)
{
	double time_ms = field_number(run, "time_ms");
	double dropped = field_number(run, "dropped");

	if (dropped > 0)
		printf("(%.0f dropped)\n", dropped);
	printf("%s.%03.0f ", format_time(time_ms, "%T").text,
	       fmod(time_ms, 1000));
	text_print_padded(stdout, field_text(run, "kind", FORMAT_MISSING),
			  (int)strlen("kswapd"));
	printf(" %*s", NUMBER_WIDTH,
	       format_us(field_number(run, "duration_us")).text);
	for (size_t i = 0; i < NR_NUMBERS; i++)
		printf(" %*s", NUMBER_WIDTH,
		       format_exact(field_number(run, numbers[i].field)).text);
	putchar(' ');
	text_print(stdout, field_text(run, "name", "-"));
	putchar('\n');
	return cli_flush();
}

static int follow_runs(struct client *client, bool json, long long count)
{
	json_t *accepted = client_call(client, "log", NULL);
	int status;

	if (!accepted)
		return client_report(client);
	json_decref(accepted);

	status = json ? 0 : print_heading();
	while (!status && count--) {
		json_t *run = client_next(client);

		if (!run)
			return client_report(client);
		status = json ? output_json(run) : print_run(run);
		json_decref(run);
	}
	return status;
}

static int run_log(const struct cli_args *args)
{
	long long count = LLONG_MAX;
	struct client client;
	int status;

	if (pace_parse_count(args, cli_option(args, "count"), &count))
		return EXIT_USAGE;
	if (client_open(&client))
		status = client_report(&client);
	else
		status = follow_runs(&client, cli_option(args, "json"), count);
	client_close(&client);
	return status;
}

static const struct cli_option options[] = {
	{ "json", 'j', NULL, "print all of each run as a line of JSON" },
	{ "count", 'n', "N", "stop after N runs" },
	{},
};

static const struct cli_example examples[] = {
	{ "log", "Follow reclaim until interrupted." },
	{ "log --json --count 100 | jq .freed",
	  "Pages that each of the next 100 runs frees." },
	{},
};

const struct cli_command cmd_log = {
	.name = "log",
	.usage = "[--json] [--count N]",
	.summary = "Follow reclaim runs, a line each",
	.description =
		"Each line has the pages that a run scanned, deactivated, activated, freed, left\n"
		"to be flushed and spared for their class; the active, inactive, free and wired\n"
		"queues after it; and the app that woke kswapd or stalled.",
	.options = options,
	.examples = examples,
	.run = run_log,
};

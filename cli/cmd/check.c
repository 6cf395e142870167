// SPDX-License-Identifier: GPL-2.0
/* acclaim check: what this system supports, and how to mend what it lacks. */
#include "cli/check/facts.h"
#include "cli/command.h"
#include "cli/output.h"
#include "cli/view/pen.h"

#define PAGE_WIDTH    79
#define VERDICT_WIDTH 6
#define NAME_WIDTH    14

static const char *const verdict_names[] = {
	[VERDICT_OK] = "ok",
	[VERDICT_NOTE] = "note",
	[VERDICT_FAIL] = "fail",
};

static void print_text(const struct finding *findings)
{
	for (int i = 0; i < NR_FINDINGS; i++) {
		const struct finding *finding = &findings[i];
		struct pen pen = pen_on_stream(stdout, PEN_UNBOUNDED);

		pen_left(&pen, STYLE_PLAIN, VERDICT_WIDTH,
			 verdict_names[finding->verdict]);
		pen_left(&pen, STYLE_PLAIN, NAME_WIDTH, finding->name);
		pen_text(&pen, STYLE_PLAIN, finding->text);
		pen_newline(&pen);
		if (!finding->remedy)
			continue;
		pen.width = PAGE_WIDTH;
		pen_pad(&pen, STYLE_PLAIN, VERDICT_WIDTH + NAME_WIDTH);
		pen_paragraph(&pen, STYLE_PLAIN, finding->remedy,
			      PEN_UNBOUNDED);
	}
}

static int print_json(const struct finding *findings, bool ok)
{
	json_t *checks = json_object(), *result;
	int status;

	for (int i = 0; i < NR_FINDINGS; i++)
		json_object_set_new(
			checks, findings[i].name,
			json_pack("{s:s, s:o?, s:s?}", "verdict",
				  verdict_names[findings[i].verdict], "text",
				  json_string(findings[i].text), "remedy",
				  findings[i].remedy));
	result = json_pack("{s:b, s:o}", "ok", ok, "checks", checks);
	status = output_json(result);
	json_decref(result);
	return status;
}

static int run_check(const struct cli_args *args)
{
	struct finding findings[NR_FINDINGS];
	struct facts facts;
	bool ok = true;

	facts_gather(&facts);
	facts_judge(&facts, findings);
	json_decref(facts.status);
	for (int i = 0; i < NR_FINDINGS; i++)
		ok &= findings[i].verdict != VERDICT_FAIL;

	if (!cli_option(args, "json"))
		print_text(findings);
	else if (print_json(findings, ok))
		return EXIT_FAILURE;
	return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}

static const struct cli_option options[] = {
	{ "json", 'j', NULL, "print the findings as JSON" },
	{},
};

static const struct cli_example examples[] = {
	{ "check", "Find out why nothing is being protected." },
	{},
};

const struct cli_command cmd_check = {
	.name = "check",
	.usage = "[--json]",
	.summary =
		"Say what this system supports, and how to mend what it lacks",
	.description =
		"It needs neither a daemon nor privilege, and changes nothing. It succeeds if a\n"
		"policy is in force. A note is an extra that is missing, and does not fail it.",
	.options = options,
	.examples = examples,
	.run = run_check,
};

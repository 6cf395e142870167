// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/app.h"
#include "common/import.h"
#include "common/textfile.h"
#include "common/words.h"
#include "common/xalloc.h"

struct import {
	json_t *apps;
	json_t *lines;
	json_t *packages;
	unsigned int line;
	/* Whether a heading has said that rows are a package and its UID. */
	bool pairs;
	struct error *err;
};

/* What adb and a device print around the output, and wrappers of a table. */
static const char *const notices[] = {
	"* daemon ",	    "adb server ", "adbd is already",
	"restarting adbd",  "WARNING: ",   "- waiting for ",
	"ADB server ",	    "sep=",	   "killing...",
	"* server not run", "```",	   NULL,
};

/* What they print instead of it, and a spreadsheet's failed cells. */
static const char *const failures[] = {
	"error:",     "adb:",	  "adb.exe:",
	"cmd:",	      "cat:",	  "Exception ",
	"java.lang.", "* failed", "/system/bin/sh:",
	"#N/A",	      "#REF!",	  "#VALUE!",
	"#NAME?",     "#DIV/0!",  "#NUM!",
	NULL,
};

static const char *const headings[] = {
	"uid",	"uids",	 "app",	     "apps",	"appid",    "id",
	"name", "names", "username", "package", "packages", NULL,
};

static bool starts_with_any(const char *line, const char *const *starts)
{
	for (; *starts; starts++)
		if (!strncasecmp(line, *starts, strlen(*starts)))
			return true;
	return false;
}

static int add_app(struct import *import, const char *text)
{
	struct app app;
	json_t *string;

	if (app_parse(text, &app, import->err))
		return -1;
	if (json_array_size(import->apps) == IMPORT_MAX_APPS)
		return fail(
			import->err, ERR_LIMIT,
			"more than %d apps; use ranges, such as 10000-19999",
			IMPORT_MAX_APPS);
	string = json_string(text);
	if (!string)
		return fail(import->err, ERR_INVALID,
			    "this is not UTF-8; save the file as UTF-8");
	json_array_append_new(import->apps, string);
	json_array_append_new(import->lines, json_integer(import->line));
	return 0;
}

static int add_package(struct import *import, const char *name,
		       const char *number)
{
	uint32_t uid;

	if (!app_is_package_name(name))
		return fail(import->err, ERR_INVALID,
			    "'%.64s' is not a package's name", name);
	if (!app_parse_uid(number, &uid))
		return fail(import->err, ERR_INVALID,
			    "'%.64s' is not a UID, for package %s", number,
			    name);
	json_array_append_new(import->packages,
			      json_pack("{sssI}", "name", name, "uid",
					(json_int_t)uid));
	return add_app(import, number);
}

static bool is_number(const char *word)
{
	return *word && !word[strspn(word, "0123456789")];
}

/*
 * package:[PATH=]NAME[:VERSION] [FIELD...] uid:N[,N...] [FIELD...]
 * Reads the package whose first word is at *@at, and moves past it.
 */
static int take_pm(struct import *import, const struct words *words, size_t *at)
{
	char *name = words->word[(*at)++] + strlen("package:");
	bool has_uid = false, in_uids = false;
	char *text;
	int ret;

	if (strchr(name, '='))
		name = strrchr(name, '=') + 1;
	name[strcspn(name, ":")] = '\0';

	for (; *at < words->count; ++*at) {
		const char *word = words->word[*at];

		if (!strncasecmp(word, "package:", 8))
			break;
		if (!strncasecmp(word, "uid:", 4)) {
			has_uid = in_uids = true;
			word += 4;
			if (!*word && *at + 1 < words->count)
				continue;
		} else if (strpbrk(word, ":=")) {
			in_uids = false;
			continue;
		} else if (!in_uids) {
			return fail(
				import->err, ERR_INVALID,
				"'%.64s' is not a field of 'pm list packages -U'",
				word);
		}
		if (add_package(import, name, word))
			return -1;
	}
	if (has_uid)
		return 0;

	/* Without -U. The daemon may know the package from before. */
	text = xasprintf("package:%s", name);
	ret = add_app(import, text);
	free(text);
	return ret;
}

/* NAME APPID DEBUGGABLE DATADIR SEINFO GIDS... */
static bool is_packages_list(const struct words *words)
{
	return words->count >= 4 && !is_number(words->word[0]) &&
	       (!strcmp(words->word[2], "0") || !strcmp(words->word[2], "1")) &&
	       (words->word[3][0] == '/' || !strcmp(words->word[3], "null"));
}

/* Column titles. Alone, "app" is a common user, and is taken as one. */
static bool is_heading(const struct words *words)
{
	if (words->count == 1 && !strcmp(words->word[0], "app"))
		return false;
	for (size_t i = 0; i < words->count; i++) {
		const char *const *heading = headings;

		while (*heading && strcasecmp(*heading, words->word[i]) != 0)
			heading++;
		if (!*heading)
			return false;
	}
	return true;
}

static int take_pair(struct import *import, const struct words *words)
{
	bool uid_first = is_number(words->word[0]);
	const char *name;

	if (words->count != 2)
		return fail(import->err, ERR_INVALID,
			    "the heading promises a package and its UID");
	name = words->word[uid_first];
	if (strchr(name, '.') || !strcmp(name, "android"))
		return add_package(import, name, words->word[!uid_first]);
	/* Either a user, or a row such as a total that will be refused. */
	if (add_app(import, name))
		return -1;
	return add_app(import, words->word[!uid_first]);
}

static int take_words(struct import *import, const struct words *words)
{
	const char *first = words->word[0];

	if (!json_array_size(import->apps) && is_heading(words)) {
		import->pairs = words->count == 2;
		return 0;
	}
	if (!strncasecmp(first, "package:", 8)) {
		for (size_t at = 0; at < words->count;)
			if (take_pm(import, words, &at))
				return -1;
		return 0;
	}
	if (is_packages_list(words))
		return add_package(import, first, words->word[1]);
	if (import->pairs)
		return take_pair(import, words);
	if (words->count > 1 && strchr(first, '.') &&
	    app_is_package_name(first) && is_number(words->word[1]))
		return fail(
			import->err, ERR_INVALID,
			"'%.64s %.16s' may be two apps, or a cut-off line of packages.list; give each app its own line, or write package:NAME uid:N",
			first, words->word[1]);

	for (size_t i = 0; i < words->count; i++)
		if (add_app(import, words->word[i]))
			return -1;
	return 0;
}

static int take_line(struct import *import, const char *line)
{
	struct words words;
	int ret;

	if (starts_with_any(line, failures))
		return fail(
			import->err, ERR_INVALID,
			"this is an error message, so the list is not whole: %.200s",
			line);
	/* A capture of a terminal has the command too. */
	if (*line == '#' || starts_with_any(line, notices) ||
	    strstr(line, "pm list packages"))
		return 0;
	if (*line == ';') {
		if (!isdigit((unsigned char)line[strspn(line, "; ")]))
			return 0;
		return fail(
			import->err, ERR_INVALID,
			"'%.64s' may be a comment or a list; start a comment with '#'",
			line);
	}

	ret = words_split(line, &words, import->err);
	if (!ret && words.count)
		ret = take_words(import, &words);
	words_free(&words);
	return ret;
}

json_t *import_parse(const void *bytes, size_t size, struct error *err)
{
	json_t *result =
		xcheck(json_pack("{s[]s[]s[]}", "apps", "lines", "packages"));
	struct import import = {
		.apps = json_object_get(result, "apps"),
		.lines = json_object_get(result, "lines"),
		.packages = json_object_get(result, "packages"),
		.err = err,
	};
	char *text = textfile_decode(bytes, size, &import.line, err);
	int ret = text ? 0 : -1;

	for (char *rest = text; rest; import.line++) {
		ret = take_line(&import, textfile_trim(strsep(&rest, "\n")));
		if (ret)
			break;
	}
	free(text);
	if (!ret)
		return result;
	fail(err, err->code, "line %u: %s", import.line, err->message);
	json_decref(result);
	return NULL;
}

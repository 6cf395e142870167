// SPDX-License-Identifier: GPL-2.0
#include <pwd.h>
#include <string.h>

#include "common/app.h"
#include "daemon/classes/classes.h"
#include "daemon/classes/edit.h"

/* Before repeats are dropped. It bounds the memory that a request takes. */
#define MAX_RESOLVED 100000

/* Gathers the entries that some APPs stand for, all like @model. */
struct resolver {
	struct entry model;
	const struct names *packages;
	struct list list;
	struct names labels;
};

const char *class_name(enum acclaim_class class)
{
	if (class == ACCLAIM_UNLISTED)
		return "unlisted";
	return class == ACCLAIM_FOREGROUND ? "foreground" : "background";
}

static void add_uids(struct resolver *resolver, uint32_t first, uint32_t last)
{
	bool spell_out = last - first < EDIT_SPELL_OUT_UIDS;
	struct entry entry = resolver->model;

	entry.first = first;
	do {
		entry.last = spell_out ? entry.first : last;
		list_append(&resolver->list, &entry);
		entry.first++;
	} while (entry.last != last);
}

/* Returns whether @text is among @names. */
static bool add_named(struct resolver *resolver, const struct names *names,
		      const char *text)
{
	size_t before = resolver->list.count;

	for (size_t i = 0; i < names->count; i++)
		if (!strcmp(names->names[i].text, text))
			add_uids(resolver, names->names[i].uid,
				 names->names[i].uid);
	return resolver->list.count > before;
}

static int add_name(struct resolver *resolver, const struct app *app,
		    struct error *err)
{
	const struct passwd *user = NULL;

	if (app->form == APP_NAME)
		user = getpwnam(app->text);
	if (user && user->pw_uid <= APP_MAX_UID) {
		add_uids(resolver, user->pw_uid, user->pw_uid);
		names_append(&resolver->labels, user->pw_uid, app->text);
		return 0;
	}
	if (add_named(resolver, resolver->packages, app->text))
		return 0;
	if (app->form == APP_PACKAGE || strchr(app->text, '.'))
		return fail(
			err, ERR_INVALID,
			"no user or known package is called '%.200s'; import the output of 'pm list packages -U', or give its UID",
			app->text);
	return fail(
		err, ERR_INVALID,
		"'%.200s' is neither a UID nor a user; check its spelling, or give the UID",
		app->text);
}

static int resolve(struct resolver *resolver, const char *text,
		   struct error *err)
{
	struct entry entry = resolver->model;
	struct app app;

	if (resolver->list.count > MAX_RESOLVED)
		return fail(err, ERR_LIMIT,
			    "too many apps; use ranges, such as 10000-19999");
	if (app_parse(text, &app, err))
		return -1;

	switch (app.form) {
	case APP_UIDS:
		add_uids(resolver, app.first, app.last);
		if (*app.text)
			names_append(&resolver->labels, app.first, app.text);
		return 0;
	case APP_CGROUP:
		entry.path = app.text;
		list_append(&resolver->list, &entry);
		return 0;
	default:
		return add_name(resolver, &app, err);
	}
}

int edit_parse_class(const json_t *args, enum acclaim_class *class,
		     struct error *err)
{
	const char *text = json_string_value(json_object_get(args, "class"));

	for (*class = 0; text && *class < ACCLAIM_NR_CLASSES; ++*class)
		if (!strcmp(text, class_name(*class)))
			return 0;
	return fail(err, ERR_INVALID,
		    "\"class\" must be \"background\" or \"foreground\"");
}

int edit_parse(const json_t *args, struct edit *edit, struct error *err)
{
	static const char *const ops[] = { "add", "remove", "set", "clear" };
	const char *op = json_string_value(json_object_get(args, "op"));

	*edit = (struct edit){
		.apps = json_object_get(args, "apps"),
		.lines = json_object_get(args, "lines"),
		.packages = json_object_get(args, "packages"),
		.force = json_is_true(json_object_get(args, "force")),
	};
	if (edit_parse_class(args, &edit->class, err))
		return -1;
	while (!op || strcmp(op, ops[edit->op]) != 0)
		if (edit->op++ == EDIT_CLEAR)
			return fail(err, ERR_INVALID,
				    "\"op\" must be add, remove, set or clear");

	if (edit->class == ACCLAIM_UNLISTED && edit->op != EDIT_ADD)
		return fail(err, ERR_INVALID,
			    "\"unlisted\" goes only with \"add\"");
	if (edit->op == EDIT_CLEAR)
		return json_array_size(edit->apps) ?
			       fail(err, ERR_INVALID, "clear takes no apps") :
			       0;
	if (!json_is_array(edit->apps))
		return fail(err, ERR_INVALID, "\"apps\" must be an array");
	for (size_t i = 0; i < json_array_size(edit->apps); i++)
		if (!json_is_string(json_array_get(edit->apps, i)))
			return fail(err, ERR_INVALID,
				    "each of \"apps\" must be a string");
	return 0;
}

static int resolve_all(struct resolver *resolver, const struct edit *edit,
		       const struct state *old, struct error *err)
{
	for (size_t i = 0; i < json_array_size(edit->apps); i++) {
		const char *text =
			json_string_value(json_array_get(edit->apps, i));
		const json_t *line = json_array_get(edit->lines, i);

		/* A user who has since been deleted can still be removed. */
		if (edit->op == EDIT_REMOVE &&
		    add_named(resolver, &old->labels, text))
			continue;
		if (!resolve(resolver, text, err))
			continue;
		if (line)
			fail(err, err->code, "line %lld: %s",
			     json_integer_value(line), err->message);
		return -1;
	}
	list_tidy(&resolver->list);
	return 0;
}

/* Taking away what is not there is fine, unless it would seem to have worked. */
static int check_removable(const struct list *gone, const struct edit *edit,
			   const struct list *mine, const struct list *others,
			   struct error *err)
{
	for (size_t i = 0; i < gone->count; i++) {
		const struct entry *key = &gone->entries[i];
		const struct entry *other = list_find(others, key);

		if (!other || list_find(mine, key) ||
		    (edit->op == EDIT_REMOVE && other->class != edit->class))
			continue;
		return fail(
			err, ERR_INVALID, "%s is listed by %s; %s",
			entry_text(key),
			other->origin == ORIGIN_CONFIG ?
				"the configuration file" :
				origin_name(other->origin),
			other->origin == ORIGIN_CONFIG ?
				"take it out there, and reload acclaimd" :
				"add it to the other list to overrule that");
	}
	return 0;
}

/* A removal spares the other class, so that is laid back over the holes. */
static struct list edited_list(const struct edit *edit, const struct list *old,
			       const struct list *change)
{
	struct list other = list_without(old, edit->class);
	bool replaces = edit->op == EDIT_SET || edit->op == EDIT_CLEAR;
	struct list result = list_overlay(replaces ? &other : old, change);

	if (edit->op == EDIT_REMOVE) {
		struct list holed = result;

		result = list_overlay(&holed, &other);
		list_free(&holed);
	}
	list_free(&other);
	return result;
}

/* One label for each UID that is still listed, the newest. */
static void keep_labels(struct state *new, struct names *fresh,
			const struct names *older)
{
	names_inherit(fresh, older);
	for (size_t i = 0; i < fresh->count; i++) {
		const struct name *name = &fresh->names[i];

		if ((!i || name[-1].uid != name->uid) &&
		    list_find_uid(&new->list, name->uid))
			names_append(&new->labels, name->uid, name->text);
	}
}

int edit_apply(const struct edit *edit, const struct state *old,
	       const struct list *others, struct state *new, struct error *err)
{
	bool removes = edit->op == EDIT_REMOVE ||
		       edit->class == ACCLAIM_UNLISTED;
	struct resolver resolver = {
		.model.class = removes ? ACCLAIM_UNLISTED : edit->class,
		.model.origin = ORIGIN_MANUAL,
		.packages = &new->packages,
	};
	int ret = -1;

	*new = (struct state){ 0 };
	if (edit->packages &&
	    state_decode_names(edit->packages, &new->packages, err))
		goto out;
	names_inherit(&new->packages, &old->packages);
	if (resolve_all(&resolver, edit, old, err) ||
	    (removes &&
	     check_removable(&resolver.list, edit, &old->list, others, err)))
		goto out;

	new->list = edited_list(edit, &old->list, &resolver.list);
	keep_labels(new, &resolver.labels, &old->labels);
	if (new->list.count > STATE_MAX_ENTRIES)
		fail(err, ERR_LIMIT,
		     "the lists hold at most %d entries; use ranges, such as 10000-19999",
		     STATE_MAX_ENTRIES);
	else if (new->packages.count > STATE_MAX_PACKAGES ||
		 new->labels.count > STATE_MAX_PACKAGES)
		fail(err, ERR_LIMIT,
		     "at most %d names can be kept; give UIDs instead",
		     STATE_MAX_PACKAGES);
	else
		ret = 0;
out:
	if (ret)
		state_free(new);
	list_free(&resolver.list);
	names_free(&resolver.labels);
	return ret;
}

/* Adds the APPs of one class, none of which may be on the @other list. */
static int resolve_standing(struct resolver *resolver,
			    const struct config *config,
			    const struct list *other, struct error *err)
{
	bool foreground = resolver->model.class == ACCLAIM_FOREGROUND;

	for (size_t i = 0; i < config->nr_apps; i++) {
		const struct config_app *app = &config->apps[i];
		size_t at = resolver->list.count;
		int ret;

		if (app->foreground != foreground)
			continue;
		ret = resolve(resolver, app->text, err);
		for (; !ret && at < resolver->list.count; at++)
			if (list_find(other, &resolver->list.entries[at]))
				ret = fail(
					err, ERR_INVALID,
					"'%.200s' is on the background list too; keep it on one",
					app->text);
		if (!ret && other->count + at > CONFIG_MAX_ENTRIES)
			ret = fail(
				err, ERR_LIMIT,
				"more than %d entries; use ranges, or 'acclaim bg import'",
				CONFIG_MAX_ENTRIES);
		if (ret)
			return fail(err, err->code, "%s:%u: %s", config->path,
				    app->line, err->message);
	}
	list_tidy(&resolver->list);
	return 0;
}

int edit_standing(const struct config *config, const struct names *packages,
		  struct list *list, struct error *err)
{
	struct resolver background = {
		.model = { .class = ACCLAIM_BACKGROUND,
			   .origin = ORIGIN_CONFIG },
		.packages = packages,
	};
	struct resolver foreground = background;
	int ret;

	*list = (struct list){ 0 };
	foreground.model.class = ACCLAIM_FOREGROUND;
	ret = resolve_standing(&background, config, list, err);
	if (!ret)
		ret = resolve_standing(&foreground, config, &background.list,
				       err);
	if (!ret)
		*list = list_overlay(&background.list, &foreground.list);
	list_free(&background.list);
	list_free(&foreground.list);
	names_free(&background.labels);
	names_free(&foreground.labels);
	return ret;
}

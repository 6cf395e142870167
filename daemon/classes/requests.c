// SPDX-License-Identifier: GPL-2.0
/* The requests list, edit and run; see docs/protocol.md. */
#include <stdio.h>

#include "daemon/classes/classes.h"
#include "daemon/classes/edit.h"
#include "daemon/classes/jobs.h"
#include "daemon/classes/model.h"
#include "daemon/log.h"

/* The log names so many apps of one edit. */
#define LOGGED_APPS 8

struct listing {
	enum acclaim_class class;
	json_t *apps;
};

static json_t *json_uid(uint32_t uid)
{
	return uid == ACCLAIM_NO_UID ? json_null() : json_integer(uid);
}

static void list_one(const struct class_info *info, void *arg)
{
	const struct listing *listing = arg;
	json_t *app;

	if (info->class != listing->class)
		return;
	app = json_pack("{so so ss so ss so}", "uid", json_uid(info->uid),
			"name", json_text(info->name), "kind",
			class_kind_name(info->kind), "app",
			json_text(info->app), "why", info->why, "detail",
			json_text(info->detail));
	if (info->kind == CLASS_KIND_RANGE)
		json_object_set_new(app, "last_uid", json_uid(info->last_uid));
	json_array_append_new(listing->apps, app);
}

static int handle_list(struct request *req)
{
	struct listing listing;

	if (edit_parse_class(req->args, &listing.class, &req->err))
		return -1;
	listing.apps = json_array();
	classes_for_each(list_one, &listing);
	req->result = json_pack("{so}", "apps", listing.apps);
	return 0;
}

static void log_edit(const struct request *req, const struct edit *edit)
{
	size_t count = json_array_size(edit->apps);
	char apps[LOGGED_APPS * 102 + 32] = "";
	char *end = apps;

	for (size_t i = 0; i < count && i < LOGGED_APPS; i++)
		end += snprintf(end, 102, " %.100s",
				json_string_value(
					json_array_get(edit->apps, i)));
	if (count > LOGGED_APPS)
		snprintf(end, 32, " and %zu more", count - LOGGED_APPS);
	log_info("%s %s%s: manual, by UID %u", class_name(edit->class),
		 json_string_value(json_object_get(req->args, "op")), apps,
		 req->peer.uid);
}

static int handle_edit(struct request *req)
{
	struct state new;
	struct edit edit;

	if (edit_parse(req->args, &edit, &req->err) ||
	    edit_apply(&edit, &model.state, &model.effective, &new, &req->err))
		return -1;

	if (!model.patched && !edit.force) {
		fail(&req->err, ERR_UNSUPPORTED,
		     "this kernel has no Acclaim, so the lists have no effect; run 'acclaim check', or add --force to change them anyway");
	} else if (state_equal(&new, &model.state) ||
		   !store_save(&model.store, &new, &model.state, &req->err)) {
		state_free(&model.state);
		model.state = new;
		model_update();
		log_edit(req, &edit);
		return 0;
	}
	state_free(&new);
	return -1;
}

static int handle_run(struct request *req)
{
	const char *command =
		json_string_value(json_object_get(req->args, "command"));
	enum acclaim_class class;
	const char *name;

	if (edit_parse_class(req->args, &class, &req->err))
		return -1;
	if (class == ACCLAIM_UNLISTED)
		return fail(&req->err, ERR_INVALID,
			    "a job is background or foreground");
	if (class == ACCLAIM_FOREGROUND &&
	    request_require(req, ACCESS_ADMIN, "run a job in the foreground"))
		return -1;
	if (!model.patched)
		return fail(
			&req->err, ERR_UNSUPPORTED,
			"this kernel has no Acclaim, so a job cannot have a class; run 'acclaim check'");

	name = jobs_add(&req->peer, class, command ? command : "?", &req->err);
	if (!name)
		return -1;
	req->result = json_pack("{so}", "name", json_text(name));
	return 0;
}

const struct handler classes_handlers[] = {
	{ "list", ACCESS_ANYONE, NULL, handle_list },
	{ "edit", ACCESS_ADMIN, "change the lists", handle_edit },
	{ "run", ACCESS_ANYONE, NULL, handle_run },
	{ 0 },
};

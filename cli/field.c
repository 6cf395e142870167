// SPDX-License-Identifier: GPL-2.0
#include "cli/field.h"

#include <string.h>

json_t *field_at(const json_t *object, const char *path)
{
	for (;;) {
		size_t length = strcspn(path, ".");
		json_t *field = json_object_getn(object, path, length);

		if (!path[length])
			return field;
		object = field;
		path += length + 1;
	}
}

double field_as_number(const json_t *value)
{
	double number = json_number_value(value);

	if (!json_is_number(value) || number < 0 || number > 0x1p63)
		return NAN;
	return number;
}

double field_number(const json_t *object, const char *path)
{
	return field_as_number(field_at(object, path));
}

const char *field_text(const json_t *object, const char *path,
		       const char *otherwise)
{
	const char *text = json_string_value(field_at(object, path));

	return text ? text : otherwise;
}

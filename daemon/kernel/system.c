// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/kernel/system.h"
#include "daemon/util.h"

#define SYSFS "/sys/kernel/mm/acclaim/"

/* These files come whole in one read. One that cannot be read is empty. */
static char *read_text(const char *path, char *buf, size_t size)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	ssize_t len = 0;

	if (fd >= 0) {
		len = read(fd, buf, size - 1);
		close(fd);
	}
	buf[len > 0 ? len : 0] = '\0';
	return buf;
}

bool system_patched(void)
{
	return !access(SYSFS "policy", F_OK);
}

const char *system_why_unpatched(void)
{
	char buf[4096];

	if (strstr(read_text("/proc/cmdline", buf, sizeof(buf)), "acclaim=off"))
		return "the kernel was booted with acclaim=off; boot without it";
	return "this kernel lacks the Acclaim patch; boot one from 'make kernel-deb'";
}

bool system_mglru(void)
{
	char buf[32];

	return strtoul(read_text(MGLRU_SWITCH, buf, sizeof(buf)), NULL, 16) & 1;
}

const char *system_acclaim(const char *file, char *buf, size_t size)
{
	char path[64];

	snprintf(path, sizeof(path), SYSFS "%s", file);
	read_text(path, buf, size);
	buf[strcspn(buf, "\n")] = '\0';
	return *buf ? buf : NULL;
}

/* What follows @key on the line that starts with it, or NULL. */
static const char *after_key(const char *text, const char *key)
{
	size_t len = strlen(key);

	while (strncmp(text, key, len) != 0) {
		text = strchr(text, '\n');
		if (!text)
			return NULL;
		text++;
	}
	return text + len;
}

static json_t *meminfo_pages(const char *text, const char *key,
			     unsigned long page_size)
{
	const char *value = after_key(text, key);
	long long kib;
	char *end;

	if (!value)
		return json_null();
	kib = strtoll(value, &end, 10);
	if (end == value || kib < 0 || kib == LLONG_MAX)
		return json_null();
	return json_integer(kib / (long long)(page_size / 1024));
}

json_t *parse_meminfo(const char *text, unsigned long page_size)
{
	static const struct {
		const char *name;
		const char *key;
	} fields[] = {
		{ "total", "MemTotal:" },
		{ "free", "MemFree:" },
		{ "available", "MemAvailable:" },
		{ "file", "Cached:" },
		{ "anon", "AnonPages:" },
		{ "active", "Active:" },
		{ "inactive", "Inactive:" },
		{ "wired", "Unevictable:" },
		{ "dirty", "Dirty:" },
		{ "swap_total", "SwapTotal:" },
		{ "swap_free", "SwapFree:" },
	};
	json_t *memory = json_object();

	for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
		json_object_set_new(memory, fields[i].name,
				    meminfo_pages(text, fields[i].key,
						  page_size));
	return memory;
}

/* NULL unless @line reads "avg10=N avg60=N avg300=N total=N". */
static json_t *pressure_line(const char *line)
{
	static const char *const keys[] = { " avg10=", " avg60=", " avg300=",
					    " total=" };
	double value[ARRAY_SIZE(keys)];

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		size_t len = strlen(keys[i]);
		char *end;

		if (!line || strncmp(line, keys[i], len) != 0)
			return NULL;
		value[i] = strtod(line + len, &end);
		if (end == line + len || !(value[i] >= 0 && value[i] < 1e18))
			return NULL;
		line = end;
	}
	return json_pack("{sf sf sf sI}", "avg10", value[0], "avg60", value[1],
			 "avg300", value[2], "total_us", (json_int_t)value[3]);
}

json_t *parse_pressure(const char *text)
{
	json_t *some = pressure_line(after_key(text, "some"));

	if (!some)
		return json_null();
	return json_pack("{so so?}", "some", some, "full",
			 pressure_line(after_key(text, "full")));
}

json_t *system_memory(void)
{
	char buf[4096];

	return parse_meminfo(read_text("/proc/meminfo", buf, sizeof(buf)),
			     getpagesize());
}

json_t *system_pressure(void)
{
	char buf[256];

	read_text("/proc/pressure/memory", buf, sizeof(buf));
	return parse_pressure(buf);
}

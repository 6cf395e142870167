// SPDX-License-Identifier: GPL-2.0
/* Looks at the system. Nothing here needs privilege or changes anything. */
#include <linux/magic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statfs.h>
#include <unistd.h>

#include "cli/check/facts.h"
#include "cli/client.h"

#define STATE_DIR "/sys/kernel/mm/acclaim"
#define LINE_SIZE 4096

/* Finds the first line with @part, and returns what follows it, or NULL. */
static char *find_in_file(const char *path, const char *part,
			  char line[LINE_SIZE])
{
	FILE *file = fopen(path, "re");
	char *found = NULL;

	if (!file)
		return NULL;
	while (!found && fgets(line, LINE_SIZE, file))
		found = strstr(line, part);
	fclose(file);
	return found ? found + strlen(part) : NULL;
}

static unsigned long long number_in_file(const char *path, const char *label)
{
	char line[LINE_SIZE];
	const char *text = find_in_file(path, label, line);

	return text ? strtoull(text, NULL, 16) : 0;
}

/* The value of the last @name on the kernel's command line, or "". */
static const char *boot_option(const char *name, char line[LINE_SIZE])
{
	char *rest = find_in_file("/proc/cmdline", "", line), *word;
	const char *value = "";

	while ((word = strsep(&rest, " \n")) && strcmp(word, "--"))
		if (!strncmp(word, name, strlen(name)))
			value = word + strlen(name);
	return value;
}

static void gather_lockdown(struct facts *facts)
{
	char line[LINE_SIZE];
	const char *mode = find_in_file("/sys/kernel/security/lockdown", "[",
					line);

	/* securityfs may not be mounted; the option needs the module's code. */
	if (!mode &&
	    find_in_file("/proc/kallsyms", " lockdown_is_locked_down", line))
		mode = boot_option("lockdown=", line);
	if (mode)
		snprintf(facts->lockdown, sizeof(facts->lockdown), "%.*s",
			 (int)strcspn(mode, "]"), mode);
}

static void gather_daemon(struct facts *facts)
{
	struct client client;

	if (!client_open(&client))
		facts->status = client_call(&client, "status", NULL);
	client_close(&client);
	facts->unreachable = client.err;
	facts->os_error = client.os_error;
}

void facts_gather(struct facts *facts)
{
	char line[LINE_SIZE];
	struct statfs fs;

	*facts = (struct facts){};
	uname(&facts->system);
	facts->active = !access(STATE_DIR "/policy", F_OK);
	facts->built_in = facts->active ||
			  find_in_file("/proc/kallsyms", " bpf_acclaim_", line);
	facts->off_at_boot = !strcmp(boot_option("acclaim=", line), "off");
	facts->pageout = number_in_file(STATE_DIR "/pageout", "");
	facts->btf = !access("/sys/kernel/btf/vmlinux", F_OK);
	facts->psi = find_in_file("/proc/pressure/memory", "some", line);
	facts->mglru = number_in_file("/sys/kernel/mm/lru_gen/enabled", "") & 1;
	facts->cgroup2 = !statfs("/sys/fs/cgroup", &fs) &&
			 fs.f_type == CGROUP2_SUPER_MAGIC;
	facts->capabilities = number_in_file("/proc/self/status", "CapEff:");
	facts->in_user_namespace = !access("/proc/self/uid_map", R_OK) &&
				   !find_in_file("/proc/self/uid_map",
						 " 4294967295", line);
	gather_lockdown(facts);
	gather_daemon(facts);
}

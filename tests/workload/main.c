// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <fcntl.h>
#include <grp.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "workload.h"

static const struct command commands[] = {
	{ "create", run_create, "make a data --file of --size for the others" },
	{ "touch", run_touch,
	  "a foreground app: load, then touch --hot at random at --rate" },
	{ "loop", run_loop,
	  "a background job: pass over the data in order, --count times" },
	{ "app", run_app,
	  "launch: load --file and allocate --size; SIGUSR2 resumes it" },
	{ "write", run_write, "write a --file of --size, sync, read it back" },
	{ "burst", run_burst,
	  "allocate --size --count times, --pause apart, and keep it" },
	{ "hog", run_hog, "allocate until the OOM killer strikes" },
	{ "stress", run_stress,
	  "--count processes, each rewriting --size at random" },
	{ "fault", run_fault, "fault the data in and unmap it, --count times" },
	{ "system", run_system, "no load: report the machine's own counters" },
	{ NULL, NULL, NULL },
};

static void join_cgroup(const char *dir)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/cgroup.procs", dir);
	fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0 || write(fd, "0", 1) != 1)
		err(1, "cannot join %s", dir);
	close(fd);
}

static void become(uid_t uid)
{
	if (setgroups(0, NULL) || setgid(uid) || setuid(uid))
		err(1, "cannot become UID %u", uid);
}

int main(int argc, char **argv)
{
	const struct command *command = options_parse(argc, argv, commands);

	setvbuf(stdout, NULL, _IOLBF, 0);
	phase_init();
	if (opt.cgroup)
		join_cgroup(opt.cgroup);
	if (opt.uid >= 0)
		become(opt.uid);
	random_seed(getpid());
	command->run();
	return 0;
}

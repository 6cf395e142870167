// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <fcntl.h>
#include <grp.h>
#include <limits.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <linux/mempolicy.h>

#include "workload.h"

static const struct command commands[] = {
	{ "create", run_create, "make a data --file of --size for the others" },
	{ "touch", run_touch,
	  "a foreground app: load, then touch --hot at random at --rate" },
	{ "loop", run_loop,
	  "a background job: pass over the data in order, --count times" },
	{ "work", run_work,
	  "load, then take --count timed steps of --step, --pause apart" },
	{ "app", run_app,
	  "launch: load --hot of --file, allocate --size; SIGUSR2 resumes it" },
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

static void prefer_node(unsigned int node)
{
	unsigned long mask = 1UL << node % 64;

	if (syscall(SYS_set_mempolicy, MPOL_PREFERRED, &mask, 64))
		err(1, "cannot prefer node %u", node);
}

static void become(uid_t uid)
{
	if (setgroups(0, NULL) || setgid(uid) || setuid(uid))
		err(1, "cannot become UID %u", uid);
}

int page_bytes;

int main(int argc, char **argv)
{
	const struct command *command;

	page_bytes = getpagesize();
	command = options_parse(argc, argv, commands);
	setvbuf(stdout, NULL, _IOLBF, 0);
	phase_init();
	if (opt.cgroup)
		join_cgroup(opt.cgroup);
	if (opt.uid >= 0)
		become(opt.uid);
	if (opt.node >= 0)
		prefer_node(opt.node);
	random_seed(opt.seed ? opt.seed : (uint64_t)getpid());
	command->run();
	return 0;
}

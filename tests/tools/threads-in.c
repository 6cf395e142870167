// SPDX-License-Identifier: GPL-2.0
/*
 * threads-in CGROUP_DIR: starts a process of four threads straight in a cgroup,
 * as systemd starts a service, and prints its PID.
 */
#include <err.h>
#include <fcntl.h>
#include <linux/sched.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>

static void *idle(void *arg)
{
	pause();
	return arg;
}

int main(int argc, char **argv)
{
	int dir = argc == 2 ? open(argv[1], O_RDONLY | O_DIRECTORY) : -1;
	struct clone_args args = { .flags = CLONE_INTO_CGROUP,
				   .exit_signal = SIGCHLD,
				   .cgroup = dir };
	long pid = syscall(SYS_clone3, &args, sizeof(args));
	pthread_t thread;

	if (pid < 0)
		err(1, "clone3");
	if (pid)
		return printf("%ld\n", pid) < 0;
	for (int i = 0; i < 3; i++)
		pthread_create(&thread, NULL, idle, NULL);
	/* Whoever reads the PID to its end finds all the threads there. */
	close(STDOUT_FILENO);
	idle(NULL);
	return 0;
}

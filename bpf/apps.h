/* SPDX-License-Identifier: GPL-2.0 */
/* What apps.bpf.c shares with the daemon. */
#ifndef BPF_APPS_H
#define BPF_APPS_H

#include <linux/types.h>
#include <linux/acclaim_policy.h>

/*
 * App numbers. They stay on tasks and pages when the daemon goes, so this
 * layout is a stored format and cannot change. A job's class is in its number,
 * which is why it needs no record to outlive the job or the daemon.
 */
#define APP_DAEMON		 1
#define APP_FIRST_CGROUP	 2
#define APP_FIRST_BACKGROUND_JOB 12288
#define APP_FIRST_FOREGROUND_JOB 15360

#define APPS_PATH_SIZE	   512
#define APPS_SPARE_NUMBERS 512

/* From the top of the tree with a leading slash, and padded with zeros. */
struct cgroup_key {
	char path[APPS_PATH_SIZE];
};

/* A cgroup came or went. @app is 0 if there was no spare number for it. */
struct cgroup_event {
	__u32 app;
	__u32 created;
	struct cgroup_key key;
};

/* One thread, as the survey reports it. */
struct task_report {
	__u64 cgroup_id;
	__u32 app;
	__u32 pid;
	__u32 uid;
	char comm[20];
};

/* Asks to give @app to thread @pid, or to the caller if that is 0. */
struct tag_request {
	__u32 pid;
	/* The effective UID that it must have, or ACCLAIM_NO_UID for any. */
	__u32 euid;
	__u32 app;
	/* Out: the caller, as the initial PID namespace sees it. */
	__u32 caller;
};

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* What android.bpf.c tells the daemon. */
#ifndef BPF_ANDROID_H
#define BPF_ANDROID_H

#include <linux/types.h>

/* In place of an oom_score_adj, which is at most 1000. */
#define ANDROID_EXITED 1001

struct process_event {
	__u32 pid;
	__u32 uid;
	__s32 adj;
};

#endif

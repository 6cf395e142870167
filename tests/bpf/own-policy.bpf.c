// SPDX-License-Identifier: GPL-2.0
/* A user's policy, which reads the daemon's classes. */
#include "bpf/policy/policy.h"
#include "bpf/classify.h"

char LICENSE[] SEC("license") = "GPL";

SEC("struct_ops/classify")
int BPF_PROG(classify, __u32 uid, __u32 app)
{
	return acclaim_classify(uid, app);
}

SEC(".struct_ops.link")
struct acclaim_ops policy = {
	.classify = (void *)classify,
	.flags = ACCLAIM_F_SHIELD,
	.name = "own",
};

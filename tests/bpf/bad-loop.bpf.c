// SPDX-License-Identifier: GPL-2.0
/* Loops in a way that the verifier does not count. */
#include "bpf/policy/policy.h"

char LICENSE[] SEC("license") = "GPL";

static long turn(__u32 index, void *unused)
{
	return 0;
}

SEC("struct_ops/classify")
int BPF_PROG(classify, __u32 uid, __u32 app)
{
	bpf_loop(2, turn, NULL, 0);
	return ACCLAIM_UNLISTED;
}

SEC(".struct_ops.link")
struct acclaim_ops policy = {
	.classify = (void *)classify,
	.name = "bad-loop",
};

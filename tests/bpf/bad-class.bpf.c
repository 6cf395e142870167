// SPDX-License-Identifier: GPL-2.0
/* Answers with the first number that is not a class. */
#include "bpf/policy/policy.h"

char LICENSE[] SEC("license") = "GPL";

SEC("struct_ops/classify")
int BPF_PROG(classify, __u32 uid, __u32 app)
{
	return ACCLAIM_NR_CLASSES;
}

SEC(".struct_ops.link")
struct acclaim_ops policy = {
	.classify = (void *)classify,
	.flags = ACCLAIM_F_SHIELD,
	.name = "bad-class",
};

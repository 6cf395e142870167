// SPDX-License-Identifier: GPL-2.0
/* Asks for every page to be shielded. */
#include "bpf/policy/policy.h"

char LICENSE[] SEC("license") = "GPL";

SEC("struct_ops/classify")
int BPF_PROG(classify, __u32 uid, __u32 app)
{
	return ACCLAIM_FOREGROUND;
}

SEC(".struct_ops.link")
struct acclaim_ops policy = {
	.classify = (void *)classify,
	.flags = ACCLAIM_F_SHIELD,
	.name = "protect-all",
};

// SPDX-License-Identifier: GPL-2.0
/* Starts a page above the largest activity count. */
#include "bpf/policy/policy.h"

char LICENSE[] SEC("license") = "GPL";

SEC("struct_ops/activate")
void BPF_PROG(activate, struct acclaim_activation *activation)
{
	activation->count = ACCLAIM_MAX_ACTIVITY + 1;
}

SEC(".struct_ops.link")
struct acclaim_ops policy = {
	.activate = (void *)activate,
	.name = "bad-first-count",
};

// SPDX-License-Identifier: GPL-2.0
/* Never deactivates a page, and has the same ones scanned over and over. */
#include "bpf/policy/policy.h"

char LICENSE[] SEC("license") = "GPL";

SEC("struct_ops/age")
void BPF_PROG(age, struct acclaim_aging *aging)
{
	aging->count = ACCLAIM_MAX_ACTIVITY;
	aging->end = ACCLAIM_FRONT;
}

SEC(".struct_ops.link")
struct acclaim_ops policy = {
	.age = (void *)age,
	.pageout_ms = 100,
	.name = "keep-active",
};

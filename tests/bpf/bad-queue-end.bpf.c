// SPDX-License-Identifier: GPL-2.0
/* Sends a page to an end that no queue has. */
#include "bpf/policy/policy.h"

char LICENSE[] SEC("license") = "GPL";

SEC("struct_ops/age")
void BPF_PROG(age, struct acclaim_aging *aging)
{
	aging->end = ACCLAIM_FRONT + 1;
}

SEC(".struct_ops.link")
struct acclaim_ops policy = {
	.age = (void *)age,
	.pageout_ms = 100,
	.name = "bad-queue-end",
};

// SPDX-License-Identifier: GPL-2.0
/* Decays an activity count below 0. */
#include "bpf/policy/policy.h"

char LICENSE[] SEC("license") = "GPL";

SEC("struct_ops/age")
void BPF_PROG(age, struct acclaim_aging *aging)
{
	aging->count--;
}

SEC(".struct_ops.link")
struct acclaim_ops policy = {
	.age = (void *)age,
	.pageout_ms = 100,
	.name = "bad-count",
};

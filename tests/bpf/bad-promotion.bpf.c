// SPDX-License-Identifier: GPL-2.0
/* Answers with neither yes nor no. */
#include "bpf/policy/policy.h"

char LICENSE[] SEC("license") = "GPL";

SEC("struct_ops/promote")
int BPF_PROG(promote, int page_class)
{
	return -1;
}

SEC(".struct_ops.link")
struct acclaim_ops policy = {
	.promote = (void *)promote,
	.name = "bad-promotion",
};

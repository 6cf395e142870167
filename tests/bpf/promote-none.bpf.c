// SPDX-License-Identifier: GPL-2.0
/* Lets no reference count. */
#include "bpf/policy/policy.h"

char LICENSE[] SEC("license") = "GPL";

SEC("struct_ops/promote")
int BPF_PROG(promote, int page_class)
{
	return 0;
}

SEC(".struct_ops.link")
struct acclaim_ops policy = {
	.promote = (void *)promote,
	.name = "promote-none",
};

// SPDX-License-Identifier: GPL-2.0
/* A policy without a link, which would stay attached after its loader. */
#include "bpf/policy/policy.h"

char LICENSE[] SEC("license") = "GPL";

SEC(".struct_ops")
struct acclaim_ops policy = {
	.name = "linkless",
};

// SPDX-License-Identifier: GPL-2.0
/* Sends a frame to an end that no free list has. */
#include "bpf/policy/policy.h"

char LICENSE[] SEC("license") = "GPL";

SEC("struct_ops/place_free")
int BPF_PROG(place_free, __u64 pfn)
{
	return -7;
}

SEC(".struct_ops.link")
struct acclaim_ops policy = {
	.place_free = (void *)place_free,
	.name = "bad-free-end",
};

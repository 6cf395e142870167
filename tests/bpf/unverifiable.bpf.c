// SPDX-License-Identifier: GPL-2.0
/* A policy that the verifier must reject: it does not check a lookup. */
#include "bpf/policy/policy.h"

char LICENSE[] SEC("license") = "GPL";

struct {
	__uint(type, BPF_MAP_TYPE_HASH);
	__uint(max_entries, 1);
	__type(key, __u32);
	__type(value, int);
} classes SEC(".maps");

SEC("struct_ops/classify")
int BPF_PROG(classify, __u32 uid, __u32 app)
{
	return *(int *)bpf_map_lookup_elem(&classes, &uid);
}

SEC(".struct_ops.link")
struct acclaim_ops policy = {
	.classify = (void *)classify,
	.name = "unverifiable",
};

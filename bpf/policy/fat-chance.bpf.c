// SPDX-License-Identifier: GPL-2.0
/*
 * Fat Chance: an unreferenced page loses half its count and goes to the front,
 * so it is soon scanned again. For the classic LRU; it ignores classes.
 */
#include "bpf/policy/chance.h"

char LICENSE[] SEC("license") = "GPL";

SEC("struct_ops/activate")
void BPF_PROG(activate, struct acclaim_activation *activation)
{
	activation->count = CHANCE_FIRST_COUNT;
}

SEC("struct_ops/age")
void BPF_PROG(age, struct acclaim_aging *aging)
{
	if (chance_advance(aging))
		return;

	aging->count /= 2;
	aging->end = ACCLAIM_FRONT;
}

SEC("struct_ops/place_free")
int BPF_PROG(place_free, __u64 pfn)
{
	return chance_by_parity(pfn);
}

SEC(".struct_ops.link")
struct acclaim_ops policy = {
	.activate = (void *)activate,
	.age = (void *)age,
	.place_free = (void *)place_free,
	.pageout_ms = 4000,
	.name = "fat-chance",
};

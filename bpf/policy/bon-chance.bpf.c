// SPDX-License-Identifier: GPL-2.0
/*
 * Bon Chance: Fat Chance with a faster decay, and with luck deciding a page's
 * first count and its end of the inactive queue. For the classic LRU; it
 * ignores classes.
 */
#include "bpf/policy/chance.h"

char LICENSE[] SEC("license") = "GPL";

SEC("struct_ops/activate")
void BPF_PROG(activate, struct acclaim_activation *activation)
{
	activation->count = 1 + bpf_get_prandom_u32() % 32;
	activation->random = 1;
}

SEC("struct_ops/age")
void BPF_PROG(age, struct acclaim_aging *aging)
{
	__u32 half = aging->count / 2;

	if (chance_advance(aging))
		return;

	aging->count = half ? half - 1 : 0;
	if (aging->count || 1 + bpf_get_prandom_u32() % 10 > 7)
		aging->end = ACCLAIM_FRONT;
	else
		aging->end = ACCLAIM_REAR;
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
	.name = "bon-chance",
};

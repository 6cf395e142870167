// SPDX-License-Identifier: GPL-2.0
/*
 * Second Chance, FreeBSD's own pageout: an unreferenced page loses one count
 * each time round the active queue. For the classic LRU; it ignores classes.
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

	if (aging->count)
		aging->count--;
	aging->end = ACCLAIM_REAR;
}

SEC("struct_ops/place_free")
int BPF_PROG(place_free, __u64 pfn)
{
	return ACCLAIM_FRONT;
}

SEC(".struct_ops.link")
struct acclaim_ops policy = {
	.activate = (void *)activate,
	.age = (void *)age,
	.place_free = (void *)place_free,
	.pageout_ms = 10000,
	.name = "second-chance",
};

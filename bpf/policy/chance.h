/* SPDX-License-Identifier: GPL-2.0 */
/* The rules that the FreeBSD-style policies have in common. */
#ifndef ACCLAIM_BPF_CHANCE_H
#define ACCLAIM_BPF_CHANCE_H

#include "bpf/policy/policy.h"

#define CHANCE_FIRST_COUNT 5
#define CHANCE_GAIN	   3

/* A referenced page gains, and goes to the rear. Returns whether it was one. */
static __always_inline int chance_advance(struct acclaim_aging *aging)
{
	__u32 count = aging->count + CHANCE_GAIN;

	if (!aging->referenced)
		return 0;

	aging->count = count < ACCLAIM_MAX_ACTIVITY ? count :
						      ACCLAIM_MAX_ACTIVITY;
	aging->end = ACCLAIM_REAR;
	return 1;
}

static __always_inline int chance_by_parity(__u64 pfn)
{
	return pfn % 2 ? ACCLAIM_REAR : ACCLAIM_FRONT;
}

#endif /* ACCLAIM_BPF_CHANCE_H */

/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The class map: its layout and how to read it, for the daemon and for BPF.
 *
 * The map holds two tables. The daemon fills the one that is not in use and
 * then flips @active, so a change of any size applies whole or not at all.
 * A reader that is overtaken by two flips may get a wrong answer; the kernel
 * forgets it again, as every flip is followed by bpf_acclaim_invalidate().
 */
#ifndef ACCLAIM_BPF_CLASSES_H
#define ACCLAIM_BPF_CLASSES_H

#include <linux/types.h>
#include <linux/acclaim_policy.h>

#define CLASS_SPAN_BITS 16
#define CLASS_MAX_SPANS (1U << CLASS_SPAN_BITS)

/* Who gave a class. Between a UID's and an app's, the higher rank counts. */
enum class_rank {
	CLASS_RANK_NONE,
	CLASS_RANK_SOURCE,
	CLASS_RANK_LISTED,
	CLASS_RANK_JOB,
};

/* A verdict is a rank and a class in one byte. 0 is no verdict. */
#define CLASS_VERDICT(rank, class)   ((__u8)((rank) << 2 | (class)))
#define CLASS_VERDICT_RANK(verdict)  ((verdict) >> 2)
#define CLASS_VERDICT_CLASS(verdict) ((verdict)&3)

/*
 * UIDs are cut into spans: span i runs from first[i] up to the next span.
 * first[0] is 0, so a range costs two spans however wide it is.
 */
struct class_table {
	__u32 nr_spans;
	__u32 first[CLASS_MAX_SPANS];
	__u8 span_verdict[CLASS_MAX_SPANS];
	__u8 app_verdict[ACCLAIM_MAX_APP + 1];
};

struct class_tables {
	__u32 active;
	struct class_table table[2];
};

/* The verdict on a UID. Free of branches, which keeps verification short. */
static inline __attribute__((always_inline)) __u8
class_table_uid(const struct class_table *table, __u32 uid)
{
	__u64 at = 0;

	for (__u64 step = CLASS_MAX_SPANS / 2; step; step /= 2) {
		__u64 next = at | step;
		/* The top bit is set if next < nr_spans and first <= uid. */
		__u64 take = (next - table->nr_spans) &
			     ((__u64)table->first[next] - uid - 1);

		/* Or the compiler turns the arithmetic back into branches. */
		__asm__("" : "+r"(take));
		take >>= 63;
		__asm__("" : "+r"(take));
		at |= -take & step;
	}
	return table->span_verdict[at];
}

/* The &enum acclaim_class of an owner. At equal rank the app decides. */
static inline __attribute__((always_inline)) int
class_table_lookup(const struct class_table *table, __u32 uid, __u32 app)
{
	__u8 of_app = table->app_verdict[app & ACCLAIM_MAX_APP];
	__u8 verdict = class_table_uid(table, uid);

	if (CLASS_VERDICT_RANK(of_app) >= CLASS_VERDICT_RANK(verdict))
		verdict = of_app;
	return verdict ? CLASS_VERDICT_CLASS(verdict) : ACCLAIM_UNLISTED;
}

#endif /* ACCLAIM_BPF_CLASSES_H */

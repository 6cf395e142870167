/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The arithmetic of the allocation window: a ring of 10 ms slots, each a
 * single word so that cmpxchg() can add to it. A slot carries the number of
 * the lap in which it was written, so that nobody has to clear old ones.
 *
 * Plain C over the __u32 family of types, so that it can be tested anywhere.
 */
#ifndef _MM_ACCLAIM_WINDOW_H
#define _MM_ACCLAIM_WINDOW_H

#include <linux/acclaim_policy.h>

#define ACCLAIM_SLOT_MS		10
#define ACCLAIM_WINDOW_SLOTS	10
/* Two complete windows, and the one in progress. */
#define ACCLAIM_RING_SLOTS	32

#define ACCLAIM_SLOT_MAX_PAGES	((1U << 24) - 1)
#define ACCLAIM_SLOT_MAX_COUNT	((1U << 20) - 1)
#define ACCLAIM_SLOT_LAPS	(1U << 12)

union acclaim_slot {
	__u64 word;
	struct {
		__u64 pages:24;
		__u64 count:20;
		__u64 first_order:4;
		__u64 max_order:4;
		__u64 lap:12;
	};
};

static inline __u32 acclaim_lap(__u64 slot_nr)
{
	return slot_nr / ACCLAIM_RING_SLOTS % ACCLAIM_SLOT_LAPS;
}

/* What @word holds for slot @slot_nr: nothing, if it is from another lap. */
static inline union acclaim_slot acclaim_slot_at(__u64 word, __u64 slot_nr)
{
	union acclaim_slot slot = { .word = word };

	if (slot.lap != acclaim_lap(slot_nr)) {
		slot.word = 0;
		slot.lap = acclaim_lap(slot_nr);
	}
	return slot;
}

/* Adds @count allocations of @pages in all. One of them was of @order. */
static inline union acclaim_slot acclaim_slot_add(union acclaim_slot slot, __u32 pages,
						  __u32 count, __u32 order)
{
	__u64 all_pages = (__u64)slot.pages + pages;
	__u64 all_count = (__u64)slot.count + count;

	if (!slot.count)
		slot.first_order = order;
	if (order > slot.max_order)
		slot.max_order = order;
	slot.pages = all_pages < ACCLAIM_SLOT_MAX_PAGES ? all_pages : ACCLAIM_SLOT_MAX_PAGES;
	slot.count = all_count < ACCLAIM_SLOT_MAX_COUNT ? all_count : ACCLAIM_SLOT_MAX_COUNT;
	return slot;
}

/* Counts @slot, which is @back slots before slot @now_nr, into @f. */
static inline void acclaim_window_count(struct acclaim_forecast *f,
					union acclaim_slot slot, __u64 now_nr, __u32 back)
{
	/* Slots of the non-overlapping window that is still in progress. */
	__u32 open = now_nr % ACCLAIM_WINDOW_SLOTS + 1;

	if (!slot.count)
		return;

	if (back < ACCLAIM_WINDOW_SLOTS) {
		f->sum += slot.pages;
		f->count += slot.count;
		if (slot.max_order > f->max_order)
			f->max_order = slot.max_order;
	} else if (back < 2 * ACCLAIM_WINDOW_SLOTS) {
		f->prev_sum += slot.pages;
	}

	if (back < open)
		return;
	if (back < open + ACCLAIM_WINDOW_SLOTS) {
		f->sampled_sum += 1U << slot.first_order;
		f->sampled_orders += slot.first_order;
		f->sampled_count++;
	} else if (back < open + 2 * ACCLAIM_WINDOW_SLOTS) {
		f->sampled_prev_sum += 1U << slot.first_order;
	}
}

#endif /* _MM_ACCLAIM_WINDOW_H */

// SPDX-License-Identifier: GPL-2.0
/* The kernel's ring of allocations, against a model that forgets nothing. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <linux/types.h>

#include "tests/unit/seeded.h"
#include <cmocka.h>

#include "kernel-patch/files/mm/acclaim/window.h"

#define ROUNDS	200
#define BATCHES 300
#define WINDOW	((__u64)ACCLAIM_WINDOW_SLOTS)
/* Slot numbers that are this far apart look the same. */
#define CYCLE ((__u64)ACCLAIM_RING_SLOTS * ACCLAIM_SLOT_LAPS)

struct batch {
	__u64 slot;
	__u32 pages, count, order;
};

struct ring {
	__u64 words[ACCLAIM_RING_SLOTS];
};

static void add(struct ring *ring, struct batch batch)
{
	__u64 *word = &ring->words[batch.slot % ACCLAIM_RING_SLOTS];

	*word = acclaim_slot_add(acclaim_slot_at(*word, batch.slot),
				 batch.pages, batch.count, batch.order)
			.word;
}

static struct acclaim_forecast look(const struct ring *ring, __u64 now)
{
	struct acclaim_forecast f = {};

	for (__u32 back = 0; back < ACCLAIM_RING_SLOTS; back++) {
		__u64 nr = now - back;

		acclaim_window_count(
			&f,
			acclaim_slot_at(ring->words[nr % ACCLAIM_RING_SLOTS],
					nr),
			now, back);
	}
	return f;
}

/* What acclaim_policy.h promises, from every batch that there has been. */
static struct acclaim_forecast model(const struct batch *batches, int count,
				     __u64 now)
{
	struct acclaim_forecast f = {};

	for (const struct batch *b = batches; b < batches + count; b++) {
		__u64 windows_ago = now / WINDOW - b->slot / WINDOW;

		if (now - b->slot < WINDOW) {
			f.sum += b->pages;
			f.count += b->count;
			if (b->order > f.max_order)
				f.max_order = b->order;
		} else if (now - b->slot < 2 * WINDOW) {
			f.prev_sum += b->pages;
		}

		if (b > batches && b[-1].slot == b->slot)
			continue;
		if (windows_ago == 1) {
			f.sampled_sum += 1U << b->order;
			f.sampled_orders += b->order;
			f.sampled_count++;
		} else if (windows_ago == 2) {
			f.sampled_prev_sum += 1U << b->order;
		}
	}
	return f;
}

static void follow_the_model(__u64 now, __u64 longest_pause)
{
	struct batch batches[BATCHES];
	struct ring ring = {};

	for (int i = 0; i < BATCHES; i++) {
		struct acclaim_forecast got, wanted;

		batches[i] = (struct batch){ now, 1 + draw_bits(14),
					     1 + draw_bits(8), draw_below(16) };
		add(&ring, batches[i]);
		now += draw_below(20) ? draw_below(3) :
					draw_below(longest_pause);
		got = look(&ring, now);
		wanted = model(batches, i + 1, now);
		assert_memory_equal(&got, &wanted, sizeof(got));
	}
}

static void the_sums_are_those_of_their_windows(void **state)
{
	for (int i = 0; i < ROUNDS; i++)
		follow_the_model(draw_bits(60), 4 * WINDOW);
}

static void from_boot_and_across_the_last_lap(void **state)
{
	for (int i = 0; i < ROUNDS; i++) {
		follow_the_model(0, WINDOW);
		follow_the_model(CYCLE * (1 + i) - draw_below(BATCHES), WINDOW);
	}
}

static void the_clock_may_jump_ahead(void **state)
{
	for (int i = 0; i < ROUNDS; i++)
		follow_the_model(draw_bits(60), CYCLE / BATCHES);
}

static struct ring busy_until(__u64 now)
{
	struct ring ring = {};

	for (__u64 back = 0; back < ACCLAIM_RING_SLOTS; back++)
		add(&ring, (struct batch){ now - back, 100, 10, 1 });
	return ring;
}

/* As after a suspend, for every length of pause that the laps tell apart. */
static void a_pause_empties_the_window(void **state)
{
	const struct acclaim_forecast nothing = {};
	const __u64 now = CYCLE + draw_bits(50);
	const struct ring ring = busy_until(now);

	for (__u64 pause = 3 * WINDOW; pause < CYCLE - ACCLAIM_RING_SLOTS;
	     pause++) {
		struct acclaim_forecast f = look(&ring, now + pause);

		assert_memory_equal(&f, &nothing, sizeof(f));
	}
}

static void no_clock_shows_more_than_was_allocated(void **state)
{
	for (int i = 0; i < 100 * ROUNDS; i++) {
		__u64 now = CYCLE + draw_bits(60), jump = draw_bits(63);
		struct ring ring = busy_until(now);
		struct acclaim_forecast f = look(&ring, i % 2 ? now + jump :
								now - jump);

		assert_true(f.sum <= 100 * WINDOW && f.sum == 10 * f.count);
		assert_true(f.prev_sum <= 100 * WINDOW);
		assert_true(f.sampled_count <= WINDOW);
	}
}

static __u64 at_most(__u64 value, __u64 limit)
{
	return value < limit ? value : limit;
}

static void a_slot_saturates_and_spoils_no_other_field(void **state)
{
	assert_int_equal(sizeof(union acclaim_slot), sizeof(__u64));

	for (int i = 0; i < 10 * ROUNDS; i++) {
		__u64 nr = draw(), pages = 0, count = 0;
		union acclaim_slot slot = acclaim_slot_at(0, nr);
		__u32 first_order = draw_below(16);

		for (int j = 0; j < 20; j++) {
			__u32 more_pages = draw_bits(32);
			__u32 more = draw_bits(32) | 1;

			slot = acclaim_slot_add(slot, more_pages, more,
						j ? draw_below(16) :
						    first_order);
			pages += more_pages;
			count += more;
			assert_int_equal(slot.pages,
					 at_most(pages,
						 ACCLAIM_SLOT_MAX_PAGES));
			assert_int_equal(slot.count,
					 at_most(count,
						 ACCLAIM_SLOT_MAX_COUNT));
			assert_int_equal(slot.first_order, first_order);
			assert_int_equal(slot.lap, acclaim_lap(nr));
		}
	}
}

static void a_full_ring_does_not_overflow(void **state)
{
	struct acclaim_forecast f;
	struct ring ring = {};

	for (__u64 nr = 0; nr < 100; nr++)
		add(&ring, (struct batch){ nr, UINT32_MAX, UINT32_MAX, 15 });
	f = look(&ring, 99);
	assert_int_equal(f.sum, WINDOW * ACCLAIM_SLOT_MAX_PAGES);
	assert_int_equal(f.prev_sum, f.sum);
	assert_int_equal(f.count, WINDOW * ACCLAIM_SLOT_MAX_COUNT);
	assert_int_equal(f.sampled_sum, WINDOW << 15);
	assert_int_equal(f.sampled_prev_sum, f.sampled_sum);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		seeded_test(the_sums_are_those_of_their_windows),
		seeded_test(from_boot_and_across_the_last_lap),
		seeded_test(the_clock_may_jump_ahead),
		seeded_test(a_pause_empties_the_window),
		seeded_test(no_clock_shows_more_than_was_allocated),
		seeded_test(a_slot_saturates_and_spoils_no_other_field),
		seeded_test(a_full_ring_does_not_overflow),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}

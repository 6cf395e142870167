// SPDX-License-Identifier: GPL-2.0
/* The default policy's admission, on machines of every size. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include "tests/unit/seeded.h"
#include <cmocka.h>

#include "bpf/policy/admit.h"

#define ROUNDS	 2000
#define MAX_APPS 8

/* Sizes are in hundredths of the room. */
struct app {
	enum acclaim_class class;
	__u64 reused, once, evicted, swapped, refaults, distance;
	__u64 recency, costly;
	/* What the kernel keeps from one census to the next. */
	enum acclaim_keep keep;
	enum acclaim_reason reason;
	__u64 state;
};

static struct {
	__u64 unit, room, dirty, now_ms, state[4];
	struct app apps[MAX_APPS];
	int nr_apps;
} node;

static int another_node(int round)
{
	node = (typeof(node)){ .unit = 256 + draw_bits(24),
			       .room = 100,
			       .now_ms = draw_bits(50) };
	return round < ROUNDS;
}

/* Apps are added in order of rank. */
static struct app *add(enum acclaim_class class, __u64 reused, __u64 once)
{
	node.apps[node.nr_apps] = (struct app){ .class = class,
						.reused = reused,
						.once = once,
						.keep = ACCLAIM_KEEP_ALL };
	return &node.apps[node.nr_apps++];
}

static void lacks(struct app *app, __u64 distance)
{
	app->evicted = app->refaults = 10;
	app->distance = distance;
}

static __u64 held_below(enum acclaim_class class)
{
	__u64 pages = 0;

	for (int i = 0; i < node.nr_apps; i++)
		if (node.apps[i].class < class)
			pages += node.apps[i].reused + node.apps[i].once;
	return pages;
}

static void census(void)
{
	struct acclaim_admission a = { .room = node.room * node.unit,
				       .floor = 100 * node.unit / 15,
				       .dirty = node.dirty * node.unit };

	node.now_ms += 250;
	a.now_ms = node.now_ms;
	for (int i = 0; i < 4; i++)
		a.state[i] = node.state[i];

	for (int i = 0; i < node.nr_apps; i++) {
		struct app *app = &node.apps[i];

		a.rank = i;
		a.page_class = app->class;
		a.recency = app->recency;
		a.keep = app->keep;
		a.reason = ACCLAIM_FITS;
		a.app_state = app->state;
		a.reused = app->reused * node.unit;
		a.once = app->once * node.unit;
		a.evicted = app->evicted * node.unit;
		a.swapped = app->swapped * node.unit;
		a.refaults = app->refaults * node.unit;
		a.distance = app->distance * node.unit;
		a.costly = app->costly * node.unit;
		a.below = held_below(app->class) * node.unit;
		admit_acclaim(&a);
		app->keep = a.keep;
		app->reason = a.reason;
		app->state = a.app_state;
	}
	for (int i = 0; i < 4; i++)
		node.state[i] = a.state[i];
}

/* Long enough for a contest to begin or end. */
static void settle(void)
{
	for (int i = 0; i < 10; i++)
		census();
}

#define assert_verdict(app, wanted, why)                         \
	do {                                                     \
		assert_int_equal((app)->keep, ACCLAIM_##wanted); \
		assert_int_equal((app)->reason, ACCLAIM_##why);  \
	} while (0)

static void a_foreground_that_fits_keeps_all_beside_thrashing(void **state)
{
	for (int i = 0; another_node(i); i++) {
		struct app *app = add(ACCLAIM_FOREGROUND, draw_below(50),
				      draw_below(50));

		lacks(add(ACCLAIM_BACKGROUND, 3, 3), draw_below(1000));
		settle();
		assert_verdict(app, KEEP_ALL, FITS);
	}
}

static void a_scan_costs_an_app_only_what_it_used_once(void **state)
{
	for (int i = 0; another_node(i); i++) {
		__u64 reused = draw_below(90);
		struct app *app = add(ACCLAIM_FOREGROUND, reused, 104 - reused);
		struct app *job = add(ACCLAIM_BACKGROUND, 5, 0);

		app->evicted = 10 + draw_below(1000);
		settle();
		assert_verdict(app, KEEP_REUSED, SCANNING);
		assert_verdict(job, KEEP_NONE, CONTESTED);

		app->once = app->evicted = 0;
		census();
		assert_verdict(app, KEEP_ALL, FITS);
	}
}

static void one_just_over_that_does_not_miss_stays_admitted(void **state)
{
	for (int i = 0; another_node(i); i++) {
		struct app *app = add(ACCLAIM_FOREGROUND, 101, draw_below(3));

		app->evicted = draw_below(3);
		settle();
		assert_verdict(app, KEEP_ALL, FITS);
	}
}

static void reuse_that_grows_while_it_misses_is_outgrown(void **state)
{
	for (int i = 0; another_node(i); i++) {
		struct app *app = add(ACCLAIM_FOREGROUND, 5, 95);

		lacks(app, 50 + draw_below(1000));
		settle();
		assert_verdict(app, KEEP_REUSED, OUTGROWN);

		app->reused = 50;
		app->once = 50;
		census();
		assert_verdict(app, KEEP_NONE, OUTGROWN);

		/* It does not matter whether what it loses comes back. */
		app->refaults = app->distance = 0;
		census();
		assert_verdict(app, KEEP_NONE, OUTGROWN);
		lacks(app, 1000);

		/* Shrinking is no cure. More room is worth a try. */
		app->reused = 10;
		settle();
		assert_verdict(app, KEEP_NONE, OUTGROWN);
		node.room = 140;
		census();
		assert_int_not_equal(app->keep, ACCLAIM_KEEP_NONE);
	}
}

static void no_verdict_outlives_the_misses(void **state)
{
	for (int i = 0; another_node(i); i++) {
		struct app *app = add(ACCLAIM_FOREGROUND, 104, 0);

		lacks(app, 50);
		settle();
		assert_verdict(app, KEEP_NONE, OUTGROWN);
		app->reused = draw_below(90);
		app->evicted = app->refaults = app->distance = 0;
		census();
		assert_verdict(app, KEEP_ALL, FITS);
	}
}

static void a_neighbour_that_never_fits_exposes_only_those_below(void **state)
{
	for (int i = 0; another_node(i); i++) {
		struct app *app = add(ACCLAIM_FOREGROUND, 10, draw_below(40));
		struct app *job;

		lacks(add(ACCLAIM_FOREGROUND, 0, 40), 70 + draw_below(1000));
		job = add(ACCLAIM_BACKGROUND, 5, 0);
		settle();
		assert_verdict(app, KEEP_ALL, FITS);
		assert_verdict(job, KEEP_NONE, CONTESTED);
	}
}

static void equals_that_would_each_fit_alone_are_left_to_the_lru(void **state)
{
	for (int i = 0; another_node(i); i++) {
		struct app *app = add(ACCLAIM_FOREGROUND, 70, 0);
		struct app *other = add(ACCLAIM_FOREGROUND, 0, 30);

		lacks(other, 20 + draw_below(50));
		settle();
		assert_verdict(app, KEEP_NONE, CONTESTED);

		other->once = other->evicted = other->refaults = 0;
		settle();
		assert_verdict(app, KEEP_ALL, FITS);
	}
}

static void but_not_on_the_first_few_refaults(void **state)
{
	for (int i = 0; another_node(i); i++) {
		struct app *app = add(ACCLAIM_FOREGROUND, 70, 0);
		struct app *other = add(ACCLAIM_FOREGROUND, 0, 30);

		lacks(other, 5 + draw_below(10));
		other->evicted = 4 * other->refaults;
		settle();
		assert_verdict(app, KEEP_ALL, FITS);
	}
}

static void an_equal_that_loses_its_heap_always_has_a_claim(void **state)
{
	for (int i = 0; another_node(i); i++) {
		struct app *app = add(ACCLAIM_FOREGROUND, 10, draw_below(40));
		struct app *other = add(ACCLAIM_FOREGROUND, 90, 0);

		other->evicted = other->swapped = 20 + draw_below(1000);
		settle();
		assert_verdict(app, KEEP_NONE, CONTESTED);
	}
}

static void older_apps_give_way_to_a_recent_one_until_they_miss(void **state)
{
	for (int i = 0; another_node(i); i++) {
		struct app *recent = add(ACCLAIM_BACKGROUND, 20, 30);
		struct app *older = add(ACCLAIM_BACKGROUND, 60, 0);

		older->recency = draw_below(ACCLAIM_MAX_RECENCY);
		recent->recency = older->recency + 1;
		older->evicted = older->swapped = 20 + draw_below(1000);
		settle();
		assert_verdict(recent, KEEP_ALL, FITS);
		assert_int_equal(older->keep, ACCLAIM_KEEP_NONE);

		lacks(older, 1 + draw_below(1000));
		settle();
		assert_verdict(recent, KEEP_NONE, CONTESTED);
	}
}

static void cache_is_not_worth_a_costly_heap_until_it_is_missed(void **state)
{
	for (int i = 0; another_node(i); i++) {
		struct app *app = add(ACCLAIM_UNLISTED + draw_below(2), 10,
				      10 + draw_below(30));

		add(ACCLAIM_BACKGROUND, 0, 20);
		app->costly = draw_below(46);
		settle();
		assert_verdict(app, KEEP_ALL, FITS);

		app->costly = 81 + draw_below(10);
		census();
		assert_verdict(app, KEEP_REUSED, SCANNING);

		app->evicted = app->refaults = 1;
		app->reused += 30;
		settle();
		assert_verdict(app, KEEP_REUSED, SCANNING);

		app->reused -= 30;
		app->distance = 1 + draw_below(40);
		census();
		app->evicted = app->refaults = app->distance = 0;
		settle();
		assert_verdict(app, KEEP_ALL, FITS);
	}
}

static void a_little_cache_is_kept_but_not_in_the_background(void **state)
{
	for (int i = 0; another_node(i); i++) {
		struct app *front = add(ACCLAIM_FOREGROUND, 10, draw_below(7));
		struct app *service = add(ACCLAIM_UNLISTED, 1, draw_below(7));
		struct app *left = add(ACCLAIM_BACKGROUND, 10, draw_below(7));

		left->recency = 1 + draw_below(ACCLAIM_MAX_RECENCY);
		front->costly = service->costly = left->costly = 100;
		settle();
		assert_verdict(front, KEEP_ALL, FITS);
		assert_verdict(service, KEEP_ALL, FITS);
		assert_verdict(left, KEEP_REUSED, CONTESTED);
	}
}

static void with_no_classes_reuse_is_kept_from_a_scan_only(void **state)
{
	for (int i = 0; another_node(i); i++) {
		struct app *app = add(ACCLAIM_UNLISTED, 20 + draw_below(60), 5);
		struct app *other = add(ACCLAIM_UNLISTED, 0, 20);

		other->evicted = draw_below(1000);
		settle();
		assert_verdict(app, KEEP_REUSED, UNRIVALLED);

		lacks(other, 70 + draw_below(1000));
		settle();
		assert_verdict(app, KEEP_NONE, CONTESTED);
	}
}

static void the_unlisted_keep_all_from_a_background(void **state)
{
	for (int i = 0; another_node(i); i++) {
		struct app *app = add(ACCLAIM_UNLISTED, 0, draw_below(90));

		add(ACCLAIM_BACKGROUND, 0, 10);
		settle();
		assert_verdict(app, KEEP_ALL, FITS);
	}
}

static void a_lower_class_leaves_a_writer_its_room(void **state)
{
	for (int i = 0; another_node(i); i++) {
		struct app *job;

		add(ACCLAIM_UNLISTED, 0, 0);
		job = add(ACCLAIM_BACKGROUND, 90, 0);
		settle();
		assert_verdict(job, KEEP_REUSED, UNRIVALLED);
		node.dirty = 20;
		census();
		assert_int_equal(job->keep, ACCLAIM_KEEP_NONE);
	}
}

static void a_lower_class_is_never_over_its_room(void **state)
{
	for (int i = 0; another_node(i); i++) {
		struct app *other;

		add(ACCLAIM_FOREGROUND, 0, 50);
		other = add(ACCLAIM_UNLISTED, 48 + draw_below(8), 0);
		census();
		assert_int_equal(other->keep, ACCLAIM_KEEP_NONE);
	}
}

static void add_any_apps(void)
{
	int class = ACCLAIM_FOREGROUND;

	while (node.nr_apps < MAX_APPS) {
		struct app *app;

		class -= class && !draw_below(3);
		app = add(class, draw_bits(6), draw_bits(6));
		app->evicted = draw_bits(7);
		app->swapped = draw_below(2) * app->evicted;
		app->refaults = draw_bits(5);
		app->distance = app->refaults ? draw_bits(7) : 0;
	}
}

/* The kernel detaches a policy for a value out of range. */
static void any_census_is_answered_in_range_and_top_down(void **state)
{
	for (int i = 0; another_node(i); i++) {
		struct app alone;
		int nr_apps;

		add_any_apps();
		settle();
		for (int j = 0; j < node.nr_apps; j++) {
			assert_in_range(node.apps[j].keep, 0, ACCLAIM_KEEP_ALL);
			assert_in_range(node.apps[j].reason, 0,
					ACCLAIM_CONTESTED);
			assert_int_equal(node.apps[j].keep == ACCLAIM_KEEP_ALL,
					 node.apps[j].reason == ACCLAIM_FITS);
		}

		/* What the lower classes do makes no difference to the foreground. */
		alone = node.apps[0];
		for (nr_apps = 0; nr_apps < node.nr_apps; nr_apps++)
			if (node.apps[nr_apps].class != ACCLAIM_FOREGROUND)
				break;
		node.nr_apps = nr_apps;
		settle();
		if (nr_apps)
			assert_int_equal(node.apps[0].keep, alone.keep);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		seeded_test(a_foreground_that_fits_keeps_all_beside_thrashing),
		seeded_test(a_scan_costs_an_app_only_what_it_used_once),
		seeded_test(one_just_over_that_does_not_miss_stays_admitted),
		seeded_test(reuse_that_grows_while_it_misses_is_outgrown),
		seeded_test(no_verdict_outlives_the_misses),
		seeded_test(
			a_neighbour_that_never_fits_exposes_only_those_below),
		seeded_test(
			equals_that_would_each_fit_alone_are_left_to_the_lru),
		seeded_test(but_not_on_the_first_few_refaults),
		seeded_test(an_equal_that_loses_its_heap_always_has_a_claim),
		seeded_test(
			older_apps_give_way_to_a_recent_one_until_they_miss),
		seeded_test(
			cache_is_not_worth_a_costly_heap_until_it_is_missed),
		seeded_test(a_little_cache_is_kept_but_not_in_the_background),
		seeded_test(with_no_classes_reuse_is_kept_from_a_scan_only),
		seeded_test(the_unlisted_keep_all_from_a_background),
		seeded_test(a_lower_class_leaves_a_writer_its_room),
		seeded_test(a_lower_class_is_never_over_its_room),
		seeded_test(any_census_is_answered_in_range_and_top_down),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}

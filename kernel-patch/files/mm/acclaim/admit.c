// SPDX-License-Identifier: GPL-2.0
/* Admission: the policy sees each app of a census in order of rank, and gives its verdict. */
#include <linux/sort.h>
#include <trace/events/acclaim.h>

#include "admit.h"
#include "class.h"
#include "distance.h"
#include "policy.h"

/* Growth by fewer samples may be chance. */
#define GROWTH_STEP	(ACCLAIM_SAMPLES / 64)

/* Beside the owner, in a verdict: the least use that is shielded, or 0 for none. */
#define VERDICT_CLASS	GENMASK_ULL(47, 46)
#define VERDICT_LEAST	GENMASK_ULL(49, 48)
#define VERDICT_RECENT	BIT_ULL(50)

/* Beside an owner that some census has found not to fit: when, in seconds. */
#define OUTGROWN_TIME	GENMASK_ULL(63, 46)
#define OUTGROWN_BITS	6

static u64 outgrown_apps[1 << OUTGROWN_BITS];

static u64 outgrown_entry(u64 owner, unsigned long time)
{
	return owner | FIELD_PREP(OUTGROWN_TIME, time / HZ & FIELD_MAX(OUTGROWN_TIME));
}

/* Within the last second or two. Of apps that share an entry, one may be missed. */
bool acclaim_is_outgrown(u64 owner)
{
	u64 entry = READ_ONCE(outgrown_apps[hash_64(owner, OUTGROWN_BITS)]);

	return entry == outgrown_entry(owner, jiffies) ||
	       entry == outgrown_entry(owner, jiffies - HZ);
}

/* A verdict is one word, so this needs no lock. One given under another class is void. */
enum acclaim_claim acclaim_claim_of(struct acclaim_verdicts *verdicts, struct folio *folio,
				    u64 record)
{
	enum acclaim_class class = acclaim_class(record);
	u64 key = (record & ACCLAIM_OWNER_MASK) | FIELD_PREP(VERDICT_CLASS, class);
	unsigned int i, nr = READ_ONCE(verdicts->nr);
	u64 verdict = READ_ONCE(verdicts->of[class]);
	enum acclaim_use use;

	for (i = ACCLAIM_NR_CLASSES; i < nr; i++) {
		u64 own = READ_ONCE(verdicts->of[i]);

		if ((own & ~(VERDICT_LEAST | VERDICT_RECENT)) == key) {
			verdict = own;
			break;
		}
	}
	if (!(verdict & VERDICT_LEAST))
		return ACCLAIM_NO_CLAIM;

	use = acclaim_counted_use(folio, record, verdict & VERDICT_RECENT);
	if (use < FIELD_GET(VERDICT_LEAST, verdict))
		return ACCLAIM_NO_CLAIM;
	return class == ACCLAIM_FOREGROUND && use == ACCLAIM_USED_AGAIN ? ACCLAIM_RESERVED :
									  ACCLAIM_ADMITTED;
}

/* Whoever has not grown is not to pay for one that has, nor a heap for much cache. */
static int by_rank(const void *first, const void *second, const void *data)
{
	const struct acclaim_counted_app *apps = data;
	const struct acclaim_counted_app *a = &apps[*(const u8 *)first];
	const struct acclaim_counted_app *b = &apps[*(const u8 *)second];

	return b->class - a->class ?: b->recency - a->recency ?: a->growth - b->growth ?:
	       b->keep - a->keep ?: a->file / GROWTH_STEP - b->file / GROWTH_STEP ?:
	       (int)acclaim_in_use(a) - (int)acclaim_in_use(b);
}

static void rank_apps(struct acclaim_census *census, u8 *order)
{
	unsigned int i;

	for (i = 0; i < census->nr_apps; i++) {
		struct acclaim_counted_app *app = &census->apps[i];
		unsigned int in_use = acclaim_in_use(app);

		if (!census->comparable) {
			app->usual = 16 * in_use;
			app->last = U16_MAX;
		}
		app->growth = (in_use - min(in_use, app->usual / 16)) / GROWTH_STEP;
		app->usual += in_use - DIV_ROUND_UP(app->usual, 16);
		order[i] = i;
	}
	sort_r(order, census->nr_apps, sizeof(*order), by_rank, NULL, census->apps);
}

static void admit_by_default(struct acclaim_admission *a)
{
	u64 pages = a->reused + a->once;

	if (a->page_class != ACCLAIM_FOREGROUND && !a->below)
		a->reason = ACCLAIM_UNRIVALLED;
	else if (pages + max(a->evicted, a->distance) > a->room + a->floor)
		a->reason = ACCLAIM_OUTGROWN;
	else
		a->room -= min(a->room, pages);
	a->keep = a->reason == ACCLAIM_FITS ? ACCLAIM_KEEP_ALL : ACCLAIM_KEEP_NONE;
}

static void ask_policy(struct acclaim_admission *a)
{
	const struct acclaim_ops *ops;

	guard(rcu)();
	ops = rcu_dereference(acclaim_policy);
	a->reason = ACCLAIM_FITS;
	if (ops && ops->admit)
		ops->admit(a);
	else
		admit_by_default(a);

	if (!ops || !acclaim_answer_ok(ops, "admit", a->keep, ACCLAIM_KEEP_ALL) ||
	    !acclaim_answer_ok(ops, "admit", a->reason, ACCLAIM_CONTESTED)) {
		a->keep = ACCLAIM_KEEP_NONE;
		a->reason = ACCLAIM_UNRIVALLED;
	}
}

/*
 * The heaps that @app's cache would push out at more than its own price: those that
 * would go to a disk, and those of the apps that left the front before it, which are
 * to be brought back as well.
 */
static unsigned long costly_pages(struct acclaim_census *census, struct acclaim_counted_app *app)
{
	struct acclaim_counted_app *other;
	unsigned long samples = 0;

	if (app->class != ACCLAIM_BACKGROUND)
		return acclaim_swaps_to_disk() ? census->heap_below[app->class] : 0;

	for (other = census->apps; other < census->apps + census->nr_apps; other++) {
		if (other != app && other->recency && other->recency <= app->recency)
			samples += other->samples[ACCLAIM_USED_AGAIN] - other->unplaced;
	}
	return samples * census->stride;
}

static void admit(struct acclaim_census *census, struct acclaim_counted_app *app,
		  struct acclaim_admission *a)
{
	enum acclaim_use once = ACCLAIM_USED_ONCE;

	a->uid = acclaim_uid(app->owner);
	a->app = acclaim_app(app->owner);
	a->page_class = app->class;
	a->recency = app->recency;
	a->keep = app->keep;
	a->app_state = app->policy_state;
	a->below = census->below[app->class];
	a->costly = costly_pages(census, app);
	a->reused = (app->samples[ACCLAIM_USED_AGAIN] - app->unplaced) * census->stride;
	a->once = app->samples[ACCLAIM_USED_ONCE] * census->stride;
	acclaim_describe_losses(app->owner, a);
	/* Refaults show that the app does come back to what it has passed. */
	if (a->refaults) {
		a->once += app->samples[ACCLAIM_USED_IN_PASSING] * census->stride;
		once = ACCLAIM_USED_IN_PASSING;
	}

	ask_policy(a);
	if (a->reason == ACCLAIM_OUTGROWN && a->refaults)
		WRITE_ONCE(outgrown_apps[hash_64(app->owner, OUTGROWN_BITS)],
			   outgrown_entry(app->owner, jiffies));
	app->keep = a->keep;
	app->least = a->keep == ACCLAIM_KEEP_ALL ? once :
		     a->keep == ACCLAIM_KEEP_REUSED ? ACCLAIM_USED_AGAIN : 0;
	app->policy_state = a->app_state;
}

/* Adds what follows from @app's verdict to @result. */
static void sum_up(struct acclaim_counted_app *app, long stride, struct acclaim_admitted *result)
{
	int use;

	if (app->last != U16_MAX)
		result->gained[app->class] += ((long)acclaim_in_use(app) - app->last) * stride;
	app->last = acclaim_in_use(app);

	if (app->least && app->class == ACCLAIM_FOREGROUND)
		result->reserved += (app->samples[ACCLAIM_USED_AGAIN] -
				     app->shielded[ACCLAIM_USED_AGAIN]) * stride;
	for (use = 0; use < ACCLAIM_NR_USES; use++) {
		if (!app->least || use < app->least)
			result->stale += app->shielded[use] * stride;
		else if (app->class != ACCLAIM_BACKGROUND)
			result->pages += app->samples[use] * stride;
	}
}

/* Admits the apps of @class, which are the next in @order. */
static void admit_class(struct acclaim_census *census, enum acclaim_class class, const u8 *order,
			struct acclaim_admission *a, struct acclaim_admitted *result)
{
	unsigned long budget = min_t(u64, a->room, census->pool - min(census->pool, census->floor));
	unsigned long demand = 0;
	bool outgrown = false;

	for (; a->rank < census->nr_apps; a->rank++) {
		struct acclaim_counted_app *app = &census->apps[order[a->rank]];

		if (app->class != class)
			break;

		admit(census, app, a);
		trace_acclaim_admit(census->nid, census->cgroup, a);
		sum_up(app, census->stride, result);
		demand += a->reused + a->once;
		outgrown |= acclaim_in_use(app) && (a->reason == ACCLAIM_OUTGROWN ||
			    (a->reason == ACCLAIM_CONTESTED && class == ACCLAIM_FOREGROUND));
	}
	if (class == ACCLAIM_BACKGROUND)
		return;

	result->outgrown |= outgrown;
	if (!census->cgroup)
		trace_acclaim_budget(census->nid, class, census->pool, demand, budget, outgrown);
}

/* Apps only move towards the start, so a reader may miss its own and go by its class's. */
static void publish(struct acclaim_census *census, struct acclaim_verdicts *verdicts)
{
	unsigned int i;

	for (i = 0; i < census->nr_apps; i++) {
		struct acclaim_counted_app *app = &census->apps[i];

		WRITE_ONCE(verdicts->of[i], app->owner | FIELD_PREP(VERDICT_CLASS, app->class) |
					    FIELD_PREP(VERDICT_LEAST, app->least) |
					    FIELD_PREP(VERDICT_RECENT, !!app->recency));
	}
	WRITE_ONCE(verdicts->nr, census->nr_apps);
}

/* @census has just been taken. The caller serialises. */
void acclaim_admit(struct acclaim_census *census, struct acclaim_verdicts *verdicts,
		   struct acclaim_admitted *result)
{
	struct acclaim_admission a = {
		.room = census->pool - min(census->pool, census->floor),
		.now_ms = jiffies64_to_msecs(get_jiffies_64()),
		.dirty = census->dirty,
		.floor = census->floor,
	};
	u8 order[ACCLAIM_CENSUS_APPS];
	int class;

	*result = (struct acclaim_admitted){};
	rank_apps(census, order);
	memcpy(a.state, census->policy_state, sizeof(a.state));
	for (class = ACCLAIM_FOREGROUND; class >= ACCLAIM_BACKGROUND; class--)
		admit_class(census, class, order, &a, result);
	memcpy(census->policy_state, a.state, sizeof(a.state));
	publish(census, verdicts);
}

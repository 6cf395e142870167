// SPDX-License-Identifier: GPL-2.0
/*
 * Each scope's census, and the room that it leaves for the shield.
 *
 * A census is taken by whichever reclaimer finds one due. The others go on with
 * the last. Folios that it no longer admits are released by a worker, as that
 * takes time in proportion to memory. The worker also goes round four times in
 * an idle time, to read accessed bits. Without reclaim, neither runs.
 *
 * Reclaim cannot allocate, so cgroups at their limits share a fixed number of
 * scopes, and one that has been calm loses its own. Scopes are never freed. A
 * reclaimer or worker that is overtaken so goes by another cgroup's census for
 * one pass, and a folio that it misjudges is put right by the next.
 */
#include <linux/mm.h>
#include <linux/mm_inline.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include "admit.h"
#include "class.h"
#include "compat.h"
#include "list.h"
#include "policy.h"
#include "scope.h"
#include "use.h"

/* For each node. */
#define CGROUP_SCOPES	32
#define CENSUS_INTERVAL	(HZ / 4)
#define CALM_TIME	(2 * HZ)
#define REVIEW_TICKS	(ACCLAIM_IDLE_TICKS / 4)
/* With more pages than this scanned for each one freed, what is open is out of reach. */
#define SCANS_PER_PAGE	64
/* But pages that are only referenced take a few rounds too. */
#define VAIN_ROUNDS	4

/* The cgroup's ID is 0 for a whole node. */
#define KEY_NID		GENMASK(31, 16)
#define KEY_MEMCG	GENMASK(15, 0)

struct acclaim_scope {
	u32 key;
	/* The census lock: when it was taken, or 0. */
	unsigned long locked;

	/* Written under that lock, and read without it. */
	u32 counted_key;
	unsigned int generation;
	unsigned int class_changes;
	unsigned long time;
	unsigned long floor;
	unsigned long open;
	enum acclaim_shield_state state;
	struct acclaim_verdicts verdicts;

	/* Only for whoever holds it. The policy is only compared, and may be gone. */
	const struct acclaim_ops *ops;
	u64 review_stamp;
	struct acclaim_census census;

	struct work_struct review;
	/* When the last review ended, and how long it took. */
	unsigned long review_end;
	unsigned long review_time;

	/* Pages that may still be shielded or, if negative, have to be released. */
	atomic_long_t room ____cacheline_aligned_in_smp;
	/* As much of that is only for ACCLAIM_RESERVED. */
	atomic_long_t reserved;
	/* Anonymous pages that take none of it, as swap could not have held them. */
	atomic_long_t unplaced;
	/* Pages that each class has gained, and may still take from those below. */
	atomic_long_t owed[ACCLAIM_NR_CLASSES];
	/* Since the census. */
	atomic_long_t freed;
	/* Pages scanned of late, beyond what those that were freed justify. */
	atomic_long_t in_vain;
	unsigned long yield_until;
};

/* The nodes' own come first. */
static struct acclaim_scope *scopes;
static unsigned int nr_scopes;
/* Counts the policies, from 1. */
static unsigned int generation;
static struct workqueue_struct *review_wq;

enum acclaim_claim acclaim_scope_admits(struct acclaim_scope *scope, struct folio *folio,
					u64 record)
{
	return acclaim_claim_of(&scope->verdicts, folio, record);
}

static bool stays(struct folio *folio, u64 record, void *scope)
{
	return acclaim_scope_admits(scope, folio, record);
}

static void review(struct work_struct *work)
{
	struct acclaim_scope *scope = container_of(work, struct acclaim_scope, review);
	u32 key = READ_ONCE(scope->counted_key);
	struct mem_cgroup *memcg = NULL;
	unsigned long start = jiffies;

	if (FIELD_GET(KEY_MEMCG, key)) {
		guard(rcu)();
		memcg = mem_cgroup_from_private_id(FIELD_GET(KEY_MEMCG, key));
		if (!memcg || !mem_cgroup_tryget(memcg))
			return;
	}
	acclaim_list_review(memcg, NODE_DATA(FIELD_GET(KEY_NID, key)), stays, scope);
	mem_cgroup_put(memcg);
	WRITE_ONCE(scope->review_time, jiffies - start);
	WRITE_ONCE(scope->review_end, jiffies);
}

static bool is_yielding(struct acclaim_scope *scope)
{
	return READ_ONCE(scope->yield_until) - jiffies - 1 < CENSUS_INTERVAL;
}

/* Nothing more is shielded until the next census. It is shown for longer. */
void acclaim_scope_yield(struct acclaim_scope *scope)
{
	atomic_long_set(&scope->room, 0);
	WRITE_ONCE(scope->yield_until, jiffies + CENSUS_INTERVAL);
}

bool acclaim_scope_has_room(struct acclaim_scope *scope, enum acclaim_claim claim)
{
	long reserved = claim == ACCLAIM_RESERVED ? 0 : atomic_long_read(&scope->reserved);

	return atomic_long_read(&scope->room) > max(reserved, 0L);
}

/* Racing reclaimers may overdraw, by a folio each. */
void acclaim_scope_use_room(struct acclaim_scope *scope, enum acclaim_claim claim,
			    struct folio *folio)
{
	long pages = folio_nr_pages(folio);

	if (claim == ACCLAIM_RESERVED)
		atomic_long_sub(pages, &scope->reserved);
	if (!folio_is_file_lru(folio) && atomic_long_read(&scope->unplaced) >= pages)
		atomic_long_sub(pages, &scope->unplaced);
	else
		atomic_long_sub(pages, &scope->room);
}

/* Returns up to @most pages that the caller has to release. */
unsigned long acclaim_scope_take_excess(struct acclaim_scope *scope, unsigned long most)
{
	long room = atomic_long_read(&scope->room), pages;

	do {
		if (room >= 0)
			return 0;
		pages = min_t(unsigned long, -room, most);
	} while (!atomic_long_try_cmpxchg(&scope->room, &room, room + pages));
	return pages;
}

bool acclaim_scope_owes(struct acclaim_scope *scope)
{
	return atomic_long_read(&scope->owed[ACCLAIM_FOREGROUND]) > 0 ||
	       atomic_long_read(&scope->owed[ACCLAIM_UNLISTED]) > 0;
}

/* Is @folio to pay for a higher class's growth? It then counts as having done so. */
bool acclaim_scope_takes(struct acclaim_scope *scope, struct folio *folio, u64 record)
{
	int class;

	for (class = acclaim_class(record) + 1; class < ACCLAIM_NR_CLASSES; class++) {
		if (atomic_long_read(&scope->owed[class]) > 0) {
			atomic_long_sub(folio_nr_pages(folio), &scope->owed[class]);
			return true;
		}
	}
	return false;
}

static bool scans_in_vain(struct acclaim_scope *scope)
{
	return atomic_long_read(&scope->in_vain) >
	       VAIN_ROUNDS * (long)max(READ_ONCE(scope->open), READ_ONCE(scope->floor));
}

static bool is_counted(struct acclaim_scope *scope, u32 key)
{
	return READ_ONCE(scope->counted_key) == key &&
	       READ_ONCE(scope->generation) == READ_ONCE(generation);
}

static bool is_calm(struct acclaim_scope *scope)
{
	return READ_ONCE(scope->generation) != READ_ONCE(generation) ||
	       jiffies - READ_ONCE(scope->time) > CALM_TIME;
}

/* Reclaim may be freeing pages for something unevictable, and so use up the floor. */
static bool census_is_due(struct acclaim_scope *scope, u32 key)
{
	return !is_counted(scope, key) || jiffies - READ_ONCE(scope->time) > CENSUS_INTERVAL ||
	       READ_ONCE(scope->class_changes) != atomic_read(&acclaim_class_changes) ||
	       atomic_long_read(&scope->freed) > READ_ONCE(scope->floor) / 2 ||
	       scans_in_vain(scope);
}

static enum acclaim_shield_state state_after(struct acclaim_admitted *result, long room)
{
	if (result->outgrown)
		return ACCLAIM_SHIELD_OUTGROWN;
	if (!result->pages)
		return ACCLAIM_SHIELD_IDLE;
	return room > 0 ? ACCLAIM_SHIELD_ON : ACCLAIM_SHIELD_CAPPED;
}

/*
 * A few stale folios are not worth a round, unless the floor counts on them. A cgroup's
 * scope may shield what the node's finds stale, so the worker rests as long as it works.
 */
static bool review_is_due(struct acclaim_scope *scope, struct acclaim_admitted *result)
{
	if (jiffies - READ_ONCE(scope->review_end) < READ_ONCE(scope->review_time))
		return false;
	return acclaim_age(scope->review_stamp) >= REVIEW_TICKS ||
	       result->stale > (scope->open < scope->floor ? 0 : scope->floor / 8);
}

static void take_census(struct acclaim_scope *scope, u32 key, struct mem_cgroup *memcg,
			pg_data_t *pgdat)
{
	struct acclaim_census *census = &scope->census;
	const struct acclaim_ops *ops = rcu_access_pointer(acclaim_policy);
	unsigned int now = READ_ONCE(generation);
	/* A new policy is seen before its generation is, and a cgroup's short ID is reused. */
	bool counted = scope->counted_key == key && scope->generation == now &&
		       scope->ops == ops && census->cgroup == acclaim_cgroup_id(memcg);
	struct acclaim_admitted result;
	long room;
	int class;

	if (!counted)
		memset(census, 0, sizeof(*census));
	scope->ops = ops;
	WRITE_ONCE(scope->class_changes, atomic_read(&acclaim_class_changes));
	acclaim_take_census(census, memcg, pgdat);
	acclaim_admit(census, &scope->verdicts, &result);

	/* Stale folios are about to be released, unless the review finds them in use. */
	room = census->open + min(result.stale, census->open / 2) - census->floor;
	if (counted && scans_in_vain(scope) && acclaim_list_size(memcg, pgdat)) {
		acclaim_scope_yield(scope);
		room = min(room, 0L) - census->floor;
	}
	if (!counted || scans_in_vain(scope))
		atomic_long_set(&scope->in_vain, 0);
	atomic_long_set(&scope->room, room);
	atomic_long_set(&scope->reserved, result.reserved);
	atomic_long_set(&scope->unplaced, census->unplaced);

	/* A few samples more may be chance, and a gain before a calm has been paid for. */
	for (class = 0; class < ACCLAIM_NR_CLASSES; class++)
		atomic_long_set(&scope->owed[class], !is_calm(scope) &&
				result.gained[class] > (long)census->floor / 8 ?
				result.gained[class] : 0);
	atomic_long_set(&scope->freed, 0);
	WRITE_ONCE(scope->floor, census->floor);
	WRITE_ONCE(scope->open, census->open);
	WRITE_ONCE(scope->state, state_after(&result, room));
	WRITE_ONCE(scope->time, jiffies);
	WRITE_ONCE(scope->counted_key, key);
	WRITE_ONCE(scope->generation, now);

	if (review_is_due(scope, &result)) {
		scope->review_stamp = READ_ONCE(acclaim_stamp);
		queue_work(review_wq, &scope->review);
	}
}

static struct acclaim_scope *find_scope(u32 key)
{
	struct acclaim_scope *scope, *calm = NULL;

	if (!FIELD_GET(KEY_MEMCG, key))
		return &scopes[FIELD_GET(KEY_NID, key)];

	for (scope = scopes + nr_node_ids; scope < scopes + nr_scopes; scope++) {
		if (READ_ONCE(scope->key) == key)
			return scope;
		if (!calm && is_calm(scope))
			calm = scope;
	}
	if (calm)
		WRITE_ONCE(calm->key, key);
	return calm;
}

/* A pass begins. Returns NULL if there is no census to go by. @memcg is NULL for the node. */
struct acclaim_scope *acclaim_scope_enter(struct mem_cgroup *memcg, pg_data_t *pgdat)
{
	u32 key = FIELD_PREP(KEY_NID, pgdat->node_id) | (memcg ? mem_cgroup_private_id(memcg) : 0);
	struct acclaim_scope *scope;
	unsigned long locked;

	/* A cgroup that has gone offline may have given up its ID. */
	if (memcg && !FIELD_GET(KEY_MEMCG, key))
		return NULL;

	scope = find_scope(key);
	if (!scope)
		return NULL;

	if (census_is_due(scope, key)) {
		locked = cmpxchg(&scope->locked, 0, jiffies ?: 1);
		if (!locked) {
			take_census(scope, key, memcg, pgdat);
			/* Pairs with the cmpxchg() of the next to take one. */
			smp_store_release(&scope->locked, 0);
		} else if (time_after(jiffies, locked + CALM_TIME)) {
			/* Its taker has been preempted, and the last is too old to go by. */
			return NULL;
		}
	}
	return is_counted(scope, key) ? scope : NULL;
}

void acclaim_scope_leave(struct acclaim_scope *scope, unsigned long scanned, unsigned long freed)
{
	if (atomic_long_add_negative(scanned - SCANS_PER_PAGE * freed, &scope->in_vain))
		atomic_long_set(&scope->in_vain, 0);
	atomic_long_add(freed, &scope->freed);
}

/* The worst of those that are under reclaim. */
enum acclaim_shield_state acclaim_scopes_state(void)
{
	enum acclaim_shield_state worst = ACCLAIM_SHIELD_IDLE;
	struct acclaim_scope *scope;

	for (scope = scopes; scope < scopes + nr_scopes; scope++) {
		if (!is_calm(scope))
			worst = max(worst, is_yielding(scope) ? ACCLAIM_SHIELD_YIELDING :
								READ_ONCE(scope->state));
	}
	return worst;
}

/* A new policy starts afresh. Serialised by the policy mutex. */
void acclaim_scopes_reset(void)
{
	WRITE_ONCE(generation, generation + 1);
}

int __init acclaim_scopes_init(void)
{
	unsigned int i;

	nr_scopes = nr_node_ids + CGROUP_SCOPES * num_online_nodes();
	scopes = kvcalloc(nr_scopes, sizeof(*scopes), GFP_KERNEL);
	if (!scopes)
		return -ENOMEM;

	review_wq = alloc_workqueue("acclaim", WQ_UNBOUND | WQ_MEM_RECLAIM, 0);
	if (!review_wq) {
		kvfree(scopes);
		return -ENOMEM;
	}

	for (i = 0; i < nr_scopes; i++)
		INIT_WORK(&scopes[i].review, review);
	generation = 1;
	return 0;
}

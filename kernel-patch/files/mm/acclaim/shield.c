// SPDX-License-Identifier: GPL-2.0
/*
 * Foreground-aware eviction: reclaim passes over the pages that a higher class
 * has used lately, and so takes those of the lower classes.
 *
 * The guarantee of progress
 *
 * A shield that is lifted when reclaim fails is not safe. Once the shielded
 * class has all memory, reclaim goes on succeeding, on the few pages of
 * program text that everybody else has just read back in. Nothing fails, the
 * scan priority does not fall, and the machine hangs. So the shield is limited
 * by how much memory it leaves, in four ways that no policy can change:
 *
 * 1. Budget (census.c). A sixteenth of a node's evictable memory, and at least
 *    16 MiB, is never shielded. Only while the background has more cache than
 *    that can a higher class take what is in use of it at once (plan.c).
 *
 * 2. Fit (fit.c). A class that has its whole budget and still brings pages in
 *    would go on missing whatever it took from the others. It keeps only what
 *    it reuses, up to a sixteenth of memory, and competes for the rest, until
 *    its refaults show that the budget would be enough for it. One that is
 *    only a little over has two seconds before that; the budget holds meanwhile.
 *
 * 3. Credit (here). The census cannot tell that the unshielded pages are out
 *    of reach: pinned, in the wrong zone, or protected by a cgroup. So passing
 *    over a page costs one credit and freeing one earns CREDIT_PER_PAGE. At
 *    zero the shield is down until freeing has earned some back. That bounds
 *    the scanning that the shield can add per freed page, and so the share of
 *    the reachable pages that it can hold. Pages that are merely busy are not
 *    out of reach: with half of the credit gone, use no longer saves the
 *    background's, program text aside.
 *
 * 4. Last resort (scan.h). Direct reclaim that freed nothing tries again with
 *    no shield before it fails, so the shield never causes an OOM kill.
 *
 * Reclaim on behalf of a memory cgroup has no shield at all.
 */
#include <linux/mm.h>
#include <linux/mm_inline.h>

#include "acclaim.h"

#define CREDIT_PER_PAGE		64
/* Credit saves up for this many passes over the node. */
#define CREDIT_PASSES		4
#define PAY_BATCH		1024

static long credit_limit(struct acclaim_node *node)
{
	return CREDIT_PASSES * node->pgdat->node_present_pages;
}

/* Settles for the pages that @scan has passed over, and @freed. */
void acclaim_shield_pay(struct acclaim_scan *scan, unsigned long freed)
{
	struct acclaim_node *node = scan->node;
	long limit = credit_limit(node);
	long change = CREDIT_PER_PAGE * freed - scan->unpaid;
	long old = atomic_long_read(&node->credit), new;

	if (scan->unpaid || scan->cache_first || scan->reserving)
		acclaim_touch_time(&node->hastened_time);
	scan->unpaid = 0;
	do {
		new = clamp(old + change, 0L, limit);
	} while (new != old && !atomic_long_try_cmpxchg(&node->credit, &old, new));

	scan->strained = new < limit / 2;

	/* Racing reclaimers may disagree; the next batch puts it right. */
	if (!new && change < 0)
		WRITE_ONCE(node->yielding, true);
	else if (new >= limit / CREDIT_PASSES && READ_ONCE(node->yielding))
		WRITE_ONCE(node->yielding, false);
}

/* A scan may pass over many pages without coming to the end of a batch. */
static void charge(struct acclaim_scan *scan, unsigned long pages)
{
	scan->unpaid += pages;
	if (unlikely(scan->unpaid >= PAY_BATCH))
		acclaim_shield_pay(scan, 0);
}

static void tally(struct acclaim_scan *scan, u64 record, enum acclaim_class class,
		  enum acclaim_decision decision, unsigned long pages)
{
	u64 key = (record & ACCLAIM_OWNER_MASK) |
		  FIELD_PREP(ACCLAIM_TALLY_CLASS, class) |
		  FIELD_PREP(ACCLAIM_TALLY_DECISION, decision);

	if (key != scan->decided.key) {
		acclaim_report_decisions(scan);
		scan->decided.key = key;
	}
	scan->decided.pages += pages;
}

static bool is_favoured(struct acclaim_node *node, u64 record, unsigned int age)
{
	return acclaim_may_favour(record, age) &&
	       (READ_ONCE(node->favoured) & BIT_ULL(acclaim_group(record)));
}

/* For a folio that is in use. */
static bool is_in_budget(struct acclaim_node *node, struct folio *folio, u64 record,
			 enum acclaim_class class, unsigned int age)
{
	unsigned int cutoff = READ_ONCE(node->cutoff[class]);

	return cutoff == ACCLAIM_RANKS || acclaim_rank(folio, record, age) < cutoff;
}

static bool is_lifted(struct acclaim_scan *scan, enum acclaim_class class)
{
	return READ_ONCE(scan->node->yielding) ||
	       (scan->from_itself && class == ACCLAIM_FOREGROUND);
}

bool __acclaim_shielded(struct acclaim_scan *scan, struct folio *folio, bool walked)
{
	u64 *slot = acclaim_record(folio);
	u64 record = READ_ONCE(*slot);
	enum acclaim_class class = acclaim_class(record);
	unsigned int age = acclaim_folio_age(folio, record);
	unsigned long pages = folio_nr_pages(folio);

	/* This costs no credit: nothing depends on the reserve, which has its own limit. */
	if (unlikely(scan->reserving) &&
	    (class != ACCLAIM_BACKGROUND || folio_is_file_lru(folio) || !scan->node)) {
		scan->run.shielded += pages;
		return true;
	}

	if (class == ACCLAIM_BACKGROUND) {
		if (scan->no_favours || scan->strained || !is_favoured(scan->node, record, age))
			return false;
	} else if (age >= ACCLAIM_IDLE_TICKS || !READ_ONCE(scan->node->cutoff[class])) {
		return false;
	} else if (is_lifted(scan, class) || !is_in_budget(scan->node, folio, record, class, age)) {
		if (walked)
			tally(scan, record, class, ACCLAIM_EXPOSED, pages);
		return false;
	}

	if (acclaim_needs_check(folio, record, age)) {
		if (!walked)
			return false;
		cmpxchg64(slot, record, record | ACCLAIM_CHECKED);
	}

	tally(scan, record, class, ACCLAIM_SHIELDED, pages);
	scan->run.shielded += pages;
	charge(scan, pages);
	return true;
}

/* Would a scan in no hurry and under no strain pass over @folio, checks aside? */
bool acclaim_is_settled(struct acclaim_node *node, struct folio *folio, u64 record,
			enum acclaim_class class, unsigned int age)
{
	if (class == ACCLAIM_BACKGROUND)
		return is_favoured(node, record, age);
	return age < ACCLAIM_IDLE_TICKS && is_in_budget(node, folio, record, class, age);
}

static bool census_holds(struct acclaim_node *node)
{
	return !acclaim_census_outdated(node) && !READ_ONCE(node->yielding);
}

static bool has_zone_above(pg_data_t *pgdat, int idx)
{
	while (++idx < MAX_NR_ZONES) {
		if (managed_zone(&pgdat->node_zones[idx]))
			return true;
	}
	return false;
}

/*
 * Shielded pages gather on the active list, which then always looks too long,
 * and is scanned for nothing. Passing over them unseen costs the same credit, so
 * that scanning resumes if the inactive pages turn out to be out of reach. The
 * counts are the node's, and say nothing about its lower zones alone.
 */
bool __acclaim_skip_active(struct acclaim_scan *scan, bool file, int reclaim_idx,
			   unsigned long pages)
{
	struct acclaim_node *node = scan->node;

	if (scan->hurried || scan->strained || scan->from_itself || !census_holds(node) ||
	    has_zone_above(node->pgdat, reclaim_idx) ||
	    node_page_state(node->pgdat, file ? NR_INACTIVE_FILE : NR_INACTIVE_ANON) <
	    READ_ONCE(node->ample_inactive[file]))
		return false;

	charge(scan, pages);
	return true;
}

/*
 * The census sets the pace. Racing reclaimers may overdraw; it deducts that. A
 * scan that would not pass over the settled pages must not deactivate them.
 */
bool __acclaim_check_active(struct acclaim_scan *scan, bool file, unsigned long pages)
{
	atomic_long_t *to_check = &scan->node->to_check[file];

	if (atomic_long_read(to_check) <= 0 || scan->hurried || scan->strained ||
	    scan->from_itself || scan->reserving)
		return false;

	atomic_long_sub(pages, to_check);
	return true;
}

/*
 * A refault is activated if it could have stayed in place of the active pages.
 * The background's cannot displace the shielded ones, and would only have to be
 * picked out from among them again. That round would mark it as part of a working
 * set, without which its thrashing does not count as pressure. So it is marked
 * here, and counts from this refault on: one sooner than on a stock kernel.
 */
bool __acclaim_keep_inactive(struct folio *folio)
{
	struct acclaim_node *node = acclaim_nodes[folio_nid(folio)];

	if (!READ_ONCE(acclaim_shielding) || !READ_ONCE(node->crowded[folio_is_file_lru(folio)]) ||
	    !census_holds(node) || jiffies - READ_ONCE(node->census_time) > HZ ||
	    acclaim_class(acclaim_current_owner()) != ACCLAIM_BACKGROUND)
		return false;

	folio_set_workingset(folio);
	return true;
}

/* A hurry is no reason to swap out what is in use: that is slow too. */
bool __acclaim_forfeit(struct acclaim_scan *scan, struct folio *folio)
{
	return !READ_ONCE(scan->node->yielding) && (scan->strained || folio_is_file_lru(folio)) &&
	       acclaim_class(acclaim_read(folio)) == ACCLAIM_BACKGROUND;
}

/*
 * The inactive list gives a folio time to show that it is in use. One whose
 * shield has run out has had the whole idle time, at the others' cost. They
 * are not to lose another list's worth before its turn comes.
 */
bool __acclaim_lapsed(struct acclaim_scan *scan, struct folio *folio)
{
	u64 record = acclaim_read(folio);
	enum acclaim_class class = acclaim_class(record);

	return class != ACCLAIM_BACKGROUND && READ_ONCE(scan->node->cutoff[class]) &&
	       acclaim_age(record) >= ACCLAIM_IDLE_TICKS;
}

/*
 * A new policy starts afresh. A census that is under way may leave a verdict of
 * the old one, which is then revised like any other.
 */
void acclaim_shield_reset(struct acclaim_node *node)
{
	int class, file;

	atomic_long_set(&node->credit, LONG_MAX / 2);
	WRITE_ONCE(node->state, ACCLAIM_SHIELD_IDLE);
	WRITE_ONCE(node->yielding, false);
	WRITE_ONCE(node->shielded, 0);
	WRITE_ONCE(node->tight_time, 0);
	for (class = 0; class < ACCLAIM_NR_CLASSES; class++)
		acclaim_fit_reset(&node->fit[class]);
	for (file = 0; file < ANON_AND_FILE; file++) {
		WRITE_ONCE(node->ample_inactive[file], ULONG_MAX);
		WRITE_ONCE(node->crowded[file], false);
		atomic_long_set(&node->to_check[file], 0);
	}
}

/*
 * min_ttl_ms kills when no generation is old enough. The shield drains the old
 * ones faster, and freeing ahead runs kswapd while memory is not short at all.
 * They stay young for @ttl after either has ended, or the policy has gone.
 */
bool __acclaim_hastened_aging(pg_data_t *pgdat, unsigned long ttl)
{
	struct acclaim_node *node = READ_ONCE(acclaim_nodes[pgdat->node_id]);
	unsigned long time;

	if (!node)
		return false;
	if (acclaim_shortfall(pgdat, MAX_NR_ZONES - 1) &&
	    acclaim_spare(pgdat, MAX_NR_ZONES - 1, WMARK_LOW))
		acclaim_touch_time(&node->hastened_time);

	time = READ_ONCE(node->hastened_time);
	return time && jiffies - time <= ttl;
}

enum acclaim_shield_state acclaim_node_state(struct acclaim_node *node)
{
	/* Without reclaim there is no census, and nothing to shield from. */
	if (jiffies - READ_ONCE(node->census_time) > 2 * HZ)
		return ACCLAIM_SHIELD_IDLE;
	return READ_ONCE(node->yielding) ? ACCLAIM_SHIELD_YIELDING : READ_ONCE(node->state);
}

enum acclaim_shield_state acclaim_shield_state(void)
{
	enum acclaim_shield_state worst = ACCLAIM_SHIELD_IDLE;
	int nid;

	if (!READ_ONCE(acclaim_shielding))
		return ACCLAIM_SHIELD_OFF;

	for_each_node(nid)
		worst = max(worst, acclaim_node_state(acclaim_nodes[nid]));
	return worst;
}

/* SPDX-License-Identifier: GPL-2.0 */
/* Hooks for mm/vmscan.c. None of them sleeps or allocates. */
#ifndef _MM_ACCLAIM_SCAN_H
#define _MM_ACCLAIM_SCAN_H

#include <linux/acclaim_policy.h>
#include <linux/memcontrol.h>
#include <linux/mm.h>
#include <linux/mm_inline.h>
#include <linux/tracepoint-defs.h>

#include "hooks.h"

/* The caller holds the LRU lock, and MGLRU may just have been switched on. */
static inline void acclaim_move_to_front(struct lruvec *lruvec, struct folio *folio)
{
	if (!(READ_ONCE(folio->flags) & LRU_GEN_MASK) && !folio_test_unevictable(folio))
		list_move_tail(&folio->lru, &lruvec->lists[folio_lru_list(folio)]);
}

#ifdef CONFIG_ACCLAIM

/* Consecutive pages with one owner and one fate make one trace event. */
struct acclaim_tally {
	u64 key;
	unsigned long pages;
};

/* Part of struct scan_control, so private to one reclaimer, and zeroed. */
struct acclaim_scan {
	/* The node being scanned, or NULL where the shield does not apply. */
	struct acclaim_node *node;
	/* Nothing could be freed with the shield up: this is the next try. */
	bool last_resort;
	/* The assistant is filling the reserve, and may take only the background's heaps. */
	bool reserving;
	/* Half of the credit is spent: the background gives way before the shield. */
	bool strained;
	/* A higher class waits, and scanning frees little. */
	bool impatient;
	/* A launch is under way or expected, and the background has cache to spare. */
	bool hurried;
	/* Likewise, and the favoured jobs are not spared. */
	bool no_favours;
	/* Hurried, or the foreground grew a few seconds ago. */
	bool cache_first;
	/* Reclaim is for the foreground, which has nobody left to take from. */
	bool from_itself;
	/* A struggle in this run of kswapd's is no sign that the amount is too large. */
	bool excused;
	/* kswapd's order is no more than the policy asked for. */
	bool order_predicted;
	bool stall_counted;
	/* The file that this batch last met, only compared, and the verdict; see mappers.c. */
	bool file_is_forfeit;
	const struct address_space *file;
	/* The background's cache, which may or may not be within reach. */
	unsigned long spare_cache;
	unsigned long freed_in_pass;
	unsigned long freed_last_pass;
	unsigned long written_in_pass;
	/* Unshielded pages scanned, and how many more of late than freeing justifies. */
	unsigned long examined;
	long in_vain;
	/* Pages passed over until this run last freed any, or asked for a census. */
	unsigned long shielded_before;
	/* Pages passed over and not yet paid for from the node's credit. */
	unsigned long unpaid;
	u64 start_ns;
	struct acclaim_tally evicted;
	struct acclaim_tally decided;
	struct acclaim_run run;
};

/* From here on, before pressure counts as critical, cache must prove to be in reach. */
#define ACCLAIM_CACHE_PRIORITY		4

DECLARE_TRACEPOINT(acclaim_evict);

/* The attached policy has ACCLAIM_F_SHIELD. */
extern bool acclaim_shielding;

void __acclaim_run_begin(struct acclaim_scan *scan, enum acclaim_run_kind kind,
			 pg_data_t *pgdat, int order, unsigned long target);
void __acclaim_run_end(struct acclaim_scan *scan);
void __acclaim_evicted(struct acclaim_scan *scan, struct folio *folio);
void __acclaim_batch_end(struct acclaim_scan *scan, struct reclaim_stat *stat,
			 unsigned long freed);
void __acclaim_kswapd_wanted(pg_data_t *pgdat);
void __acclaim_scan_node(struct acclaim_scan *scan, pg_data_t *pgdat);
bool __acclaim_shielded(struct acclaim_scan *scan, struct folio *folio, bool walked);
bool __acclaim_skip_active(struct acclaim_scan *scan, bool file, int reclaim_idx,
			   unsigned long pages);
bool __acclaim_check_active(struct acclaim_scan *scan, bool file, unsigned long pages);
bool __acclaim_forfeit(struct acclaim_scan *scan, struct folio *folio);
bool __acclaim_forfeit_unwalked(struct acclaim_scan *scan, struct folio *folio);
bool __acclaim_lapsed(struct acclaim_scan *scan, struct folio *folio);
void __acclaim_stalled(struct acclaim_scan *scan, pg_data_t *pgdat);
unsigned long __acclaim_shortfall(pg_data_t *pgdat, int highest_zoneidx);
unsigned int __acclaim_kswapd_order(pg_data_t *pgdat);
bool __acclaim_kswapd_priority(struct acclaim_scan *scan, pg_data_t *pgdat, int priority);
bool __acclaim_hastened_aging(pg_data_t *pgdat, unsigned long ttl);

bool acclaim_is_assistant(void);
bool acclaim_assist_again(struct acclaim_scan *scan, unsigned long freed, s8 *priority);

/* In mm/vmscan.c. */
int assist_kswapd(pg_data_t *pgdat, int priority, bool reserving);

/* @pgdat is NULL for a run that may cover several nodes. */
static inline void acclaim_run_begin(struct acclaim_scan *scan,
				     enum acclaim_run_kind kind, pg_data_t *pgdat,
				     int order, unsigned long target)
{
	if (static_branch_likely(&acclaim_enabled))
		__acclaim_run_begin(scan, kind, pgdat, order, target);
}

static inline void acclaim_run_end(struct acclaim_scan *scan)
{
	if (static_branch_likely(&acclaim_enabled))
		__acclaim_run_end(scan);
}

static inline void acclaim_scanned(struct acclaim_scan *scan, bool active,
				   unsigned long pages)
{
	if (active)
		scan->run.scanned_active += pages;
	else
		scan->run.scanned_inactive += pages;
}

static inline void acclaim_deactivated(struct acclaim_scan *scan, unsigned long pages)
{
	scan->run.deactivated += pages;
}

/* @folio has no users left and is about to be freed. */
static inline void acclaim_evicted(struct acclaim_scan *scan, struct folio *folio)
{
	if (tracepoint_enabled(acclaim_evict))
		__acclaim_evicted(scan, folio);
}

/* shrink_folio_list() is done, and holds no lock. */
static inline void acclaim_batch_end(struct acclaim_scan *scan,
				     struct reclaim_stat *stat, unsigned long freed)
{
	if (static_branch_likely(&acclaim_enabled))
		__acclaim_batch_end(scan, stat, freed);
}

static inline void acclaim_kswapd_wanted(pg_data_t *pgdat)
{
	if (static_branch_likely(&acclaim_enabled))
		__acclaim_kswapd_wanted(pgdat);
}

/* Global reclaim turns to @pgdat, and holds no lock. */
static inline void acclaim_scan_node(struct acclaim_scan *scan, pg_data_t *pgdat)
{
	if (static_branch_unlikely(&acclaim_attached))
		__acclaim_scan_node(scan, pgdat);
	if (static_branch_unlikely(&acclaim_predicting))
		__acclaim_stalled(scan, pgdat);
}

/*
 * The pages on @lru, in @lruvec and below it. A cgroup's statistics lag by up to
 * two seconds, in which the inactive list can run dry unnoticed. Reclaim then
 * deactivates no cache, and spends the shield's credit on anonymous pages. The
 * root's pages are the node's, whose counters are current.
 */
static inline unsigned long acclaim_lru_size(struct lruvec *lruvec, enum lru_list lru)
{
	if (static_branch_unlikely(&acclaim_steering) && mem_cgroup_is_root(lruvec_memcg(lruvec)))
		return node_page_state(lruvec_pgdat(lruvec), NR_LRU_BASE + lru);
	return lruvec_page_state(lruvec, NR_LRU_BASE + lru);
}

/*
 * Is reclaim to pass over @folio? The caller has it isolated or holds the LRU
 * lock. After a "no", it asks again with @walked once folio_referenced() has
 * brought the record up to date.
 */
static inline bool acclaim_shielded(struct acclaim_scan *scan,
				    struct folio *folio, bool walked)
{
	return static_branch_unlikely(&acclaim_attached) && (scan->node || scan->reserving) &&
	       __acclaim_shielded(scan, folio, walked);
}

/* Would a scan of @pages of the active list @lru find mostly shielded ones? */
static inline bool acclaim_skip_active(struct acclaim_scan *scan, enum lru_list lru,
				       int reclaim_idx, unsigned long pages)
{
	return static_branch_unlikely(&acclaim_attached) && scan->node &&
	       __acclaim_skip_active(scan, is_file_lru(lru), reclaim_idx, pages);
}

/* Are @pages of it to be scanned anyway, to check which are still in use? */
static inline bool acclaim_check_active(struct acclaim_scan *scan, enum lru_list lru,
					unsigned long pages)
{
	return static_branch_unlikely(&acclaim_attached) && scan->node &&
	       __acclaim_check_active(scan, is_file_lru(lru), pages);
}

/* Is @folio, which is isolated and not shielded, to go even if it is in use? */
static inline bool acclaim_forfeit(struct acclaim_scan *scan, struct folio *folio)
{
	return static_branch_unlikely(&acclaim_attached) && scan->node &&
	       (scan->strained || scan->hurried || scan->impatient) &&
	       __acclaim_forfeit(scan, folio);
}

/* Is that plain without a walk of its mappings? The caller has it locked. */
static inline bool acclaim_forfeit_unwalked(struct acclaim_scan *scan, struct folio *folio)
{
	return static_branch_unlikely(&acclaim_attached) && scan->node && scan->hurried &&
	       __acclaim_forfeit_unwalked(scan, folio);
}

/* Is @folio, which is being deactivated, to be the next to go? */
static inline bool acclaim_lapsed(struct acclaim_scan *scan, struct folio *folio)
{
	return static_branch_unlikely(&acclaim_attached) && scan->node &&
	       __acclaim_lapsed(scan, folio);
}

/*
 * Is the cache to go first, and within reach? It is if the pass before the one at
 * @priority, which freed @freed pages, got a quarter of its share of it. A few
 * pages that keep refaulting do not amount to that. The priority alone does not
 * show a struggle: on short lists it always falls far.
 */
static inline bool acclaim_cache_goes(struct acclaim_scan *scan, unsigned long freed,
				      int priority)
{
	return scan->node && scan->cache_first && !scan->strained &&
	       (priority > ACCLAIM_CACHE_PRIORITY || freed > scan->spare_cache >> (priority + 3));
}

/* Is this scan to leave anonymous pages alone, as they are slow to free? */
static inline bool acclaim_cache_first(struct acclaim_scan *scan, int priority)
{
	return static_branch_unlikely(&acclaim_attached) &&
	       acclaim_cache_goes(scan, scan->freed_last_pass, priority);
}

/* MGLRU cleared an accessed bit of @folio. Is the folio to be promoted? */
static inline bool acclaim_young(struct folio *folio, struct vm_area_struct *vma)
{
	acclaim_seen_mapped(folio, vma, true);
	return !acclaim_deny(folio);
}

/* Direct reclaim freed nothing. Should it try again, without the shield? */
static inline bool acclaim_last_resort(struct acclaim_scan *scan)
{
	if (!scan->run.shielded || scan->last_resort)
		return false;

	scan->last_resort = true;
	scan->node = NULL;
	return true;
}

/* Pages that kswapd has still to free ahead of the predicted demand. */
static inline unsigned long acclaim_shortfall(pg_data_t *pgdat, int highest_zoneidx)
{
	if (!static_branch_unlikely(&acclaim_predicting))
		return 0;
	return __acclaim_shortfall(pgdat, highest_zoneidx);
}

static inline unsigned int acclaim_kswapd_order(pg_data_t *pgdat, unsigned int order)
{
	if (!static_branch_unlikely(&acclaim_predicting))
		return order;
	return max(order, __acclaim_kswapd_order(pgdat));
}

/*
 * For a high order, shrink_node() repeats its pass while that frees anything.
 * Beside one reader that need never end, and the priority shows no struggle.
 * So for a predicted order, kswapd returns to balance_pgdat() after each pass.
 */
static inline bool acclaim_order_predicted(struct acclaim_scan *scan)
{
	return scan->order_predicted;
}

/*
 * kswapd is about to check the node's balance, at this scan priority. Returns
 * whether it is to stop preferring the inactive cache to anonymous pages.
 */
static inline bool acclaim_kswapd_priority(struct acclaim_scan *scan, pg_data_t *pgdat,
					   int priority)
{
	return static_branch_unlikely(&acclaim_predicting) &&
	       __acclaim_kswapd_priority(scan, pgdat, priority);
}

/* Are MGLRU's generations young through our doing, and not for want of memory? */
static inline bool acclaim_hastened_aging(pg_data_t *pgdat, unsigned long ttl)
{
	return static_branch_likely(&acclaim_enabled) && __acclaim_hastened_aging(pgdat, ttl);
}

#else /* !CONFIG_ACCLAIM */

struct acclaim_scan {};

static inline bool acclaim_is_assistant(void) { return false; }

static inline unsigned long acclaim_lru_size(struct lruvec *lruvec, enum lru_list lru)
{
	return lruvec_page_state(lruvec, NR_LRU_BASE + lru);
}

static inline void acclaim_run_begin(struct acclaim_scan *scan,
				     enum acclaim_run_kind kind, pg_data_t *pgdat,
				     int order, unsigned long target) {}
static inline void acclaim_run_end(struct acclaim_scan *scan) {}
static inline void acclaim_scanned(struct acclaim_scan *scan, bool active,
				   unsigned long pages) {}
static inline void acclaim_deactivated(struct acclaim_scan *scan,
				       unsigned long pages) {}
static inline void acclaim_evicted(struct acclaim_scan *scan, struct folio *folio) {}
static inline void acclaim_batch_end(struct acclaim_scan *scan,
				     struct reclaim_stat *stat, unsigned long freed) {}
static inline void acclaim_kswapd_wanted(pg_data_t *pgdat) {}
static inline void acclaim_scan_node(struct acclaim_scan *scan, pg_data_t *pgdat) {}
static inline bool acclaim_shielded(struct acclaim_scan *scan, struct folio *folio,
				    bool walked) { return false; }
static inline bool acclaim_skip_active(struct acclaim_scan *scan, enum lru_list lru,
				       int reclaim_idx, unsigned long pages) { return false; }
static inline bool acclaim_check_active(struct acclaim_scan *scan, enum lru_list lru,
					unsigned long pages) { return false; }
static inline bool acclaim_forfeit(struct acclaim_scan *scan,
				   struct folio *folio) { return false; }
static inline bool acclaim_forfeit_unwalked(struct acclaim_scan *scan,
					    struct folio *folio) { return false; }
static inline bool acclaim_lapsed(struct acclaim_scan *scan,
				  struct folio *folio) { return false; }
static inline bool acclaim_cache_first(struct acclaim_scan *scan,
				       int priority) { return false; }
static inline bool acclaim_young(struct folio *folio,
				 struct vm_area_struct *vma) { return true; }
static inline bool acclaim_last_resort(struct acclaim_scan *scan) { return false; }
static inline unsigned long acclaim_shortfall(pg_data_t *pgdat,
					      int highest_zoneidx) { return 0; }
static inline unsigned int acclaim_kswapd_order(pg_data_t *pgdat,
						unsigned int order) { return order; }
static inline bool acclaim_order_predicted(struct acclaim_scan *scan) { return false; }
static inline bool acclaim_kswapd_priority(struct acclaim_scan *scan, pg_data_t *pgdat,
					   int priority) { return false; }
static inline bool acclaim_hastened_aging(pg_data_t *pgdat,
					  unsigned long ttl) { return false; }

#endif /* CONFIG_ACCLAIM */

#ifdef CONFIG_ACCLAIM_PAGEOUT
void acclaim_lru_gen_on(void);
#else
static inline void acclaim_lru_gen_on(void) {}
#endif

#endif /* _MM_ACCLAIM_SCAN_H */

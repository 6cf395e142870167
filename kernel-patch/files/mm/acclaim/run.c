// SPDX-License-Identifier: GPL-2.0
/* The accounts of a reclaim run, and the tracepoints that report them. */
#include <linux/ktime.h>
#include <linux/swap.h>

#include "acclaim.h"

#define CREATE_TRACE_POINTS
#include <trace/events/acclaim.h>

/* NULL in early boot, when reclaim is already possible. */
static struct acclaim_node *node_of(int nid)
{
	return READ_ONCE(acclaim_nodes[nid]);
}

void __acclaim_kswapd_wanted(pg_data_t *pgdat)
{
	u64 owner = in_task() ? acclaim_current_owner() : ACCLAIM_NOBODY;
	struct acclaim_node *node = node_of(pgdat->node_id);

	if (node && READ_ONCE(node->waker) != owner)
		WRITE_ONCE(node->waker, owner);
}

static bool counts_as_kswapd(void)
{
	return current_is_kswapd() || acclaim_is_assistant();
}

/* The owner on whose behalf this run is reclaiming now. */
u64 acclaim_cause(struct acclaim_scan *scan)
{
	struct acclaim_node *node;

	if (!counts_as_kswapd())
		return acclaim_current_owner();

	node = node_of(scan->run.nid);
	return node ? READ_ONCE(node->waker) : ACCLAIM_NOBODY;
}

static unsigned long kswapd_target(pg_data_t *pgdat)
{
	unsigned long target = acclaim_shortfall(pgdat, MAX_NR_ZONES - 1);
	int i;

	for (i = 0; i < MAX_NR_ZONES; i++) {
		struct zone *zone = &pgdat->node_zones[i];
		unsigned long high = high_wmark_pages(zone);

		if (managed_zone(zone))
			target += high - min(high, zone_page_state(zone, NR_FREE_PAGES));
	}
	return target;
}

void __acclaim_run_begin(struct acclaim_scan *scan, enum acclaim_run_kind kind,
			 pg_data_t *pgdat, int order, unsigned long target)
{
	struct acclaim_run *run = &scan->run;
	u64 cause;

	run->kind = kind;
	run->nid = pgdat ? pgdat->node_id : NUMA_NO_NODE;
	run->order = order;
	run->target = target;
	if (kind == ACCLAIM_RUN_KSWAPD) {
		run->target = kswapd_target(pgdat);
		scan->order_predicted = order && order <= acclaim_kswapd_order(pgdat, 0);
	}
	cause = acclaim_cause(scan);
	run->uid = acclaim_uid(cause);
	run->app = acclaim_app(cause);
	scan->start_ns = ktime_get_ns();
}

static void add_node(struct acclaim_run *run, pg_data_t *pgdat)
{
	struct acclaim_node *node = node_of(pgdat->node_id);

	run->nr_active += node_page_state(pgdat, NR_ACTIVE_ANON) +
			  node_page_state(pgdat, NR_ACTIVE_FILE);
	run->nr_inactive += node_page_state(pgdat, NR_INACTIVE_ANON) +
			    node_page_state(pgdat, NR_INACTIVE_FILE);
	run->nr_wired += node_page_state(pgdat, NR_UNEVICTABLE);
	run->nr_free += sum_zone_node_page_state(pgdat->node_id, NR_FREE_PAGES);
	if (node && atomic_long_read(&node->random_counts))
		run->random_counts += atomic_long_xchg(&node->random_counts, 0);
}

void __acclaim_run_end(struct acclaim_scan *scan)
{
	struct acclaim_run *run = &scan->run;
	int nid;

	if (scan->node)
		acclaim_shield_pay(scan, 0);
	if (scan->node && current_is_kswapd())
		acclaim_call_for_reserve(scan->node);
	acclaim_report_decisions(scan);

	if (!trace_acclaim_kswapd_enabled() && !trace_acclaim_direct_enabled() &&
	    !trace_acclaim_timer_enabled())
		return;

	run->duration_ns = ktime_get_ns() - scan->start_ns;
	for_each_node_state(nid, N_MEMORY) {
		if (run->nid == NUMA_NO_NODE || run->nid == nid)
			add_node(run, NODE_DATA(nid));
	}

	if (run->kind == ACCLAIM_RUN_KSWAPD)
		trace_acclaim_kswapd(run);
	else if (run->kind == ACCLAIM_RUN_TIMER)
		trace_acclaim_timer(run);
	else
		trace_acclaim_direct(run);
}

void acclaim_report_decisions(struct acclaim_scan *scan)
{
	u64 key = scan->decided.key;

	if (!scan->decided.pages)
		return;

	trace_acclaim_fae(acclaim_uid(key), acclaim_app(key), scan->decided.pages,
			  FIELD_GET(ACCLAIM_TALLY_CLASS, key),
			  FIELD_GET(ACCLAIM_TALLY_DECISION, key));
	scan->decided.pages = 0;
}

static void report_evictions(struct acclaim_scan *scan)
{
	u64 key = scan->evicted.key, cause;

	if (!scan->evicted.pages)
		return;

	cause = acclaim_cause(scan);
	trace_acclaim_evict(acclaim_uid(key), acclaim_app(key), scan->evicted.pages,
			    key & ACCLAIM_TALLY_ANON, counts_as_kswapd(),
			    acclaim_uid(cause), acclaim_app(cause));
	scan->evicted.pages = 0;
}

void __acclaim_evicted(struct acclaim_scan *scan, struct folio *folio)
{
	u64 key;

	if (!static_branch_likely(&acclaim_enabled))
		return;

	key = acclaim_read(folio) & ACCLAIM_OWNER_MASK;
	if (folio_test_swapbacked(folio))
		key |= ACCLAIM_TALLY_ANON;

	if (key != scan->evicted.key) {
		report_evictions(scan);
		scan->evicted.key = key;
	}
	scan->evicted.pages += folio_nr_pages(folio);
}

void __acclaim_batch_end(struct acclaim_scan *scan, struct reclaim_stat *stat,
			 unsigned long freed)
{
	scan->run.freed += freed;
	scan->run.activated += stat->nr_activate[0] + stat->nr_activate[1];
	scan->run.flushed += max(stat->nr_unqueued_dirty, stat->nr_pageout);
	scan->written_in_pass += stat->nr_pageout;
	/* Soft limit reclaim is no run, and names no node. */
	if (static_branch_unlikely(&acclaim_predicting) && stat->nr_pageout &&
	    current_is_kswapd() && scan->start_ns)
		acclaim_call_assistant(node_of(scan->run.nid));

	report_evictions(scan);
	if (scan->node)
		acclaim_plan_next(scan, freed);
}

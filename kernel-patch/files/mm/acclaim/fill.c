// SPDX-License-Identifier: GPL-2.0
/*
 * Filling a launch's read-ahead window in batches. With small folios, much of a
 * launch goes on what filemap_add_folio() does for each: a charge, a walk of the
 * tree, two locks and several counters. A batch of consecutive pages, of one zone
 * and one cgroup, needs each of these once, and ends up in the same state.
 *
 * Whatever is out of the ordinary ends the batches, and the caller adds the rest
 * of the window one by one: a folio that is present, a large shadow entry, another
 * zone, or a need to reclaim. The bulk allocator is not used, as it does not keep
 * the zones from fragmenting.
 *
 * This runs in the reading task, never in reclaim, and may sleep. The caller holds
 * the invalidate lock. The i_pages lock and the LRU lock are taken one at a time.
 */
#include <linux/dax.h>
#include <linux/memcontrol.h>
#include <linux/mm_inline.h>
#include <linux/pagemap.h>
#include <linux/shmem_fs.h>
#include <linux/swap.h>

#include <trace/events/filemap.h>
#include <trace/events/pagemap.h>

#include "../internal.h"
#ifdef CONFIG_MEMCG
#include "../memcontrol-v1.h"
#endif
#include "acclaim.h"

/* Interrupts stay off for about as long as when a folio batch joins the LRU. */
#define MAX_PAGES	32
#define MIN_PAGES	8

struct fill {
	struct address_space *mapping;
	struct mem_cgroup *memcg;
	pgoff_t index;
	gfp_t gfp;
	unsigned int nr;
	struct folio *folios[MAX_PAGES];
	void *shadows[MAX_PAGES];
};

/* Keeps the first @nr pages. Nobody else has seen the others. */
static void cut(struct fill *fill, unsigned int nr)
{
	while (fill->nr > nr)
		folio_put(fill->folios[--fill->nr]);
}

static bool is_vacant(struct xa_state *xas, void *entry)
{
	return !entry || (xa_is_value(entry) && !xas_get_order(xas));
}

/* Only a hint, so that pages are seldom allocated in vain. */
static unsigned int count_vacant(struct fill *fill, unsigned int most)
{
	XA_STATE(xas, &fill->mapping->i_pages, fill->index);
	unsigned int nr = 0;

	guard(rcu)();
	while (nr < most && is_vacant(&xas, nr ? xas_next(&xas) : xas_load(&xas)))
		nr++;
	return nr;
}

static void allocate(struct fill *fill, unsigned int nr)
{
	gfp_t gfp = fill->gfp & ~__GFP_DIRECT_RECLAIM;

	for (fill->nr = 0; fill->nr < nr; fill->nr++) {
		struct folio *folio = filemap_alloc_folio(gfp, 0);

		if (!folio)
			break;
		if (fill->nr && folio_zone(folio) != folio_zone(fill->folios[0])) {
			folio_put(folio);
			break;
		}
		fill->folios[fill->nr] = folio;
	}
}

#ifdef CONFIG_MEMCG
/* Only a hint. At a limit, a batch would take more reclaim than single pages do. */
static bool has_room(struct mem_cgroup *memcg, unsigned long nr)
{
	for (; memcg && !mem_cgroup_is_root(memcg); memcg = parent_mem_cgroup(memcg)) {
		unsigned long limit = min(READ_ONCE(memcg->memory.max),
					  READ_ONCE(memcg->memory.high));

		if (page_counter_read(&memcg->memory) + nr + MEMCG_CHARGE_BATCH > limit)
			return false;
	}
	return true;
}

static void charge(struct fill *fill)
{
	unsigned int i;

	if (!fill->memcg || !fill->nr)
		return;

	if (try_charge(fill->memcg, fill->gfp, fill->nr))
		cut(fill, 0);
	for (i = 0; i < fill->nr; i++)
		mem_cgroup_commit_charge(fill->folios[i], fill->memcg);
}
#else
static bool has_room(struct mem_cgroup *memcg, unsigned long nr) { return true; }
static void charge(struct fill *fill) {}
#endif

static bool store(struct fill *fill, struct xa_state *xas, struct folio *folio)
{
	__folio_set_locked(folio);
	folio_ref_inc(folio);
	folio->mapping = fill->mapping;
	folio->index = xas->xa_index;

	xas_store(xas, folio);
	if (!xas_error(xas))
		return true;

	folio->mapping = NULL;
	folio_ref_dec(folio);
	__folio_clear_locked(folio);
	return false;
}

static void add_to_cache(struct fill *fill)
{
	struct address_space *mapping = fill->mapping;
	XA_STATE(xas, &mapping->i_pages, fill->index);
	unsigned int nr;

	mapping_set_update(&xas, mapping);
	xas_lock_irq(&xas);
	for (nr = 0; nr < fill->nr; nr++) {
		fill->shadows[nr] = nr ? xas_next(&xas) : xas_load(&xas);
		if (!is_vacant(&xas, fill->shadows[nr]) || !store(fill, &xas, fill->folios[nr]))
			break;
	}
	mapping->nrpages += nr;
	if (nr)
		__lruvec_stat_mod_folio(fill->folios[0], NR_FILE_PAGES, nr);
	xas_unlock_irq(&xas);

	cut(fill, nr);
}

/* The folios on @list are locked, so they stay in their cgroup, and are not mlocked. */
static void add_to_inactive(struct list_head *list)
{
	struct folio *folio = lru_to_folio(list), *next;
	enum zone_type zid = folio_zonenum(folio);
	struct lruvec *lruvec = folio_lruvec(folio);
	int nr = 0;

	spin_lock_irq(&lruvec->lru_lock);
	list_for_each_entry_safe(folio, next, list, lru) {
		/* MGLRU may have been switched on or off since the caller looked. */
		if (!lru_gen_add_folio(lruvec, folio, false)) {
			list_add(&folio->lru, &lruvec->lists[LRU_INACTIVE_FILE]);
			nr++;
		}
		trace_mm_lru_insertion(folio);
		folio_set_lru(folio);
	}
	update_lru_size(lruvec, LRU_INACTIVE_FILE, zid, nr);
	spin_unlock_irq(&lruvec->lru_lock);
}

static void add_to_window(struct fill *fill, struct readahead_control *ractl, pgoff_t mark)
{
	LIST_HEAD(inactive);
	unsigned int i;

	for (i = 0; i < fill->nr; i++) {
		struct folio *folio = fill->folios[i];
		void *shadow = fill->shadows[i];

		trace_mm_filemap_add_to_page_cache(folio);
		if (shadow && !(fill->gfp & __GFP_WRITE)) {
			workingset_refault(folio, shadow);
			ractl->_workingset |= folio_test_workingset(folio);
		}
		acclaim_cached(folio, fill->gfp, shadow);
		if (folio->index == mark)
			folio_set_readahead(folio);

		if (lru_gen_enabled() || folio_test_active(folio))
			folio_add_lru(folio);
		else
			list_add_tail(&folio->lru, &inactive);
	}
	if (!list_empty(&inactive))
		add_to_inactive(&inactive);
	ractl->_nr_pages += fill->nr;
}

unsigned long __acclaim_fill_window(struct readahead_control *ractl, unsigned long nr,
				    unsigned long mark, gfp_t gfp)
{
	pgoff_t start = readahead_index(ractl), end = start + nr;
	struct fill fill;
	bool more;

	if (nr < MIN_PAGES || !acclaim_reads_for_launch(ractl->mapping) ||
	    mapping_unevictable(ractl->mapping))
		return 0;

	fill.mapping = ractl->mapping;
	fill.memcg = get_mem_cgroup_from_mm(NULL);
	fill.index = start;
	fill.gfp = gfp;
	for (more = has_room(fill.memcg, nr); more; fill.index += fill.nr) {
		unsigned int wanted = count_vacant(&fill, min(end - fill.index, MAX_PAGES));

		if (wanted < MIN_PAGES)
			break;

		allocate(&fill, wanted);
		charge(&fill);
		add_to_cache(&fill);
		add_to_window(&fill, ractl, start + mark);
		more = fill.nr == wanted;
	}
	mem_cgroup_put(fill.memcg);

	return fill.index - start;
}

// SPDX-License-Identifier: GPL-2.0
/*
 * The shielded lists: two more in each lruvec, which reclaim does not scan. It
 * meets a folio that is to be kept once, and not on each round of the LRU. What
 * is left behaves as the LRU of a smaller machine would, under either algorithm.
 *
 * A folio on them is an active one in every other respect, and has no MGLRU
 * generation. It counts towards MemAvailable, and whoever takes it off the LRU,
 * to free, migrate or deactivate it, takes it off these lists. ACCLAIM_ON_LIST in
 * its record tells lruvec_del_folio() to count that. The LRU lock guards the
 * lists, their sizes and that bit.
 */
#include "compat.h"
#include "list.h"
#include "use.h"

/* A review reads the accessed bits of folios whose last known use is so old. */
#define CHECK_TICKS	(ACCLAIM_IDLE_TICKS / 4)

/* So many are looked at, for one that was not reused. */
#define SEARCH_PAGES	8

/* Enabled before the first folio is added, and until the last is released. */
DEFINE_STATIC_KEY_FALSE(acclaim_lists_in_use);

static void count(struct lruvec *lruvec, bool file, long pages)
{
	WRITE_ONCE(lruvec->nr_shielded[file], lruvec->nr_shielded[file] + pages);
	acclaim_mod_lruvec_state(lruvec, NR_SHIELDED_ANON + file, pages);
}

/* @folio is on one of the lists that reclaim scans. */
void acclaim_list_add(struct lruvec *lruvec, struct folio *folio)
{
	bool file = folio_is_file_lru(folio);
	long pages = folio_nr_pages(folio);

	lruvec_del_folio(lruvec, folio);
	folio_set_active(folio);
	update_lru_size(lruvec, folio_lru_list(folio), folio_zonenum(folio), pages);
	list_add(&folio->lru, &lruvec->shielded[file]);
	acclaim_update(acclaim_record(folio), 0, ACCLAIM_ON_LIST);
	count(lruvec, file, pages);
}

void __acclaim_del_folio(struct lruvec *lruvec, struct folio *folio)
{
	if (!(acclaim_read(folio) & ACCLAIM_ON_LIST))
		return;

	acclaim_update(acclaim_record(folio), ACCLAIM_ON_LIST, 0);
	count(lruvec, folio_is_file_lru(folio), -folio_nr_pages(folio));
}

/* Where a dead cgroup's folios pass to its parent, these go along. Under both LRU locks. */
void acclaim_reparent_lists(struct mem_cgroup *memcg, struct mem_cgroup *parent, int nid)
{
	struct lruvec *from = mem_cgroup_lruvec(memcg, NODE_DATA(nid));
	struct lruvec *to = mem_cgroup_lruvec(parent, NODE_DATA(nid));
	int file;

	for (file = 0; file < ANON_AND_FILE; file++) {
		list_splice_tail_init(&from->shielded[file], &to->shielded[file]);
		WRITE_ONCE(to->nr_shielded[file], to->nr_shielded[file] + from->nr_shielded[file]);
		WRITE_ONCE(from->nr_shielded[file], 0);
	}
}

/* A folio goes back to where the LRU would have it, unless it is to be the next to go. */
static void release(struct lruvec *lruvec, struct folio *folio, bool to_tail)
{
	lruvec_del_folio(lruvec, folio);
	if (to_tail || !(acclaim_read(folio) & ACCLAIM_REUSED))
		folio_clear_active(folio);
	/* MGLRU would protect it for the uses that it had long ago. */
	if (acclaim_is_idle(acclaim_read(folio))) {
		folio_clear_referenced(folio);
		folio_clear_workingset(folio);
	}

	if (to_tail)
		lruvec_add_folio_tail(lruvec, folio);
	else
		lruvec_add_folio(lruvec, folio);
}

/* Like isolation, but @folio stays on its list. */
static bool hold(struct folio *folio)
{
	if (!folio_try_get(folio))
		return false;
	if (folio_test_clear_lru(folio))
		return true;

	/* Whoever has cleared the flag holds another reference, and needs our lock. */
	folio_put(folio);
	return false;
}

/* Reads the accessed bits of the @held folios, which updates their records. */
static void check(struct folio_batch *held, acclaim_stays_fn stays, void *data)
{
	DECLARE_BITMAP(referenced, FOLIO_BATCH_SIZE) = {};
	struct lruvec *lruvec;
	unsigned int i;

	for (i = 0; i < folio_batch_count(held); i++)
		__assign_bit(i, referenced, acclaim_referenced(held->folios[i], NULL));

	/* They may have passed to their cgroup's parent meanwhile, but only all at once. */
	lruvec = folio_lruvec_lock_irq(held->folios[0]);
	__acquire(&lruvec->lru_lock);
	for (i = 0; i < folio_batch_count(held); i++) {
		struct folio *folio = held->folios[i];
		u64 record = acclaim_read(folio);

		/* A walk that met with contention says "referenced", and leaves the record old. */
		if ((record & ACCLAIM_ON_LIST) && !stays(folio, record, data) &&
		    !(acclaim_is_idle(record) && test_bit(i, referenced)))
			release(lruvec, folio, acclaim_is_idle(record));
		folio_set_lru(folio);
	}
	lruvec_unlock_irq(lruvec);
	folios_put(held);
}

static void review(struct lruvec *lruvec, bool file, acclaim_stays_fn stays, void *data)
{
	struct list_head *list = &lruvec->shielded[file];
	long left = READ_ONCE(lruvec->nr_shielded[file]);
	struct folio_batch held;
	int i;

	while (left > 0 && READ_ONCE(lruvec->nr_shielded[file])) {
		folio_batch_init(&held);
		lruvec_lock_irq(lruvec);
		for (i = 0; i < FOLIO_BATCH_SIZE && left > 0 && !list_empty(list); i++) {
			struct folio *folio = lru_to_folio(list);
			u64 record = acclaim_read(folio);

			left -= folio_nr_pages(folio);
			list_move(&folio->lru, list);
			if (folio_mapped(folio) && acclaim_age(record) >= CHECK_TICKS) {
				if (hold(folio))
					folio_batch_add(&held, folio);
			} else if (!stays(folio, record, data)) {
				release(lruvec, folio, acclaim_is_idle(record));
			}
		}
		lruvec_unlock_irq(lruvec);

		if (folio_batch_count(&held))
			check(&held, stays, data);
		cond_resched();
	}
}

/*
 * Releases the folios in and below @root for which @stays is false. An idle one
 * has had its time, and is the next to go. Takes long, and may sleep.
 */
void acclaim_list_review(struct mem_cgroup *root, pg_data_t *pgdat,
			 acclaim_stays_fn stays, void *data)
{
	struct mem_cgroup *memcg = mem_cgroup_iter(root, NULL, NULL);
	int file;

	do {
		for (file = 0; file < ANON_AND_FILE; file++)
			review(mem_cgroup_lruvec(memcg, pgdat), file, stays, data);
	} while ((memcg = mem_cgroup_iter(root, memcg, NULL)));
}

/* The shielded pages in and below @root. Unlike the statistics, this does not lag. */
unsigned long acclaim_list_size(struct mem_cgroup *root, pg_data_t *pgdat)
{
	struct mem_cgroup *memcg = mem_cgroup_iter(root, NULL, NULL);
	unsigned long pages = 0;

	do {
		struct lruvec *lruvec = mem_cgroup_lruvec(memcg, pgdat);

		pages += READ_ONCE(lruvec->nr_shielded[0]) + READ_ONCE(lruvec->nr_shielded[1]);
	} while ((memcg = mem_cgroup_iter(root, memcg, NULL)));
	return pages;
}

/* Looks at up to @most pages, to release @pages. Returns how many it has. */
static unsigned long release_newest(struct lruvec *lruvec, bool file, unsigned long pages,
				    long most, int zone_idx, u64 spared, bool to_tail)
{
	struct list_head *list = &lruvec->shielded[file];
	unsigned long released = 0;
	int i;

	while (most > 0 && released < pages && READ_ONCE(lruvec->nr_shielded[file])) {
		lruvec_lock_irq(lruvec);
		for (i = 0; i < SWAP_CLUSTER_MAX && released < pages && !list_empty(list); i++) {
			struct folio *folio = list_first_entry(list, struct folio, lru);

			most -= folio_nr_pages(folio);
			if (folio_zonenum(folio) > zone_idx || (acclaim_read(folio) & spared)) {
				list_move_tail(&folio->lru, list);
				continue;
			}
			released += folio_nr_pages(folio);
			release(lruvec, folio, to_tail);
		}
		lruvec_unlock_irq(lruvec);
		cond_resched();
	}
	return released;
}

/* What was used once goes first, as far as it is soon found. */
static unsigned long release_some(struct lruvec *lruvec, bool file, unsigned long pages,
				  int zone_idx, bool to_tail)
{
	unsigned long size = READ_ONCE(lruvec->nr_shielded[file]), released = 0;

	if (pages < size)
		released = release_newest(lruvec, file, pages, min(size, SEARCH_PAGES * pages),
					  zone_idx, ACCLAIM_REUSED, to_tail);
	pages -= min(pages, released);
	return released + release_newest(lruvec, file, pages, pages, zone_idx, 0, to_tail);
}

/* Releases about @pages, from each list in proportion. Returns how many were in reach. */
unsigned long acclaim_list_release(const struct acclaim_reach *reach, unsigned long pages,
				   bool to_tail)
{
	unsigned long all = acclaim_list_size(reach->memcg, reach->pgdat), released = 0;
	struct mem_cgroup *memcg;
	int file;

	if (!all)
		return 0;

	memcg = mem_cgroup_iter(reach->memcg, NULL, NULL);
	do {
		struct lruvec *lruvec = mem_cgroup_lruvec(memcg, reach->pgdat);

		for (file = !reach->anon; file < ANON_AND_FILE; file++) {
			unsigned long share = READ_ONCE(lruvec->nr_shielded[file]);

			if (pages < all)
				share = mul_u64_u64_div_u64(share, pages, all) + !!share;
			released += release_some(lruvec, file, share, reach->zone_idx, to_tail);
		}
	} while ((memcg = mem_cgroup_iter(reach->memcg, memcg, NULL)));
	return released;
}

// SPDX-License-Identifier: GPL-2.0
/* The census: which apps there are, and how much memory reclaim has to share out among them. */
#include <linux/memory-tiers.h>
#include <linux/sizes.h>

#include "census.h"
#include "class.h"
#include "compat.h"
#include "list.h"
#include "policy.h"
#include "sample.h"

/* A cgroup's pages have to be picked out from the rest of the node. */
#define MAX_FRAMES	(8 * ACCLAIM_SAMPLES)

#define FLOOR_PAGES	(SZ_16M / PAGE_SIZE)

/* The samples of one census. */
struct count {
	struct acclaim_census *census;
	/* NULL for the whole node. */
	struct mem_cgroup *memcg;
	pg_data_t *pgdat;
	/* Frames that each sample stands for. */
	unsigned long stride;
	unsigned int of_class[ACCLAIM_NR_CLASSES][ANON_AND_FILE];
	unsigned int open[ANON_AND_FILE];
	unsigned int dirty;
	/* Of the apps that have no place, by a hash. */
	u8 strays[64];
};

static u8 ask_recency(const struct acclaim_counted_app *app)
{
	const struct acclaim_ops *ops;
	s32 recency;

	guard(rcu)();
	ops = rcu_dereference(acclaim_policy);
	if (!ops || !ops->recency || app->class != ACCLAIM_BACKGROUND ||
	    app->owner == ACCLAIM_NOBODY)
		return 0;

	recency = ops->recency(acclaim_uid(app->owner), acclaim_app(app->owner));
	return acclaim_answer_ok(ops, "recency", recency, ACCLAIM_MAX_RECENCY) ? recency : 0;
}

static void enrol(struct acclaim_counted_app *app, u64 owner, enum acclaim_class class)
{
	*app = (struct acclaim_counted_app){
		.owner = owner,
		.last = U16_MAX,
		.class = class,
		.keep = ACCLAIM_KEEP_ALL,
	};
	app->recency = ask_recency(app);
}

static struct acclaim_counted_app *find_app(struct count *count, u64 record)
{
	struct acclaim_census *census = count->census;
	u64 owner = record & ACCLAIM_OWNER_MASK;
	unsigned int i;

	for (i = ACCLAIM_NR_CLASSES; i < census->nr_apps; i++) {
		if (census->apps[i].owner == owner)
			return &census->apps[i];
	}
	if (owner != ACCLAIM_NOBODY && i < ACCLAIM_CENSUS_APPS) {
		enrol(&census->apps[i], owner, acclaim_class(owner));
		census->nr_apps++;
		return &census->apps[i];
	}

	if (owner != ACCLAIM_NOBODY &&
	    ++count->strays[hash_64(owner, ilog2(ARRAY_SIZE(count->strays)))] ==
	    ACCLAIM_SAMPLES / ACCLAIM_CENSUS_APPS)
		census->heir = owner;
	return &census->apps[acclaim_class(owner)];
}

static bool can_demote(pg_data_t *pgdat)
{
	nodemask_t targets;

	if (!numa_demotion_enabled)
		return false;
	node_get_allowed_targets(pgdat, &targets);
	return !nodes_empty(targets);
}

/* Could this reclaim free @folio, if the shield let it? */
static bool is_in_reach(struct count *count, struct folio *folio)
{
	struct mem_cgroup *memcg;

	guard(rcu)();
	memcg = acclaim_folio_memcg(folio);
#ifdef CONFIG_MEMCG
	if (count->memcg && !(memcg && mem_cgroup_is_descendant(memcg, count->memcg)))
		return false;
#endif
	if (folio_test_unevictable(folio) || folio_maybe_dma_pinned(folio))
		return false;
	if (memcg && (mem_cgroup_below_min(count->memcg, memcg) ||
		      mem_cgroup_below_low(count->memcg, memcg)))
		return false;
	if (folio_is_file_lru(folio))
		return true;

	if (!(memcg ? mem_cgroup_swappiness(memcg) : READ_ONCE(vm_swappiness)))
		return false;
	return can_demote(count->pgdat) ||
	       (memcg ? mem_cgroup_get_nr_swap_pages(memcg) : get_nr_swap_pages()) > 0;
}

/* Of an app that has left the front, and so has a @recency, just the heap counts as reused. */
enum acclaim_use acclaim_counted_use(struct folio *folio, u64 record, bool recency)
{
	enum acclaim_use use = acclaim_use_of(folio, record);

	if (!recency || use < ACCLAIM_USED_ONCE)
		return use;
	return folio_test_swapbacked(folio) ? ACCLAIM_USED_AGAIN : ACCLAIM_USED_ONCE;
}

static void count_folio(struct count *count, struct folio *folio)
{
	u64 record = acclaim_read(folio);
	struct acclaim_counted_app *app = find_app(count, record);
	enum acclaim_use use = acclaim_counted_use(folio, record, app->recency);
	bool file = folio_is_file_lru(folio);

	count->of_class[app->class][file]++;
	count->dirty += file && (folio_test_dirty(folio) || folio_test_writeback(folio));
	app->samples[use]++;
	app->file += file && use >= ACCLAIM_USED_ONCE;
	app->heap += !file && use == ACCLAIM_USED_AGAIN;
	if (record & ACCLAIM_ON_LIST)
		app->shielded[use]++;
	else
		count->open[file]++;
}

/* The smallest app gives up its place. */
static void make_way(struct acclaim_census *census)
{
	struct acclaim_counted_app *app, *smallest = &census->apps[ACCLAIM_NR_CLASSES];

	for (app = smallest; app < census->apps + census->nr_apps; app++) {
		if (acclaim_in_use(app) < acclaim_in_use(smallest))
			smallest = app;
	}
	enrol(smallest, census->heir, acclaim_class(census->heir));
	smallest->usual = 1;
	census->heir = ACCLAIM_NOBODY;
}

/*
 * Forgets the apps that had no samples, and starts afresh with those in a new class.
 * What the policy has concluded from the old classes goes too.
 */
static void revise_apps(struct acclaim_census *census)
{
	unsigned int i, nr = ACCLAIM_NR_CLASSES;

	if (census->heir)
		make_way(census);
	for (i = 0; !census->nr_apps && i < nr; i++)
		enrol(&census->apps[i], ACCLAIM_NOBODY, i);

	for (i = nr; i < census->nr_apps; i++) {
		struct acclaim_counted_app *app = &census->apps[i];
		enum acclaim_class class = acclaim_class(app->owner);

		if (!app->usual && !memchr_inv(app->samples, 0, sizeof(app->samples)))
			continue;
		if (class != app->class) {
			enrol(app, app->owner, class);
			memset(census->policy_state, 0, sizeof(census->policy_state));
		} else {
			app->recency = ask_recency(app);
		}
		census->apps[nr++] = *app;
	}
	census->nr_apps = nr;

	for (i = 0; i < nr; i++) {
		memset(census->apps[i].samples, 0, sizeof(census->apps[i].samples));
		memset(census->apps[i].shielded, 0, sizeof(census->apps[i].shielded));
		census->apps[i].file = 0;
		census->apps[i].heap = 0;
	}
}

static void count_zone(struct count *count, struct zone *zone)
{
	unsigned long pfn = zone->zone_start_pfn;

	while (pfn < zone_end_pfn(zone)) {
		struct folio *folio = acclaim_sample_folio(&pfn, count->stride);

		if (!folio)
			continue;
		if (folio_zone(folio) == zone && is_in_reach(count, folio))
			count_folio(count, folio);
		folio_put(folio);
	}
}

static void count_node(struct count *count)
{
	unsigned long frames = count->pgdat->node_present_pages;
	unsigned long size = frames;
	int i;

	if (count->memcg)
		size = min(size, roundup_pow_of_two(mem_cgroup_size(count->memcg) ?: 1));
	count->stride = max3(DIV_ROUND_UP(size, ACCLAIM_SAMPLES),
			     DIV_ROUND_UP(frames, MAX_FRAMES), 1UL);

	revise_apps(count->census);
	/* A node also spans its device memory, which may be far away. */
	for (i = 0; i < MAX_NR_ZONES; i++) {
		if (managed_zone(&count->pgdat->node_zones[i]))
			count_zone(count, &count->pgdat->node_zones[i]);
	}
}

/* Of so many anonymous samples, the pages that there is a place for. */
static unsigned long swappable(struct count *count, unsigned int samples)
{
	unsigned long pages = samples * count->stride;

	return can_demote(count->pgdat) ? pages : min_t(long, pages, max(get_nr_swap_pages(), 0L));
}

/*
 * The heaps below the foreground are in the pool only as far as swap has a place for
 * them. The rest stays anyway, and so takes none of their apps' room.
 */
static void discount_heaps(struct count *count)
{
	struct acclaim_census *census = count->census;
	unsigned int placed = census->heap_below[ACCLAIM_FOREGROUND] / count->stride;
	unsigned int anon = count->of_class[ACCLAIM_BACKGROUND][false] +
			    count->of_class[ACCLAIM_UNLISTED][false];
	struct acclaim_counted_app *app;

	for (app = census->apps; app < census->apps + census->nr_apps; app++) {
		app->unplaced = 0;
		if (app->heap && app->class != ACCLAIM_FOREGROUND)
			app->unplaced = app->heap * (anon - placed) / anon;
	}
}

/* What kswapd has freed ahead, or a cgroup may still charge, is as good as evictable. */
static unsigned long spare_pages(struct count *count)
{
	unsigned long spare = 0;
	int i;

#ifdef CONFIG_MEMCG
	if (count->memcg) {
		struct page_counter *memory = &count->memcg->memory;
		unsigned long limit = min(READ_ONCE(memory->max), READ_ONCE(memory->high));

		/* With no limit of that kind, it is at another, such as cgroup v1's on swap. */
		if (limit > totalram_pages())
			return 0;
		return (limit - min(limit, page_counter_read(memory))) / num_node_state(N_MEMORY);
	}
#endif
	for (i = 0; i < MAX_NR_ZONES; i++) {
		struct zone *zone = &count->pgdat->node_zones[i];
		unsigned long free = zone_page_state(zone, NR_FREE_PAGES);

		free -= min(free, high_wmark_pages(zone));
		spare += free - min_t(long, free, zone->lowmem_reserve[ZONE_MOVABLE]);
	}
	return spare;
}

/* Half of the slab caches may be in use, as si_mem_available() has it. */
static unsigned long freeable_slab(struct count *count)
{
	if (!count->memcg)
		return node_page_state_pages(count->pgdat, NR_SLAB_RECLAIMABLE_B) / 2;
	return lruvec_page_state(mem_cgroup_lruvec(count->memcg, count->pgdat),
				 NR_SLAB_RECLAIMABLE_B) / PAGE_SIZE / 2;
}

/* @memcg is NULL for the whole node. The caller serialises, and holds no spinlock. */
void acclaim_take_census(struct acclaim_census *census, struct mem_cgroup *memcg,
			 pg_data_t *pgdat)
{
	struct count count = { .census = census, .memcg = memcg, .pgdat = pgdat };
	unsigned long spare = spare_pages(&count), placed, slab, file = 0;
	unsigned int anon = 0;
	int class;

	count_node(&count);
	census->nid = pgdat->node_id;
	census->cgroup = acclaim_cgroup_id(memcg);
	census->comparable = census->stride == count.stride;
	census->stride = count.stride;
	census->dirty = count.dirty * count.stride;
	for (class = 0; class < ACCLAIM_NR_CLASSES; class++) {
		census->heap_below[class] = swappable(&count, anon);
		census->below[class] = file + census->heap_below[class];
		file += count.of_class[class][true] * count.stride;
		anon += count.of_class[class][false];
	}
	discount_heaps(&count);

	/* The foreground's heap is to stay, and so needs no place in swap. */
	census->pool = spare + census->below[ACCLAIM_FOREGROUND] +
		       (count.of_class[ACCLAIM_FOREGROUND][true] +
			count.of_class[ACCLAIM_FOREGROUND][false]) * count.stride;
	census->floor = max(census->pool / ACCLAIM_FLOOR_SHARE, FLOOR_PAGES);
	placed = swappable(&count, count.open[false]);
	census->open = spare + count.open[true] * count.stride + placed;
	census->unplaced = count.open[false] * count.stride - placed;

	/* A small cgroup on a large node has too few samples to keep the floor by. */
	if (memcg) {
		unsigned long size = mem_cgroup_size(memcg);

		size -= min(size, acclaim_list_size(memcg, pgdat));
		census->open = min(census->open, spare + size);
		census->unplaced = min(census->unplaced, spare + size - census->open);
	}

	/* Slab is to go before shielded pages do, but nobody can run a program from it. */
	slab = min(freeable_slab(&count), census->floor / 2);
	census->open += slab;
	census->pool += slab;
}

/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of mm/acclaim/ share. */
#ifndef _MM_ACCLAIM_ACCLAIM_H
#define _MM_ACCLAIM_ACCLAIM_H

#include <linux/hash.h>
#include <linux/rcupdate.h>
#include <linux/sizes.h>

#include "scan.h"
#include "window.h"

/* In the order of their severity; the sysfs file shows the nodes' worst. */
enum acclaim_shield_state {
	ACCLAIM_SHIELD_OFF,
	ACCLAIM_SHIELD_IDLE,
	ACCLAIM_SHIELD_ON,
	ACCLAIM_SHIELD_CAPPED,
	ACCLAIM_SHIELD_OUTGROWN,
	ACCLAIM_SHIELD_YIELDING,
};

/* Whether one class fits in its budget on one node; see fit.c. */
struct acclaim_fit {
	/* Written by the census. */
	bool capped;
	bool outgrown;
	/* The class had brought in enough to count when this census began. */
	bool missing;
	unsigned long demand;
	unsigned long room;
	unsigned long quiet_since;
	/* When it first seemed to have outgrown its budget, or 0. */
	unsigned long doubt_since;
	/* Counted by whoever reads or evicts pages, while either flag is set. */
	atomic_long_t inflow;
	atomic_t clock;
	atomic_t near;
	atomic_t far;
};

#define ACCLAIM_WATCH_BITS	12

/*
 * A class that exceeds its budget keeps the shield for its lowest ranks: pages
 * that were used again before those used once, then the more recently used,
 * then by a hash of the frame number, so that a part of equal pages can be kept.
 */
#define ACCLAIM_STEP_BITS	6
#define ACCLAIM_REUSED_RANKS	(ACCLAIM_IDLE_TICKS << ACCLAIM_STEP_BITS)
#define ACCLAIM_RANKS		(2 * ACCLAIM_REUSED_RANKS)

struct acclaim_growth {
	/* The foreground's allocations, since when, and when they last were many. */
	atomic_long_t pages;
	unsigned long since;
	unsigned long time;
	/* Its lead over everybody else, in pages. Only allocations change it. */
	long lead;
	/* So many more of its pages can be put down to a stream. */
	long streaming;
	/* Running totals: its other allocations, and all the rest. */
	atomic_long_t taken;
	atomic_long_t others;
};

struct acclaim_launch {
	/* Whether what follows an announcement is being counted, and when that was made. */
	bool watching;
	unsigned long since;
	/* The node's running totals then, and the foreground's greatest growth since. */
	unsigned long taken;
	unsigned long kept;
	unsigned long freed;
	long grown;
	/* What an announcement is expected to bring, in pages. */
	long size;
	/*
	 * Shared with kswapd: that the last prediction was for this, when it was last
	 * to free for it, and that it cannot.
	 */
	bool pending;
	unsigned long free_time;
	bool given_up;
};

struct acclaim_reserve {
	/* The policy that all this is about. */
	unsigned int generation;
	/* Pages swapped out for it, and those of them that may have come back. */
	unsigned long out;
	unsigned long debt;
	unsigned long pay_time;
	/* The node's count of anonymous refaults, now and when @quiet was last judged. */
	unsigned long refaults;
	unsigned long quiet_refaults;
	unsigned long quiet_time;
	bool quiet;
	/* The assistant's CPU time before this pass, and what it has spent for nothing. */
	u64 runtime;
	u64 vain_ns;
	/* The machine's counts when compression was last judged, or 0, and that time. */
	unsigned long written;
	unsigned long compressed;
	unsigned long sample_time;
};

/* Lives as long as the kernel, so a reclaimer may keep a pointer to it. */
struct acclaim_node {
	pg_data_t *pgdat;
	/* The owner whose allocation last asked for kswapd. */
	u64 waker;

	/* The census lock: when it was taken, or 0. */
	unsigned long census_since ____cacheline_aligned;
	/* The last census. Written under the lock, read without it. */
	unsigned long census_time;
	u64 census_clock;
	unsigned int census_changes;
	unsigned int cutoff[ACCLAIM_NR_CLASSES];
	u64 favoured;
	unsigned long pool;
	unsigned long shielded;
	enum acclaim_shield_state state;
	/* The background's page cache, or 0 if it has none to spare. */
	unsigned long spare_cache;
	/* At least so much of it can go before that of the favoured jobs must. */
	unsigned long unfavoured_cache;
	/* The cache that the higher classes use, and what the background could swap out. */
	unsigned long used_cache;
	unsigned long background_heap;
	/* The node's count of file refaults. */
	unsigned long census_refaults;
	/* With so many inactive pages, the active list need not be scanned. */
	unsigned long ample_inactive[ANON_AND_FILE];
	/* The active list is long, and mostly shielded. */
	bool crowded[ANON_AND_FILE];
	bool yielding;

	/* The census's own, and too large for its stack: samples in use, by rank. */
	u16 ranks[ACCLAIM_NR_CLASSES][ACCLAIM_RANKS];

	/* Updated by every reclaimer, once a batch. */
	atomic_long_t credit ____cacheline_aligned;
	/* Pages freed since the last census, and under any shield. */
	atomic_long_t freed;
	atomic_long_t all_freed;
	/* Active pages to scan for the sake of checks. The census adds to them. */
	atomic_long_t to_check[ANON_AND_FILE];
	/* When reclaim last ran on behalf of a growing foreground. */
	unsigned long hurry_time;
	/* When the policy last made reclaim go through the LRU faster. */
	unsigned long hastened_time;

	/* When reclaim last found memory tight; see plan.c. */
	unsigned long tight_time ____cacheline_aligned;

	struct acclaim_growth growth ____cacheline_aligned;

	struct acclaim_fit fit[ACCLAIM_NR_CLASSES] ____cacheline_aligned;
	u32 watch[1 << ACCLAIM_WATCH_BITS];

	u64 window[ACCLAIM_RING_SLOTS] ____cacheline_aligned;
	atomic_t stalls;
	atomic_t foreground_stalls;

	/* The last prediction. Written under the bit lock, read without it. */
	unsigned long predict_lock ____cacheline_aligned;
	unsigned long predict_time;
	/* The policy that made it. The table is only compared, and may be gone. */
	const struct acclaim_ops *predict_ops;
	unsigned int predict_generation;
	unsigned int order;
	unsigned long wake;
	unsigned long amount;
	u64 predict_state[4];
	/* The node's counters as they stood then. */
	unsigned long written;
	unsigned long refaults;
	struct acclaim_launch launch;

	/* A lower limit on the amount, which kswapd sets for a while. */
	unsigned long ceiling;
	unsigned long ceiling_time;

	/* When a task last took a huge block that it would have waited for. */
	unsigned long block_time;
	/* The end of kcompactd's rest. */
	unsigned long rest_until;
	/* kcompactd's own: its last pass, its best, and the time spent in vain. */
	unsigned long pass_time;
	unsigned long best_pass;
	unsigned long vain;
	/* When it may next drop the hints of earlier failures. */
	unsigned long next_forget;

	/* Set once, under the policy mutex. */
	struct task_struct *assistant;
	wait_queue_head_t assist_wait;
	/* Set by kswapd, and cleared by the assistant. */
	bool assist_called;
	bool reserve_called;
	/* The end of the assistant's rest. */
	unsigned long assist_time;
	struct acclaim_reserve reserve;

	/* Random activity counts given since a run last reported them. */
	atomic_long_t random_counts;
};

/* Set for every possible node before a policy can attach. */
extern struct acclaim_node *acclaim_nodes[MAX_NUMNODES];

/* Sets *@time to now, without dirtying its cache line more than once a tick. */
static inline void acclaim_touch_time(unsigned long *time)
{
	if (jiffies - READ_ONCE(*time) > 0)
		WRITE_ONCE(*time, jiffies);
}

static inline unsigned long acclaim_cache_pages(pg_data_t *pgdat)
{
	return node_page_state(pgdat, NR_ACTIVE_FILE) + node_page_state(pgdat, NR_INACTIVE_FILE);
}

/* policy.c */

extern const struct acclaim_ops __rcu *acclaim_policy;
/* Counts the policies that were attached. */
extern unsigned int acclaim_generation;

int acclaim_attach(const struct acclaim_ops *ops, const void *link);
void acclaim_detach(const void *link);
void acclaim_reject_value(const struct acclaim_ops *ops, const char *callback,
			  s64 value);

/* bpf.c: kfuncs, which only BPF programs call */

int bpf_acclaim_set_app(struct task_struct *task, u32 app);
u32 bpf_acclaim_app(struct task_struct *task);
void bpf_acclaim_invalidate(bool classes_changed);
void bpf_acclaim_announce_launch(void);

/* class.c */

#define ACCLAIM_CACHE_BITS	8
#define ACCLAIM_CACHE_CLASS	GENMASK_ULL(47, 46)

extern u64 acclaim_class_cache[1 << ACCLAIM_CACHE_BITS];
extern atomic64_t acclaim_class_epoch;
/* Counts the times at which pages may have changed class. */
extern atomic_t acclaim_class_changes;

enum acclaim_class acclaim_ask_class(u64 owner);
void acclaim_invalidate(bool classes_changed);

static inline u64 *acclaim_cache_entry(u64 owner)
{
	return &acclaim_class_cache[hash_64(owner, ACCLAIM_CACHE_BITS)];
}

static __always_inline enum acclaim_class acclaim_class(u64 record)
{
	u64 owner = record & ACCLAIM_OWNER_MASK;
	u64 entry = READ_ONCE(*acclaim_cache_entry(owner));

	if (likely((entry & ~ACCLAIM_CACHE_CLASS) ==
		   (owner | atomic64_read(&acclaim_class_epoch))))
		return FIELD_GET(ACCLAIM_CACHE_CLASS, entry);
	return acclaim_ask_class(owner);
}

/* owner.c */

extern unsigned long acclaim_tick_jiffies;

void acclaim_set_task_owner(struct task_struct *task, u64 mask, u64 value);
u64 acclaim_mm_owner(struct mm_struct *mm);
void acclaim_set_clock(unsigned int idle_ms);

/* census.c */

static inline unsigned int acclaim_rank(struct folio *folio, u64 record, unsigned int age)
{
	unsigned int coarse = record & ACCLAIM_REUSED ? age : ACCLAIM_IDLE_TICKS + age;

	return coarse << ACCLAIM_STEP_BITS | hash_64(folio_pfn(folio), ACCLAIM_STEP_BITS);
}

/*
 * Background owners are hashed into groups. A group that is favoured has the
 * shield for what it used again in the last ticks. The streams that an owner
 * rewrites make a group of their own, in a second set of them.
 */
#define ACCLAIM_SET_GROUPS	32
#define ACCLAIM_GROUPS		(2 * ACCLAIM_SET_GROUPS)
#define ACCLAIM_FAVOUR_TICKS	2

static inline unsigned int acclaim_group(u64 record)
{
	return hash_64(record & ACCLAIM_OWNER_MASK, ilog2(ACCLAIM_SET_GROUPS)) +
	       (record & ACCLAIM_PASSING ? ACCLAIM_SET_GROUPS : 0);
}

static inline bool acclaim_may_favour(u64 record, unsigned int age)
{
	if (record & ACCLAIM_PASSING)
		age = acclaim_age(record);
	return (record & ACCLAIM_REUSED) && age < ACCLAIM_FAVOUR_TICKS;
}

/*
 * Ticks since @folio was used. What was given up with MADV_FREE counts as idle,
 * and so does a stream, unless it is mapped: uses by mappings are seen late.
 */
static inline unsigned int acclaim_folio_age(struct folio *folio, u64 record)
{
	if (folio_test_anon(folio) && !folio_test_swapbacked(folio))
		return ACCLAIM_IDLE_TICKS;
	if ((record & ACCLAIM_PASSING) && !folio_mapped(folio))
		return ACCLAIM_IDLE_TICKS;
	return acclaim_age(record);
}

/*
 * Using a mapped page only sets an accessed bit. Clearing that once, at this
 * age, means that a bit found set at the idle time shows a later use.
 */
#define ACCLAIM_CHECK_TICKS	2

static inline bool acclaim_needs_check(struct folio *folio, u64 record, unsigned int age)
{
	return age >= ACCLAIM_CHECK_TICKS && !(record & ACCLAIM_CHECKED) && folio_mapped(folio);
}

/* May pages have changed class since the last census? */
static inline bool acclaim_classes_changed(struct acclaim_node *node)
{
	return READ_ONCE(node->census_changes) != atomic_read(&acclaim_class_changes);
}

/* A tick of the clock, or a class change, unsettles pages unknown to the census. */
static inline bool acclaim_census_outdated(struct acclaim_node *node)
{
	return READ_ONCE(node->census_clock) != READ_ONCE(acclaim_clock) ||
	       acclaim_classes_changed(node);
}

unsigned long acclaim_evictable_anon(pg_data_t *pgdat, unsigned long *all);
void acclaim_census(struct acclaim_node *node);

/* fit.c */

void acclaim_fit_reset(struct acclaim_fit *fit);
bool acclaim_fit_at_stake(struct acclaim_fit *fit);
void acclaim_fit_judge(struct acclaim_fit *fit, unsigned long demand,
		       unsigned long budget, unsigned long margin);
void acclaim_fit_cached(struct folio *folio);
void acclaim_fit_swapped_in(struct folio *folio, swp_entry_t entry);

/* stream.c */

/* A run of pages is a stream from this length on, and goes in steps of it. */
#define ACCLAIM_STREAM_STEP	(SZ_4M / PAGE_SIZE)

struct acclaim_stream {
	/* Only compared: the file may be long gone. */
	const struct address_space *mapping;
	pgoff_t start;
	pgoff_t next;
	/* The first page that recycling has not looked at. */
	pgoff_t behind;
	/* Somebody has had to read a recycled page back. */
	bool followed;
} ____cacheline_aligned_in_smp;

void acclaim_stream_reset(void);
u64 acclaim_follow_stream(struct folio *folio, bool write, bool returns);
bool acclaim_in_first_pass(struct folio *folio);

/* recycle.c */

void acclaim_recycle(struct acclaim_stream *stream, struct folio *folio, bool write);

/* growth.c */

/* A foreground that allocates less than this is not growing. */
#define ACCLAIM_GROWTH_PAGES	(SZ_4M / PAGE_SIZE)

void acclaim_growth_add(struct acclaim_growth *growth, long pages);
void acclaim_growth_step(struct acclaim_growth *growth);
bool acclaim_is_streaming(struct acclaim_growth *growth);
bool acclaim_is_growing(struct acclaim_growth *growth);
bool acclaim_outpaces_others(struct acclaim_growth *growth);

/* launch.c */

void acclaim_announce_launch(void);
void acclaim_launch_reset(struct acclaim_node *node);
void acclaim_launch_review(struct acclaim_node *node);
unsigned long acclaim_launch_pending(struct acclaim_node *node);

/* readahead.c */
bool acclaim_reads_for_launch(struct address_space *mapping);

/* plan.c */

/* What is done about it may hide the signs, so they have to show anew after this time. */
#define ACCLAIM_TIGHT_TIME	(2 * HZ)

static inline bool acclaim_is_tight(struct acclaim_node *node)
{
	return jiffies - READ_ONCE(node->tight_time) <= ACCLAIM_TIGHT_TIME;
}

void acclaim_plan_next(struct acclaim_scan *scan, unsigned long freed);

/* shield.c */

void acclaim_shield_reset(struct acclaim_node *node);
void acclaim_shield_pay(struct acclaim_scan *scan, unsigned long freed);
bool acclaim_is_settled(struct acclaim_node *node, struct folio *folio, u64 record,
			enum acclaim_class class, unsigned int age);
enum acclaim_shield_state acclaim_node_state(struct acclaim_node *node);
enum acclaim_shield_state acclaim_shield_state(void);

/* predict.c */

void acclaim_predict_reset(struct acclaim_node *node);
void acclaim_try_to_predict(struct acclaim_node *node);
void acclaim_predict_add(struct zone *zone, u64 batch, unsigned int order, gfp_t gfp,
			 enum zone_type highest_zoneidx);
unsigned long acclaim_spare(pg_data_t *pgdat, int highest_zoneidx,
			    enum zone_watermarks mark);
unsigned long acclaim_amount(struct acclaim_node *node);
bool acclaim_frees_for_launch(struct acclaim_node *node);

/* assist.c */

void acclaim_start_assistant(struct acclaim_node *node);
void acclaim_call_assistant(struct acclaim_node *node);
void acclaim_call_for_reserve(struct acclaim_node *node);

/* reserve.c */

enum acclaim_fill {
	ACCLAIM_FILL_STOP,
	ACCLAIM_FILL_WAIT,
	ACCLAIM_FILL_GO,
};

unsigned long acclaim_reserve_cache(struct acclaim_node *node);
bool acclaim_reserve_is_low(struct acclaim_node *node);
enum acclaim_fill acclaim_reserve_plan(struct acclaim_node *node);
void acclaim_reserve_add(struct acclaim_node *node, struct acclaim_scan *scan,
			 unsigned long freed, bool waits);

/* compact.c */

void acclaim_compact_ahead(struct acclaim_node *node);

/* run.c */

/* Beside the owner, in the key of a struct acclaim_tally. */
#define ACCLAIM_TALLY_CLASS	GENMASK_ULL(47, 46)
#define ACCLAIM_TALLY_DECISION	GENMASK_ULL(49, 48)
#define ACCLAIM_TALLY_ANON	BIT_ULL(50)

u64 acclaim_cause(struct acclaim_scan *scan);
void acclaim_report_decisions(struct acclaim_scan *scan);

#ifdef CONFIG_ACCLAIM_PAGEOUT
void acclaim_pageout_switch(const struct acclaim_ops *ops);
#else
static inline void acclaim_pageout_switch(const struct acclaim_ops *ops) {}
#endif

static inline bool acclaim_wants_pageout(const struct acclaim_ops *ops)
{
	return ops->activate || ops->age || ops->place_free || ops->pageout_ms;
}

#endif /* _MM_ACCLAIM_ACCLAIM_H */

// SPDX-License-Identifier: GPL-2.0
/*
 * Who owns a page, and when it was last used.
 *
 * A page belongs to the task that allocated it, with or without a policy, so
 * that one attached later finds every owner known. Under a policy ownership
 * also follows use: the page passes to a user of the same or a higher class,
 * and to anybody once it is idle. A use by a lower class leaves no trace, or
 * the background could keep a page shielded that the foreground is done with.
 */
#include <linux/acclaim.h>
#include <linux/timer.h>
#include <trace/events/acclaim.h>

#include "acclaim.h"

DEFINE_STATIC_KEY_FALSE(acclaim_enabled);
u64 acclaim_clock __read_mostly;
unsigned long acclaim_tick_jiffies __read_mostly = HZ;
u64 *acclaim_sections[ACCLAIM_SECTIONS] __read_mostly;
unsigned long acclaim_nr_sections __read_mostly;

static bool acclaim_off __initdata;

static int __init acclaim_param(char *value)
{
	bool on;

	if (kstrtobool(value, &on))
		return -EINVAL;
	acclaim_off = !on;
	return 0;
}
early_param("acclaim", acclaim_param);

static bool __init records_needed(void)
{
	return !acclaim_off;
}

static void __init records_ready(void)
{
	BUILD_BUG_ON(FIELD_MAX(ACCLAIM_APP_MASK) != ACCLAIM_MAX_APP);

	if (acclaim_off)
		return;

	if (page_ext_size == sizeof(u64))
		acclaim_nr_sections = ACCLAIM_SECTIONS;
	static_branch_enable(&acclaim_enabled);
}

/* The section at @pfn has a new page_ext, and none of its pages is in use. */
void acclaim_add_section(unsigned long pfn, void *page_ext)
{
	if (pfn_to_section_nr(pfn) < ACCLAIM_SECTIONS)
		acclaim_sections[pfn_to_section_nr(pfn)] = page_ext;
}

struct page_ext_operations acclaim_page_ext_ops __refdata = {
	.size = sizeof(u64),
	.need = records_needed,
	.init = records_ready,
};

static void clock_tick(struct timer_list *timer)
{
	u64 tick = FIELD_PREP(ACCLAIM_STAMP_MASK, 1);

	WRITE_ONCE(acclaim_clock, (acclaim_clock + tick) & ACCLAIM_STAMP_MASK);
	mod_timer(timer, jiffies + acclaim_tick_jiffies);
}

static DEFINE_TIMER(clock_timer, clock_tick);

/* Serialised by the policy mutex. 0 stops the clock. */
void acclaim_set_clock(unsigned int idle_ms)
{
	timer_delete_sync(&clock_timer);
	if (!idle_ms)
		return;

	WRITE_ONCE(acclaim_tick_jiffies, msecs_to_jiffies(idle_ms / ACCLAIM_IDLE_TICKS));
	mod_timer(&clock_timer, jiffies + acclaim_tick_jiffies);
}

/* The task sets its own UID, while another may be setting its app. */
void acclaim_set_task_owner(struct task_struct *task, u64 mask, u64 value)
{
	u64 old = READ_ONCE(task->acclaim_owner);

	while (!try_cmpxchg64(&task->acclaim_owner, &old, (old & ~mask) | value))
		;
}

/* Kernel threads work for others, and stay nobody whatever their credentials. */
void acclaim_set_uid(kuid_t uid)
{
	if (!(current->flags & PF_KTHREAD))
		acclaim_set_task_owner(current, ACCLAIM_UID_MASK, acclaim_owner_of(uid));
}

/* Copies the record of @page to every 2^@step_order-th of its 2^@order pages. */
void __acclaim_set_tails(struct page *page, unsigned int order,
			 unsigned int step_order)
{
	u64 record = READ_ONCE(*acclaim_page_record(page));
	unsigned long i, step = 1UL << step_order;

	for (i = step; i < 1UL << order; i += step)
		WRITE_ONCE(*acclaim_page_record(nth_page(page, i)), record);
}

/* Only the memory controller keeps track of which task an mm belongs to. */
u64 acclaim_mm_owner(struct mm_struct *mm)
{
	u64 owner = ACCLAIM_NOBODY;
#ifdef CONFIG_MEMCG
	struct task_struct *task;

	rcu_read_lock();
	task = rcu_dereference(mm->owner);
	if (task)
		owner = READ_ONCE(task->acclaim_owner);
	rcu_read_unlock();
#endif
	return owner;
}

static bool may_take(u64 record, u64 user)
{
	u64 owner = record & ACCLAIM_OWNER_MASK;

	return user == owner || owner == ACCLAIM_NOBODY ||
	       acclaim_age(record) >= ACCLAIM_IDLE_TICKS ||
	       acclaim_class(user) >= acclaim_class(owner);
}

/* A writer that loses a race leaves it at that: the next use tries again. */
static void note_use(struct folio *folio, u64 user, bool again)
{
	u64 *record = acclaim_record(folio);
	u64 old = READ_ONCE(*record), new;

	if (user == ACCLAIM_NOBODY || !may_take(old, user))
		return;

	new = user | READ_ONCE(acclaim_clock) |
	      (old & (ACCLAIM_REUSED | ACCLAIM_ACTIVITY_MASK));
	if (!again && (old & (ACCLAIM_PASSING | ACCLAIM_REUSED)) == ACCLAIM_PASSING)
		new |= ACCLAIM_PASSING;
	else if (again || acclaim_age(old))
		new |= ACCLAIM_REUSED;
	if (new != old)
		cmpxchg64(record, old, new);
}

void __acclaim_accessed(struct folio *folio)
{
	note_use(folio, acclaim_current_owner(), folio_test_referenced(folio));
}

/*
 * A write to a part of a page waits for the disk if the page is gone. Most writes
 * gain less from the cache than reads do, though. So the background's count only
 * in a stream, which stays one; see favour() in census.c.
 */
void __acclaim_written(struct folio *folio)
{
	u64 *record = acclaim_record(folio);
	u64 old = READ_ONCE(*record), user = acclaim_current_owner(), new;
	bool passing = old & ACCLAIM_PASSING;

	if (user == ACCLAIM_NOBODY || (passing && acclaim_in_first_pass(folio)))
		return;

	if (acclaim_class(user) != ACCLAIM_BACKGROUND) {
		note_use(folio, user, passing || folio_test_referenced(folio));
	} else if (passing && may_take(old, user)) {
		new = acclaim_fresh_record() | ACCLAIM_PASSING | ACCLAIM_REUSED |
		      (old & ACCLAIM_ACTIVITY_MASK);
		if (new != old)
			cmpxchg64(record, old, new);
	}
}

/*
 * A mapped page faults no more, so its users show only here. Mapping it is
 * enough for a higher class to take it: the accessed bit may have been cleared
 * before that class was raised, as when two apps swap over a shared library.
 */
void __acclaim_seen_mapped(struct folio *folio, struct mm_struct *mm, bool young)
{
	u64 *record = acclaim_record(folio);
	u64 old = READ_ONCE(*record);
	u64 owner = old & ACCLAIM_OWNER_MASK;
	u64 user = acclaim_mm_owner(mm) ?: owner;

	if (young)
		note_use(folio, user, true);
	else if (user != owner && acclaim_class(user) > acclaim_class(owner))
		cmpxchg64(record, old, (old & ~ACCLAIM_OWNER_MASK) | user);
}

/* Readahead and swapoff read pages in for others. The one that maps it owns it. */
void __acclaim_swapped_in(struct folio *folio, swp_entry_t entry,
			  struct mm_struct *mm)
{
	u64 owner = ACCLAIM_NOBODY;

	if (folio_mapped(folio))
		return;

	if (mm)
		owner = mm == current->mm ? acclaim_current_owner() : acclaim_mm_owner(mm);
	if (owner != ACCLAIM_NOBODY)
		WRITE_ONCE(*acclaim_record(folio),
			   owner | READ_ONCE(acclaim_clock) | ACCLAIM_REUSED);

	if (static_branch_unlikely(&acclaim_attached))
		acclaim_fit_swapped_in(folio, entry);
}

void __acclaim_cached(struct folio *folio, gfp_t gfp, bool returns)
{
	u64 flags = acclaim_follow_stream(folio, gfp & __GFP_WRITE, returns);

	if (flags) {
		WRITE_ONCE(*acclaim_record(folio), (acclaim_read(folio) & ~ACCLAIM_REUSED) | flags);
		/* Saving is no miss. What is read may be mapped, and so shielded. */
		if (gfp & __GFP_WRITE)
			return;
	}
	acclaim_fit_cached(folio);
}

/* The current task has just allocated @folio, for data that was evicted. */
void __acclaim_refault(struct folio *folio)
{
	u64 user = acclaim_current_owner();

	WRITE_ONCE(*acclaim_record(folio), acclaim_read(folio) | ACCLAIM_REUSED);
	trace_acclaim_refault(acclaim_uid(user), acclaim_app(user),
			      folio_nr_pages(folio), folio_test_swapbacked(folio));
}

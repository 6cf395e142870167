// SPDX-License-Identifier: GPL-2.0
/*
 * Foreground-aware eviction: the verdict on a folio, and its bounds.
 *
 * Keep:  The policy has admitted the folio's app, for this kind of use. The folio
 *        moves to a shielded list (list.c).
 * Take:  The folio is cache other than program text, and a higher class has just
 *        gained as much as has been taken for it. It goes although it is referenced.
 * Stock: Any other.
 *
 * A shield that is only lifted when reclaim fails is not safe. Once it covers all
 * memory, reclaim goes on succeeding, on the few pages of program text that
 * everybody else has just read back in. Nothing fails, and the machine hangs. So
 * there are three bounds, which no policy can change. They hold for a node and for
 * a cgroup at its limit alike.
 *
 * 1. The floor. A sixteenth of what reclaim could free, and at least 16 MiB, is
 *    never shielded (census.c). A reclaimer releases any excess before it scans.
 *    Another sixteenth is released if the rest is scanned in vain (scope.c).
 *
 * 2. A limit on passing over. A task that waits for memory moves no more than
 *    MAX_MOVES pages to or from the shielded lists, and is then stock. So its
 *    stall does not grow with memory. kswapd has no limit.
 *
 * 3. The last resort. Direct reclaim that has freed nothing tries again, and then
 *    releases as large a share as it scans. So the shield causes no OOM kill.
 */
#include <linux/kobject.h>
#include <trace/events/acclaim.h>

#include "../internal.h"
#include "admit.h"
#include "class.h"
#include "distance.h"
#include "policy.h"
#include "shield.h"

#define MAX_MOVES	(512 * SWAP_CLUSTER_MAX)

/* Beside the owner, in the key of the tally. */
#define TALLY_CLASS	GENMASK_ULL(47, 46)
#define TALLY_DECISION	GENMASK_ULL(49, 48)

/* Folios may be added to the lists. Whoever adds one reads this under the LRU lock. */
static bool shielding __read_mostly;
/* When a pass over each node last found much of it shielded, or 0. */
static unsigned long shielded_times[MAX_NUMNODES];

static void report(struct acclaim_tally *tally)
{
	if (tally->pages)
		trace_acclaim_fae(acclaim_uid(tally->key), acclaim_app(tally->key), tally->pages,
				  FIELD_GET(TALLY_CLASS, tally->key),
				  FIELD_GET(TALLY_DECISION, tally->key));
	tally->pages = 0;
}

static void decide(struct acclaim_tally *tally, struct folio *folio, u64 record,
		   enum acclaim_decision decision)
{
	u64 key;

	if (!trace_acclaim_fae_enabled())
		return;

	key = (record & ACCLAIM_OWNER_MASK) | FIELD_PREP(TALLY_CLASS, acclaim_class(record)) |
	      FIELD_PREP(TALLY_DECISION, decision);
	if (key != tally->key) {
		report(tally);
		tally->key = key;
	}
	tally->pages += folio_nr_pages(folio);
}

/* A page that waits for the disk will come free, and was not scanned in vain. */
static unsigned long clean_scanned(struct acclaim_account *account)
{
	return account->run.scanned_inactive - min_t(u64, account->run.scanned_inactive,
						     account->unclean);
}

static unsigned long moves_left(struct acclaim_shield *shield)
{
	if (current_is_kswapd())
		return LONG_MAX;
	return MAX_MOVES - min_t(u64, MAX_MOVES, shield->account->run.shielded + shield->released);
}

static bool is_within_bounds(struct acclaim_shield *shield, enum acclaim_claim claim)
{
	return READ_ONCE(shielding) && acclaim_scope_has_room(shield->scope, claim) &&
	       moves_left(shield);
}

bool __acclaim_shield_folio(struct acclaim_shield *shield, struct lruvec *lruvec,
			    struct folio *folio)
{
	u64 record = acclaim_read(folio);
	enum acclaim_claim claim = acclaim_scope_admits(shield->scope, folio, record);

	if (!claim || !folio_evictable(folio))
		return false;

	if (!is_within_bounds(shield, claim)) {
		decide(&shield->decided, folio, record, ACCLAIM_EXPOSED);
		return false;
	}

	acclaim_list_add(lruvec, folio);
	acclaim_scope_use_room(shield->scope, claim, folio);
	shield->account->run.shielded += folio_nr_pages(folio);
	decide(&shield->decided, folio, record, ACCLAIM_SHIELDED);
	return true;
}

enum acclaim_verdict __acclaim_verdict(struct acclaim_shield *shield, struct folio *folio,
				       bool text)
{
	enum acclaim_claim claim;
	u64 record;

	/* Only a walk can have shown anything new since the folio was isolated. */
	if (!folio_mapped(folio))
		return ACCLAIM_STOCK;

	record = acclaim_read(folio);
	claim = acclaim_scope_admits(shield->scope, folio, record);
	if (claim)
		return is_within_bounds(shield, claim) ? ACCLAIM_KEEP : ACCLAIM_STOCK;

	if (folio_is_file_lru(folio) && !text &&
	    acclaim_scope_takes(shield->scope, folio, record))
		return ACCLAIM_TAKE;
	return ACCLAIM_STOCK;
}

static void note_shielded(pg_data_t *pgdat)
{
	unsigned long *time = &shielded_times[pgdat->node_id];

	if (acclaim_node_shielded(pgdat, false) + acclaim_node_shielded(pgdat, true) >
	    pgdat->node_present_pages / ACCLAIM_FLOOR_SHARE && jiffies - READ_ONCE(*time) > 0)
		WRITE_ONCE(*time, jiffies);
}

/* The share of the shielded pages that a pass at @priority would have scanned. */
static unsigned long share_of(struct acclaim_reach *reach, int priority)
{
	return (acclaim_list_size(reach->memcg, reach->pgdat) >> priority) + 1;
}

void __acclaim_pass_begin(struct acclaim_shield *shield, struct acclaim_account *account,
			  struct acclaim_reach *reach, int priority, bool asked)
{
	struct acclaim_scope *scope = NULL;
	unsigned long pages;

	if (reach->memcg && mem_cgroup_is_root(reach->memcg))
		reach->memcg = NULL;
	note_shielded(reach->pgdat);
	shield->account = account;

	/* Only a run that is about to fail pays for the exact count. */
	if (!priority && acclaim_list_size(reach->memcg, reach->pgdat))
		shield->met = true;

	if (!asked)
		scope = acclaim_scope_enter(reach->memcg, reach->pgdat);

	if (shield->last_resort) {
		if (acclaim_list_release(reach, share_of(reach, priority), true) && scope)
			acclaim_scope_yield(scope);
		return;
	}

	/* The floor is for everybody, whatever this reclaimer can use. */
	if (scope) {
		reach->zone_idx = MAX_NR_ZONES - 1;
		reach->anon = true;
		pages = acclaim_scope_take_excess(scope, moves_left(shield));
	} else {
		pages = min(share_of(reach, priority), asked ? LONG_MAX : moves_left(shield));
	}
	if (pages)
		shield->released += acclaim_list_release(reach, pages, false);

	shield->scope = scope;
	shield->scanned = clean_scanned(account);
	shield->freed = account->run.freed;
}

void __acclaim_pass_end(struct acclaim_shield *shield)
{
	acclaim_scope_leave(shield->scope, clean_scanned(shield->account) - shield->scanned,
			    shield->account->run.freed - shield->freed);
	report(&shield->decided);
	shield->scope = NULL;
}

/*
 * A lower class first waits for writeback, for as long as it would before an OOM kill.
 * Each try is throttled like any that makes no progress.
 */
bool __acclaim_try_again(struct acclaim_shield *shield)
{
	if (!shield->met || shield->last_resort)
		return false;

	shield->last_resort = shield->account->unclean == shield->unclean ||
			      ++shield->tries > MAX_RECLAIM_RETRIES ||
			      acclaim_class(acclaim_current_owner()) == ACCLAIM_FOREGROUND ||
			      fatal_signal_pending(current);
	shield->unclean = shield->account->unclean;
	return true;
}

/* What the shield leaves turns over faster, and its generations stay young for a @time. */
bool acclaim_shielded_within(pg_data_t *pgdat, unsigned long time)
{
	unsigned long last = READ_ONCE(shielded_times[pgdat->node_id]);

	return last && jiffies - last <= time;
}

static bool shields(const struct acclaim_ops *ops)
{
	return ops && (ops->flags & ACCLAIM_F_SHIELD);
}

static ssize_t shield_show(struct kobject *kobj, struct kobj_attribute *attr, char *buf)
{
	static const char * const names[] = {
		[ACCLAIM_SHIELD_OFF]		= "off",
		[ACCLAIM_SHIELD_IDLE]		= "idle",
		[ACCLAIM_SHIELD_ON]		= "on",
		[ACCLAIM_SHIELD_CAPPED]		= "capped",
		[ACCLAIM_SHIELD_OUTGROWN]	= "outgrown",
		[ACCLAIM_SHIELD_YIELDING]	= "yielding",
	};

	guard(rcu)();
	return sysfs_emit(buf, "%s\n", names[shields(rcu_dereference(acclaim_policy)) ?
					     acclaim_scopes_state() : ACCLAIM_SHIELD_OFF]);
}

static struct kobj_attribute shield_attr = __ATTR_RO(shield);

static int follow_policy(struct notifier_block *nb, unsigned long unused, void *ops)
{
	int nid;

	/* Folios are added under a spinlock, so none is after the grace period. */
	if (shielding) {
		WRITE_ONCE(shielding, false);
		synchronize_rcu();
		/* No cgroup is to hand its lists to a parent that has been emptied. */
		cgroup_lock();
		for_each_online_node(nid) {
			struct acclaim_reach all = { NULL, NODE_DATA(nid), MAX_NR_ZONES - 1, true };

			acclaim_list_release(&all, ULONG_MAX, false);
		}
		cgroup_unlock();
	}

	acclaim_scopes_reset();
	acclaim_distance_reset();
	acclaim_set_key(&acclaim_lists_in_use, shields(ops));
	WRITE_ONCE(shielding, shields(ops));
	return NOTIFY_OK;
}

static struct notifier_block follower = { .notifier_call = follow_policy };

static int __init acclaim_shield_init(void)
{
	if (!static_branch_likely(&acclaim_enabled))
		return 0;

	return acclaim_scopes_init() ?: acclaim_add_file(&shield_attr.attr) ?:
	       acclaim_follow_policy(&follower);
}
device_initcall(acclaim_shield_init);

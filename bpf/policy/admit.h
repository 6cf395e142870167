/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Which apps are shielded. They come in order of rank, and share one room.
 *
 * An app keeps all that it uses if that fits, with what it is short of. Failing
 * that it keeps what it reuses, so that its own scan does not displace it.
 * Failing that it keeps nothing: it would go on missing whatever it took.
 *
 * The shield is for telling classes apart, and reuse from scans. Between equals
 * that both reuse their pages, the LRU knows better. So while an app misses for
 * want of room that its equals hold, their class and those below are stock.
 * Nor is any class shielded while one above it is refused.
 *
 * A background app that has been in front comes before those that left it
 * earlier, and before jobs. They give way to it until they miss, but not with
 * their heaps to its cache.
 *
 * Page counts are taken to be below 2^32.
 */
#ifndef ACCLAIM_BPF_ADMIT_H
#define ACCLAIM_BPF_ADMIT_H

#include <linux/types.h>
#include <linux/acclaim_policy.h>

#include "bpf/policy/arithmetic.h"

/* As long as the kernel takes to halve its count of an app's refaults. */
#define CONTEST_MS 2000
/* A change by this share of the room is growth, and not chance. */
#define GROWTH_SHARE 4

/* In @app_state: its reuse when it began to miss, or the room that this outgrew. */
#define APP_PAGES    0xffffffffULL
#define APP_MISSING  (1ULL << 32)
#define APP_OUTGROWN (1ULL << 33)
/* Or that it fits, and has come back for pages that it had lost. */
#define APP_RETURNS (1ULL << 34)

#define STATE_RECENCY_SHIFT 8

enum admit_state {
	/* The class whose turn it is, its first app's recency, and its room. */
	STATE_CLASS,
	STATE_CLASS_ROOM,
	/* The classes below this one are stock, until that time. */
	STATE_CONTEST,
	STATE_CONTEST_MS,
};

/* So few pages decide nothing. */
POLICY_INLINE __u64 admit_stray(const struct acclaim_admission *a)
{
	return a->floor / 4;
}

/*
 * The pages that the app has lost and may want back. If only some have come back
 * yet, the distance has not had time to show how many it is short of.
 */
POLICY_INLINE __u64 admit_shortage(const struct acclaim_admission *a)
{
	if (!a->refaults)
		return a->evicted;
	return a->distance * greater(a->evicted, a->refaults) / a->refaults;
}

/*
 * An incumbent stays while @pages fit. In the foreground they must clearly, or all
 * that it wants must with the floor, of which it can win a part. A lower class that
 * was over its room would keep a higher one from growing.
 */
POLICY_INLINE int admit_holds(const struct acclaim_admission *a, __u64 pages)
{
	if (a->page_class != ACCLAIM_FOREGROUND)
		return pages <= a->room;
	return pages + a->floor / 2 <= a->room ||
	       pages + admit_shortage(a) <= a->room + a->floor;
}

/*
 * An app that goes on missing keeps the reuse that it had, and a little more. If that
 * goes on growing, it is part of what does not fit. The app then keeps nothing for
 * as long as it misses or goes on losing pages, unless there comes to be more room.
 */
POLICY_INLINE int admit_reuse_fits(struct acclaim_admission *a)
{
	__u64 had = a->app_state & APP_PAGES, fits = admit_holds(a, a->reused);

	if ((a->app_state & APP_OUTGROWN) &&
	    (a->refaults || a->evicted > a->floor)) {
		if (a->room <= had + a->room / GROWTH_SHARE)
			return 0;
		a->app_state = 0;
	}

	if (!a->refaults)
		a->app_state = 0;
	else if (!a->app_state)
		a->app_state = APP_MISSING | a->reused;
	else if (a->reused > had + a->room / GROWTH_SHARE)
		fits = 0;

	if (!fits)
		a->app_state = APP_OUTGROWN | lesser(a->room, APP_PAGES);
	return fits != 0;
}

/* A scan too has a few refaults, of what it had only just read ahead. */
POLICY_INLINE int admit_returns(const struct acclaim_admission *a)
{
	return a->app_state == APP_RETURNS ||
	       a->refaults + a->distance > admit_stray(a);
}

/*
 * Cache that was used once may never be wanted again, and comes back with one read.
 * Until the app has come back for some, it is not worth a costly heap. A higher class
 * may have a little of it all the same.
 */
POLICY_INLINE int admit_pays(const struct acclaim_admission *a, __u64 need)
{
	if (!a->costly || admit_returns(a))
		return 1;
	return need + a->costly <= a->room ||
	       (a->page_class != ACCLAIM_BACKGROUND &&
		need <= a->reused + a->floor);
}

POLICY_INLINE __u64 admit_reuse(struct acclaim_admission *a, __u32 reason)
{
	a->keep = ACCLAIM_KEEP_REUSED;
	a->reason = reason;
	return a->reused;
}

/* Sets the verdict by the app's size alone, and returns the room that it takes. */
POLICY_INLINE __u64 admit_by_size(struct acclaim_admission *a, __u64 need,
				  int rivalled)
{
	__u64 pages = a->reused + a->once;
	__u32 why = a->recency ? ACCLAIM_CONTESTED : ACCLAIM_SCANNING;

	if (need <= a->room ||
	    (a->keep == ACCLAIM_KEEP_ALL && admit_holds(a, pages))) {
		a->app_state = admit_returns(a) ? APP_RETURNS : 0;
		if (!admit_pays(a, need))
			return admit_reuse(a, why);
		/* Pages used once are no demand, except on a lower class. */
		a->keep = rivalled ? ACCLAIM_KEEP_ALL : ACCLAIM_KEEP_REUSED;
		if (a->refaults && need <= a->room)
			return need;
		return rivalled ? pages : a->reused;
	}

	a->app_state &= ~APP_RETURNS;
	if (admit_reuse_fits(a))
		return admit_reuse(a, a->refaults ? ACCLAIM_OUTGROWN : why);

	a->keep = ACCLAIM_KEEP_NONE;
	a->reason = ACCLAIM_OUTGROWN;
	return 0;
}

/* Is it losing its heap, and more than a stray page of it? */
POLICY_INLINE int admit_swaps(const struct acclaim_admission *a)
{
	return a->swapped > greater(a->evicted / 2, admit_stray(a));
}

/*
 * Would the room that its equals hold be better spent on this app? Not on one that
 * would miss in its cache even with all of it, or that has yet to come back to most
 * of what it loses, and so to show its size. But a page of heap costs a write as
 * well as a read, and more again once it no longer fits in compressed swap.
 */
POLICY_INLINE int admit_lacks_equals_room(const struct acclaim_admission *a,
					  __u64 need)
{
	__u64 class_room = a->state[STATE_CLASS_ROOM];
	int would_fit = need <= class_room && a->refaults >= a->evicted / 2;

	return a->room < class_room && need > a->room + a->floor &&
	       (would_fit || admit_swaps(a));
}

POLICY_INLINE void admit_contest(struct acclaim_admission *a, __u64 below)
{
	if (below >= a->state[STATE_CONTEST]) {
		a->state[STATE_CONTEST] = below;
		a->state[STATE_CONTEST_MS] = a->now_ms + CONTEST_MS;
	}
}

POLICY_INLINE void admit_acclaim(struct acclaim_admission *a)
{
	__u64 need = a->reused + a->once + admit_shortage(a),
	      class = a->page_class;
	int rivalled = class == ACCLAIM_FOREGROUND || a->recency ||
		       a->below >= admit_stray(a);
	int gives_way;

	if (!a->rank && a->now_ms >= a->state[STATE_CONTEST_MS])
		a->state[STATE_CONTEST] = 0;
	if (!a->rank || class != (__u8)a->state[STATE_CLASS]) {
		/* Leave room for a writer, and for growth until the next census. */
		if (class == ACCLAIM_UNLISTED)
			a->room = beyond(a->room, a->dirty + a->floor / 2);
		a->state[STATE_CLASS] = class | a->recency
							<< STATE_RECENCY_SHIFT;
		a->state[STATE_CLASS_ROOM] = a->room;
	}

	gives_way = a->recency < a->state[STATE_CLASS] >> STATE_RECENCY_SHIFT;
	if (need > a->room && (a->refaults || (admit_swaps(a) && !gives_way)))
		admit_contest(a,
			      !rivalled || gives_way ||
					      admit_lacks_equals_room(a, need) ?
				      class + 1 :
				      class);

	a->room = beyond(a->room, admit_by_size(a, need, rivalled));
	if (!rivalled)
		a->reason = ACCLAIM_UNRIVALLED;
	else if (a->keep != ACCLAIM_KEEP_ALL && a->reused + a->once)
		admit_contest(a, class);
	if (class < a->state[STATE_CONTEST]) {
		a->keep = ACCLAIM_KEEP_NONE;
		if (a->reason != ACCLAIM_OUTGROWN)
			a->reason = ACCLAIM_CONTESTED;
	}
}

#endif /* ACCLAIM_BPF_ADMIT_H */

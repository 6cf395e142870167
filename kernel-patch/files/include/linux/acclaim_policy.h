/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the kernel shares with an Acclaim BPF policy.
 *
 * Policies include this file as it is, so it needs only the __u32 family of
 * types, from whoever includes it. Structures grow at the end and constants
 * keep their values: a compiled policy goes on working on later kernels.
 */
#ifndef _LINUX_ACCLAIM_POLICY_H
#define _LINUX_ACCLAIM_POLICY_H

#define ACCLAIM_NAME_LEN	32

/* The UID of a page that belongs to nobody, such as a kernel thread's. */
#define ACCLAIM_NO_UID		0xffffffffU

/*
 * An app is a group of tasks that is not a UID: a cgroup or a job. User space
 * numbers them from 1 with bpf_acclaim_set_app(), and children inherit it.
 */
#define ACCLAIM_NO_APP		0
#define ACCLAIM_APP_BITS	14
#define ACCLAIM_MAX_APP		((1 << ACCLAIM_APP_BITS) - 1)

#define ACCLAIM_MAX_ACTIVITY	64
#define ACCLAIM_MAX_RECENCY	255

enum acclaim_class {
	ACCLAIM_BACKGROUND,
	ACCLAIM_UNLISTED,
	ACCLAIM_FOREGROUND,
	ACCLAIM_NR_CLASSES,
};

enum acclaim_flags {
	/* Reclaim passes over the pages of the apps that are admitted. */
	ACCLAIM_F_SHIELD	= 1 << 0,
	/* Do not call predict(): lets a loader switch prediction off. */
	ACCLAIM_F_NO_PREDICT	= 1 << 1,
	/* Lower classes yield a disk while a higher one uses it, given ACCLAIM_PACE. */
	ACCLAIM_F_PACE		= 1 << 2,
};

/* What foreground-aware eviction did, for the acclaim_fae tracepoint. */
enum acclaim_decision {
	/* Moved to a list that reclaim does not scan. */
	ACCLAIM_SHIELDED,
	/* Admitted, but left to stock reclaim so that others can progress. */
	ACCLAIM_EXPOSED,
	/* Referenced, and not promoted for it. */
	ACCLAIM_DENIED,
};

/* How much of what an app has used within the idle time is shielded. */
enum acclaim_keep {
	ACCLAIM_KEEP_NONE,
	ACCLAIM_KEEP_REUSED,
	ACCLAIM_KEEP_ALL,
};

/* Why an app does not have all of it shielded; only reported. */
enum acclaim_reason {
	/* It has. */
	ACCLAIM_FITS,
	/* No lower class holds memory, so there is nobody to shield it from. */
	ACCLAIM_UNRIVALLED,
	/* It brings in more than there is room for, and does not come back to it. */
	ACCLAIM_SCANNING,
	/* What it comes back to exceeds the room. */
	ACCLAIM_OUTGROWN,
	/* Another app, of its class or a higher one, is short of the same room. */
	ACCLAIM_CONTESTED,
};

/* The front of a queue is the end that is scanned or handed out next. */
enum acclaim_end {
	ACCLAIM_REAR,
	ACCLAIM_FRONT,
};

/**
 * struct acclaim_forecast - one node's allocations, and what kswapd is to do
 * @wake: Out. kswapd wakes this many pages above the low watermark.
 * @amount: Out. kswapd frees until this many pages above the high watermark.
 * @order: Out. The least order at which kswapd reclaims.
 * @expected: Out. Pages expected in the next window; only reported.
 * @state: The policy's own, kept between calls and zero after attaching.
 * @nid: The node.
 * @now_ms: A monotonic clock that stands still in suspend.
 * @sum: Pages allocated in the last 100 ms, a window that slides by 10 ms.
 *	What reclaim itself allocates is left out.
 * @prev_sum: Pages allocated in the 100 ms before that.
 * @count: Allocations in @sum, which gives their mean size.
 * @max_order: The largest order among allocations that were sampled in @sum.
 * @sampled_sum: Pages in the first allocation of each 10 ms slot of the last
 *	complete one of a series of 100 ms windows that do not overlap.
 * @sampled_prev_sum: The same for the window before it.
 * @sampled_count: Allocations in @sampled_sum.
 * @sampled_orders: The sum of their orders.
 * @stalls: Direct reclaims on this node since the previous call.
 * @free: Free pages.
 * @managed: All pages.
 * @wmark_min: The sum of the zones' min watermarks.
 * @wmark_low: The sum of the zones' low watermarks.
 * @wmark_high: The sum of the zones' high watermarks.
 * @order_limit: The largest order that the allocator has.
 * @foreground_stalls: Those of @stalls that a foreground task made.
 * @written: Pages that reclaim wrote out, mostly to swap, since the previous call.
 * @refaults: Evicted pages that came back since the previous call.
 * @launch: Always 0.
 * @consumed: How far free memory would have fallen since the previous call, had
 *	reclaim freed nothing. Negative if it would have risen.
 * @kswapd_rate: Pages that kswapd has lately freed in 100 ms of work, or 0 if it
 *	has not run.
 *
 * The kernel holds @amount to a quarter of @managed, @wake to @amount and
 * @order to @order_limit, and forgets all three after 100 ms without a call.
 */
struct acclaim_forecast {
	__u64 wake;
	__u64 amount;
	__u64 order;
	__u64 expected;
	__u64 state[4];

	__u64 nid;
	__u64 now_ms;
	__u64 sum;
	__u64 prev_sum;
	__u64 count;
	__u64 max_order;
	__u64 sampled_sum;
	__u64 sampled_prev_sum;
	__u64 sampled_count;
	__u64 sampled_orders;
	__u64 stalls;
	__u64 free;
	__u64 managed;
	__u64 wmark_min;
	__u64 wmark_low;
	__u64 wmark_high;
	__u64 order_limit;
	__u64 foreground_stalls;
	__u64 written;
	__u64 refaults;
	__u64 launch;
	__s64 consumed;
	__u64 kswapd_rate;
};

/**
 * struct acclaim_admission - one app, as a census has found it
 * @keep: In and out. An &enum acclaim_keep. A new app, or one that has changed
 *	class, comes in with ACCLAIM_KEEP_ALL, and any other with its last answer.
 * @reason: Out. An &enum acclaim_reason.
 * @room: In and out. Pages that are left for this app and those after it.
 * @app_state: The policy's own, for this app. Zero if it is new to its class.
 * @state: The policy's own, for this node or cgroup. Zero at first, and after one
 *	of its apps has changed class.
 * @uid: The app's UID, or ACCLAIM_NO_UID for all the small apps of a class.
 * @app: Its number.
 * @page_class: Its &enum acclaim_class.
 * @rank: Its place in this census, from 0. Higher classes come first, then more
 *	recent apps, those that have grown less, those with more of the shield, those
 *	with less cache, and smaller ones.
 * @now_ms: A monotonic clock.
 * @reused: Its pages that were used again, or lie in a part of a file or mapping
 *	where others were. The foreground's anonymous memory counts as reused, and
 *	so does all that an unlisted app maps. With a @recency, only its
 *	anonymous memory does. Below the foreground, that counts only as far as
 *	swap has room for it.
 * @once: Its other pages that were used within the idle time. Those that were
 *	only read ahead or written, or read from a file that is larger than memory,
 *	only count while it has @refaults.
 * @evicted: Pages that it has lost of late and in this class, idle ones aside. This
 *	and the next two are halved every two seconds, or more slowly where samples
 *	are rare.
 * @swapped: Those that went to swap.
 * @refaults: Those that it has read back, or 0 if more memory would have saved
 *	too few to judge by, or if there were none for two such times.
 * @distance: How many others it lost, on average, while one of them was out.
 * @below: Evictable pages of the lower classes.
 * @dirty: Pages of anybody's that are dirty or under writeback.
 * @floor: Pages that are never shielded. They are no part of @room.
 * @recency: In the background, what recency() has said of it. Otherwise 0.
 * @costly: Anonymous pages that cost more to evict than its cache does. Those of
 *	@below if swap is a disk, and not zram or zswap. In the background, those
 *	of the apps that have a @recency and do not come before it.
 *
 * A census covers a node, or the part of it that is below a cgroup's limit. All
 * sizes are in pages, and are estimated from samples.
 */
struct acclaim_admission {
	__u32 keep;
	__u32 reason;
	__u64 room;
	__u64 app_state;
	__u64 state[4];

	__u32 uid;
	__u32 app;
	__u32 page_class;
	__u32 rank;
	__u64 now_ms;
	__u64 reused;
	__u64 once;
	__u64 evicted;
	__u64 swapped;
	__u64 refaults;
	__u64 distance;
	__u64 below;
	__u64 dirty;
	__u64 floor;
	__u64 recency;
	__u64 costly;
};

/**
 * struct acclaim_aging - an active folio in a pageout run
 * @count: In and out. Its activity count; at 0 it is deactivated.
 * @end: Out. The &enum acclaim_end of the queue that it goes to.
 * @referenced: Whether it was used since the last scan.
 */
struct acclaim_aging {
	__u32 count;
	__u32 end;

	__u32 referenced;
};

/**
 * struct acclaim_activation - a folio that joins the active queue
 * @count: Out. Its first activity count.
 * @random: Out. 1 if @count was drawn at random; only reported.
 */
struct acclaim_activation {
	__u32 count;
	__u32 random;
};

/**
 * struct acclaim_ops - a reclaim policy; every callback is optional
 *
 * Callbacks cannot sleep. They run under the LRU or a page table lock, or in
 * the page allocator, so they may not call kfuncs, bpf_loop() or its like. One
 * that returns a value outside its range is detached.
 */
struct acclaim_ops {
	/**
	 * @classify: The &enum acclaim_class of an owner; unlisted by default.
	 * Answers are cached until bpf_acclaim_invalidate().
	 */
	__s32 (*classify)(__u32 uid, __u32 app);

	/** @promote: 1 if a reference promotes a page of this class, or 0. */
	__s32 (*promote)(__s32 page_class);

	/** @predict: Size kswapd's work; called as allocations come in. */
	void (*predict)(struct acclaim_forecast *forecast);

	/** @activate: Give a first activity count. Needs ACCLAIM_PAGEOUT. */
	void (*activate)(struct acclaim_activation *activation);

	/** @age: Scan one folio of the active queue. Needs ACCLAIM_PAGEOUT. */
	void (*age)(struct acclaim_aging *aging);

	/**
	 * @place_free: The &enum acclaim_end of the free list for a reclaimed
	 * frame. Needs ACCLAIM_PAGEOUT.
	 */
	__s32 (*place_free)(__u64 pfn);

	/** @flags: Any of &enum acclaim_flags. */
	__u32 flags;

	/**
	 * @idle_ms: A page that is unused for this long loses the shield.
	 * 1 s to 1 day, or 0 for 5 minutes.
	 */
	__u32 idle_ms;

	/** @pageout_ms: Time between timed pageout runs: 0 or at least 100. */
	__u32 pageout_ms;

	/** @name: Letters, digits, '-', '_' and '.'; not "none". */
	char name[ACCLAIM_NAME_LEN];

	/**
	 * @admit: Say how much of an app is shielded; called for each after a census.
	 * By default, all of a higher class's that fits. Needs ACCLAIM_F_SHIELD.
	 */
	void (*admit)(struct acclaim_admission *admission);

	/**
	 * @recency: How lately a background owner was in front: 0 for never, which
	 * is the default, up to ACCLAIM_MAX_RECENCY. It orders admission.
	 */
	__s32 (*recency)(__u32 uid, __u32 app);

	/**
	 * @expendable: 1 if the OOM killer may take a process of this background
	 * owner to spare the foreground, or 0, which is the default.
	 */
	__s32 (*expendable)(__u32 uid, __u32 app);
};

enum acclaim_sample_flags {
	/* A file's cache, other than tmpfs's. */
	ACCLAIM_SAMPLE_FILE	= 1 << 0,
	ACCLAIM_SAMPLE_SHIELDED	= 1 << 1,
};

/**
 * struct acclaim_sample - one sample of memory, for bpf_acclaim_next_sample()
 * @next: In and out. Where the series goes on; 0 at first.
 * @pages: The pages that it stands for, or 0 if it is of none that is on an LRU.
 * @uid: Their owner's UID, or ACCLAIM_NO_UID.
 * @app: Its app.
 * @flags: Any of &enum acclaim_sample_flags.
 * @pad: 0.
 */
struct acclaim_sample {
	__u64 next;
	__u64 pages;
	__u32 uid;
	__u32 app;
	__u32 flags;
	__u32 pad;
};

enum acclaim_run_kind {
	ACCLAIM_RUN_KSWAPD,
	ACCLAIM_RUN_DIRECT,
	/* At a memory cgroup's limit, or through its memory.reclaim. */
	ACCLAIM_RUN_CGROUP,
	ACCLAIM_RUN_TIMER,
};

/**
 * struct acclaim_run - one reclaim run, for the acclaim_run_class tracepoints
 * @kind: An &enum acclaim_run_kind.
 * @nid: The node, or -1 if the run may cover several.
 * @uid: Who woke kswapd, or who stalled.
 * @app: That task's app.
 * @order: The order at which the run started.
 * @target: Pages that it set out to free.
 * @duration_ns: How long it took.
 * @scanned_active: Pages scanned on the active queues, as pgrefill.
 * @scanned_inactive: Pages scanned on the inactive queues, as pgscan_*.
 * @deactivated: As pgdeactivate.
 * @activated: Pages that the run itself activated.
 * @freed: As pgsteal_*.
 * @flushed: Dirty pages that it wrote or left to the flusher threads.
 * @shielded: Pages that it moved to the shielded lists.
 * @nr_active: Pages on the active queues afterwards.
 * @nr_inactive: Pages on the inactive queues afterwards.
 * @nr_free: Free pages afterwards.
 * @nr_wired: Unevictable pages afterwards.
 * @freed_even: Pages that place_free() placed, in folios at an even frame.
 * @freed_odd: The same at an odd frame.
 * @active_front: Pages that age() sent to the active queue's front.
 * @active_rear: The same to its rear.
 * @inactive_front: Pages that age() sent to the inactive queue's front.
 * @inactive_rear: The same to its rear.
 * @free_front: Pages that place_free() sent to a free list's front.
 * @free_rear: The same to its rear.
 * @random_counts: Folios that were given a random activity count.
 */
struct acclaim_run {
	__u32 kind;
	__s32 nid;
	__u32 uid;
	__u32 app;
	__u64 order;
	__u64 target;
	__u64 duration_ns;
	__u64 scanned_active;
	__u64 scanned_inactive;
	__u64 deactivated;
	__u64 activated;
	__u64 freed;
	__u64 flushed;
	__u64 shielded;
	__u64 nr_active;
	__u64 nr_inactive;
	__u64 nr_free;
	__u64 nr_wired;
	__u64 freed_even;
	__u64 freed_odd;
	__u64 active_front;
	__u64 active_rear;
	__u64 inactive_front;
	__u64 inactive_rear;
	__u64 free_front;
	__u64 free_rear;
	__u64 random_counts;
};

#endif /* _LINUX_ACCLAIM_POLICY_H */

// SPDX-License-Identifier: GPL-2.0
/*
 * Lower classes yield a disk while a higher one uses it.
 *
 * An I/O scheduler cannot see to that: once the device's own queue is full, a new
 * request waits for all of it. So what a lower class has in flight is bounded at
 * its source. It waits for the disk to fall idle, and then rests for as long as it
 * had kept the disk busy. Its tasks go on in turn, not at once. A request of a
 * higher class thus finds the disk idle half the time, and otherwise waits for one
 * read-ahead window or one chunk of writeback.
 *
 * No bio is held back, as somebody may need its folios. A task sleeps on its return
 * to user mode, between the pieces of a copy, or in fsync() before the file system is
 * entered. The flusher sleeps between inodes, and not when anybody waits for it. None
 * holds a folio, an inode or a transaction.
 *
 * Under any policy, no sleep exceeds MAX_SLEEP_NS, and a signal ends it.
 *
 * Nothing here has a lock. A race costs one rest, or saves one.
 */
#include <linux/backing-dev.h>
#include <linux/blkdev.h>
#include <linux/pagemap.h>
#include <linux/part_stat.h>
#include <linux/sizes.h>
#include <trace/events/acclaim.h>

#include "../../block/blk.h"
#include "class.h"
#include "compat.h"
#include "disk.h"

#define MAX_SLEEP_NS	(100 * NSEC_PER_MSEC)
#define MIN_POLL_NS	(100 * NSEC_PER_USEC)

/* Writeback goes in chunks of the usual read-ahead window while it yields. */
#define MIN_CHUNK	DIV_ROUND_UP(SZ_128K, PAGE_SIZE)
/* Otherwise the background's are this share of a second's worth, two at a time. */
#define CHUNKS_PER_SEC	64

/*
 * A task sleeps at most so many times the disk's mean latency, so a disk that is never
 * idle starves nobody. The foreground may be waiting for a service that is unlisted.
 */
static const unsigned int patience[ACCLAIM_FOREGROUND] = {
	[ACCLAIM_BACKGROUND]	= 32,
	[ACCLAIM_UNLISTED]	= 2,
};

/* One sleep, which may consist of several. */
struct pause {
	u64 start;
	u64 end;
	u64 now;
};

static struct pause begin_pause(u64 most)
{
	u64 now = ktime_get_ns();

	return (struct pause){ now, now + min(most, MAX_SLEEP_NS), now };
}

static bool may_sleep(struct pause *pause)
{
	return pause->now < pause->end && !signal_pending(current) && acclaim_pacing();
}

static void sleep_until(struct pause *pause, u64 time)
{
	ktime_t until = min(time, pause->end);

	set_current_state(TASK_INTERRUPTIBLE);
	schedule_hrtimeout_range(&until, MIN_POLL_NS / 2, HRTIMER_MODE_ABS);
	pause->now = ktime_get_ns();
}

/* Waking up on each completion would cost every request something. */
static void poll(struct pause *pause)
{
	sleep_until(pause, pause->now + max((pause->now - pause->start) / 4, MIN_POLL_NS));
}

/* The next to rest leaves time for this turn too, and for the rest after it. */
static void rest(struct pause *pause, struct acclaim_turns *turns, u64 cost)
{
	u64 turn = min(max(READ_ONCE(turns->next), pause->now + cost), pause->end);

	WRITE_ONCE(turns->next, turn + 2 * cost);
	sleep_until(pause, turn);
}

static void end_pause(struct pause *pause, u64 owner)
{
	if (pause->now > pause->start)
		trace_acclaim_pace(acclaim_uid(owner), acclaim_app(owner),
				   pause->now - pause->start);
}

/* A request is counted only in its own partition. */
static bool is_busy(struct gendisk *disk)
{
	struct block_device *part;
	unsigned long index;

	guard(rcu)();
	xa_for_each(&disk->part_tbl, index, part) {
		if (bdev_count_inflight(part))
			return true;
	}
	return false;
}

static u64 mean_latency(struct gendisk *disk)
{
	unsigned long reads = part_stat_read(disk->part0, ios[STAT_READ]);

	return reads ? part_stat_read(disk->part0, nsecs[STAT_READ]) / reads : MAX_SLEEP_NS;
}

void __acclaim_pace_task(struct gendisk *disk, bool for_memory)
{
	enum acclaim_class class = acclaim_io_class();
	struct acclaim_turns *turns = acclaim_disk_turns(disk, class);
	struct pause pause;
	u64 since;

	if (!turns)
		return;

	pause = begin_pause(patience[class] * mean_latency(disk));
	do {
		while (is_busy(disk) && may_sleep(&pause))
			poll(&pause);
		if (for_memory && !READ_ONCE(turns->busy_since))
			break;

		since = xchg(&turns->busy_since, 0);
		if (since && since < pause.now)
			WRITE_ONCE(turns->cost, min(pause.now - since, pause.end - pause.start));
		if (may_sleep(&pause))
			rest(&pause, turns, READ_ONCE(turns->cost));
	} while (is_busy(disk) && may_sleep(&pause));
	end_pause(&pause, acclaim_current_owner());
}

/* Not the block controller's own delay, which is due once for the whole call. */
void __acclaim_pace_call(void)
{
	struct gendisk *disk = current->throttle_disk;
	struct acclaim_turns *turns = disk ? acclaim_disk_turns(disk, acclaim_io_class()) : NULL;

	/* A server in the kernel has no owner, and may hold locks of its own. */
	if (turns && acclaim_current_owner() != ACCLAIM_NOBODY && READ_ONCE(turns->busy_since))
		__acclaim_pace_task(disk, false);
}

static long usual_chunk(struct backing_dev_info *bdi)
{
	return max_t(long, atomic_long_read(&bdi->tot_write_bandwidth) / CHUNKS_PER_SEC, MIN_CHUNK);
}

/*
 * How much of @inode that @class has dirtied is written at a time, or 0 for no limit.
 * The background never fills the queue, or a higher class's first request would wait
 * for all of it.
 */
static long chunk_of(struct inode *inode, int class)
{
	if (!S_ISREG(inode->i_mode) || IS_DAX(inode) ||
	    !(inode->i_sb->s_type->fs_flags & FS_REQUIRES_DEV))
		return 0;
	if (acclaim_bdi_turns(inode_to_bdi(inode), class))
		return MIN_CHUNK;
	return class == ACCLAIM_BACKGROUND ? usual_chunk(inode_to_bdi(inode)) : 0;
}

/*
 * Up to a chunk of @dirtier's, which is of @class, has been submitted through @wb.
 * Small files add up to one first. Whatever others submit meanwhile is not waited for.
 */
static void pace_writeback(struct bdi_writeback *wb, u64 dirtier, int class)
{
	struct acclaim_turns *turns = acclaim_bdi_turns(wb->bdi, class);
	s64 goal = wb_stat_sum(wb, WB_WRITTEN), pages = wb_stat_sum(wb, WB_WRITEBACK);
	struct pause pause = begin_pause(MAX_SLEEP_NS);

	if (pages < MIN_CHUNK)
		return;

	goal += turns ? pages : pages - 2 * usual_chunk(wb->bdi);
	while (wb_stat_sum(wb, WB_WRITTEN) < goal && may_sleep(&pause))
		poll(&pause);
	if (!turns)
		return;

	if (may_sleep(&pause) && acclaim_bdi_turns(wb->bdi, class))
		rest(&pause, turns, pause.now - pause.start);
	end_pause(&pause, dirtier);
}

/* An inode is taken to be dirtied by the owner of its first dirty folio. */
long __acclaim_writeback_chunk(struct inode *inode, long pages, u64 *dirtier)
{
	unsigned long index = 0;
	struct folio *folio;
	long chunk;
	u64 owner;

	/* The rescuer works for every disk. */
	if (current_is_workqueue_rescuer() ||
	    !xa_find(&inode->i_mapping->i_pages, &index, ULONG_MAX, PAGECACHE_TAG_DIRTY))
		return pages;

	folio = filemap_get_folio(inode->i_mapping, index);
	if (IS_ERR(folio))
		return pages;
	owner = acclaim_read(folio) & ACCLAIM_OWNER_MASK;
	folio_put(folio);

	chunk = owner == ACCLAIM_NOBODY ? 0 : chunk_of(inode, acclaim_class(owner));
	if (!chunk)
		return pages;

	*dirtier = owner;
	return min(pages, chunk);
}

void __acclaim_pace_flusher(struct bdi_writeback *wb, u64 dirtier)
	__must_hold(&wb->list_lock)
{
	spin_unlock(&wb->list_lock);
	/* Somebody may be waiting for the work that is queued. */
	if (list_empty_careful(&wb->work_list))
		pace_writeback(wb, dirtier, acclaim_class(dirtier));
	spin_lock(&wb->list_lock);
}

/*
 * Writes all but the last chunk, and no more than was dirty at first. A file system
 * may tell of an error only once, so that is for the caller to report.
 */
int __acclaim_pace_fsync(struct file *file)
{
	struct inode *inode = file->f_mapping->host;
	struct bdi_writeback *wb;
	long left, chunk;
	int err = 0;

	if (!chunk_of(inode, acclaim_io_class()) ||
	    !mapping_tagged(file->f_mapping, PAGECACHE_TAG_DIRTY))
		return 0;

	spin_lock(&inode->i_lock);
	wb = inode_to_wb(inode);
	if (wb)
		wb_get(wb);
	spin_unlock(&inode->i_lock);
	if (!wb)
		return 0;

	left = min_t(s64, READ_ONCE(file->f_mapping->nrpages), wb_stat_sum(wb, WB_RECLAIMABLE));
	while ((chunk = chunk_of(inode, acclaim_io_class())) && left > chunk &&
	       !signal_pending(current)) {
		long unwritten = chunk;

		err = filemap_flush_nr(file->f_mapping, &unwritten);
		if (err || unwritten > 0)
			break;
		left -= chunk - unwritten;
		pace_writeback(wb, acclaim_current_owner(), acclaim_io_class());
	}
	wb_put(wb);
	return err == -ENOMEM || err == -EAGAIN ? 0 : err;
}

// SPDX-License-Identifier: GPL-2.0
/*
 * Which classes use which disk, and so who has to yield it. pace.c makes them.
 *
 * A higher class that is blocked, on whatever, has stopped using the disk. So under
 * any policy, the others yield to it for no longer than HOLD_TIME.
 *
 * Nothing here has a lock, or sleeps. A race costs one rest, or saves one.
 */
#include <linux/backing-dev.h>
#include <linux/blk-cgroup.h>
#include <linux/blkdev.h>

#include "admit.h"
#include "class.h"
#include "compat.h"
#include "disk.h"
#include "policy.h"

/* A class uses a disk for so long after each request. */
#define HOLD_TIME	(HZ / 4)
#define MAX_DISKS	32

/* A disk that a higher class has used. It may be gone, so the pointers are only compared. */
struct shared_disk {
	const struct gendisk *disk;
	/* Whose writeback last came here, perhaps through other devices. */
	const struct backing_dev_info *bdi;
	/* When each class last sent a request, sent writeback, and waited for anybody's. */
	unsigned long used[ACCLAIM_NR_CLASSES];
	unsigned long wrote[ACCLAIM_NR_CLASSES];
	unsigned long awaited[ACCLAIM_NR_CLASSES];
	struct acclaim_turns turns[ACCLAIM_FOREGROUND] ____cacheline_aligned_in_smp;
};

DEFINE_STATIC_KEY_FALSE(acclaim_pacing_key);

/* In use from the first on, and never emptied. */
static struct shared_disk disks[MAX_DISKS];
/* When reclaim last swapped to a disk that the background had to yield. */
static unsigned long swapped;

#define for_each_shared_disk(shared) \
	for (shared = disks; shared < disks + MAX_DISKS && READ_ONCE(shared->disk); shared++)

static void touch(unsigned long *time)
{
	if (jiffies - READ_ONCE(*time) > 0)
		WRITE_ONCE(*time, jiffies);
}

static bool is_recent(const unsigned long *time)
{
	return jiffies - READ_ONCE(*time) <= HOLD_TIME;
}

/* Has any class above @class a recent one of these @times? */
static bool is_outranked(const unsigned long *times, int class)
{
	while (++class < ACCLAIM_NR_CLASSES) {
		if (is_recent(&times[class]))
			return true;
	}
	return false;
}

/* Whatever its class, a task can ask to come last. */
enum acclaim_class acclaim_io_class(void)
{
	if (IOPRIO_PRIO_CLASS(get_current_ioprio()) == IOPRIO_CLASS_IDLE)
		return ACCLAIM_BACKGROUND;
	return acclaim_class(acclaim_current_owner());
}

static struct shared_disk *find_disk(const struct gendisk *disk)
{
	struct shared_disk *shared;

	for_each_shared_disk(shared) {
		if (READ_ONCE(shared->disk) == disk)
			return shared;
	}
	return NULL;
}

static struct shared_disk *claim_disk(const struct gendisk *disk)
{
	struct shared_disk *shared;

	for (shared = disks; shared < disks + MAX_DISKS; shared++) {
		if (!is_outranked(shared->used, ACCLAIM_BACKGROUND)) {
			WRITE_ONCE(shared->disk, disk);
			WRITE_ONCE(shared->bdi, disk->bdi);
			return shared;
		}
	}
	return NULL;
}

/* The turns of @class, or NULL unless it has to yield @disk. */
struct acclaim_turns *acclaim_disk_turns(const struct gendisk *disk, int class)
{
	struct shared_disk *shared = find_disk(disk);

	return shared && is_outranked(shared->used, class) ? &shared->turns[class] : NULL;
}

/* The same, for the disk that its writeback through @bdi goes to. */
struct acclaim_turns *acclaim_bdi_turns(const struct backing_dev_info *bdi, int class)
{
	struct shared_disk *shared;

	for_each_shared_disk(shared) {
		if (READ_ONCE(shared->bdi) == bdi && is_outranked(shared->used, class) &&
		    !is_outranked(shared->awaited, class))
			return &shared->turns[class];
	}
	return NULL;
}

/* If @bio writes back a file, returns the file's bdi and sets @owner to the first folio's. */
static const struct backing_dev_info *written_back(struct bio *bio, u64 *owner)
{
	struct address_space *mapping;
	struct folio *folio;

	if (bio_op(bio) != REQ_OP_WRITE || !bio_has_data(bio))
		return NULL;

	folio = page_folio(bio_page(bio));
	if (!folio_test_writeback(folio) || folio_test_swapbacked(folio))
		return NULL;

	/* Direct I/O from such a folio does not keep it in its file, but the inode outlasts RCU. */
	guard(rcu)();
	mapping = READ_ONCE(folio->mapping);
	if (!mapping || ((unsigned long)mapping & FOLIO_MAPPING_FLAGS) ||
	    !S_ISREG(mapping->host->i_mode))
		return NULL;

	*owner = acclaim_read(folio) & ACCLAIM_OWNER_MASK;
	return mapping->host->i_sb->s_bdi;
}

/* Called for each device of a stack, and in reclaim. */
void __acclaim_bio_submitted(struct bio *bio)
{
	struct gendisk *disk = bio->bi_bdev->bd_disk;
	bool is_task = acclaim_current_owner() != ACCLAIM_NOBODY;
	const struct backing_dev_info *bdi;
	struct shared_disk *shared;
	u64 owner = ACCLAIM_NOBODY;
	enum acclaim_class class;

	/* Such as zram, which has no queue. */
	if (bdev_synchronous(bio->bi_bdev))
		return;

	shared = find_disk(disk);
	if (bio->bi_opf & REQ_SWAP) {
		if (shared && is_outranked(shared->used, ACCLAIM_BACKGROUND))
			touch(&swapped);
		return;
	}

	bdi = written_back(bio, &owner);
	if (!is_task && owner == ACCLAIM_NOBODY)
		return;

	class = is_task ? acclaim_io_class() : acclaim_class(owner);
	if (!shared && class != ACCLAIM_BACKGROUND)
		shared = claim_disk(disk);
	if (!shared)
		return;

	/* It would keep the disk busy for good, and meanwhile evict what the others wait for. */
	if (!acclaim_is_outgrown(is_task ? acclaim_current_owner() : owner))
		touch(&shared->used[class]);
	if (bdi)
		touch(&shared->wrote[class]);
	if (bdi && READ_ONCE(shared->bdi) != bdi)
		WRITE_ONCE(shared->bdi, bdi);

	if (is_task && is_outranked(shared->used, class)) {
		if (!READ_ONCE(shared->turns[class].busy_since))
			WRITE_ONCE(shared->turns[class].busy_since, ktime_get_ns());
		blkcg_schedule_throttle(disk, false);
	}
}

/* kswapd frees memory for everybody and cannot wait. So those who use it up do. */
bool __acclaim_swap_is_yielded(void)
{
	return is_recent(&swapped) && acclaim_io_class() == ACCLAIM_BACKGROUND;
}

bool __acclaim_outranks_dirtier(struct bdi_writeback *wb)
{
	struct shared_disk *shared;
	int class;

	if (acclaim_current_owner() == ACCLAIM_NOBODY)
		return false;

	for_each_shared_disk(shared) {
		if (READ_ONCE(shared->bdi) != wb->bdi)
			continue;
		for (class = acclaim_io_class(); class--;) {
			if (is_recent(&shared->wrote[class]))
				return true;
		}
	}
	return false;
}

void __acclaim_awaits_writeback(struct backing_dev_info *bdi)
{
	struct shared_disk *shared;

	if (acclaim_current_owner() == ACCLAIM_NOBODY)
		return;

	for_each_shared_disk(shared) {
		if (!bdi || READ_ONCE(shared->bdi) == bdi)
			touch(&shared->awaited[acclaim_io_class()]);
	}
}

static int follow_policy(struct notifier_block *nb, unsigned long unused, void *data)
{
	const struct acclaim_ops *ops = data;

	acclaim_set_key(&acclaim_pacing_key, ops && (ops->flags & ACCLAIM_F_PACE));
	return NOTIFY_OK;
}

static struct notifier_block follower = { .notifier_call = follow_policy };

static int __init acclaim_pace_init(void)
{
	return acclaim_follow_policy(&follower);
}
device_initcall(acclaim_pace_init);

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _MM_ACCLAIM_DISK_H
#define _MM_ACCLAIM_DISK_H

#include <linux/acclaim_pace.h>
#include <linux/acclaim_policy.h>

/* A lower class on one disk. In nanoseconds. */
struct acclaim_turns {
	/* When it submitted the first request that it has not rested for, or 0. */
	u64 busy_since;
	/* How long its last turn kept the disk busy. */
	u64 cost;
	/* When the next may begin. */
	u64 next;
};

enum acclaim_class acclaim_io_class(void);
struct acclaim_turns *acclaim_disk_turns(const struct gendisk *disk, int class);
struct acclaim_turns *acclaim_bdi_turns(const struct backing_dev_info *bdi, int class);

#endif /* _MM_ACCLAIM_DISK_H */

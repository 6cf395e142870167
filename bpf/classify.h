/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Included by a policy that wants the daemon's classes. When it loads the
 * policy, the daemon replaces the map below with its own.
 */
#ifndef ACCLAIM_BPF_CLASSIFY_H
#define ACCLAIM_BPF_CLASSIFY_H

#include <linux/types.h>
#include <linux/bpf.h>
#include <bpf/bpf_helpers.h>

#include "bpf/classes.h"

struct {
	__uint(type, BPF_MAP_TYPE_ARRAY);
	__uint(map_flags, BPF_F_MMAPABLE);
	__uint(max_entries, 1);
	__uint(key_size, sizeof(__u32));
	__uint(value_size, sizeof(struct class_tables));
} acclaim_classes SEC(".maps");

/* The &enum acclaim_class of a page's or a task's owner. */
static __always_inline int acclaim_classify(__u32 uid, __u32 app)
{
	const struct class_tables *tables;
	__u32 zero = 0;

	tables = bpf_map_lookup_elem(&acclaim_classes, &zero);
	if (!tables)
		return ACCLAIM_UNLISTED;
	return class_table_lookup(
		&tables->table[*(volatile const __u32 *)&tables->active & 1],
		uid, app);
}

#endif /* ACCLAIM_BPF_CLASSIFY_H */

// SPDX-License-Identifier: GPL-2.0
/*
 * Recycling. A stream's pages join the LRU at its far end. Where all other
 * memory is in use, reclaim scans the whole of it to get at the few that the
 * stream has, or the others lose what they use. The stream's owner waits for
 * either. So while memory is that tight, what a higher class's stream has left
 * behind is the first of its cgroup's pages to be evicted. The device's flusher
 * is woken for it, as reclaim would do later, and writes other files too.
 *
 * This runs in the stream's own task, which holds the locks of its newest folios.
 * It takes no other folio's lock, and neither sleeps nor allocates. Tasks that
 * race for a stream's slot may skip folios, or deactivate some outside its run.
 */
#include <linux/backing-dev.h>
#include <linux/pagemap.h>
#include <linux/pagevec.h>
#include <linux/writeback.h>

#include "../internal.h"
#include "acclaim.h"

/* A stream keeps its newest pages, and what it has read ahead, up to a limit. */
#define KEPT_PAGES	(SZ_2M / PAGE_SIZE)
#define AHEAD_PAGES	(SZ_64M / PAGE_SIZE)
/* Less than a folio batch, so that a stream which began earlier is caught up with. */
#define BATCH_PAGES	16

/* The record says "reused" after any refault, and knows no use by a lower class. */
static bool is_used_again(struct folio *folio, u64 record, bool write)
{
	return folio_test_active(folio) || folio_test_workingset(folio) ||
	       (write && (record & ACCLAIM_REUSED));
}

/* Returns false if the stream's reader has yet to come to @folio. */
static bool leave(struct folio *folio, enum acclaim_class class, bool write)
{
	bool was_read = folio_test_referenced(folio);
	u64 record = acclaim_read(folio);
	u64 new = record | ACCLAIM_PASSING | (was_read ? ACCLAIM_REUSED : 0);

	if (folio_mapped(folio) || is_used_again(folio, record, write) ||
	    acclaim_class(record) > class)
		return true;
	if (!write && !was_read)
		return false;

	/*
	 * The first pages came before the run was known for a stream. Deactivating
	 * clears the referenced flag, so the record has to remember a read.
	 */
	if (new != record)
		cmpxchg64(acclaim_record(folio), record, new);
	deactivate_file_folio(folio);
	return true;
}

static void leave_behind(struct acclaim_stream *stream, struct folio *newest, bool write)
{
	enum acclaim_class class = acclaim_class(acclaim_current_owner());
	pgoff_t next = READ_ONCE(stream->behind);
	/* The search passes over shadow entries without a break, so it is kept short. */
	pgoff_t end = min(next + ACCLAIM_STREAM_STEP, newest->index - KEPT_PAGES);
	struct folio_batch batch;
	unsigned int i;

	if (next >= end)
		return;

	folio_batch_init(&batch);
	filemap_get_folios(newest->mapping, &next, end - 1, &batch);
	for (i = 0; i < folio_batch_count(&batch); i++) {
		struct folio *folio = batch.folios[i];

		if (!leave(folio, class, write) && newest->index - folio->index < AHEAD_PAGES) {
			next = folio->index;
			break;
		}
		/* Met again, a large folio that reaches beyond the end would look unread. */
		next = max(next, folio_next_index(folio));
	}
	folio_batch_release(&batch);
	WRITE_ONCE(stream->behind, next);
}

/* @folio is the newest of @stream, and at least a step into its file. */
void acclaim_recycle(struct acclaim_stream *stream, struct folio *folio, bool write)
{
	struct acclaim_node *node = acclaim_nodes[folio_nid(folio)];

	if (!IS_ALIGNED(folio->index, BATCH_PAGES) || READ_ONCE(stream->followed) ||
	    !acclaim_is_tight(node))
		return;

	leave_behind(stream, folio, write);
	if (write && IS_ALIGNED(folio->index, ACCLAIM_STREAM_STEP))
		wakeup_flusher_threads_bdi(inode_to_bdi(folio->mapping->host), WB_REASON_VMSCAN);
}

// SPDX-License-Identifier: GPL-2.0
/*
 * Streams: a large file being saved, or one larger than memory being read
 * through. Shielding one gains its owner nothing, and pushes out everybody
 * else, who then compete with it for the disk. So its pages have no shield
 * until they are used a second time.
 *
 * Runs of consecutive pages are followed in a small table, with no lock. Files
 * that collide restart each other's runs, and are shielded like any other.
 */
#include <linux/pagemap.h>
#include <linux/sizes.h>

#include "acclaim.h"

/* A run is a stream from this length on. */
#define STREAM_PAGES	(SZ_4M / PAGE_SIZE)
#define STREAM_BITS	7

struct stream {
	/* Only compared: the file may be long gone. */
	const struct address_space *mapping;
	pgoff_t start;
	pgoff_t next;
} ____cacheline_aligned_in_smp;

static struct stream streams[1 << STREAM_BITS];

/* @folio, locked, has been added to the page cache with @gfp. */
bool acclaim_is_stream(struct folio *folio, gfp_t gfp)
{
	struct address_space *mapping = folio->mapping;
	struct stream *stream = &streams[hash_ptr(mapping, STREAM_BITS)];

	if (folio->index < STREAM_PAGES)
		return false;
	if (!(gfp & __GFP_WRITE) &&
	    i_size_read(mapping->host) >> PAGE_SHIFT < totalram_pages())
		return false;

	if (READ_ONCE(stream->mapping) != mapping || READ_ONCE(stream->next) != folio->index) {
		WRITE_ONCE(stream->mapping, mapping);
		WRITE_ONCE(stream->start, folio->index);
	}
	WRITE_ONCE(stream->next, folio_next_index(folio));
	return folio->index - READ_ONCE(stream->start) >= STREAM_PAGES;
}

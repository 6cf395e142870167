// SPDX-License-Identifier: GPL-2.0
/*
 * Streams: a large file being saved, or one larger than memory being read
 * through. Shielding one gains its owner nothing, and pushes out everybody
 * else, who then compete with it for the disk. So its pages have no shield
 * until they are used a second time, and it takes no room in a hurry.
 *
 * Runs of consecutive pages are followed in a small table, with no lock. Files
 * that collide restart each other's runs, and are shielded like any other.
 */
#include <linux/pagemap.h>

#include "acclaim.h"

#define STREAM_BITS	7

#define TRAIL_BITS	12
#define TRAIL_TAG	GENMASK(31, 16)
#define TRAIL_CLOCK	GENMASK(15, 0)

static struct acclaim_stream streams[1 << STREAM_BITS];

/* When the higher classes' streams took their latest steps, counted in steps. */
static u32 trail[1 << TRAIL_BITS];
static atomic_t trail_clock;

/*
 * Notes the step that begins at @folio. Returns whether it was taken before, with
 * less than half of memory streamed in since. A lost entry makes it look new.
 */
static bool retraces(struct folio *folio)
{
	u32 hash = hash_64(hash_ptr(folio->mapping, 32) + folio->index / ACCLAIM_STREAM_STEP, 32);
	u32 *slot = &trail[hash >> (32 - TRAIL_BITS)];
	u32 tag = FIELD_PREP(TRAIL_TAG, (u16)hash | 1);
	u32 now = atomic_inc_return(&trail_clock), entry = READ_ONCE(*slot);

	WRITE_ONCE(*slot, tag | (now & TRAIL_CLOCK));
	return (entry & TRAIL_TAG) == tag &&
	       ((now - entry) & TRAIL_CLOCK) < totalram_pages() / 2 / ACCLAIM_STREAM_STEP;
}

/* For a new policy. Streams that are under way may leave entries of the old one's. */
void acclaim_stream_reset(void)
{
	int i;

	for (i = 0; i < ARRAY_SIZE(trail); i++)
		WRITE_ONCE(trail[i], 0);
}

static void restart(struct acclaim_stream *stream, struct folio *folio)
{
	WRITE_ONCE(stream->mapping, folio->mapping);
	WRITE_ONCE(stream->start, folio->index);
	WRITE_ONCE(stream->followed, false);
	/* Runs begin after a file's first step, as most files end within it. */
	WRITE_ONCE(stream->behind, folio->index > ACCLAIM_STREAM_STEP ? folio->index : 0);
}

/* A file's reader and its writer have a slot each. */
static struct acclaim_stream *stream_of(struct address_space *mapping, bool write)
{
	return &streams[hash_ptr(mapping, STREAM_BITS) ^ write];
}

/* Does @folio begin in the current run of @stream, and before @end? */
static bool in_run(struct acclaim_stream *stream, struct folio *folio, pgoff_t end)
{
	return READ_ONCE(stream->mapping) == READ_ONCE(folio->mapping) &&
	       folio->index >= READ_ONCE(stream->start) && folio->index < end;
}

/*
 * Is a write to @folio part of the pass that brought it in? A writer may fill a
 * folio bit by bit, or go back to a header. A reader may change the file in place.
 */
bool acclaim_in_first_pass(struct folio *folio)
{
	struct address_space *mapping = READ_ONCE(folio->mapping);
	struct acclaim_stream *writer = stream_of(mapping, true);
	struct acclaim_stream *reader = stream_of(mapping, false);
	pgoff_t next = READ_ONCE(writer->next);

	if (in_run(writer, folio, next) && next < folio_next_index(folio) + ACCLAIM_STREAM_STEP)
		return true;
	return in_run(reader, folio, READ_ONCE(reader->next));
}

/* @folio is being read. Has its writer recycled it? */
static void note_follower(struct folio *folio)
{
	struct acclaim_stream *writer = stream_of(folio->mapping, true);

	if (in_run(writer, folio, READ_ONCE(writer->behind)))
		WRITE_ONCE(writer->followed, true);
}

/*
 * @folio, locked, has been added to the page cache, and perhaps @returns to it after
 * an eviction. Returns the flags for its record, or 0 if it is no part of a stream.
 */
u64 acclaim_follow_stream(struct folio *folio, bool write, bool returns)
{
	struct address_space *mapping = folio->mapping;
	struct acclaim_stream *stream = stream_of(mapping, write);
	enum acclaim_class class;
	unsigned long length;

	if (folio->index < ACCLAIM_STREAM_STEP)
		return 0;
	if (!write) {
		note_follower(folio);
		if (i_size_read(mapping->host) >> PAGE_SHIFT < totalram_pages())
			return 0;
	}

	if (READ_ONCE(stream->mapping) != mapping || READ_ONCE(stream->next) != folio->index)
		restart(stream, folio);
	WRITE_ONCE(stream->next, folio_next_index(folio));
	length = folio->index - READ_ONCE(stream->start);
	if (length < ACCLAIM_STREAM_STEP)
		return 0;

	class = acclaim_class(acclaim_current_owner());
	if (class == ACCLAIM_BACKGROUND) {
		/* A job may get to keep what it rewrites, but never so long a run. */
		bool again = write && returns && length < totalram_pages() / 2;

		return ACCLAIM_PASSING | (again ? ACCLAIM_REUSED : 0);
	}

	if (IS_ALIGNED(folio->index, ACCLAIM_STREAM_STEP)) {
		/* A part of a file that is read again and again is no stream. */
		if (retraces(folio) && !write) {
			restart(stream, folio);
			return 0;
		}
		if (class == ACCLAIM_FOREGROUND)
			acclaim_growth_step(&acclaim_nodes[folio_nid(folio)]->growth);
	}
	acclaim_recycle(stream, folio, write);
	return ACCLAIM_PASSING;
}

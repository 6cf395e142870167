// SPDX-License-Identifier: GPL-2.0
/*
 * A run of pages in a file or in anonymous memory. Mappings get no advice
 * here: MADV_RANDOM and MADV_SEQUENTIAL make reclaim disregard their references.
 */
#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "workload.h"

/* What one page of page-table entries maps. */
#define HUGE_BYTES (PAGE_BYTES / sizeof(uint64_t) * PAGE_BYTES)

static char *map(uint64_t bytes, int prot, int flags, int fd)
{
	char *base = mmap(NULL, bytes, prot, flags, fd, 0);

	if (base == MAP_FAILED)
		err(1, "cannot map %lu bytes", bytes);
	return base;
}

static char *map_anon(uint64_t bytes)
{
	return map(bytes, PROT_READ | PROT_WRITE,
		   MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1);
}

static void open_anon(struct region *region)
{
	uint64_t bytes = region->pages * PAGE_BYTES;

	if (!bytes)
		errx(2, "anonymous memory needs a --size");
	region->base = map_anon(bytes + HUGE_BYTES);
	region->base += -(uintptr_t)region->base % HUGE_BYTES;
	region->versions = (uint8_t *)map_anon(region->pages);
	region->first_id = (uint64_t)getpid() << 40;
	if (madvise(region->base, bytes,
		    opt.huge ? MADV_HUGEPAGE : MADV_NOHUGEPAGE) &&
	    opt.huge)
		err(1, "no transparent huge pages");
}

static void open_file(struct region *region, int flags)
{
	if (!opt.file)
		errx(2, "this needs a --file");
	region->fd = open(opt.file, flags | O_CLOEXEC, 0666);
	if (region->fd < 0)
		err(1, "%s", opt.file);
}

/* Open --file or anonymous memory. With @pages 0, the whole file. */
void region_open(struct region *region, enum via via, uint64_t pages)
{
	uint64_t file_pages;
	struct stat st;

	*region = (struct region){ .via = via, .fd = -1, .pages = pages };
	if (via == VIA_ANON) {
		open_anon(region);
		return;
	}

	open_file(region, opt.write ? O_RDWR : O_RDONLY);
	if (fstat(region->fd, &st))
		err(1, "%s", opt.file);
	file_pages = st.st_size / PAGE_BYTES;
	if (!file_pages || pages > file_pages)
		errx(1, "%s is too small; see workload create", opt.file);
	if (!pages)
		region->pages = file_pages;

	if (via == VIA_READ)
		region->base = map_anon(opt.chunk_pages * PAGE_BYTES);
	else
		region->base = map(region->pages * PAGE_BYTES,
				   PROT_READ | (opt.write ? PROT_WRITE : 0) |
					   (via == VIA_EXEC ? PROT_EXEC : 0),
				   via == VIA_EXEC ? MAP_PRIVATE : MAP_SHARED,
				   region->fd);
}

/* Start an empty --file that any UID may use; a writing sweep fills it. */
void region_create(struct region *region, uint64_t pages)
{
	if (!pages)
		errx(2, "a new file needs a --size");
	*region = (struct region){ .via = VIA_READ, .pages = pages };
	umask(0);
	open_file(region, O_RDWR | O_CREAT | O_TRUNC);
	region->base = map_anon(opt.chunk_pages * PAGE_BYTES);
}

static void touch_by_call(struct region *region, uint64_t page, uint64_t count,
			  bool write)
{
	ssize_t bytes = (ssize_t)(count * PAGE_BYTES);
	off_t offset = (off_t)(page * PAGE_BYTES);

	if (write) {
		for (uint64_t i = 0; i < count; i++)
			page_fill(region->base + i * PAGE_BYTES, page + i);
		if (pwrite(region->fd, region->base, bytes, offset) != bytes)
			err(1, "cannot write %s", opt.file);
		return;
	}
	if (pread(region->fd, region->base, bytes, offset) != bytes)
		err(1, "cannot read %s", opt.file);
	for (uint64_t i = 0; i < count; i++)
		page_check_word(region->base + i * PAGE_BYTES, page + i);
}

/* Each write makes a new version, so that a stale copy from swap is noticed. */
static void touch_anon(struct region *region, uint64_t page, bool write)
{
	char *data = region->base + page * PAGE_BYTES;
	uint64_t id = region->first_id + (page << 8);
	uint8_t *version = &region->versions[page];

	if (*version && !write) {
		page_check_word(data, id + *version);
		return;
	}
	if (*version)
		page_check(data, id + *version);
	*version = *version % UINT8_MAX + 1;
	page_fill(data, id + *version);
}

static void touch_mapped(struct region *region, uint64_t page, bool write)
{
	volatile char *data = region->base + page * PAGE_BYTES;

	page_check_word((const char *)data, page);
	if (write)
		data[PAGE_BYTES - 1] = 0;
}

/* Use up to --chunk bytes from @page on, stopping at the region's end. */
void region_touch(struct region *region, uint64_t page, uint64_t count,
		  bool write)
{
	if (count > region->pages - page)
		count = region->pages - page;
	if (region->via == VIA_READ) {
		touch_by_call(region, page, count, write);
		return;
	}
	for (; count; count--, page++) {
		if (region->via == VIA_ANON)
			touch_anon(region, page, write);
		else
			touch_mapped(region, page, write);
	}
}

void region_sweep(struct region *region, bool write)
{
	for (uint64_t page = 0; page < region->pages; page += opt.chunk_pages)
		region_touch(region, page, opt.chunk_pages, write);
}

/* Unmap the pages. Anonymous ones are freed; a file's stay in the cache. */
void region_forget(struct region *region)
{
	if (madvise(region->base, region->pages * PAGE_BYTES, MADV_DONTNEED) ||
	    (region->versions &&
	     madvise(region->versions, region->pages, MADV_DONTNEED)))
		err(1, "cannot unmap");
}

// SPDX-License-Identifier: GPL-2.0
/*
 * An app that takes steps, with a pause after each. A step is timed from when it
 * was due, so a wait for the CPU or for the program's own text counts too.
 */
#include <err.h>
#include <fcntl.h>
#include <sys/mman.h>

#include "workload.h"

static void advise(struct region *region)
{
	static const int on_file[] = {
		[ADVICE_RANDOM] = POSIX_FADV_RANDOM,
		[ADVICE_SEQUENTIAL] = POSIX_FADV_SEQUENTIAL,
		[ADVICE_NOREUSE] = POSIX_FADV_NOREUSE,
		[ADVICE_DONTNEED] = POSIX_FADV_NORMAL,
	};
	static const int on_mapping[ADVICE_DONTNEED + 1] = {
		[ADVICE_RANDOM] = MADV_RANDOM,
		[ADVICE_SEQUENTIAL] = MADV_SEQUENTIAL,
	};
	/* To f2fs in Linux 6.18, NOREUSE with a length of 0 withdraws the advice. */
	size_t bytes = region->pages * PAGE_BYTES;

	if ((region->via != VIA_ANON &&
	     posix_fadvise(region->fd, 0, (off_t)bytes, on_file[opt.advice])) ||
	    (region->via != VIA_READ &&
	     madvise(region->base, bytes, on_mapping[opt.advice])))
		errx(1, "the kernel refused the advice");
}

static uint64_t next_chunk(uint64_t chunks)
{
	static const uint32_t *shuffled;
	static uint64_t taken;

	if (opt.order == ORDER_RANDOM)
		return random_below(chunks);
	if (opt.order == ORDER_SEQUENTIAL)
		return taken++ % chunks;
	if (!shuffled)
		shuffled = random_order(chunks);
	return shuffled[taken++ % chunks];
}

static void take_step(struct region *region, uint64_t chunks)
{
	for (uint64_t done = 0; done < opt.step_pages;
	     done += opt.chunk_pages) {
		uint64_t page = next_chunk(chunks) * opt.chunk_pages;

		region_touch(region, page, opt.chunk_pages, opt.write);
		if (opt.advice == ADVICE_DONTNEED)
			posix_fadvise(region->fd, (off_t)(page * PAGE_BYTES),
				      (off_t)(opt.chunk_pages * PAGE_BYTES),
				      POSIX_FADV_DONTNEED);
	}
}

void run_work(void)
{
	struct region region;
	uint64_t due_ns;

	region_open(&region, opt.via, opt.pages);
	if (region.pages < opt.chunk_pages)
		errx(2, "--chunk is larger than the data");
	if (!opt.step_pages)
		opt.step_pages = opt.chunk_pages;
	if (!opt.cold)
		region_sweep(&region, false);
	advise(&region);

	phase_ready();
	due_ns = now_ns();
	for (uint64_t step = 0; !opt.count || step < opt.count; step++) {
		if (!phase_continue())
			break;
		meter_start(region.via);
		take_step(&region, region.pages / opt.chunk_pages);
		meter_stop(region.via, due_ns, opt.step_pages);
		due_ns = now_ns() + opt.pause_ns;
		phase_wait(opt.pause_ns);
	}
	phase_end();
}

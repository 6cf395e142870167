// SPDX-License-Identifier: GPL-2.0
/* Workloads that pass over their data in order. */
#include <err.h>

#include "workload.h"

static bool pass_over(struct region *region)
{
	for (uint64_t page = 0; page < region->pages; page += opt.chunk_pages) {
		uint64_t count = region->pages - page;

		if (!phase_continue())
			return false;
		if (count > opt.chunk_pages)
			count = opt.chunk_pages;
		region_touch(region, page, count, opt.write);
		meter_add_pages(count);
		phase_pace(count);
	}
	return true;
}

/* Over a file far larger than memory this streams; with --write it dirties. */
void run_loop(void)
{
	struct region region;

	region_open(&region, opt.via, opt.pages);
	phase_ready();
	for (uint64_t pass = 0; !opt.count || pass < opt.count; pass++)
		if (!pass_over(&region))
			break;
	phase_end();
}

/* Touches one byte a page, so that nearly all of the time is the kernel's. */
void run_fault(void)
{
	struct region region;

	if (opt.via == VIA_READ || !opt.count)
		errx(2, "fault needs a mapping and a --count");
	region_open(&region, opt.via, opt.pages);
	region_sweep(&region, false);
	phase_ready();
	for (uint64_t pass = 0; pass < opt.count && phase_continue(); pass++) {
		region_forget(&region);
		for (uint64_t page = 0; page < region.pages; page++) {
			volatile char *data = region.base + page * PAGE_BYTES;

			if (region.via == VIA_ANON)
				*data = 1;
			else
				(void)*data;
		}
		meter_add_pages(region.pages);
		phase_pace(region.pages);
	}
	phase_end();
}

// SPDX-License-Identifier: GPL-2.0
/*
 * uid-churn FILE FIRST COUNT [ROUNDS]
 *
 * Gives each of COUNT UIDs one refault and one eviction, in each of ROUNDS
 * rounds that start a second apart. FILE is made, and stays a hole, so that no
 * disk slows it down. Only the real UID changes, which is what owns a page.
 */
#include <err.h>
#include <fcntl.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

static void touch_and_evict(char *page)
{
	unsigned char resident;
	int tries = 0;

	(void)*(volatile char *)page;
	do {
		if (++tries > 1000)
			errx(1, "the page will not leave memory");
		if (madvise(page, 1, MADV_PAGEOUT) ||
		    mincore(page, 1, &resident))
			err(1, "cannot evict the page");
	} while (resident & 1);
}

/* A new page waits in a per-CPU batch, out of reach of other CPUs. */
static void stay_on_this_cpu(void)
{
	cpu_set_t cpus;

	CPU_ZERO(&cpus);
	CPU_SET(sched_getcpu(), &cpus);
	if (sched_setaffinity(0, sizeof(cpus), &cpus))
		err(1, "sched_setaffinity");
}

int main(int argc, char **argv)
{
	unsigned long first, count, rounds;
	struct timespec next;
	char *page;
	int fd;

	if (argc < 4 || argc > 5)
		errx(2, "usage: uid-churn FILE FIRST COUNT [ROUNDS]");
	first = strtoul(argv[2], NULL, 10);
	count = strtoul(argv[3], NULL, 10);
	rounds = argc > 4 ? strtoul(argv[4], NULL, 10) : 1;

	fd = open(argv[1], O_RDWR | O_CREAT, 0600);
	if (fd < 0 || ftruncate(fd, getpagesize()))
		err(1, "%s", argv[1]);
	page = mmap(NULL, 1, PROT_READ, MAP_SHARED, fd, 0);
	if (page == MAP_FAILED || madvise(page, 1, MADV_RANDOM))
		err(1, "cannot map %s", argv[1]);
	stay_on_this_cpu();
	touch_and_evict(page);

	clock_gettime(CLOCK_MONOTONIC, &next);
	for (; rounds; rounds--, next.tv_sec++) {
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &next, NULL);
		for (unsigned long i = 0; i < count; i++) {
			if (setresuid(first + i, -1, -1))
				err(1, "cannot become UID %lu", first + i);
			touch_and_evict(page);
		}
	}
	return 0;
}

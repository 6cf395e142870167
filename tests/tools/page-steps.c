// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: page-steps STEP...
 *
 * Takes one mapping at a time through the steps in the table below. It changes
 * only its real UID, which owns pages, and so stays able to read frame numbers.
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <linux/kernel-page-flags.h>
#include <linux/mempolicy.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/fsuid.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#ifndef MADV_COLLAPSE
#define MADV_COLLAPSE 25
#endif

#define PAGE		((size_t)getpagesize())
#define HUGE_PAGE	(PAGE / sizeof(uint64_t) * PAGE)
#define PAGEMAP_PRESENT (1ULL << 63)
#define PAGEMAP_PFN	((1ULL << 55) - 1)
#define TRIES		20

static char *base;
static size_t bytes;
/* The distance between the pages that are in use. */
static size_t stride;

static unsigned long number(const char *text)
{
	char *end;
	unsigned long value = strtoul(text, &end, 10);

	if (end == text || *end)
		errx(2, "'%s' is not a number", text);
	return value;
}

static int open_or_die(const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		err(1, "cannot open %s", path);
	return fd;
}

static void advise(size_t offset, size_t length, int advice)
{
	for (int try = 1; madvise(base + offset, length, advice); try++)
		if ((errno != EAGAIN && errno != ENOMEM) || try == TRIES)
			err(1, "madvise(%d)", advice);
}

/* Aligned, so that it can have huge pages. The last mapping stays in memory. */
static void map(size_t size, int protection, int flags, int fd)
{
	char *room = mmap(NULL, size + HUGE_PAGE, PROT_NONE,
			  MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	if (room == MAP_FAILED)
		err(1, "cannot reserve %zu bytes", size);
	base = mmap(room + -(uintptr_t)room % HUGE_PAGE, size, protection,
		    flags | MAP_FIXED, fd, 0);
	if (base == MAP_FAILED)
		err(1, "cannot map %zu bytes", size);
	bytes = size;
	stride = PAGE;
}

static void become(const char *uid)
{
	if (setresuid(number(uid), 0, 0))
		err(1, "cannot become UID %s", uid);
}

static void map_anon(const char *pages)
{
	map(number(pages) * PAGE, PROT_READ | PROT_WRITE,
	    MAP_PRIVATE | MAP_ANONYMOUS, -1);
}

/* Its inode belongs to the real UID, as an ordinary process's would. */
static void map_shmem(const char *pages)
{
	setfsuid(getuid());
	map(number(pages) * PAGE, PROT_READ | PROT_WRITE,
	    MAP_SHARED | MAP_ANONYMOUS, -1);
	setfsuid(0);
}

static void map_file(const char *path)
{
	int fd = open_or_die(path);
	struct stat st;

	if (fstat(fd, &st))
		err(1, "cannot size %s", path);
	map(st.st_size, PROT_READ, MAP_SHARED, fd);
	close(fd);
}

static void unmap(const char *unused)
{
	if (munmap(base, bytes))
		err(1, "munmap");
}

static void allow_huge(const char *unused)
{
	advise(0, bytes, MADV_HUGEPAGE);
}

static void fill(const char *unused)
{
	for (size_t at = 0; at < bytes; at += stride)
		*(volatile size_t *)(base + at) = ~at;
}

static void check(const char *unused)
{
	for (size_t at = 0; at < bytes; at += stride)
		if (*(volatile size_t *)(base + at) != ~at)
			errx(3, "wrong data in page %zu", at / PAGE);
}

static void load(const char *unused)
{
	advise(0, bytes, MADV_POPULATE_READ);
}

static void thin(const char *unused)
{
	for (size_t at = PAGE; at < bytes; at += 2 * PAGE)
		advise(at, PAGE, MADV_DONTNEED);
	stride = 2 * PAGE;
}

static void lock(const char *unused)
{
	if (mlock(base, bytes))
		err(1, "mlock");
}

static void unlock(const char *unused)
{
	if (munlock(base, bytes))
		err(1, "munlock");
}

/* Advice about a part of a huge page splits it. */
static void split(const char *unused)
{
	for (size_t at = 0; at < bytes; at += HUGE_PAGE)
		advise(at, PAGE, MADV_COLD);
}

static void collapse(const char *unused)
{
	advise(0, bytes, MADV_COLLAPSE);
}

static void move_to_node(const char *node)
{
	unsigned long mask = 1UL << number(node);

	if (syscall(SYS_mbind, base, bytes, MPOL_PREFERRED, &mask,
		    8 * sizeof(mask), MPOL_MF_MOVE))
		err(1, "cannot move to node %s", node);
}

static void page_out(const char *unused)
{
	advise(0, bytes, MADV_PAGEOUT);
}

static uint64_t word_at(int fd, uint64_t index)
{
	uint64_t word;

	if (pread(fd, &word, sizeof(word), (off_t)(index * sizeof(word))) !=
	    sizeof(word))
		err(1, "cannot read a page's entry");
	return word;
}

/* A line for each page in use: its frame and "small" or "huge", or "- out". */
static void dump(const char *path)
{
	int pagemap = open_or_die("/proc/self/pagemap");
	int flags = open_or_die("/proc/kpageflags");
	FILE *file = fopen(path, "we");

	if (!file)
		err(1, "cannot create %s", path);
	for (size_t at = 0; at < bytes; at += stride) {
		uint64_t entry = word_at(pagemap,
					 (uintptr_t)(base + at) / PAGE);
		uint64_t pfn = entry & PAGEMAP_PFN;

		if (entry & PAGEMAP_PRESENT)
			fprintf(file, "0x%" PRIx64 " %s\n", pfn,
				word_at(flags, pfn) >> KPF_THP & 1 ? "huge" :
								     "small");
		else
			fputs("- out\n", file);
	}
	if (fclose(file))
		err(1, "cannot write %s", path);
	close(flags);
	close(pagemap);
}

/* The child is kept from sharing the mapping, whose pages are then not ours. */
static void run_as_root(const char *command)
{
	int status;
	pid_t pid;

	advise(0, bytes, MADV_DONTFORK);
	pid = fork();
	if (!pid) {
		become("0");
		execlp("bash", "bash", "-ec", command, NULL);
		err(127, "cannot run bash");
	}
	if (pid < 0 || waitpid(pid, &status, 0) != pid || status)
		errx(1, "failed: %s", command);
}

/* A name that ends in '=' takes a value. Sizes are in pages. */
static const struct step {
	const char *name;
	void (*run)(const char *value);
} steps[] = {
	{ "uid=", become },
	{ "anon=", map_anon },
	{ "shmem=", map_shmem },
	{ "file=", map_file },
	{ "unmap", unmap },
	{ "huge", allow_huge },
	{ "fill", fill },
	{ "check", check },
	{ "load", load },
	{ "thin", thin },
	{ "lock", lock },
	{ "unlock", unlock },
	{ "split", split },
	{ "collapse", collapse },
	{ "node=", move_to_node },
	{ "pageout", page_out },
	{ "dump=", dump },
	{ "run=", run_as_root },
	{ NULL, NULL },
};

static void take_step(const char *text)
{
	size_t length = strcspn(text, "=") + 1;

	for (const struct step *step = steps; step->name; step++) {
		if (!strncmp(text, step->name, length)) {
			step->run(text + length);
			return;
		}
	}
	errx(2, "no step is called '%s'", text);
}

int main(int argc, char **argv)
{
	for (int i = 1; i < argc; i++)
		take_step(argv[i]);
	return 0;
}

// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "workload.h"

struct options opt = { .uid = -1, .node = -1 };

static const struct {
	const char *name;
	const char *arg;
	int key;
	const char *help;
} table[] = {
	{ "file", "FILE", 'f', "the data; without one it is anonymous" },
	{ "via", "HOW", 'v', "mmap (default), read, anon, or exec (as code)" },
	{ "size", "N[KMG]", 's', "how much data (default: the whole file)" },
	{ "hot", "N[KMG]", 'o', "the part that stays in use after loading" },
	{ "chunk", "N[KMG]", 'k',
	  "bytes that are used in a row (default 64K)" },
	{ "step", "N[KMG]", 'S', "bytes in a step of work (default: a chunk)" },
	{ "order", "HOW", 'O', "random (default), sequential or shuffled" },
	{ "advice", "WHAT", 'a', "random, sequential, noreuse or dontneed" },
	{ "cold", NULL, 'C', "start the work without loading the data" },
	{ "seed", "N", 'e', "for random choices (default: the PID)" },
	{ "node", "N", 'N', "allocate on this node while it has room" },
	{ "rate", "N", 'r', "pages a second (touch: 2000; others: no limit)" },
	{ "count", "N", 'n', "passes, steps, bursts or processes" },
	{ "pause", "SECONDS", 'p', "time between steps or bursts" },
	{ "write", NULL, 'w', "dirty each page that is touched" },
	{ "huge", NULL, 'H', "ask for transparent huge pages" },
	{ "uid", "UID", 'u', "run as this user and group" },
	{ "cgroup", "DIR", 'c', "run in this cgroup" },
	{ "ready", "FILE", 'R', "create this file once the data is loaded" },
	{ "warmup", "SECONDS", 'W', "leave this long after loading uncounted" },
	{ "seconds", "SECONDS", 't', "stop this long after the warm-up" },
	{ "interval", "SECONDS", 'i', "start a new phase this often" },
	{ "help", NULL, 'h', "show this" },
};

#define NR_OPTIONS (sizeof(table) / sizeof(table[0]))

static void usage(const struct command *commands)
{
	puts("Usage: workload COMMAND [OPTION...]\n");
	for (; commands->name; commands++)
		printf("  %-8s %s\n", commands->name, commands->help);
	putchar('\n');
	for (size_t i = 0; i < NR_OPTIONS; i++)
		printf("  --%-8s %-8s %s\n", table[i].name,
		       table[i].arg ? table[i].arg : "", table[i].help);
	puts("\nEach phase is reported as a line of JSON when it ends. SIGUSR1 starts a"
	     "\nnew phase; SIGTERM ends the last one. Wrong data gives exit status 3.");
	exit(0);
}

static uint64_t parse_number(const char *text, const char *suffixes)
{
	unsigned int shift = 0;
	const char *suffix;
	uint64_t value;
	char *end;

	errno = 0;
	value = strtoull(text, &end, 10);
	suffix = *end ? strchr(suffixes, *end) : NULL;
	if (suffix) {
		shift = 10 * (suffix - suffixes + 1);
		end++;
	}
	if (!isdigit((unsigned char)*text) || errno || *end ||
	    value >= UINT32_MAX)
		errx(2, "'%s' is not a whole number below 2^32 - 1", text);
	return value << shift;
}

/* Rounds up where pages are larger, so that one command suits any kernel. */
static uint64_t parse_pages(const char *text)
{
	uint64_t bytes = parse_number(text, "KMG");

	if (!bytes || bytes % (4 << 10))
		errx(2, "'%s' is not a multiple of 4K", text);
	return (bytes + PAGE_BYTES - 1) / PAGE_BYTES;
}

static uint64_t parse_ns(const char *text)
{
	char *end;
	double seconds = strtod(text, &end);

	if (end == text || *end || !(seconds >= 0 && seconds < 1e9))
		errx(2, "'%s' is not a number of seconds", text);
	return (uint64_t)(seconds * NS_PER_S);
}

/* Each is in the order of its enum. */
static const char *const vias[] = { "mmap", "read", "anon", "exec", NULL };
static const char *const orders[] = { "random", "sequential", "shuffled",
				      NULL };
static const char *const advices[] = { "none",	  "random",   "sequential",
				       "noreuse", "dontneed", NULL };

static int parse_word(const char *text, const char *const *words)
{
	for (int i = 0; words[i]; i++)
		if (!strcmp(text, words[i]))
			return i;
	errx(2, "'%s' is not one of the choices; see workload --help", text);
}

static void set_option(int key, const char *arg)
{
	switch (key) {
	case 'f':
		opt.file = arg;
		break;
	case 'v':
		opt.via = parse_word(arg, vias);
		break;
	case 'O':
		opt.order = parse_word(arg, orders);
		break;
	case 'a':
		opt.advice = parse_word(arg, advices);
		break;
	case 'S':
		opt.step_pages = parse_pages(arg);
		break;
	case 'C':
		opt.cold = true;
		break;
	case 'e':
		opt.seed = parse_number(arg, "");
		break;
	case 'N':
		opt.node = (int64_t)parse_number(arg, "");
		break;
	case 's':
		opt.pages = parse_pages(arg);
		break;
	case 'o':
		opt.hot_pages = parse_pages(arg);
		break;
	case 'k':
		opt.chunk_pages = parse_pages(arg);
		break;
	case 'r':
		opt.rate = parse_number(arg, "");
		break;
	case 'n':
		opt.count = parse_number(arg, "");
		break;
	case 'p':
		opt.pause_ns = parse_ns(arg);
		break;
	case 'w':
		opt.write = true;
		break;
	case 'H':
		opt.huge = true;
		break;
	case 'u':
		opt.uid = (int64_t)parse_number(arg, "");
		break;
	case 'c':
		opt.cgroup = arg;
		break;
	case 'R':
		opt.ready = arg;
		break;
	case 'W':
		opt.warmup_ns = parse_ns(arg);
		break;
	case 't':
		opt.seconds_ns = parse_ns(arg);
		break;
	case 'i':
		opt.interval_ns = parse_ns(arg);
		break;
	default:
		errx(2, "see workload --help");
	}
}

const struct command *options_parse(int argc, char **argv,
				    const struct command *commands)
{
	struct option longopts[NR_OPTIONS + 1] = {};
	int key;

	for (size_t i = 0; i < NR_OPTIONS; i++) {
		longopts[i].name = table[i].name;
		longopts[i].has_arg = table[i].arg != NULL;
		longopts[i].val = table[i].key;
	}
	opt.chunk_pages = parse_pages("64K");
	while ((key = getopt_long(argc, argv, "h", longopts, NULL)) != -1) {
		if (key == 'h')
			usage(commands);
		set_option(key, optarg);
	}
	if (!opt.file)
		opt.via = VIA_ANON;
	if (opt.advice && optind < argc && strcmp(argv[optind], "work") != 0)
		errx(2, "only the command work takes --advice");

	for (; optind == argc - 1 && commands->name; commands++)
		if (!strcmp(argv[optind], commands->name))
			return commands;
	errx(2, "name one command; see workload --help");
}

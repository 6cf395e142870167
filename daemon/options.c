// SPDX-License-Identifier: GPL-2.0
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/protocol.h"
#include "daemon/config/config.h"
#include "daemon/kernel/image.h"
#include "daemon/log.h"
#include "daemon/metrics/http.h"
#include "daemon/options.h"

#define DEFAULT_STATE_DIR "/var/lib/acclaim"

enum {
	CONFIG,
	POLICY,
	LISTEN,
	SOCKET,
	STATE_DIR,
	HELP,
	VERSION,
	NR_OPTIONS
};

static const struct {
	const char *name;
	const char *argument;
	const char *help;
} table[NR_OPTIONS] = {
	[CONFIG] = { "config", "FILE", "read FILE, not " CONFIG_DEFAULT_PATH },
	[POLICY] = { "policy", "NAME",
		     "a policy below, or a compiled one's absolute path" },
	[LISTEN] = { "listen", "ADDR:PORT", "serve /metrics there" },
	[SOCKET] = { "socket", "PATH",
		     "listen there, not on " PROTOCOL_SOCKET },
	[STATE_DIR] = { "state-dir", "DIR",
			"save the lists there, not in " DEFAULT_STATE_DIR },
	[HELP] = { "help", NULL, "show this help" },
	[VERSION] = { "version", NULL, "show the version" },
};

static void print_help(void)
{
	puts("Usage: acclaimd [OPTION...]\n"
	     "Keeps the foreground from stalling when memory runs short.\n");
	for (int i = 0; i < NR_OPTIONS; i++) {
		int len = printf("  --%s %s", table[i].name,
				 table[i].argument ?: "");

		printf("%*s%s\n", 22 - len, "", table[i].help);
	}
	printf("\nPolicies:");
	for (size_t i = 0; image_builtin_name(i); i++)
		printf(" %s", image_builtin_name(i));
	puts("\n\nExamples:\n"
	     "  acclaimd                                        enforce the default policy\n"
	     "  acclaimd --policy none --listen 127.0.0.1:9750  only observe, for Prometheus");
}

static void __attribute__((noreturn)) misuse(const char *what, const char *word)
{
	log_error("%s '%s'; see 'acclaimd --help'", what, word);
	exit(EXIT_USAGE);
}

static void check_values(const struct options *options)
{
	struct listen_address address;
	struct image image;
	struct error err;

	if ((options->policy && *options->policy != '/' &&
	     image_builtin(&image, options->policy, &err)) ||
	    (options->listen &&
	     listen_address_parse(options->listen, &address, &err))) {
		log_error("%s", err.message);
		exit(EXIT_USAGE);
	}
}

void options_parse(int argc, char **argv, struct options *options)
{
	const char *values[NR_OPTIONS] = {
		[SOCKET] = PROTOCOL_SOCKET, [STATE_DIR] = DEFAULT_STATE_DIR
	};
	struct option longs[NR_OPTIONS + 1] = {};

	for (int i = 0; i < NR_OPTIONS; i++)
		longs[i] = (struct option){ table[i].name,
					    table[i].argument != NULL, NULL,
					    i };
	for (;;) {
		const char *word = argv[optind];
		int opt = getopt_long(argc, argv, "+:h", longs, NULL);

		if (opt == -1)
			break;
		if (opt == HELP || opt == 'h') {
			print_help();
			exit(EXIT_SUCCESS);
		}
		if (opt == VERSION) {
			puts("acclaimd " ACCLAIM_VERSION);
			exit(EXIT_SUCCESS);
		}
		if (opt == '?')
			misuse("unknown option", word);
		if (opt == ':' || !*optarg)
			misuse("no value for", word);
		values[opt] = optarg;
	}
	if (optind < argc)
		misuse("unexpected argument", argv[optind]);

	*options = (struct options){ values[CONFIG], values[POLICY],
				     values[LISTEN], values[SOCKET],
				     values[STATE_DIR] };
	check_values(options);
}

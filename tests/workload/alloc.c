// SPDX-License-Identifier: GPL-2.0
/* Workloads that press on memory by allocating it. */
#include <err.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "workload.h"

#define HOG_STEP_PAGES ((16 << 20) / PAGE_BYTES)

/*
 * The first phase is the bursts; the second, the calm in which the memory is
 * kept. --ready marks the boundary. --rate holds within each burst.
 */
void run_burst(void)
{
	const char *ready = opt.ready;
	uint64_t bursts = opt.count ? opt.count : 1;
	struct region region;

	region_open(&region, VIA_ANON, opt.pages * bursts);
	opt.ready = NULL;
	phase_ready();
	for (uint64_t burst = 0; burst < bursts && phase_continue(); burst++) {
		uint64_t start;

		if (burst)
			phase_wait(opt.pause_ns);
		start = now_ns();
		for (uint64_t i = 0; i < opt.pages; i += opt.chunk_pages) {
			if (opt.rate)
				sleep_until(start + i * NS_PER_S / opt.rate);
			meter_touch(&region, burst * opt.pages + i,
				    opt.chunk_pages, false);
		}
	}
	phase_end();

	opt.ready = ready;
	phase_ready();
	phase_wait(UINT64_MAX);
}

static pid_t start_child(void (*work)(void))
{
	uint64_t seed = random_below(UINT64_MAX);
	pid_t pid = fork();

	if (pid < 0)
		err(1, "cannot fork");
	if (pid)
		return pid;
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	random_seed(seed);
	work();
	exit(0);
}

static void grow_for_ever(void)
{
	struct region region;

	while (phase_continue()) {
		region_open(&region, VIA_ANON, HOG_STEP_PAGES);
		region_sweep(&region, false);
	}
}

static bool hog_killed;

static void report_hog(void)
{
	printf(",\"killed\":%s", hog_killed ? "true" : "false");
}

/* The hog is a child, so that someone is left to say how long it lasted. */
void run_hog(void)
{
	int status = 0;
	pid_t pid;

	phase_set_reporter(report_hog);
	phase_ready();
	pid = start_child(grow_for_ever);
	while (phase_continue() && !waitpid(pid, &status, WNOHANG))
		phase_wait(NS_PER_S / 100);
	hog_killed = WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL;
	phase_end();
}

static void rewrite_at_random(void)
{
	struct region region;

	region_open(&region, VIA_ANON, opt.pages);
	region_sweep(&region, false);
	phase_ready();
	while (phase_continue())
		meter_touch(&region, random_below(region.pages), 1, true);
	phase_end();
}

/* Each process reports for itself. The status is that of one that failed. */
void run_stress(void)
{
	int status, result = 0;

	if (!opt.count || !opt.seconds_ns)
		errx(2, "stress needs a --count and --seconds");
	for (uint64_t i = 0; i < opt.count; i++)
		start_child(rewrite_at_random);
	signal(SIGTERM, SIG_DFL);
	signal(SIGINT, SIG_DFL);
	while (wait(&status) > 0) {
		if (WIFSIGNALED(status))
			warnx("a process died of signal %d", WTERMSIG(status));
		if (status)
			result = WIFEXITED(status) ? WEXITSTATUS(status) : 1;
	}
	exit(result);
}

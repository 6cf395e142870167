// SPDX-License-Identifier: GPL-2.0
/* A run is a series of phases, ended by signals or by the clock. */
#include <err.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "workload.h"

/* Paced work is done in ticks: a sleep per page would cost more than the page. */
#define TICK_NS 5000000ULL
/* The longest that a signal can go unnoticed, if it comes just before a sleep. */
#define NAP_NS 100000000ULL

static volatile sig_atomic_t marked, requested, stopped;
static void (*reporter)(void) = meter_print;
static uint64_t start_ns, warm_ns, mark_ns, stop_ns;
static uint64_t paced_pages;

uint64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

/* Returns early on a signal. */
void sleep_until(uint64_t deadline_ns)
{
	struct timespec deadline = {
		.tv_sec = (time_t)(deadline_ns / NS_PER_S),
		.tv_nsec = (long)(deadline_ns % NS_PER_S),
	};

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &deadline, NULL);
}

static void on_signal(int number)
{
	if (number == SIGUSR1)
		marked = 1;
	else if (number == SIGUSR2)
		requested = 1;
	else
		stopped = 1;
}

void phase_init(void)
{
	struct sigaction action = { .sa_handler = on_signal,
				    .sa_flags = SA_RESTART };

	sigaction(SIGUSR1, &action, NULL);
	sigaction(SIGUSR2, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	sigaction(SIGINT, &action, NULL);
}

/* @report prints the fields of the phase that has just ended. */
void phase_set_reporter(void (*report)(void))
{
	reporter = report;
}

static void phase_begin(void)
{
	meter_reset();
	paced_pages = 0;
	start_ns = now_ns();
	mark_ns = opt.interval_ns && !warm_ns ? start_ns + opt.interval_ns : 0;
}

void phase_end(void)
{
	printf("{\"uid\":%u,\"seconds\":%.6f", getuid(),
	       (double)(now_ns() - start_ns) / NS_PER_S);
	reporter();
	puts("}");
}

/* Loading is over: say so, and start the first phase. */
void phase_ready(void)
{
	uint64_t now = now_ns();

	if (opt.warmup_ns)
		warm_ns = now + opt.warmup_ns;
	if (opt.seconds_ns)
		stop_ns = now + opt.warmup_ns + opt.seconds_ns;
	phase_begin();
	if (opt.ready && close(creat(opt.ready, 0666)))
		err(1, "cannot create %s", opt.ready);
}

/* Call between steps of work. Starts new phases; false once the run is over. */
bool phase_continue(void)
{
	uint64_t now = warm_ns || mark_ns || stop_ns ? now_ns() : 0;

	if (warm_ns && now >= warm_ns) {
		warm_ns = 0;
		phase_begin();
		/* A stall across the warm-up's end must not eat the phase. */
		if (stop_ns)
			stop_ns = now + opt.seconds_ns;
	}
	if (stop_ns && now >= stop_ns)
		stopped = 1;
	if (marked || (!stopped && mark_ns && now >= mark_ns)) {
		marked = 0;
		phase_end();
		phase_begin();
	}
	return !stopped;
}

/* Whether SIGUSR2 has come since the last call. */
bool phase_take_request(void)
{
	if (!requested)
		return false;
	requested = 0;
	return true;
}

/* Hold the work to --rate. After a stall it catches up, within the phase. */
void phase_pace(uint64_t pages)
{
	uint64_t before_ns, due_ns;

	if (!opt.rate)
		return;
	before_ns = paced_pages * NS_PER_S / opt.rate;
	paced_pages += pages;
	due_ns = paced_pages * NS_PER_S / opt.rate;
	if (due_ns / TICK_NS != before_ns / TICK_NS)
		sleep_until(start_ns + due_ns);
}

/* Do nothing for @ns, or until the run is over or SIGUSR2 comes. */
void phase_wait(uint64_t ns)
{
	uint64_t begin = now_ns(), waited = 0;

	while (waited < ns && !requested && phase_continue()) {
		sleep_until(begin +
			    (ns - waited > NAP_NS ? waited + NAP_NS : ns));
		waited = now_ns() - begin;
	}
}

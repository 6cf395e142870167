// SPDX-License-Identifier: GPL-2.0
/*
 * kswapd's assistant. Swapping to zram is bound by the CPU, and one thread
 * compresses more slowly than an app allocates. So while kswapd is swapping and
 * far behind the prediction, a second thread reclaims beside it, for as long as
 * that takes a CPU from nobody. On the same terms it fills the reserve (reserve.c).
 *
 * Its pages and runs count as kswapd's, but it is no PF_KSWAPD task, of which a
 * node expects one: it scans as direct reclaim does. It keeps a normal priority,
 * as it holds locks that an app may want. Nothing depends on its progress. No
 * lock is taken here: a stale value costs or saves one batch.
 */
#define pr_fmt(fmt) "acclaim: " fmt

#include <linux/delay.h>
#include <linux/freezer.h>
#include <linux/kthread.h>
#include <linux/sched/stat.h>
#include <linux/swap.h>

#include "acclaim.h"

/* Where pages are harder to come by than this, a second thread only contends. */
#define LAST_PRIORITY	3
#define REST_TIME	(HZ / 10)
/* So many pages may be written and not freed by chance. */
#define STRAY_PAGES	(SWAP_CLUSTER_MAX / 4)
/* Most tasks want a CPU only briefly, so it is worth waiting this often and long. */
#define WAITS		4
#define WAIT_US		250
#define BUSY_TIME	DIV_ROUND_UP(HZ, 100)
/* The reserve is in no hurry, and waits ever longer for its turn. */
#define FILL_WAIT_US	(64 * WAIT_US)
#define FILL_TIME	(10 * HZ)
/* Its batches are of a fixed size. This only lets MGLRU age, and scan small cgroups. */
#define FILL_PRIORITY	(DEF_PRIORITY / 2)

/* Is less than a @share of the policy's wake-up level free, and help of any use? */
static bool is_wanted(struct acclaim_node *node, unsigned int share)
{
	return static_branch_unlikely(&acclaim_predicting) && acclaim_amount(node) &&
	       !time_before(jiffies, READ_ONCE(node->assist_time)) &&
	       acclaim_spare(node->pgdat, MAX_NR_ZONES - 1, WMARK_LOW) <
	       READ_ONCE(node->wake) / share;
}

/* Helping kswapd comes first. */
static enum acclaim_fill plan_fill(struct acclaim_node *node)
{
	if (READ_ONCE(node->assist_called) || freezing(current))
		return ACCLAIM_FILL_STOP;
	return acclaim_reserve_plan(node);
}

/* An idle CPU may be one that the other tasks cannot use, hence both tests. */
static bool is_in_the_way(void)
{
	return !single_task_running() || nr_running() > num_online_cpus() || freezing(current);
}

/* kswapd has just swapped pages out. */
void acclaim_call_assistant(struct acclaim_node *node)
{
	if (READ_ONCE(node->assist_called) || !is_wanted(node, 2) ||
	    nr_running() >= num_online_cpus())
		return;

	WRITE_ONCE(node->assist_called, true);
	wake_up_interruptible(&node->assist_wait);
}

/* kswapd has ended a run. */
void acclaim_call_for_reserve(struct acclaim_node *node)
{
	if (READ_ONCE(node->reserve_called) || !acclaim_reserve_is_low(node))
		return;

	WRITE_ONCE(node->reserve_called, true);
	wake_up_interruptible(&node->assist_wait);
}

/*
 * A pass at *@priority has freed @freed pages. Returns whether to make another.
 * Pages that are written and not freed wait for a device, and not for a CPU.
 */
bool acclaim_assist_again(struct acclaim_scan *scan, unsigned long freed, s8 *priority)
{
	struct acclaim_node *node = acclaim_nodes[scan->run.nid];
	unsigned long written = scan->written_in_pass;
	bool waits = written > max(2 * freed, STRAY_PAGES);

	scan->written_in_pass = 0;
	if (scan->reserving) {
		acclaim_reserve_add(node, scan, freed, waits);
		return plan_fill(node) == ACCLAIM_FILL_GO && !is_in_the_way();
	}

	*priority = min(*priority + (freed < SWAP_CLUSTER_MAX ? -1 : 1), DEF_PRIORITY);
	if (*priority < LAST_PRIORITY || waits)
		WRITE_ONCE(node->assist_time, jiffies + REST_TIME);

	return is_wanted(node, 1) && !is_in_the_way();
}

static void answer_call(struct acclaim_node *node)
{
	int priority = DEF_PRIORITY, waits = 0;

	while (waits <= WAITS && priority >= LAST_PRIORITY && is_wanted(node, 1)) {
		if (is_in_the_way()) {
			usleep_idle_range(WAIT_US, 2 * WAIT_US);
			waits++;
		} else {
			priority = assist_kswapd(node->pgdat, priority, false);
			waits = 0;
		}
	}
	if (waits > WAITS)
		WRITE_ONCE(node->assist_time, jiffies + BUSY_TIME);
}

static void fill_reserve(struct acclaim_node *node)
{
	unsigned long end = jiffies + FILL_TIME;
	enum acclaim_fill plan;
	int wait_us = WAIT_US;

	while (time_before(jiffies, end) && (plan = plan_fill(node)) != ACCLAIM_FILL_STOP) {
		if (plan == ACCLAIM_FILL_WAIT || is_in_the_way()) {
			wait_event_interruptible_hrtimeout(node->assist_wait,
							   READ_ONCE(node->assist_called),
							   wait_us * NSEC_PER_USEC);
			wait_us = min(2 * wait_us, FILL_WAIT_US);
		} else {
			assist_kswapd(node->pgdat, FILL_PRIORITY, true);
			wait_us = WAIT_US;
		}
	}
}

/*
 * An administrator's choice stands until the number of the node's CPUs is no longer
 * *@known. A node that has none is served from anywhere.
 */
static void move_to_node(int nid, unsigned int *known)
{
	const struct cpumask *cpus = cpumask_of_node(nid);
	unsigned int count = cpumask_weight(cpus);

	if (num_node_state(N_CPU) > 1 && count != *known) {
		set_cpus_allowed_ptr(current, cpus);
		*known = count;
	}
}

static int kassistd(void *data)
{
	struct acclaim_node *node = data;
	unsigned int cpus = 0;

	move_to_node(node->pgdat->node_id, &cpus);
	set_freezable();
	for (;;) {
		wait_event_freezable(node->assist_wait, READ_ONCE(node->assist_called) ||
							READ_ONCE(node->reserve_called));
		move_to_node(node->pgdat->node_id, &cpus);
		if (READ_ONCE(node->assist_called)) {
			answer_call(node);
			WRITE_ONCE(node->assist_called, false);
		} else {
			WRITE_ONCE(node->reserve_called, false);
			fill_reserve(node);
		}
	}
	return 0;
}

bool acclaim_is_assistant(void)
{
	return kthread_func(current) == kassistd;
}

/* A policy that predicts is being attached. The thread outlives it, asleep. */
void acclaim_start_assistant(struct acclaim_node *node)
{
	int nid = node->pgdat->node_id;
	struct task_struct *task;

	WRITE_ONCE(node->assist_time, jiffies);
	if (node->assistant || !node_state(nid, N_MEMORY))
		return;

	task = kthread_create_on_node(kassistd, node, nid, "kassistd%d", nid);
	if (IS_ERR(task)) {
		pr_warn("kswapd%d has no assistant: %pe\n", nid, task);
		return;
	}
	node->assistant = task;
	wake_up_process(task);
}

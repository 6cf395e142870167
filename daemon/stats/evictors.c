// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include <bpf/bpf.h>

#include "daemon/kernel/probes.h"
#include "daemon/stats/evictors.h"
#include "daemon/stats/rows.h"

/* A pair in the kernel's map counts for a UID's row and for an app's. */
#define MAX_SHARES (2UL * MAX_EVICTORS)

struct share {
	struct row *victim;
	/* The same for all owners that show as one app. */
	uintptr_t identity;
	struct evictor evictor;
};

static struct share *shares;
static size_t nr_shares;

static unsigned char released[(ACCLAIM_MAX_APP + 1) / NBBY];
static bool any_released;

static void visit_pair(const void *key, const void *value)
{
	const struct eviction *pair = key;
	struct row *by = row_of_app(pair->by.app) ?: row_find_uid(pair->by.uid);
	struct row *victims[] = { row_find_uid(pair->victim.uid),
				  row_of_app(pair->victim.app) };

	/* An evictor without a row is left to the remainder. */
	for (int i = 0; by && i < 2; i++)
		if (victims[i] && nr_shares < MAX_SHARES)
			shares[nr_shares++] = (struct share){
				victims[i],
				(uintptr_t)by,
				{ pair->by, *(const __u64 *)value },
			};
}

static int compare_shares(const void *left, const void *right)
{
	const struct share *a = left, *b = right;

	if (a->victim != b->victim)
		return (uintptr_t)a->victim < (uintptr_t)b->victim ? -1 : 1;
	return (a->identity > b->identity) - (a->identity < b->identity);
}

static void rank(struct evictor top[TOP_EVICTORS], struct evictor evictor)
{
	for (int i = 0; i < TOP_EVICTORS; i++) {
		if (evictor.pages > top[i].pages) {
			struct evictor displaced = top[i];

			top[i] = evictor;
			evictor = displaced;
		}
	}
}

void evictors_update(void)
{
	if (!probes.patched)
		return;
	shares = malloc(MAX_SHARES * sizeof(*shares));
	if (!shares)
		return;
	nr_shares = 0;
	map_for_each(probes.evictors_fd, sizeof(struct eviction), sizeof(__u64),
		     visit_pair);
	qsort(shares, nr_shares, sizeof(*shares), compare_shares);

	for_each_row(row)
		memset(row->evictors, 0, sizeof(row->evictors));
	for (size_t i = 0; i < nr_shares; i++) {
		struct share *share = &shares[i];

		if (i + 1 < nr_shares && !compare_shares(share, share + 1))
			share[1].evictor.pages += share->evictor.pages;
		else
			rank(share->victim->evictors, share->evictor);
	}
	free(shares);
}

void evictors_release_app(uint32_t app)
{
	setbit(released, app & ACCLAIM_MAX_APP);
	any_released = true;
}

static void forget_if_released(const void *key, const void *value)
{
	const struct eviction *pair = key;

	if (isset(released, pair->victim.app & ACCLAIM_MAX_APP) ||
	    isset(released, pair->by.app & ACCLAIM_MAX_APP))
		bpf_map_delete_elem(probes.evictors_fd, pair);
}

void evictors_tick(void)
{
	if (!any_released || !probes.patched)
		return;
	map_for_each(probes.evictors_fd, sizeof(struct eviction), sizeof(__u64),
		     forget_if_released);
	memset(released, 0, sizeof(released));
	any_released = false;
}

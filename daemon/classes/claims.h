/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the sources say, and the grace period. Plain data: the caller brings the
 * time.
 */
#ifndef DAEMON_CLASSES_CLAIMS_H
#define DAEMON_CLASSES_CLAIMS_H

#include "daemon/classes/list.h"

#define CLAIMS_MAX 10000

/**
 * struct claim - one source's word on one UID or cgroup
 * @entry: The app, the source, and the class that holds now.
 * @wanted: The class that it gets when its grace ends.
 * @grace_ends_ms: When that is, or 0 outside a grace period.
 * @detail: The source's reason for @wanted.
 */
struct claim {
	struct entry entry;
	enum acclaim_class wanted;
	uint64_t grace_ends_ms;
	char detail[48];
};

/* @decided is told of each claim whose class changes, once it has. */
struct claims {
	struct claim *claims;
	size_t count;
	void (*decided)(const struct claim *claim);
};

/*
 * Records that @entry's source wants @entry's class; unlisted takes its word
 * back. An app that leaves the foreground stays there until @grace_ends_ms,
 * unless that is 0. Returns false if there is no room for another claim.
 */
bool claims_set(struct claims *claims, const struct entry *entry,
		const char *detail, uint64_t grace_ends_ms);

/* Ends the grace periods that are due. Returns when the next is, or 0. */
uint64_t claims_expire(struct claims *claims, uint64_t now_ms);

/* Takes back all that one source has said, at once. */
void claims_drop(struct claims *claims, enum origin origin);

/* The claim of @entry's source on @entry's app, or NULL. */
const struct claim *claims_find(const struct claims *claims,
				const struct entry *entry);

/* A tidy list. Where sources disagree, the higher class counts. */
struct list claims_to_list(const struct claims *claims);

void claims_free(struct claims *claims);

#endif

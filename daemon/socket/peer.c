// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <grp.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include "common/protocol.h"
#include "daemon/socket/peer.h"
#include "daemon/throttle.h"
#include "daemon/util.h"

#define REQUESTS_PER_S 50
#define REQUEST_BURST  200
/* One user gets at most one part in this many of a CPU. */
#define CPU_PARTS      4
#define THROTTLED_UIDS 32

/*
 * A lookup can block on a directory server, so it is repeated only when the
 * group file changes. Returns false if there is no such group.
 */
static bool admin_gid(gid_t *gid)
{
	static bool looked, exists;
	static struct stat seen;
	static gid_t found;
	struct stat now = {};

	stat("/etc/group", &now);
	if (!looked || now.st_ino != seen.st_ino ||
	    now.st_size != seen.st_size ||
	    now.st_ctim.tv_sec != seen.st_ctim.tv_sec ||
	    now.st_ctim.tv_nsec != seen.st_ctim.tv_nsec) {
		const struct group *group = getgrnam(PROTOCOL_GROUP);

		exists = group;
		found = group ? group->gr_gid : 0;
		seen = now;
		looked = true;
	}
	*gid = found;
	return exists;
}

static bool has_group(int fd, gid_t gid)
{
	socklen_t size = 0;
	bool found = false;
	gid_t *groups;

	/* This gives the size, unless the peer has no groups. */
	if (!getsockopt(fd, SOL_SOCKET, SO_PEERGROUPS, NULL, &size) ||
	    errno != ERANGE)
		return false;
	groups = malloc(size);
	if (groups && !getsockopt(fd, SOL_SOCKET, SO_PEERGROUPS, groups, &size))
		for (size_t i = 0; i < size / sizeof(*groups); i++)
			found |= groups[i] == gid;
	free(groups);
	return found;
}

int peer_identify(int fd, struct peer *peer, struct error *err)
{
	struct ucred cred;
	socklen_t size = sizeof(cred);
	gid_t gid;

	if (getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &cred, &size))
		return fail(err, ERR_FAILED, "cannot tell who you are: %m");
	*peer = (struct peer){ cred.pid, cred.uid, ACCESS_ANYONE };
	if (cred.uid == 0)
		peer->access = ACCESS_ROOT;
	else if (admin_gid(&gid) && (cred.gid == gid || has_group(fd, gid)))
		peer->access = ACCESS_ADMIN;
	return 0;
}

/*
 * A UID without a slot takes the most rested one, debt and all. So having many
 * UIDs raises nobody's rate beyond that of all slots together.
 */
static struct throttle *throttle_of(uid_t uid)
{
	static struct {
		uid_t uid;
		struct throttle throttle;
	} slots[THROTTLED_UIDS];
	size_t best = 0;

	for (size_t i = 0; i < ARRAY_SIZE(slots); i++) {
		if (slots[i].uid == uid)
			return &slots[i].throttle;
		if (slots[i].throttle.rested_us <
		    slots[best].throttle.rested_us)
			best = i;
	}
	slots[best].uid = uid;
	return &slots[best].throttle;
}

int peer_charge(const struct peer *peer, struct error *err)
{
	if (peer->access == ACCESS_ROOT ||
	    throttle_allow(throttle_of(peer->uid), monotonic_ms(),
			   REQUESTS_PER_S, REQUEST_BURST))
		return 0;
	return fail(
		err, ERR_LIMIT,
		"a user may make %d requests a second, and fewer if they are costly; ask less often",
		REQUESTS_PER_S);
}

void peer_charge_work(const struct peer *peer, uint64_t cpu_us)
{
	if (peer->access != ACCESS_ROOT)
		throttle_of(peer->uid)->rested_us += cpu_us * CPU_PARTS;
}

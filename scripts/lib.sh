# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# What the build scripts and the test runners share.

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
CACHE=${ACCLAIM_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/acclaim}

# mkfs.ext4, modprobe and debootstrap are not on an ordinary user's PATH.
PATH=$PATH:/usr/sbin:/sbin

say() {
	printf '%s: %s\n' "${PROGRAM:-${0##*/}}" "$*" >&2
}

die() {
	say "$@"
	exit 1
}

# Holds the cache's lock NAME until the script ends: checkouts share the cache.
lock_cache() {
	mkdir -p "$CACHE"
	exec {CACHE_LOCK}>"$CACHE/$1.lock"
	flock -n "$CACHE_LOCK" && return
	say "waiting for another build of $1"
	flock "$CACHE_LOCK"
}

# Prints the comment at the top of the running script, as its help.
print_help() {
	sed -n '4,/^$/s/^# \{0,1\}//p' "$0"
}

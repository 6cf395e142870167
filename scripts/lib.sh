# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# What the build scripts and the test runners share.

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
CACHE=${ACCLAIM_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/acclaim}

# The kernel to build or boot.
DEFAULT_LINUX=6.12
HOST_ARCH=${HOSTTYPE/aarch64/arm64}
export LINUX=${LINUX:-$DEFAULT_LINUX} ARCH=${ARCH:-$HOST_ARCH}

# mkfs.ext4, modprobe and debootstrap are not on an ordinary user's PATH.
PATH=$PATH:/usr/sbin:/sbin

say() {
	printf '%s: %s\n' "${PROGRAM:-${0##*/}}" "$*" >&2
}

die() {
	say "$@"
	exit 1
}

# debian_arch ARCH: Debian's name for it.
debian_arch() {
	echo "${1/x86_64/amd64}"
}

# Also names the compiler for another architecture.
check_target() {
	local -a ports=("$TOP"/kernel-patch/[0-9]*)

	[[ $LINUX == [0-9]* && -d $TOP/kernel-patch/$LINUX ]] ||
		die "there is no patch for Linux ${LINUX@Q}; choose one of ${ports[*]##*/}, or see docs/porting.md"
	[[ $ARCH =~ ^(x86_64|arm64)$ ]] ||
		die "Acclaim is not built for ${ARCH@Q}; set ARCH to x86_64 or arm64"
	[[ $ARCH == "$HOST_ARCH" ]] || export CROSS_COMPILE=${CROSS_COMPILE:-${ARCH/arm64/aarch64}-linux-gnu-}
}

# kernel_image VARIANT: where make puts that kernel.
kernel_image() {
	local name=bzImage

	[[ $ARCH == x86_64 ]] || name=Image
	[[ $LINUX == "$DEFAULT_LINUX" ]] || name+=-$LINUX
	[[ $1 == guest ]] || name+=-$1
	echo "$TOP/build/$name"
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

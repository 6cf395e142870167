# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# A minimal Debian in a folder of the cache, to build in. $ROOT is that folder.

# shellcheck source=tests/lib/debian-image.sh
. tests/lib/debian-image.sh

# Its mounts and its processes end with the command, as their namespaces do.
# No package's script may set this kernel's parameters.
in_chroot() {
	# shellcheck disable=SC2016
	as_root unshare --mount --pid --fork --kill-child sh -ec '
		mount --bind "$0" "$0"
		mount -t proc proc "$0/proc"
		mount --bind -o ro /proc/sys "$0/proc/sys"
		mount -t devpts -o ptmxmode=666 devpts "$0/dev/pts"
		mount -t tmpfs tmpfs "$0/dev/shm"
		exec chroot "$0" env -i -C /src HOME=/root LANG=C.UTF-8 DEBIAN_FRONTEND=noninteractive \
			PATH=/usr/sbin:/usr/bin ${http_proxy:+"http_proxy=$http_proxy"} "$@"
	' "$ROOT" "$@"
}

# security_source SUITE: Debian's installer adds it, and debootstrap does not. It has
# the newest 6.12.y.
security_source() {
	apt-get indextargets --format "deb \$(REPO_URI) $1-security main" 'Label: Debian-Security' | sed -n 1p
}

# With git and make, as docs/install.md asks, and this system's way to the mirror.
bootstrap_chroot() {
	bootstrap "$ROOT" "$1" git,make
	security_source "$1" | as_root tee -a "$ROOT/etc/apt/sources.list" >/dev/null
	apt-config dump | sed -nE '/^Acquire::(Check-|https?::Proxy)/p' |
		as_root tee "$ROOT/etc/apt/apt.conf.d/host" >/dev/null
	as_root cp /etc/hosts "$ROOT/etc"
	as_root tee "$ROOT/usr/sbin/policy-rc.d" <<<$'#!/bin/sh\nexit 101' >/dev/null
	as_root chmod +x "$ROOT/usr/sbin/policy-rc.d"
}

# copy_to_chroot CHECKOUT: it becomes /src, unbuilt.
copy_to_chroot() {
	as_root rm -rf --one-file-system "$ROOT/src"
	as_root mkdir "$ROOT/src"
	tar -C "$1" --exclude=./build --exclude=./.git -c . | as_root tar -C "$ROOT/src" --no-same-owner -x
}

# make_chroot SUITE CHECKOUT: what a run installs stays for the next, until the
# list of packages changes.
make_chroot() {
	local list

	ROOT=$CACHE/$1
	list=$({ grep -v '^#' scripts/packages.txt && security_source "$1"; } | cksum)
	lock_cache "$1"
	if ! grep -qsxF "$list" "$ROOT/made-for"; then
		bootstrap_chroot "$1"
		as_root tee "$ROOT/made-for" <<<"$list" >/dev/null
	fi
	copy_to_chroot "$2"
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# A minimal Debian in an ext4 image, for tests/vm/run --root.

# shellcheck source=scripts/lib.sh
. scripts/lib.sh

as_root() {
	if ((EUID)); then sudo "$@"; else "$@"; fi
}

# debootstrap takes the mirror that apt uses here.
debian_mirror() {
	local suite

	suite=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
	# shellcheck disable=SC2016
	apt-get indextargets --format '$(REPO_URI)' "Codename: $suite" 'Created-By: Packages' |
		sed -n 1p
}

# bootstrap FOLDER SUITE PACKAGE,...: in a mount namespace, so that a failure
# leaves nothing mounted on the folder.
bootstrap() {
	as_root rm -rf --one-file-system "$1"
	as_root unshare --mount debootstrap --variant=minbase --include="$3" "$2" "$1" "$(debian_mirror)"
}

bootstrap_image() {
	local image=$1 tree=$1.tree

	bootstrap "$tree" "${@:2}"
	truncate -s 2G "$image.new"
	as_root mkfs.ext4 -qF -d "$tree" "$image.new"
	as_root rm -rf --one-file-system "$tree"
	mv "$image.new" "$image"
}

# make_image FILE SUITE PACKAGE,...: the bootstrapped system is kept in the cache.
make_image() (
	local cached

	cached=$CACHE/debian-$2-$(cksum <<<"$3" | cut -d' ' -f1).img
	lock_cache debootstrap
	[[ -e $cached ]] || bootstrap_image "$cached" "${@:2}"
	cp --sparse=always "$cached" "$1"
)

# copy_to_image IMAGE FOLDER FILE...
copy_to_image() {
	local file

	for file in "${@:3}"; do
		printf 'cd %s\nwrite "%s" %s\n' "$2" "$file" "${file##*/}"
	done | debugfs -w -f - "$1" >/dev/null
}

# list_in_image IMAGE FOLDER
list_in_image() {
	debugfs -R "ls -p $2" "$1" 2>/dev/null | cut -d/ -f6
}

# read_from_image IMAGE PATH
read_from_image() {
	debugfs -R "cat $2" "$1" 2>/dev/null
}

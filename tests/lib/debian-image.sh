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
	# shellcheck disable=SC2016
	apt-get indextargets --format '$(REPO_URI)' "Codename: $1" 'Created-By: Packages' |
		sed -n 1p
}

# In a mount namespace, so that a failure leaves nothing mounted on the tree.
bootstrap_image() {
	local image=$1 packages=$2 tree=$1.tree suite

	suite=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
	as_root rm -rf --one-file-system "$tree"
	as_root unshare --mount debootstrap --variant=minbase --include="$packages" \
		"$suite" "$tree" "$(debian_mirror "$suite")"
	truncate -s 2G "$image.new"
	as_root mkfs.ext4 -qF -d "$tree" "$image.new"
	as_root rm -rf --one-file-system "$tree"
	mv "$image.new" "$image"
}

# make_image FILE PACKAGE,...: the bootstrapped system is kept in the cache.
make_image() (
	local cached

	cached=$CACHE/debian-$(cksum <<<"$2" | cut -d' ' -f1).img
	lock_cache debootstrap
	[[ -e $cached ]] || bootstrap_image "$cached" "$2"
	cp --sparse=always "$cached" "$1"
)

# copy_to_image IMAGE FOLDER FILE...
copy_to_image() {
	local file

	for file in "${@:3}"; do
		printf 'cd %s\nwrite "%s" %s\n' "$2" "$file" "${file##*/}"
	done | debugfs -w -f - "$1" >/dev/null
}

# read_from_image IMAGE PATH
read_from_image() {
	debugfs -R "cat $2" "$1" 2>/dev/null
}

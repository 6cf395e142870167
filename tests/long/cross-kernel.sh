# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# make kernel-deb for a machine of the other kind, from the guest's configuration.
# LINUX chooses the series.

# shellcheck source=scripts/lib.sh
. scripts/lib.sh

OTHER=arm64
[[ $HOST_ARCH != arm64 ]] || OTHER=x86_64

setup_file() {
	make kernel-deb ARCH=$OTHER CONFIG=kernel-patch/config/guest.config OUT="$FILE_TMP"
	PACKAGES=("$FILE_TMP"/deb/*)
	dpkg-deb -x "${PACKAGES[0]}" "$FILE_TMP/root"
	IMAGE=$(echo "$FILE_TMP"/root/boot/vmlinuz-*-acclaim)
}

test_there_is_one_package_and_it_is_for_the_other_machine() {
	assert_eq ${#PACKAGES[@]} 1 packages
	assert_match "$(dpkg-deb -f "${PACKAGES[0]}" Package)" "^linux-image-$LINUX\\..*-acclaim$"
	assert_eq "$(dpkg-deb -f "${PACKAGES[0]}" Architecture)" "$(debian_arch $OTHER)"
}

test_its_image_boots_there_and_takes_the_policy() {
	scripts/packages qemu-$OTHER
	make -j"$(nproc)" tools ARCH=$OTHER
	assert_status 0 tests/vm/run --arch $OTHER --kernel "$IMAGE" --cpus 1 -- bash -ec '
		. tests/vm/lib.sh
		start_daemon
		uname -rm
		kernel_policy'
	assert_eq "$out" "${IMAGE##*/vmlinuz-} ${OTHER/arm64/aarch64}"$'\n'acclaim
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# From a stock Debian 13 to a protected one and back, as docs/install.md tells
# it. The packages are built in Debian 13 from a fresh clone of what is
# committed. The kernel has the configuration of Debian's cloud kernel, less the
# modules that LSMOD leaves out, and boots from the initramfs that its package
# makes. The tests are the steps of one story, a boot each, so they only make
# sense in order.

# shellcheck source=tests/lib/debian-chroot.sh
. tests/lib/debian-chroot.sh

SUITE=trixie
# Acclaim 0.1.0
RELEASE=adc675f

# boot stock|acclaim FUNCTION: runs the function in $IMAGE, with our assertions.
boot() {
	tests/vm/run --arch "$HOST_ARCH" --root "$IMAGE" --mem 256 \
		--kernel "$FILE_TMP/$1/vmlinuz" --initrd "$FILE_TMP/$1/initrd.img" -- bash -euo pipefail -c "
		TEST_STATE=/run TOP=${TOP@Q}
		$(<tests/lib/assert.sh)
		$(declare -f "$2" apt_get editor_misses make_lists check_the_lists)
		trap '((!\$?)) || journalctl -b -n 30 -u acclaimd -u acclaim-restore -u zramswap' EXIT
		$2"
}

# take_kernel NAME REGEX: what a boot loader would read of the kernel whose release matches.
take_kernel() {
	local release file

	release=$(list_in_image "$IMAGE" /boot | sed -n "s/^vmlinuz-\($2\)$/\1/p")
	mkdir "$FILE_TMP/$1"
	for file in vmlinuz initrd.img config; do
		read_from_image "$IMAGE" "/boot/$file-$release" >"$FILE_TMP/$1/$file"
		assert test -s "$FILE_TMP/$1/$file"
	done
}

# Its make deb throws the package away in Debian 13, where lintian objects to /lib.
build_the_release() {
	git clone -q "file://$TOP" "$FILE_TMP/release"
	git -C "$FILE_TMP/release" checkout -q $RELEASE
	make_chroot $SUITE "$FILE_TMP/release"
	in_chroot scripts/packages build deb
	in_chroot sh -c 'dpkg-buildpackage --build=binary --no-sign && mv ../acclaim_*.deb release.deb'
}

# The guest has no network for apt to fetch these from.
dependencies() {
	dpkg-deb -f "$1" Depends | sed -E 's/ (\([^)]*\)|\|[^,]*)//g; s/ //g'
}

list_modules() {
	assert systemctl --quiet is-active zramswap
	cat /proc/modules
}

build_the_kernel() {
	local start=$SECONDS

	boot stock list_modules >"$FILE_TMP/stock/modules"
	as_root cp "$FILE_TMP"/stock/{config,modules} "$ROOT/tmp"
	in_chroot make kernel-deb CONFIG=/tmp/config LSMOD=/tmp/modules LMC_KEEP= 2>&1 |
		tee "$FILE_TMP/kernel.log"
	note "$(grep -o 'keeping .* modules' "$FILE_TMP/kernel.log"), in $(((SECONDS - start) / 60)) min"
}

setup_file() {
	local system=systemd,systemd-sysv,dbus,udev,kmod,e2fsprogs,initramfs-tools,zstd,zram-tools,jq
	local made

	IMAGE=$FILE_TMP/root.img
	build_the_release
	cp "$ROOT/src/release.deb" "$FILE_TMP"

	git clone -q "file://$TOP" "$FILE_TMP/clone"
	copy_to_chroot "$FILE_TMP/clone"
	in_chroot make deb
	made=$ROOT/src/build/deb

	make_image "$IMAGE" $SUITE \
		"$system,linux-image-cloud-$(debian_arch "$HOST_ARCH"),$(dependencies "$made"/acclaim_*.deb)"
	take_kernel stock '.*-cloud-.*'
	build_the_kernel
	copy_to_image "$IMAGE" /root "$made"/{acclaim_,linux-image-}*.deb "$FILE_TMP/release.deb"
	copy_to_image "$IMAGE" /usr/local/bin build/tests/workload
}

apt_get() {
	DEBIAN_FRONTEND=noninteractive apt-get -qq -o Dpkg::Use-Pty=0 --no-install-recommends "$@"
}

# make_lists [OPTION]...
make_lists() {
	useradd --groups acclaim member
	runuser -u member -- acclaim bg add "$@" 2001 2002 2003
	runuser -u member -- acclaim fg add "$@" 3000
	assert_status 1 runuser -u nobody -- acclaim bg clear "$@"
}

check_the_lists() {
	assert_json "$(acclaim bg list --json)" 'map(.uid) == [2001, 2002, 2003]'
	assert_json "$(acclaim fg list --json)" 'map(.uid) == [3000]'
}

upgrade_the_release() {
	local old

	apt_get install /root/release.deb
	old=$(acclaimd --version)
	make_lists --force
	apt_get install /root/acclaim_*.deb
	refute prints "$old" acclaimd --version
	assert test "/proc/$(systemctl show --value -p MainPID acclaimd)/exe" -ef /usr/sbin/acclaimd
	check_the_lists
	assert systemctl reload acclaimd
}

# On a copy, so that the story goes on with nothing configured.
test_an_upgrade_from_the_release_keeps_the_lists() {
	cp --sparse=always "$IMAGE" "$T/root.img"
	IMAGE=$T/root.img
	boot stock upgrade_the_release
}

install_packages() {
	refute test -e "$TOP/Makefile"
	apt_get install /root/acclaim_*.deb
	assert systemctl is-enabled acclaimd
	assert systemctl is-active acclaimd
	assert getent group acclaim
	assert_json "$(acclaim status --json)" '.mode == "observing"'
	apt_get install /root/linux-image-*.deb
}

test_the_packages_install_and_observe_on_debians_kernel() {
	boot stock install_packages
	take_kernel acclaim '.*-acclaim'
}

# editor_misses WRAPPER: beside three jobs of its own user that WRAPPER starts.
editor_misses() {
	local job pids=()

	for job in 1 2 3; do
		"$1" workload loop --uid 1000 --file /scratch/job$job >/dev/null &
		pids+=($!)
	done
	workload touch --uid 1000 --file /scratch/editor --rate 4000 --warmup 15 --seconds 10 |
		jq .misses
	kill "${pids[@]}"
	wait
}

protect_an_app() {
	local job before after

	assert_match "$(uname -r)" 'acclaim$'
	assert_eq "$(systemctl --failed --no-legend)" '' 'failed units'
	assert systemctl --quiet is-active acclaim-restore
	assert acclaim check >&2
	assert_eq "$(</sys/kernel/mm/acclaim/policy)" acclaim
	assert_contains "$(</proc/modules)" 'zram '
	assert_contains "$(</proc/swaps)" /dev/zram0
	assert_contains "$(</sys/block/zram0/comp_algorithm)" '[lz4]'

	workload create --file /scratch/editor --size 64M
	for job in 1 2 3; do
		workload create --file /scratch/job$job --size 96M
	done
	before=$(editor_misses env)
	after=$(editor_misses nice)
	echo "the editor's misses: $before beside plain jobs, $after beside jobs under nice"
	assert_gt "$before" 500 'misses beside plain jobs'
	assert_le "$after" $((before / 10)) 'misses beside jobs under nice'
	make_lists >&2
}

test_after_a_reboot_there_is_swap_and_nice_protects_an_app() {
	assert_status 0 boot acclaim protect_an_app
	note "$out"
}

test_the_lists_are_there_after_another() {
	boot acclaim check_the_lists
}

purge_packages() {
	apt_get purge acclaim 'linux-image-*-acclaim'
	refute systemctl is-active acclaimd
	assert_eq "$(find /boot /etc /usr /var/lib -iname '*acclaim*' \
		! -path '/var/lib/dpkg/*')" '' "what is left"
}

test_purging_leaves_a_stock_system() {
	boot stock purge_packages
}

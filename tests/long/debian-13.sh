# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
#
# The working tree in a Debian 13 that debootstrap has made, with its compilers,
# libraries, QEMU and lintian.

. tests/lib/debian-chroot.sh
. tests/lib/elf.sh

setup_file() {
	make_chroot trixie .
	assert_match "$(<"$ROOT/etc/debian_version")" '^13\.'
}

# A machine has no cross-compiler for its own kind.
test_every_package_exists_and_they_fit_together() {
	local -a packages

	mapfile -t packages < <(awk -v own="cross-$(uname -m | sed s/aarch64/arm64/)" \
		'/^[a-z]/ && $1 != own { for (i = 2; i <= NF; i++) print $i }' scripts/packages.txt)
	assert_gt ${#packages[@]} 50 packages
	in_chroot apt-get -qq update
	assert in_chroot apt-get -qq --simulate --no-install-recommends install "${packages[@]}"
}

test_the_programs_build_without_a_warning() {
	in_chroot scripts/packages build
	assert_status 0 in_chroot make -j"$(nproc)" tools
	assert_lacks "$out$err" warning:
	assert_match "$(in_chroot build/bin/acclaimd --version)" '^acclaimd [0-9]'
}

test_the_package_passes_lintian_and_enables_its_service() {
	assert in_chroot make deb
	in_chroot sh -c 'apt-get -qq --no-install-recommends install ./build/deb/acclaim_*.deb'
	run in_chroot dpkg -L acclaim
	assert_contains "$out" $'\n/usr/lib/systemd/system/acclaimd.service'
	assert test -L "$ROOT/etc/systemd/system/multi-user.target.wants/acclaimd.service"
	in_chroot dpkg --purge acclaim
}

test_the_static_programs_link() {
	assert in_chroot make static
	assert_static arm64 "$ROOT"/src/build/static-arm64/bin/acclaim{,d,-restore}
}

# The README's two commands. The first builds the guest kernel.
test_make_demo_works() {
	assert in_chroot make demo
}

test_make_test_passes() {
	assert_status 0 in_chroot make test
	assert_match "${out##*$'\n'}" '^[1-9][0-9]* passed, 0 failed'
}

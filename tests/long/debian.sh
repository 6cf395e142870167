# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# From a stock Debian to a protected one and back, as docs/install.md tells it.
# The packages come from a fresh clone of what is committed. The tests are the
# steps of one story, a boot each, so they only make sense in order.

# shellcheck source=tests/lib/debian-image.sh
. tests/lib/debian-image.sh

setup_file() {
	local clone=$FILE_TMP/clone depends

	IMAGE=$FILE_TMP/root.img
	STOCK_KERNEL=$(scripts/debian-kernel 6.1)
	git clone -q "file://$TOP" "$clone"
	make -C "$clone" deb
	make -C "$clone" kernel-deb CONFIG=kernel-patch/config/guest.config

	# The guest has no network for apt to fetch these from.
	depends=$(dpkg-deb -f "$clone"/build/deb/acclaim_*.deb Depends |
		sed -E 's/ (\([^)]*\)|\|[^,]*)//g; s/ //g')
	make_image "$IMAGE" "systemd,systemd-sysv,dbus,kmod,jq,$depends"
	copy_to_image "$IMAGE" /root "$clone"/build/deb/{acclaim_,linux-image-}*.deb
	copy_to_image "$IMAGE" /usr/local/bin build/tests/workload
	rm -rf "$clone"
}

# boot KERNEL FUNCTION: runs the function in the image, with our assertions.
boot() {
	tests/vm/run --root "$IMAGE" --kernel "$1" --mem 256 -- bash -euo pipefail -c "
		TEST_STATE=/run TOP=${TOP@Q}
		$(<tests/lib/assert.sh)
		$(declare -f "$2" editor_misses)
		trap '((!\$?)) || journalctl -b -n 30 -u acclaimd' EXIT
		$2"
}

install_packages() {
	refute test -e "$TOP/Makefile"
	dpkg -i /root/*.deb
	assert systemctl is-enabled acclaimd
	assert systemctl is-active acclaimd
	assert getent group acclaim
	assert_json "$(acclaim status --json)" '.mode == "observing"'
	ls /boot/vmlinuz-*acclaim >/root/kernel-path
}

test_the_packages_install_and_observe_on_debians_kernel() {
	boot "$STOCK_KERNEL" install_packages
	read_from_image "$IMAGE" "$(read_from_image "$IMAGE" /root/kernel-path)" >"$FILE_TMP/vmlinuz"
	assert test -s "$FILE_TMP/vmlinuz"
}

editor_misses() {
	workload touch --uid 1000 --file /scratch/1000 --rate 4000 --warmup 15 --seconds 10 |
		jq .misses
}

protect_an_app() {
	local uid before after

	assert_match "$(uname -r)" 'acclaim$'
	assert_eq "$(</sys/kernel/mm/acclaim/policy)" acclaim
	workload create --file /scratch/1000 --size 64M
	for uid in 2001 2002 2003; do
		workload create --file /scratch/$uid --size 96M
	done
	for uid in 2001 2002 2003; do
		workload loop --uid $uid --file /scratch/$uid >/dev/null &
	done
	before=$(editor_misses)

	useradd --groups acclaim member
	runuser -u member -- acclaim bg add 2001 2002 2003
	runuser -u member -- acclaim fg add 1000
	assert_status 1 runuser -u nobody -- acclaim bg clear
	after=$(editor_misses)
	echo "refaults: $before unlisted, $after listed"
	assert_gt "$before" 500 "refaults without the lists"
	assert_le "$after" $((before / 10)) "refaults with the lists"
}

test_the_service_protects_an_app_on_the_packaged_kernel() {
	assert_status 0 boot "$FILE_TMP/vmlinuz" protect_an_app
	note "$out"
}

check_the_lists() {
	assert_eq "$(</sys/kernel/mm/acclaim/policy)" acclaim
	assert_json "$(acclaim bg list --json)" 'map(.uid) == [2001, 2002, 2003]'
	assert_json "$(acclaim fg list --json)" 'map(.uid) == [1000]'
}

test_the_lists_are_there_after_a_reboot() {
	boot "$FILE_TMP/vmlinuz" check_the_lists
}

purge_packages() {
	local kernel

	kernel=$(</root/kernel-path)
	dpkg --purge acclaim "linux-image-${kernel#/boot/vmlinuz-}"
	refute systemctl is-active acclaimd
	assert_eq "$(find /boot /etc /usr /var/lib -iname '*acclaim*' \
		! -path '/var/lib/dpkg/*')" '' "what is left"
}

test_purging_leaves_a_stock_system() {
	boot "$STOCK_KERNEL" purge_packages
}

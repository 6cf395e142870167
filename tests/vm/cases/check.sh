# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# guest: --mem 256 --cpus 1
#
# acclaim check on the patched kernel. Other kernels are in check-kernels.sh.

. tests/lib/check.sh

test_no_daemon() {
	expect_failures daemon
	assert_contains "$out" 'systemctl enable --now acclaimd'
}

test_all_is_well_for_any_user() {
	start_daemon
	expect_failures ''
	expect_failures '' as_uid 1000
}

test_no_policy() {
	start_daemon --policy none
	expect_failures policy
	assert_contains "$out" 'acclaim policy acclaim'
}

test_missing_capabilities() {
	expect_failures 'capabilities daemon' as_uid 1000
	assert_contains "$out" 'lack CAP_BPF and CAP_PERFMON'
	expect_failures 'capabilities daemon' setpriv --bounding-set -sys_admin,-perfmon
	assert_contains "$out" 'would lack CAP_PERFMON'
	assert_status 1 timeout 60 setpriv --bounding-set -sys_admin,-perfmon acclaimd
}

test_no_btf() {
	local hide=(unshare --mount bash -c 'mount -t tmpfs none /sys/kernel/btf && exec "$@"' -)

	expect_failures 'btf daemon' "${hide[@]}"
	assert_contains "$out" CONFIG_DEBUG_INFO_BTF
	assert_status 1 timeout 60 "${hide[@]}" acclaimd
}

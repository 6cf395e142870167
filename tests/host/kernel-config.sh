# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# The configuration that make kernel-deb derives from Debian 12's own.

# That is for this machine, whatever the guests are.
unset ARCH

setup_file() {
	local kernel

	kernel=$(scripts/debian-kernel 6.1)
	GIVEN=${kernel/boot\/vmlinuz-/boot/config-}
	MADE=$FILE_TMP/config
	scripts/kernel config "$GIVEN" >"$MADE" 2>"$FILE_TMP/report"
}

assert_on() {
	local option

	for option; do
		assert grep -qx "CONFIG_$option=[ym]" "$MADE"
	done
}

test_zram_keeps_its_compressors() {
	assert_on ZRAM ZRAM_BACKEND_{LZO,LZ4,LZ4HC,ZSTD,DEFLATE}
	assert grep -qx 'CONFIG_ZRAM_DEF_COMP="lzo-rle"' "$MADE"
}

test_other_options_that_were_split_or_renamed_stay_on() {
	assert_on MEMCG_V1 CPUSETS_V1 MITIGATION_SLS DRM_DISPLAY_DP_AUX_CEC \
		SQUASHFS_DECOMP_MULTI_PERCPU SND_SOC_INTEL_AVS_MACH_HDAUDIO
}

test_every_policy_can_run() {
	assert_on ACCLAIM ACCLAIM_PAGEOUT
}

test_what_is_lost_is_named_and_what_was_carried_over_is_not() {
	assert grep -qF "lacks these options of $GIVEN" "$FILE_TMP/report"
	# One driver was removed, and the other now depends on BROKEN.
	assert grep -qw IXGB "$FILE_TMP/report"
	assert grep -qw EDAC_I5000 "$FILE_TMP/report"
	refute grep -E '^ .*(ZRAM|RETPOLINE|MITIGATION|_AVS|HAVE_|VERSION)' "$FILE_TMP/report"
}

test_a_configuration_of_this_version_keeps_its_choices() {
	sed -E 's/^(CONFIG_(MEMCG_V1|ZRAM_BACKEND_LZ4))=y/# \1 is not set/' "$MADE" >"$T/given"
	assert_status 0 scripts/kernel config "$T/given"
	assert_eq "$err" '' 'the report'
	assert_contains "$out" '# CONFIG_MEMCG_V1 is not set'
	assert_contains "$out" '# CONFIG_ZRAM_BACKEND_LZ4 is not set'
}

test_a_fragment_is_held_to_its_options_and_values() {
	printf 'CONFIG_%s\n' 64BIT=y SYSFS=y NET=y MODULES=y NO_SUCH_DRIVER=m \
		DEBUG_INFO_REDUCED=y NR_CPUS=4 >"$T/given"
	assert_status 0 scripts/kernel config "$T/given"
	assert_contains "$err" $'\n    DEBUG_INFO_REDUCED NO_SUCH_DRIVER NR_CPUS=1\n'
}

test_lsmod_keeps_the_drivers_in_use_and_those_loaded_on_demand() {
	printf '%s\n' 'Module Size Used by' 'e1000e 331776 0' 'xhci_pci 24576 0' >"$T/lsmod"
	assert_status 0 env LSMOD="$T/lsmod" scripts/kernel config "$GIVEN"
	assert_match "$err" 'keeping [0-9]{2,3} of [0-9]{4} modules'
	MADE=$T/made
	echo "$out" >"$MADE"
	assert_on E1000E ZRAM ZRAM_BACKEND_LZ4 ACCLAIM USB_STORAGE BLK_DEV_SD BLK_DEV_LOOP NFT_FIB_INET IP6_NF_MATCH_RT
	assert_contains "$out" '# CONFIG_IGB is not set'
	assert_status 1 env LSMOD=/dev/null scripts/kernel config "$GIVEN"
	assert_contains "$err" 'lists no modules'
}

test_that_of_another_architecture_is_refused() {
	sed 's|^# Linux/\w*|# Linux/riscv|' "$GIVEN" >"$T/given"
	assert_status 1 scripts/kernel config "$T/given"
	assert_contains "$err" 'is for riscv'
}

test_every_successor_is_an_option() {
	local tree

	tree=$(scripts/kernel source)
	find "$tree" -name 'Kconfig*' ! -path '*/obj-*' -exec \
		sed -En 's/^(menu)?config\s+(\w+).*/\2/p' {} + | sort -u >"$T/options"
	sed -n 's/=m//g; s/^[a-z].* : //p' scripts/successors.txt | tr ' ' '\n' | sort -u >"$T/successors"
	assert test -s "$T/successors"
	assert_eq "$(comm -13 "$T/options" "$T/successors")" '' 'unknown options'
}

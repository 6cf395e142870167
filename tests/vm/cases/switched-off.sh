# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# guest: --mem 192 --cpus 1 --append acclaim=off
#
# acclaim=off on the kernel's command line.

. tests/lib/daemon.sh
. tests/lib/trace.sh

test_there_are_no_records_and_no_files() {
	assert_contains "$(dmesg)" 'Kernel command line' 'the log from the start'
	assert_lacks "$(dmesg)" page_ext
	refute test -e /sys/kernel/mm/acclaim
}

test_no_policy_attaches() {
	assert_eq "$(attach-policy 0 build/tests/bpf/own-policy.bpf.o <<<'')" ENODEV
}

test_reclaim_works_and_traces_nothing() {
	local lru before

	zram_on 128
	echo madvise >/sys/kernel/mm/transparent_hugepage/enabled
	trace_start acclaim
	page-steps anon=$((2 * HUGE_PAGES)) huge fill split collapse pageout check
	for lru in classic mglru; do
		select_lru $lru
		before=$(vmstat_sum 'workingset_refault_file')
		overflow_memory 1001 thrash
		assert_gt "$(vmstat_sum 'workingset_refault_file')" "$before" refaults
	done
	trace_save
	refute grep acclaim_ "$T/trace"
	zram_off
}

test_the_daemon_says_so() {
	start_daemon
	assert_json "$(acclaim status --json)" '.mode == "observing" and (.notice | test("acclaim=off"))'
}

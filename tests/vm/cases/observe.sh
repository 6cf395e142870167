# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# guest: --mem 320 --cpus 1 --kernel debian-6.1 --append preempt=full
# guest: --mem 320 --cpus 1 --kernel debian-6.12 --append preempt=full
#
# The same daemon on kernels without the patch. They preempt, as newer ones do by
# default; tests/long/observe-newer.sh runs this on those.

. tests/lib/daemon.sh

test_it_observes_and_says_that_nothing_is_enforced() {
	local refaults stolen

	start_daemon --listen $METRICS
	assert grep -q 'nothing is enforced: this kernel lacks the Acclaim patch' "$DAEMON_LOG"
	assert_json "$(acclaim status --json)" '.mode == "observing" and .patched == false and .missing == [] and
		.policy == "none" and .shield == null and .runs == null and (.notice | test("nothing is enforced"))'
	assert_status 1 acclaim policy paper
	assert_contains "$err" 'lacks the Acclaim patch'

	refaults=$(vmstat_sum 'workingset_refault_.*')
	stolen=$(vmstat_sum 'pgsteal_(anon|file)')
	large_folios always
	swap_through 1001
	overflow_memory 1002 thrash
	rm /scratch/thrash
	uid-churn /scratch/page 1003 1 2
	wait_for sample_is '.apps[] | select(.uid == 1002).kswapd_runs > 0'
	out=$(acclaim stat --json)

	assert_near "$(jq .total.refaults <<<"$out")" $(($(vmstat_sum 'workingset_refault_.*') - refaults)) 1 refaults
	assert_near "$(jq .total.evictions <<<"$out")" $(($(vmstat_sum 'pgsteal_(anon|file)') - stolen)) 2 evictions
	assert_json "$out" "[.apps[] | select(.uid == 1001 or .uid == 1002).refaults > 12000 / $PAGE_KIB] == [true, true]"
	assert_json "$out" '.apps[] | select(.uid == 1003) | .refaults == 2 and .evictions == null and .evicted_by == null'
	assert_json "$out" '.total.kswapd_pages > .total.evictions / 10 and .prediction == null'
	assert_json "$out" ".apps[] | select(.uid == 1001) |
		.refaults_anon > 12000 / $PAGE_KIB and .direct_reclaims > 10 and .direct_stall_us > 0"
	assert_eq "$(scrape | promtool check metrics 2>&1)" ''
}

# The daemon's refaults and evictions so far, and then the kernel's, with no reclaim between.
both_accounts() {
	drop_caches
	cat /proc/sys/vm/stat_refresh
	acclaim stat --json | jq -j '.total | "\(.refaults) \(.evictions) "'
	echo "$(vmstat_sum 'workingset_refault_.*') $(vmstat_sum 'pgsteal_(anon|file)')"
}

test_totals_match_vmstat_while_readers_preempt_each_other() {
	local uid pid readers=() before after

	start_daemon
	read -ra before < <(both_accounts)
	for uid in 1001 1002 1003 1004; do
		make_holes $uid "$(awk '/^MemTotal:/ { print int($2 * 0.3) }' /proc/meminfo)K"
		overflow_memory $uid $uid 3 &
		readers+=($!)
	done
	for pid in "${readers[@]}"; do
		wait "$pid"
	done
	read -ra after < <(both_accounts)
	rm /scratch/100?

	note "events lost: $(acclaim status --json | jq .lost.events)"
	assert_gt $((after[2] - before[2])) $((80000 / PAGE_KIB)) 'refaults in /proc/vmstat'
	assert_near $((after[0] - before[0])) $((after[2] - before[2])) 1 refaults
	assert_near $((after[1] - before[1])) $((after[3] - before[3])) 1 evictions
}

# libbpf makes a kprobe through either of the two folders.
test_fentry_stands_in_for_kprobes() {
	mount -t tmpfs none /sys/bus/event_source/devices
	mount -t tmpfs none /sys/kernel/tracing
	start_daemon
	umount /sys/bus/event_source/devices /sys/kernel/tracing
	refute grep -q perf_event <(ls -l "/proc/$DAEMON_PID/fd")
	uid-churn /scratch/fentry-page 1001 1 2
	assert status_is '.missing == ["wait_us"]'
	assert sample_is '.apps[] | select(.uid == 1001).refaults == 2'
}

test_asking_for_a_policy_fails_in_one_line() {
	assert_status 1 acclaimd --policy acclaim
	assert_match "$err" $'^acclaimd: cannot attach policy acclaim: this kernel lacks the Acclaim patch[^\n]*$'
}

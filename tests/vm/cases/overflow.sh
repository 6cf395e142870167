# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# guest: --mem 384 --cpus 1
#
# More UIDs than the kernel's map holds.

. tests/lib/daemon.sh

# The sample without its rows, of which there are many, but with their sums.
summary() {
	acclaim stat --json | jq -c '.rows = (.apps | length) |
		.in_rows = ([.apps[] | select(.kind == "uid").refaults] | add) |
		.newcomer = [.apps[] | select(.uid == 7).refaults] | del(.apps)'
}

test_100000_uids_stay_bounded_and_add_up() {
	local counted='.total.refaults == 100000 and .in_rows + .overflow.refaults == 100000'

	start_daemon --listen $METRICS
	uid-churn /scratch/page 100000 100000
	out=$(summary)
	assert_json "$out" "$counted"
	assert_json "$out" '.overflow | .tracked <= .capacity and .events > 0 and .refaults > 50000'
	assert_json "$out" '.rows < 2 * .overflow.capacity'
	assert grep -q 'a counter map is full' "$DAEMON_LOG"
	note "resident: $(daemon_kib VmRSS) KiB"
	assert_lt "$(daemon_kib VmRSS)" 40000 'resident KiB'

	out=$(scrape)
	assert_eq "$(metric_sum "$out" acclaim_refault_pages_total)" 100000
	assert_eq "$(metric_sum "$out" acclaim_app_info)" 100 'apps in the metrics'
	assert_gt "$(metric_sum "$out" acclaim_overflow_events_total)" 0

	# Idle UIDs then make room, and what they had stays in the totals.
	wait_for 120 status_is '.overflow | .retired > 0 and .tracked < .capacity'
	uid-churn /scratch/new-page 7 1
	assert_json "$(summary)" "${counted//100000/100001} and .newcomer == [1]"
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# guest: --mem 256 --icount --disk-model ssd --standalone
# lru: mglru
#
# Each app shows whether it is protected, and why not.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

setup_file() {
	make_files 32M small
	make_files 280M large
}

# state_of UID: prints its protection and the reason.
state_of() {
	acclaim stat --json | jq -r --argjson uid "$1" \
		'.apps[] | select(.uid == $uid) | "\(.protection) \(.protection_reason)"'
}

# This guest has no curl.
get_metrics() {
	exec 3<>/dev/tcp/127.0.0.1/9750
	printf 'GET /metrics HTTP/1.0\r\n\r\n' >&3
	cat <&3
}

# Listing a range makes no rows, so the app owes its row to its verdict.
test_a_foreground_that_fits_is_protected() {
	start_daemon --listen 127.0.0.1:9750
	acclaim fg add $FG_UID-$((FG_UID + 1))
	acclaim bg add 2001
	assert_eq "$(state_of 2001)" 'idle null' 'before reclaim'

	app_load app touch --uid $FG_UID --file /scratch/small
	app_start job loop --uid 2001 --file /scratch/large --via read
	await_turnover 50
	assert_eq "$(state_of $FG_UID)" 'all null' 'under reclaim'
	assert_lacks "$(acclaim status)" Unprotected
	assert_match "$(get_metrics)" \
		'acclaim_app_protection\{uid="1000",name="[^"]*",state="all",reason=""\} 1'

	# With memory free, no census replaces the last verdicts.
	apps_reset
	acclaim bg add $FG_UID
	assert_match "$(state_of $FG_UID)" '^(reused|none) ' 'as a small app of its new class'
	nap 2.1
	assert_eq "$(state_of $FG_UID)" 'idle null' 'after reclaim'
	acclaim policy none
	assert_eq "$(state_of $FG_UID)" 'off null' 'without a policy'
}

test_a_foreground_larger_than_memory_has_outgrown_it() {
	protect
	app_load job touch --uid 2001 --file /scratch/small
	app_load app touch --uid $FG_UID --file /scratch/large --rate $((200000 / PAGE_KIB))
	await_turnover 100
	assert_match "$(state_of $FG_UID)" '^(reused|none) outgrown$'
	assert_match "$(acclaim status)" $'\nUnprotected [^\n]* \\(outgrown\\): what it reuses'

	apps_reset
	acclaim policy acclaim
	assert_eq "$(state_of $FG_UID)" 'idle null' 'under a new policy'
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
# guest: --mem 256 --cpus 1
#
# The commands that look and switch, and top's keys, against a real daemon.

. tests/lib/screen.sh

setup_file() {
	workload create --file /scratch/large --size 260M
}

setup() {
	start_daemon
}

teardown() {
	screen_stop
}

listed() {
	acclaim "$1" list --json | jq -r 'map(.uid) | join(" ")'
}

has_lines() {
	(($(wc -l <"$2") >= $1))
}

test_status() {
	assert_status 0 as_uid 1000 acclaim status
	assert_match "$out" "Daemon +acclaimd .*, pid $DAEMON_PID,"
	assert_match "$out" 'Policy +acclaim \(enforcing\)'
	assert_match "$out" 'LRU +(classic|mglru)'
	assert_match "$out" 'Sources +android off'
	assert_match "$out" $'\nkswapd +[0-9]+ '
	assert_lacks "$out" n/a
	assert_json "$(acclaim status --json)" '.policy == "acclaim"'

	stop_daemon KILL
	assert_status 1 acclaim status
	assert_contains "$err" 'no daemon is listening'
}

test_stat_records_what_replay_and_report_show() {
	acclaim fg add root
	workload loop --uid 2001 --file /scratch/large --via read --count 2
	as_uid 1000 acclaim stat --json 0.5 3 >"$T/recording"
	assert_json "$(<"$T/recording")" -s --argjson page "$PAGE_KIB" 'length == 3 and all(.format == 1) and
		.[2].uptime_ms - .[0].uptime_ms >= 500 and
		(.[0].apps | INDEX(.uid) | .["0"].name == "root" and
			.["0"].class == "foreground" and .["2001"].evictions > 40000 / $page)'

	run acclaim top --replay "$T/recording" --window total --count 1
	assert_match "$out" "2001 +unlisted +$(jq -r '.apps[] | select(.uid == 2001) |
		"\(.refaults) +\(.evictions) "' "$T/recording" | head -n 1)"
	assert_status 0 acclaim report "$T/recording"
	assert_lacks "$out" 'Not measured'

	assert_status 0 acclaim stat 0.2 2
	assert_match "$out" 'window total.* REFAULTS .*window interval.* REFAULT/s '
	assert_status 0 acclaim top
	assert_eq "$(grep -c ^Policy <<<"$out")" 1 'tables in a pipe'
}

test_policy() {
	assert_eq "$(as_uid 1000 acclaim policy)" acclaim
	assert_contains "$(acclaim policy --list)" $'paper\n'
	assert_eq "$(acclaim policy paper)" paper

	assert_status 1 acclaim policy papyrus
	assert_contains "$err" papyrus
	assert_status 1 as_uid 1000 acclaim policy none
	assert_contains "$err" root
	assert_status 1 acclaim policy ./LICENSE
	assert_eq "$(kernel_policy)" paper

	cd build/obj/bpf/policy || exit
	assert_status 1 as_uid 1000 acclaim policy acclaim.bpf.o
	assert_eq "$(acclaim policy acclaim.bpf.o)" acclaim
	assert_eq "$(kernel_policy)" acclaim
}

test_log_flushes_each_run() {
	local follower

	acclaim log --json >"$T/json" 2>"$T/error" &
	follower=$!
	spawn_as 2001 workload loop --file /scratch/large --via read
	wait_for has_lines 3 "$T/json"
	assert_json "$(head -n 3 "$T/json")" -s 'all([.scanned, .deactivated, .activated,
		.freed, .flushed, .active, .inactive, .free, .wired][] | type == "number")'

	assert_status 0 as_uid 1000 acclaim log --count 20
	assert_eq "$(wc -l <<<"$(grep -v dropped <<<"$out")")" 21 lines
	as_uid 1000 acclaim log >"$T/text" 2>/dev/null &
	wait_for grep -Eq '^[0-9:.]{12} kswapd +[0-9.]+[mu]?s( +[0-9]+){12} 2001' "$T/text"

	stop_daemon
	run wait $follower
	assert_eq "$status" 1
	assert_contains "$(<"$T/error")" 'closed the connection'
}

show_idle_rows() {
	expect_screen ^Policy
	screen_keys a
}

test_top_sets_classes() {
	acclaim bg add 4294967294 2002
	screen_start 80x24 acclaim top --interval 0.5
	show_idle_rows
	expect_screen '^4294967294 .* (bg|background) +0 '
	screen_keys / 4294967294 Enter f
	expect_selection '^4294967294 .* (fg|foreground) '
	assert_eq "$(listed fg)/$(listed bg)" 4294967294/2002
	screen_keys b
	wait_for prints '2002 4294967294' listed bg
	screen_keys u
	wait_for prints 2002 listed bg
	assert_eq "$(listed fg)" ''
}

test_top_without_privilege_changes_nothing() {
	acclaim bg add 2002
	screen_start 80x24 setpriv --reuid 1000 --regid 1000 --clear-groups acclaim top
	show_idle_rows
	expect_screen '2002 .* background'
	screen_keys / 2002 Enter f
	expect_screen 'root.*acclaim'
	assert_eq "$(listed fg)/$(listed bg)" /2002
}

test_top_pauses() {
	screen_start 80x24 acclaim top --interval 0.2
	show_idle_rows
	screen_keys Z
	expect_screen paused
	acclaim bg add 2002
	acclaim stat 0.5 3 >/dev/null
	assert_lacks "$(screen_text)" 2002
	screen_keys Z
	expect_screen '2002 .* background'
}

test_top_outlives_the_daemon() {
	screen_start 80x24 acclaim top --interval 0.5
	expect_screen ^Policy

	kill -STOP "$DAEMON_PID"
	expect_screen 'has not answered'
	screen_keys w
	expect_screen 'window 1m .*stale'
	stop_daemon KILL
	expect_screen 'no daemon is listening'

	start_daemon --policy paper
	expect_screen '^Policy +paper'
	expect_screen 'has restarted'
	expect_gone stale
}

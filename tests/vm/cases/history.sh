# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
# guest: --mem 256 --icount --disk-model ssd --standalone
#
# Keeping the history. The clock skips idle time here, so hours are cheap.

. tests/lib/daemon.sh
. tests/workload/apps.sh

HISTORY=/var/lib/acclaim/history

setup_file() {
	workload create --file /scratch/data --size 32M >/dev/null
}

teardown() {
	apps_reset
}

# start_with KEY=VALUE...: of the history's section.
start_with() {
	printf '%s\n' '[history]' "$@" >"$T/conf"
	start_daemon --config "$T/conf"
}

# stall UID: loses over a tenth of a second, even with the read-ahead of Linux 7.3.
stall() {
	drop_caches
	cramped 8 workload loop --uid "$1" --file /scratch/data --count 12 >/dev/null
}

wait_in_history() {
	acclaim why "$@" --json | jq .victim.wait_us
}

test_it_outlives_the_daemon_and_anyone_may_read_it() {
	local live

	umask 077
	start_daemon
	acclaim fg add 1001
	stall 1001
	live=$(acclaim stat --json | jq '.apps[] | select(.uid == 1001).wait_us')
	assert_eq "$(wait_in_history 1001)" "$live" 'before it is written'
	nap 60
	assert_eq "$(wait_in_history 1001)" "$live" 'once it is written'
	stop_daemon KILL
	out=$(as_uid 1002 acclaim why --json)
	assert_json "$out" ".victim.wait_us == $live and any(.events[]; .text | test(\"^foreground add 1001\"))"
	assert_match "$(as_uid 1002 acclaim top --since 1h --window total)" $'\n *1001 1001 +foreground +[1-9]'
}

test_a_kill_is_kept_and_logged() {
	start_daemon
	run cramped 16 choom -n 1000 -- workload hog --uid 1002
	assert_match "$(acclaim why)" 'the OOM killer ended workload \(process [0-9]+\) of '
	assert_contains "$(<"$DAEMON_LOG")" 'warning: the OOM killer ended workload'
}

test_a_flood_of_events_is_limited_in_the_log() {
	local i

	start_daemon
	for ((i = 0; i < 100; i++)); do
		acclaim run --background -- true
	done
	nap 3
	assert_lt "$(grep -c 'run by UID' "$DAEMON_LOG")" 80 lines
	assert_match "$(<"$DAEMON_LOG")" "[0-9]+ events of the kind 'run' came too fast"
}

test_calm_is_hardly_written_and_hours_add_up() {
	local before live

	date -s '2027-03-01 11:59:30' >/dev/null
	start_daemon
	nap 90
	stall 1001
	live=$(acclaim stat --json | jq '.apps[] | select(.uid == 1001).wait_us')
	nap 120
	before=$(stat -c %s $HISTORY/*T12Z.10s.gz)
	nap 3500
	note "a calm hour: $(($(stat -c %s $HISTORY/*T12Z.10s.gz) - before)) bytes"
	assert_lt $(($(stat -c %s $HISTORY/*T12Z.10s.gz) - before)) 6000 'bytes in a calm hour'
	assert_eq "$(wait_in_history 1001 --since 11:00)" "$live"
	rm $HISTORY/*T12Z.10s.gz
	assert_eq "$(wait_in_history 1001 --since 11:00)" "$live" "from the hour's record alone"
	refute compgen -G "$HISTORY/*.day.gz"
}

test_a_clock_that_was_wrong_for_a_while_hides_nothing() {
	local live

	date -s '2027-03-03 11:59:30' >/dev/null
	start_daemon
	nap 90
	date -s '2027-03-04 12:00:00' >/dev/null
	nap 30
	date -s '2027-03-03 12:10:00' >/dev/null
	nap 30
	stall 1001
	live=$(acclaim stat --json | jq '.apps[] | select(.uid == 1001).wait_us')
	nap 90
	assert_eq "$(wait_in_history 1001 --since 11:00)" "$live"
}

# old_file HOURS KIB
old_file() {
	head -c "$2K" /dev/urandom >"$HISTORY/$(date -ud "$1 hours ago" +%FT%HZ).10s.gz"
}

test_it_is_bounded_in_age_and_size() {
	mkdir -p $HISTORY
	old_file 60 4
	old_file 30 100
	old_file 20 100
	old_file 10 100
	echo mine >$HISTORY/notes
	start_with keep=2d
	nap 3
	assert_eq "$(find $HISTORY -name '*.gz' -size +3k | wc -l)" 3 'files of up to two days'
	printf '%s\n' '[history]' size=256KiB >"$T/conf"
	acclaim reload
	nap 3
	assert_eq "$(find $HISTORY -size +90k | wc -l)" 2 'large files'
	refute test -e "$HISTORY/$(date -ud '30 hours ago' +%FT%HZ).10s.gz"
	assert status_is '.history.bytes | . >= 204800 and . <= 262144'
	assert test -e $HISTORY/notes
}

test_a_size_of_0_switches_it_off() {
	start_with size=0
	stall 1001
	nap 70
	assert_status 1 acclaim why
	assert_contains "$err" 'the history is switched off'
	stop_daemon
	refute test -e $HISTORY
}

test_a_full_disk_costs_no_protection_and_is_caught_up_on() {
	mkdir -p $HISTORY
	mount -t tmpfs -o size=64k none $HISTORY
	run dd if=/dev/zero of=$HISTORY/filler
	start_daemon
	stall 1001
	nap 100
	assert status_is '.policy == "acclaim" and (.history.problem | test("No space left"))'
	assert_eq "$(grep -c 'cannot write the history' "$DAEMON_LOG")" 1 warnings
	rm $HISTORY/filler
	nap 60
	assert status_is '.history.problem == null'
	stop_daemon KILL
	assert_gt "$(wait_in_history 1001)" 100000
	umount $HISTORY
}

# Opening a FIFO to write waits for a reader, as a dead disk would for ever.
test_a_stuck_disk_does_not_hold_up_the_daemon() {
	date -s '2027-03-02 12:00:00' >/dev/null
	mkdir -p $HISTORY
	mkfifo $HISTORY/2027-03-02T12Z.10s.gz
	start_daemon
	stall 1001
	nap 120
	assert_eq "$(cat "/proc/$DAEMON_PID"/task/*/wchan | grep -c wait_for_partner)" 1 'stuck threads'
	assert_gt "$(wait_in_history 1001)" 100000
	stop_daemon
	assert_eq "$DAEMON_STATUS" 0
}

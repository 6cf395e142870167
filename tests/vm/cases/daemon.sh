# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
# guest: --mem 192 --cpus 1
#
# Starting, stopping and dying, and what the daemon reports meanwhile.

. tests/lib/daemon.sh

# refused STATUS TEXT COMMAND...: with one line.
refused() {
	assert_status "$1" "${@:3}"
	assert_contains "$err" "$2"
	assert_eq "$(wc -l <<<"$err")" 1 "lines in: $err"
}

test_bad_starts_get_one_line_and_change_nothing() {
	echo precious >"$T/file"
	cp "$(command -v acclaimd)" "$T"
	refused 2 "unknown option '--polciy'" acclaimd --polciy paper
	refused 2 "no value for '--socket'" acclaimd --socket
	refused 2 "unknown policy 'lru'; choose from acclaim, paper" acclaimd --policy lru
	refused 2 'write ADDR:PORT' acclaimd --listen 9750
	refused 1 'run acclaimd as root' as_uid 1000 "$T/acclaimd"
	refused 1 "$T/absent" acclaimd --config "$T/absent"
	refused 1 'is not a socket' acclaimd --socket "$T/file"
	refused 1 'name another folder with --run-dir' acclaimd --run-dir "$T/absent/run"
	refused 2 '--run-dir needs a path of 1 to' acclaimd --run-dir "/$(printf %0100d 0)"
	assert_eq "$(<"$T/file")" precious
	assert_eq "$(kernel_policy)" none
}

test_a_second_daemon_refuses_to_start() {
	start_daemon
	refused 1 "already running, as PID $DAEMON_PID" acclaimd
	refused 1 'already running' acclaimd --policy none --socket "$T/other" --state-dir "$T/state"
	refused 1 'already running' acclaimd --run-dir "$T/run"
	assert_json "$(acclaim status --json)" ".pid == $DAEMON_PID and .policy == \"acclaim\""

	stop_daemon
	assert_eq "$DAEMON_STATUS" 0
	refute test -e "$SOCKET"
}

test_the_run_folder_holds_both_sockets_and_the_lock() {
	export ACCLAIM_SOCKET=$T/run/acclaimd.sock
	acclaimd --run-dir "$T/run" &>"$T/log" &
	DAEMON_PID=$! DAEMON_LOG=$T/log
	wait_for daemon_answers
	acclaim-restore --run-dir "$T/run" &>"$T/restore.log" &
	wait_for grep -q ready, "$T/restore.log"
	assert_eq "$(cd "$T/run" && echo *.lock *.sock)" 'acclaimd.lock acclaimd.sock restore.sock'
	refute test -e /run/acclaim/acclaimd.sock
	refused 1 "already running, as PID $DAEMON_PID" acclaimd --run-dir "$T/run"
}

test_kill_9_leaves_stock_and_a_new_daemon_starts() {
	start_daemon
	assert_eq "$(kernel_policy)" acclaim
	stop_daemon KILL
	assert_eq "$(kernel_policy)" none
	assert test -S "$SOCKET"

	start_daemon --policy paper
	assert_eq "$(kernel_policy)" paper
	refute grep -v 'ready on' "$DAEMON_LOG"
}

# reload_fails TEXT LINE...
reload_fails() {
	printf '%s\n' "${@:2}" >"$T/conf"
	refused 1 "$1" acclaim reload
	assert_eq "$(kernel_policy)" acclaim
}

test_reload_tells_each_kind_of_refusal_and_is_for_root() {
	: >"$T/conf"
	start_daemon --config "$T/conf"
	reload_fails "conf:2: unknown key 'nmae'" '[policy]' nmae=paper
	reload_fails 'cannot listen on 192.0.2.1:9750' '[metrics]' listen=192.0.2.1:9750
	reload_fails "'500' is on the background list too" '[lists]' background=500 foreground=500
	reload_fails /no/such.bpf.o '[policy]' name=/no/such.bpf.o
	rm "$T/conf"
	refused 1 "cannot read $T/conf" acclaim reload

	printf '%s\n' '[policy]' name=paper >"$T/conf"
	sed -i '/^acclaim:/d' /etc/group
	echo acclaim:x:4321: >>/etc/group
	refused 1 'only root may reload' as_uid 1000 acclaim reload
	refused 1 'only root may reload' as_uid 4321 acclaim reload
	assert_eq "$(kernel_policy)" acclaim
	assert acclaim reload
	assert_eq "$(kernel_policy)" paper
}

test_rates_follow_the_counts() {
	start_daemon
	acclaim fg add 4294967294
	uid-churn /scratch/page 5000 1 1000 &
	wait_for sample_is '.apps[] | select(.uid == 5000) | .rates["10s"].refaults > 0.85 and .refaults > 11'
	kill $!
	wait_for sample_is '.apps[] | select(.uid == 5000).rates["1s"].refaults == 0'

	out=$(acclaim stat --json)
	assert_json "$out" '.uptime_ms as $up | .apps[] | select(.uid == 5000) |
		.rates["10s"].refaults < 1.3 and (.rates["5m"].refaults * $up / 1000 / .refaults | . > 0.95 and . < 1.3)'
	assert_json "$out" '.apps[] | select(.uid == 4294967294) | .class == "foreground" and .refaults == 0'
	assert_json "$out" '.memory | .total > .available and .free > 0'
	assert_json "$out" ".pressure.some.total_us >= 0 and .format == 1 and .page_size == $PAGE_KIB * 1024"
}

test_a_job_has_a_row_beside_its_uid() {
	start_daemon
	acclaim run --background -- uid-churn /scratch/job-page 5000 3
	out=$(acclaim stat --json)
	assert_json "$out" '.apps[] | select(.kind == "job") | .uid == null and .refaults >= 3'
	assert_json "$out" '[.apps[] | select(.uid >= 5000 and .uid < 5003).refaults] == [1, 1, 1]'
	assert_json "$out" '.total.refaults == ([.apps[] | select(.kind == "uid").refaults] | add)'
}

major_faults() {
	awk '{ print $12 }' "/proc/$DAEMON_PID/stat"
}

is_thrashing() {
	(($(vmstat_sum workingset_refault_file) > 40000 / PAGE_KIB))
}

test_it_answers_from_locked_memory_while_the_guest_thrashes() {
	local faults i

	start_daemon
	acclaim bg add 0
	assert_ge "$(daemon_kib VmLck)" "$(daemon_kib VmRSS)" 'locked KiB'
	acclaim stat --json >/dev/null
	faults=$(major_faults)

	workload create --file /scratch/thrash --size 180M >/dev/null
	workload loop --uid 1001 --file /scratch/thrash >/dev/null &
	wait_for 180 is_thrashing
	wait_for sample_is '.prediction.actual_total > 50000'
	for ((i = 0; i < 3; i++)); do
		out=$(acclaim stat --json)
	done
	kill $!
	assert_eq "$(major_faults)" "$faults" "the daemon's major faults"
	assert_json "$out" '.prediction | .count > 0 and .predicted_total > .actual_total / 10'
	note "resident: $(daemon_kib VmRSS) KiB"
}

test_systemd_hears_readiness_and_the_watchdog() {
	grep -qa sd_notify "$(command -v acclaimd)" || skip 'built without libsystemd'
	socat -u "UNIX-RECV:$T/notify" "CREATE:$T/heard" &
	wait_for test -S "$T/notify"
	NOTIFY_SOCKET=$T/notify start_daemon
	wait_for grep -q 'READY=1WATCHDOG=1WATCHDOG=1' "$T/heard"
	stop_daemon
	wait_for grep -q STOPPING=1 "$T/heard"
}

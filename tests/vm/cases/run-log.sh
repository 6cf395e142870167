# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
# guest: --mem 192 --cpus 1
# lru: both
#
# Each reclaim run: in the log stream, in the totals and in the system log.

. tests/lib/daemon.sh

# Pairs of a sum of /proc/vmstat and the same from the totals in the status.
ACCOUNTS=(
	pgsteal_kswapd '.kswapd.freed'
	pgscan_kswapd '.kswapd.scanned_inactive'
	'pgsteal_(anon|file)' '[.[].freed] | add'
	'pgscan_(anon|file)' '[.[].scanned_inactive] | add'
	pgrefill '[.[].scanned_active] | add'
)

# Runs of a cgroup's reclaim, as many as wanted and at once.
make_runs() {
	make_holes runs "$((8 + $1 * 64 / MIB_PAGES))M"
	cramped 8 as_uid 1001 dd if=/scratch/runs of=/dev/null bs=1M status=none
}

follow() {
	socat -t 3600 - "UNIX-CONNECT:$SOCKET" <<<'{"version":1,"request":"log"}' >"$T/log" &
	wait_for test -s "$T/log"
}

# The stream accounts for each run in the totals since $1.
log_is_complete() {
	acclaim status --json | jq -e --slurpfile log "$T/log" --argjson before "$1" '
		{counted: (([.runs[].runs] | add) - ([$before.runs[].runs] | add)),
		 logged: ($log[1:] | map(1 + .dropped) | add)} | debug | .counted == .logged' >/dev/null
}

# agrees_with_vmstat POLICY
agrees_with_vmstat() {
	local -a start
	local i before after

	drop_caches
	start_daemon --policy "$1"
	follow
	before=$(acclaim status --json)
	for ((i = 0; i < ${#ACCOUNTS[@]}; i += 2)); do
		start[i]=$(vmstat_sum "${ACCOUNTS[i]}")
	done
	overflow_memory 1001 thrash
	rm /scratch/thrash
	wait_for log_is_complete "$before"

	after=$(acclaim status --json)
	for ((i = 0; i < ${#ACCOUNTS[@]}; i += 2)); do
		assert_near "$(jq -n "[$before, $after | .runs | ${ACCOUNTS[i + 1]}] | .[1] - .[0]")" \
			$(($(vmstat_sum "${ACCOUNTS[i]}") - start[i])) 1 "${ACCOUNTS[i]}"
	done
	assert_json "$(tail -n +2 "$T/log")" -s --arg policy "$1" '
		all(.policy == $policy and .scanned == .scanned_active + .scanned_inactive and .free > 0) and
		any(.kind == "kswapd" and .uid == 1001 and .freed > 0 and .inactive + .active > 1000)'
}

test_stock_reclaim_agrees_with_vmstat() {
	agrees_with_vmstat none
}

test_a_policy_agrees_with_vmstat() {
	agrees_with_vmstat acclaim
}

test_a_follower_that_falls_behind_is_told() {
	local before

	[[ $LRU == classic ]] || return 0
	start_daemon --policy none
	follow
	before=$(acclaim status --json)
	kill -STOP "$DAEMON_PID"
	make_runs 2000
	kill -CONT "$DAEMON_PID"
	make_runs 10
	wait_for log_is_complete "$before"
	assert_json "$(acclaim status --json)" --slurpfile log "$T/log" \
		'.lost.log > 0 and .lost.log == ($log[1:] | map(.dropped) | add)'
}

syslog_is_complete() {
	status_is --argjson lines "$(wc -l <"$T/syslog")" '([.runs[].runs] | add) == $lines + .lost.syslog'
}

test_the_system_log_is_rate_limited() {
	local lines began=$SECONDS

	rm -f /dev/log
	socat -u UNIX-RECV:/dev/log "CREATE:$T/syslog" &
	wait_for test -S /dev/log
	printf '%s\n' '[log]' runs=on runs_per_second=2 >"$T/conf"
	start_daemon --config "$T/conf"
	make_runs 400
	wait_for syslog_is_complete

	lines=$(wc -l <"$T/syslog")
	assert_le "$lines" $((2 * (SECONDS - began + 2))) 'lines'
	assert_match "$(head -n 1 "$T/syslog")" '^<30>acclaimd\[[0-9]+\]: run kind=cgroup policy=acclaim uid=1001 .* freed=[0-9]+ '
	assert_json "$(acclaim status --json)" '.lost.syslog > 20'
	sleep 1
	make_runs 10
	wait_for grep -q 'dropped=[1-9]' "$T/syslog"
}

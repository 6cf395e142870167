# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
# guest: --mem 256 --cpus 1
#
# Who may do what on the control socket, and its limits.

. tests/lib/daemon.sh

STATUS='{"version":1,"request":"status"}'
POLICY='{"version":1,"request":"policy"}'

setup() {
	cp "$(command -v rude-client)" "$T"
	start_daemon
}

# fails_with CODE REQUEST [RUNNER...]
fails_with() {
	out=$(send_lines "${@:3}" <<<"$2" 2>/dev/null) || :
	assert_json "$out" --arg code "$1" '.ok == false and .error.code == $code'
}

succeeds() {
	send_lines "${@:2}" <<<"$1" 2>/dev/null | jq -en 'input.ok' &>/dev/null
}

test_access_goes_by_peer_credentials() {
	local switch='{"version":1,"request":"policy","name":"paper"}'
	local load='{"version":1,"request":"policy","path":"/own.o"}'
	local edit='{"version":1,"request":"edit","class":"foreground","op":"add","apps":["1000"]}'
	local member=(setpriv --reuid 1000 --regid 1000 --groups '5,4321')

	sed -i '/^acclaim:/d' /etc/group
	assert succeeds "$STATUS" as_uid 1000
	assert succeeds '{"version":1,"request":"stat"}' as_uid 1000
	fails_with denied "$switch" "${member[@]}"
	fails_with denied "$edit" as_uid 1000
	assert_eq "$(kernel_policy)" acclaim
	assert_json "$(acclaim fg list --json)" '. == []'

	echo acclaim:x:4321: >>/etc/group
	fails_with denied "$switch" as_uid 1000
	fails_with denied "$load" "${member[@]}"
	assert succeeds "$edit" as_uid 4321
	assert succeeds "$switch" "${member[@]}"
	assert_eq "$(kernel_policy)" paper
}

test_wrong_requests_are_refused_one_by_one() {
	out=$(printf '%s\n%s\n%s\n%s\n%s\n%s' nonsense '{"version":2,"request":"status"}' \
		'{"version":1,"request":"dance"}' '{"version":1,"request":"policy","name":7}' '' "$POLICY" | send_lines)
	assert_json "$out" -s 'map(.error.code) == ["invalid", "unsupported", "unsupported", "invalid", "invalid", null]'
}

# padded BYTES: a valid request of that length.
padded() {
	printf '%-*s' "$1" "$POLICY"
}

test_size_nesting_and_rate_are_limited() {
	assert succeeds "$(padded 16384)" as_uid 1000
	fails_with limit "$(padded 16385)" as_uid 1000
	assert succeeds "$(padded 1000000)"
	assert succeeds '{"version":1,"request":"policy","x":[[[[[[[1]]]]]]]}'
	fails_with limit '{"version":1,"request":"policy","x":[[[[[[[[1]]]]]]]]}'

	# In one write: after a later one failed, socat would not read the refusal.
	printf "$POLICY\n%.0s" {1..1900} >"$T/flood"
	out=$(as_uid 1001 socat -b 65536 -t 60 - "UNIX-CONNECT:$SOCKET" <"$T/flood" 2>/dev/null) || :
	assert_json "$out" -s 'length > 10 and length < 1900 and (.[:-1] | all(.ok)) and .[-1].error.code == "limit"'
	assert succeeds "$POLICY" as_uid 1002
	wait_for succeeds "$POLICY" as_uid 1001
}

# The refusal comes unasked, and a write could fail before it is read.
turned_away() {
	assert_json "$(as_uid "$1" socat -T 30 -u "UNIX-CONNECT:$SOCKET" -)" '.error.code == "limit"'
}

test_users_cannot_lock_root_out() {
	local uid

	start_rude 1000 stall 40
	turned_away 1000
	assert succeeds "$STATUS" as_uid 1001
	for uid in 1001 1002 1003; do
		start_rude $uid follow 16
	done
	turned_away 1004
	assert succeeds "$STATUS"

	kill $!
	wait_for succeeds "$STATUS" as_uid 1004
}

test_rude_clients_delay_nobody_and_hold_little() {
	local before

	uid-churn /scratch/page 5000 1000
	assert_json "$(acclaim stat --json)" '.apps | length >= 1000'
	before=$(daemon_kib VmRSS)

	start_rude 1000 deaf 4
	start_rude 1001 stall 8
	start_rude 1002 vanish 50
	start_rude 1003 flood 1
	assert_json "$(timeout 60 acclaim stat --json)" '.apps | length >= 1000'
	assert succeeds "$STATUS" as_uid 1004
	assert_lt $(($(daemon_kib VmRSS) - before)) 4096 'KiB held for them'
}

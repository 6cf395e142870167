# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# guest: --mem 192 --cpus 1
#
# Switching policies in a running daemon. A switch that fails changes nothing.

. tests/lib/daemon.sh

OBJECTS=$PWD/build/tests/bpf

setup() {
	select_lru classic
	: >"$T/conf"
	start_daemon --config "$T/conf"
}

# stays POLICY TEXT COMMAND...
stays() {
	assert_status 1 "${@:3}"
	assert_contains "$err" "$2"
	assert_eq "$(kernel_policy)" "$1"
}

test_each_policy_attaches() {
	local name

	for name in paper second-chance none fat-chance bon-chance acclaim; do
		acclaim policy $name >/dev/null
		assert_eq "$(kernel_policy)" $name
		assert_eq "$(acclaim policy)" $name
	done
	stays acclaim 'choose from acclaim, paper' acclaim policy lru

	acclaim policy none >/dev/null
	assert_json "$(acclaim status --json)" '.mode == "observing" and .shield == "off" and
		.prediction == null and (.notice | test("nothing is enforced"))'
}

test_pageout_policies_and_mglru() {
	local remedy

	select_lru mglru
	stays acclaim 'needs the classic LRU' acclaim policy fat-chance
	remedy=${err##*with: }
	assert_eq "$remedy" 'echo n > /sys/kernel/mm/lru_gen/enabled'
	sh -c "$remedy"
	acclaim policy fat-chance >/dev/null

	select_lru mglru
	wait_for grep -q 'the kernel detached policy fat-chance: .*MGLRU' "$DAEMON_LOG"
	assert_json "$(acclaim status --json)" '.policy == "none" and .mode == "observing" and
		.detached.policy == "fat-chance" and (.detached.reason, .notice | test("MGLRU"))'
	acclaim policy acclaim >/dev/null
	assert_eq "$(kernel_policy)" acclaim
	assert_json "$(acclaim status --json)" '.detached == null and .notice == null'
}

test_a_policy_loads_by_path_and_sees_the_classes() {
	acclaim policy "$OBJECTS/own-policy.bpf.o" >/dev/null
	assert_eq "$(kernel_policy)" own

	acclaim fg add 1000
	make_holes used 32M
	as_uid 1000 cat /scratch/used >/dev/null
	overflow_memory 1001 thrash
	assert_json "$(acclaim status --json)" '.policy == "own" and .runs.kswapd.shielded > 0 and
		(.shield_detail | length) > 10'
}

test_a_rejected_policy_says_why() {
	stays acclaim "invalid mem access 'map_value_or_null'" acclaim policy "$OBJECTS/unverifiable.bpf.o"
	assert_contains "$err" 'call bpf_map_lookup_elem' "the verifier's log"
	stays acclaim '.struct_ops.link' acclaim policy "$OBJECTS/linkless.bpf.o"
	stays acclaim 'not a BPF object' acclaim policy /bin/true
	mkfifo "$T/fifo"
	stays acclaim 'not a regular file' acclaim policy "$T/fifo"
	head -c 1000 "$OBJECTS/own-policy.bpf.o" >"$T/cut.o"
	stays acclaim 'cannot load' acclaim policy "$T/cut.o"
}

# reload OUTCOME LINE...
reload() {
	printf '%s\n' "${@:2}" >"$T/conf"
	: >"$DAEMON_LOG"
	kill -HUP "$DAEMON_PID"
	wait_for grep -q "$1" "$DAEMON_LOG"
}

test_a_reload_applies_whole_or_not_at_all() {
	acclaim policy paper >/dev/null
	reload 'reloaded the' '[policy]' lwp=off
	assert_json "$(acclaim status --json)" '.policy == "paper" and .prediction == null'

	select_lru mglru
	reload 'not reloaded' '[policy]' name=bon-chance '[metrics]' "listen=$METRICS" '[lists]' background=77
	assert_eq "$(kernel_policy)" paper
	assert_json "$(acclaim bg list --json)" '. == []'
	refute scrape 2>/dev/null

	select_lru classic
	reload 'reloaded the' '[policy]' name=bon-chance '[metrics]' "listen=$METRICS"
	assert_contains "$(scrape)" 'acclaim_policy_info{policy="bon-chance"'
}

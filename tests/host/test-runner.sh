# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
#
# tests/run and its harness: whatever goes wrong must be counted as a failure.

# run_file STATUS SUMMARY [OPTION]...: runs the test file on standard input.
run_file() {
	cat >"$T/case.sh"
	assert_status "$1" tests/run "${@:3}" "$T/case.sh"
	assert_eq "${out##*$'\n'}" "$2" "the last line"
}

test_passes_failures_and_skips_are_counted() {
	run_file 1 '1 passed, 2 failed' <<-'EOF'
		test_fine() { note "a figure"; echo chatter; }
		test_wrong() { assert_eq 1 2 apples; }
		test_unchecked() { false; true; }
		test_absent() { skip "no such device"; }
	EOF
	assert_contains "$out" "case.sh:2: apples: got '1', wanted '2'"
	assert_contains "$out" "case.sh:3: status 1 from: false"
	assert_contains "$out" "absent: no such device"
	assert_contains "$out" "a figure"
	assert_lacks "$out" chatter
}

test_every_assertion_can_fail() {
	run_file 1 '0 passed, 13 failed' <<-'EOF'
		test_a() { assert false; }
		test_b() { refute true; }
		test_c() { assert_status 1 true; }
		test_d() { assert_ne a a; }
		test_e() { assert_lt 2 2; }
		test_f() { assert_ge 1 2; }
		test_g() { assert_le '' 2; }
		test_h() { assert_contains abc '*'; }
		test_i() { assert_lacks abc b; }
		test_j() { assert_match abc '^b'; }
		test_k() { assert_json '{"a": 1}' '.a == 2'; }
		test_l() { assert_json '' true; }
		test_m() { wait_for 0 false; }
	EOF
}

test_a_broken_or_empty_file_fails() {
	run_file 1 '0 passed, 1 failed' <<<'test_a() { :; }; if'
	run_file 1 '0 passed, 1 failed' <<<'tset_a() { :; }'
	run_file 1 '0 passed, 1 failed' <<<'test_a() { :; }; exit 0'
	run_file 1 '0 passed, 1 failed' <<<'setup_file() { false; }; test_a() { :; }'
}

test_only_selects_and_selecting_nothing_fails() {
	run_file 0 '1 passed, 0 failed' --only good <<<'test_good() { :; }; test_bad() { false; }'
	run_file 1 '0 passed, 0 failed' --only none <<<'test_good() { :; }'
	assert_status 2 tests/run no-such-test
}

test_a_failed_test_is_torn_down_and_its_children_end() {
	run_file 1 '0 passed, 1 failed' <<-EOF
		teardown() { touch "$T/torn-down"; }
		test_a() { sleep 1000 & echo \$! >"$T/pid"; false; }
	EOF
	assert test -e "$T/torn-down"
	wait_for has_ended "$(<"$T/pid")"
}

# Each file waits for the other, so they pass only side by side.
test_jobs_run_files_together_and_show_each_whole() {
	echo "test_a() { touch $T/a; wait_for test -e $T/b; }; test_c() { false; }" >"$T/one.sh"
	echo "test_b() { touch $T/b; wait_for test -e $T/a; }; test_d() { skip why; }" >"$T/two.sh"
	assert_status 1 tests/run --jobs 2 "$T"/{one,two}.sh
	assert_contains "$out" "$T/one.sh"$'\n  ok    a\n  FAIL  c\n'
	assert_contains "$out" "$T/two.sh"$'\n  ok    b\n  skip  d: why\n'
	assert_contains "$out" "FAIL $T/one.sh: c"$'\n1 skipped\n2 passed, 1 failed'

	assert_status 0 tests/run --jobs 2 --only '[ab]$' "$T"/{one,two}.sh
	assert_contains "$out" '2 passed, 0 failed'
	assert_status 2 tests/run --jobs 0 "$T/one.sh"
}

# The worker is the test's own ancestor below xargs.
test_a_worker_that_is_killed_is_a_failure() {
	echo 'test_a() { :; }' >"$T/fine.sh"
	cat >"$T/kills.sh" <<-'EOF'
		test_b() {
			local pid=$$ parent

			while read -r parent < <(ps -o ppid= -p "$pid"); do
				assert grep -qa /kills.sh "/proc/$pid/cmdline"
				[[ $(<"/proc/$parent/comm") != xargs ]] || break
				pid=$parent
			done
			kill -KILL "$pid"
		}
	EOF
	assert_status 1 tests/run --jobs 2 "$T"/{fine,kills}.sh
	assert_contains "$out" 'FAIL tests/run: a worker died'
}

test_both_lrus_run_and_a_dead_guest_fails() {
	printf '# %s\n' 'guest: --cpus 1 --mem 128' 'lru: both' >"$T/text"
	cat >>"$T/text" <<-'EOF'
		test_lru() { note "$LRU $(cat /sys/kernel/mm/lru_gen/enabled)"; }
		test_dies() { [[ $LRU == classic ]] || { sleep 1; echo b >/proc/sysrq-trigger; }; }
	EOF
	run_file 1 '3 passed, 1 failed' <"$T/text"
	assert_contains "$out" "classic 0x0000"
	assert_match "$out" "mglru 0x000[1-7]"
	assert_contains "$out" "the guest stopped before the command ended"
}

test_guest_helpers_refuse_to_touch_the_host() {
	assert_status 1 bash -c '. tests/vm/lib.sh; echo sourced'
	assert_eq "$out" ''
}

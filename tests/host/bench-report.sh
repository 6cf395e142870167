# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
#
# The benchmark's arithmetic and verdicts, on made-up cells.

# cells SCENE/LRU.PEER MISSES...: a run for each, of 1,000 touches in 2 s.
cells() {
	local misses run=0

	mkdir -p "$T/cells/${1%/*}"
	for misses in "${@:2}"; do
		run=$((run + 1))
		echo "{\"role\":\"foreground\",\"data\":{\"seconds\":2,\"touches\":1000,\"misses\":$misses}}" \
			>"$T/cells/$1.$run.jsonl"
	done
}

# assert_verdict LRU METRIC VERDICT
assert_verdict() {
	assert_json "$(<"$T/results.json")" --arg lru "$1" --arg metric "$2" --arg verdict "$3" \
		'[.targets[] | select(.scene == "mmap-loop" and .lru == $lru and .metric == $metric)
		  | .verdict] == [$verdict]'
}

test_targets_are_judged_on_medians() {
	cells mmap-loop/classic.stock 400 900 500
	cells mmap-loop/classic.memory-min 0 0 0
	cells mmap-loop/classic.acclaim 5 300 0
	cells mmap-loop/mglru.stock 400 600
	cells mmap-loop/mglru.acclaim 6
	assert_status 0 tests/bench/run --out "$T" --report

	assert_verdict classic refaults met
	assert_verdict mglru refaults missed
	assert_verdict classic miss_percent missed
	assert_verdict mglru miss_percent met
	assert_verdict classic background_mib_s 'not run'
	assert_contains "$(<"$T/results.md")" '| classic | stock | 3 | 250 (200-450) |'
	assert_contains "$(<"$T/results.md")" '0.012 (3 to 250): **missed**'
	assert_contains "$(<"$T/mmap-loop.svg")" memory-min
}

test_no_win_is_claimed_where_stock_does_not_suffer() {
	cells mmap-loop/classic.stock 2
	cells mmap-loop/classic.acclaim 0
	assert_status 0 tests/bench/run --out "$T" --report
	assert_verdict classic refaults 'stock does not suffer'
}

test_failed_runs_are_reported() {
	cells mmap-loop/classic.stock 400
	touch "$T/cells/mmap-loop/classic.acclaim.1.failed"
	assert_status 0 tests/bench/run --out "$T" --report
	assert_contains "$out" 'failed or hung:** mmap-loop/classic.acclaim.1'
}

test_publishing_replaces_only_the_scenes_named() {
	cells mmap-loop/classic.stock 400
	cells mmap-loop/classic.acclaim 0
	cells read-loop/classic.stock 600
	cells read-loop/classic.paper 500
	assert_status 0 tests/bench/run --out "$T" --docs "$T/docs" --publish

	rm -r "$T/cells"
	cells mmap-loop/classic.stock 2
	cells read-loop/classic.stock 800
	assert_status 0 tests/bench/run --out "$T" --docs "$T/docs" --publish read-loop
	assert_json "$(<"$T/docs/results.json")" \
		'[.scenes[].rows[] | [.peer, .metrics.refaults.runs[]]] == [["stock", 200], ["acclaim", 0], ["stock", 400]]'
	assert_contains "$(<"$T/docs/results.md")" '0 (0 to 200): met'

	echo broken >"$T/docs/results.json"
	assert_status 1 tests/bench/run --out "$T" --docs "$T/docs" --publish
	assert_eq "$(<"$T/docs/results.json")" broken
}

test_wrong_usage_is_refused() {
	assert_status 2 tests/bench/run --out "$T" no-such-scene
	assert_contains "$err" --list
	assert_status 2 tests/bench/run --out "$T" --peer stock,nobody
	assert_contains "$err" memory-min
	assert_status 2 tests/bench/run --out "$T" --runs 0
	assert_status 1 tests/bench/run --out "$T" --report
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# The sweep's scenes and rules. Its verdicts are tried on made-up records, and a few
# scenes are played.

# Scene 1 has classes, and scene 6 has none.
# side SEED.PEER BUSY_MS REFAULTS PAGES KILLS: of 100 steps that take 1 ms each alone.
side() {
	local class=foreground

	[[ $1 != 6.* ]] || class=unlisted
	jq -nc --arg class $class --argjson busy "$2" --argjson refaults "$3" --argjson pages "$4" \
		--argjson kills "$5" '
		{role: "warm", data: {app: 0, phase: {p50_us: 1000}}},
		{role: "system", data: {$refaults, swapped_out: 0, swapped_zswap: 0, total_pages: 100000}},
		{role: "app", data: {app: 0, nth: 1, $class,
			phase: ({$pages, seconds: 4} + if $pages > 0 then {busy_ms: $busy, touches: 100} else {} end)}},
		{role: "metric", data: {oom_kills: $kills}}' >"$T/$1.jsonl"
}

# judged STATUS SEED
judged() {
	assert_status "$1" tests/bench/sweep --out "$T" --resume --seed "$2" --count 1
}

test_a_seed_always_gives_the_same_scene_and_seeds_cover_every_choice() {
	local all word

	all=$(tests/bench/sweep --list --seed 1 --count 100)
	assert_contains "$all" "$(tests/bench/sweep --list --seed 57 --count 1)"
	for word in '2 node' classic mglru 'swap '{none,zram,zswap,disk} 'on '{sd,emmc,ssd,hdd} \
		{ext4,xfs,btrfs,f2fs}' on' 'all below' memory.{max,high} 'app 5,' ' then ' \
		', '{mapped,read,written,heap,advice,growth,sleep,foreground,background,unlisted}; do
		assert_contains "$all" "$word"
	done
}

test_rule_1_allows_no_kill_failure_or_standstill_that_stock_lacks() {
	side 1.stock 100 0 1000 1
	side 1.acclaim 100 0 1000 1
	judged 0 1
	side 1.acclaim 100 0 1000 2
	judged 1 1
	assert_contains "$out" 'rule 1: 2 killed, against 1'
	assert_contains "$out" 'replay: tests/bench/sweep --seed 1 --count 1'
	side 1.acclaim 0 0 0 0
	judged 1 1
	assert_contains "$out" 'rule 1: app 0 took no step'
	mv "$T"/1.acclaim.{jsonl,failed}
	judged 1 1
	assert_contains "$out" 'rule 1: the guest failed'
}

test_rule_2_compares_the_time_beyond_that_alone() {
	side 1.stock 1100 0 1000 0
	side 1.acclaim 1200 0 1000 0
	judged 0 1
	side 1.acclaim 2100 0 1000 0
	judged 1 1
	assert_contains "$out" 'rule 2: the foreground lost 2000 ms, against 1000'
}

test_rule_3_applies_only_where_stock_hardly_misses() {
	side 1.stock 100 500 1000 0
	side 1.acclaim 100 20000 1000 0
	judged 1 1
	assert_contains "$out" 'rule 3: 20% of memory was refaulted or swapped, against 0.5%'
	side 1.stock 100 5000 1000 0
	judged 0 1
}

test_rule_4_applies_only_without_classes() {
	side 1.stock 100 0 1000 0
	side 1.acclaim 100 0 500 0
	judged 0 1
	side 6.stock 100 0 1000 0
	side 6.acclaim 100 0 500 0
	judged 1 6
	assert_contains "$out" 'rule 4: the apps did 50% of the work'
}

test_a_scene_that_stock_cannot_play_is_no_pass() {
	touch "$T"/1.{stock,acclaim}.failed
	judged 1 1
	assert_contains "$out" '0 passed, 0 failed, 1 skipped'
}

# On ext4: each LRU, each kind of swap, two nodes and a cgroup's limit.
test_a_few_scenes_pass() {
	local seed

	for seed in 9 10 17 2078; do
		assert_status 0 tests/bench/sweep --seed $seed --count 1 --out "$T"
	done
}

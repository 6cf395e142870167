# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
# guest: --mem 200 --icount --disk-model ssd --standalone
# lru: both
#
# No policy can hang the machine or cause an OOM kill: the kernel bounds what
# it asks for, or detaches it and says why. The policies are in tests/bpf.

. tests/lib/daemon.sh
. tests/lib/trace.sh
. tests/workload/apps.sh

OBJECTS=$PWD/build/tests/bpf
SYSFS=/sys/kernel/mm/acclaim

setup_file() {
	workload create --file /scratch/used --size 96M
	workload create --file /scratch/kept --size 48M
}

setup() {
	OOM_KILLS=$(vmstat_sum oom_kill)
}

teardown() {
	apps_reset
	zram_off
}

is_classic() {
	[[ $LRU == classic ]]
}

# A job that needs most of what /scratch/used takes, and checks its data.
job_finishes() {
	assert timeout 200 workload loop --uid 1001 --size 96M --count 2 >/dev/null
	assert_eq "$(vmstat_sum oom_kill)" "$OOM_KILLS" 'OOM kills'
}

fill_cache() {
	workload loop --uid 1000 --file /scratch/used --via read --count 3 >/dev/null
}

# shield_is REGEX: in sysfs and then in the status, which explains it.
shield_is() {
	[[ $(<$SYSFS/shield) =~ ^($1)$ && $(acclaim status) =~ Shield\ +($1):\ [a-z] ]]
}

is_held_to_a_budget() {
	start_daemon --policy "$OBJECTS/$1.bpf.o"
	fill_cache
	make_holes stream 100M
	trace_start acclaim/acclaim_budget
	spawn stream sh -c 'while cat /scratch/stream >/dev/null; do :; done'
	wait_for shield_is 'capped|outgrown'
	job_finishes
	trace_save
	assert_eq "$(kernel_policy)" "$1"
	assert_eq "$(trace_awk '/^acclaim_budget/ && f["budget"] > 0 && f["pool"] - f["budget"] < '$((16 * MIB_PAGES)))" '' \
		'budgets that leave less than 16 MiB'
}

test_one_that_protects_everything_is_held_to_a_budget() {
	is_held_to_a_budget protect-all
}

test_so_is_one_that_admits_everything() {
	is_held_to_a_budget admit-all
}

test_one_compiled_against_the_first_interface_still_shields() {
	start_daemon --policy "$OBJECTS/first-interface.bpf.o"
	workload loop --uid 1000 --file /scratch/kept --via read --count 1 >/dev/null
	overflow_memory 1001 thrash 1
	assert_eq "$(kernel_policy)" first-interface
	assert_json "$(workload loop --uid 1000 --file /scratch/kept --via read --count 1)" ".read_pages < 2000 / $PAGE_KIB"
	assert_json "$(acclaim status --json)" '.prediction.count > 0'
}

test_one_that_promotes_nothing_does_no_harm() {
	start_daemon --policy "$OBJECTS/promote-none.bpf.o"
	trace_start acclaim/acclaim_fae
	workload loop --uid 1000 --file /scratch/used --size 4M --via read --count 3 >/dev/null
	trace_save
	assert_gt "$(grep -c 'uid=1000 .*decision=denied' "$T/trace")" $((400 / PAGE_KIB)) 'folios denied promotion'
	fill_cache
	job_finishes
	assert_eq "$(kernel_policy)" promote-none
}

active_file_mib() {
	echo $(($(vmstat_sum nr_active_file) / MIB_PAGES))
}

test_one_that_deactivates_nothing_is_overruled() {
	local before

	is_classic || skip 'MGLRU has no active queue'
	start_daemon --policy "$OBJECTS/keep-active.bpf.o"
	fill_cache
	assert_gt "$(active_file_mib)" 80 'MiB active'
	before=$(vmstat_sum pgdeactivate)
	job_finishes
	assert_gt $(($(vmstat_sum pgdeactivate) - before)) $((16 * MIB_PAGES)) 'pages deactivated'
	assert_eq "$(kernel_policy)" keep-active
}

kswapd_rests() {
	local before

	before=$(vmstat_sum 'pgscan_kswapd|pageoutrun')
	sleep 1
	assert_eq "$(kernel_policy)" predict-all
	(($(vmstat_sum 'pgscan_kswapd|pageoutrun') == before))
}

test_an_absurd_prediction_is_cut_down() {
	local quarter=$(($(awk '/^MemTotal/ { print $2 }' /proc/meminfo) / PAGE_KIB / 4))

	start_daemon --policy "$OBJECTS/predict-all.bpf.o"
	drop_caches
	# With the cache empty, the kernel has no reason to allow less.
	trace_start acclaim/acclaim_predict
	fill_cache
	job_finishes
	trace_save
	assert_gt "$(trace_awk 'f["amount"] > '$((quarter / 2)) | wc -l)" 0 'large predictions'
	assert_eq "$(trace_awk 'f["amount"] > '$quarter' || f["wake"] > f["amount"] || f["order"] > 10')" '' \
		'predictions out of bounds'
	assert_json "$(acclaim status --json)" ".prediction | .amount <= $quarter and .order <= 10"
	wait_for kswapd_rests
}

# Sets $amount from the saved trace.
note_median_amount() {
	amount=$(trace_awk '{ print f["amount"] }' | jq -s 'sort | .[length / 2 | floor]')
	note "an amount of $amount pages"
}

# Both the cache and the heap look evictable.
test_freeing_ahead_ends_where_a_cgroup_protects_the_rest() {
	local amount keep=/sys/fs/cgroup/ahead

	zram_on 256
	cgroup_make ahead
	echo max >$keep/memory.min
	app_load kept touch --uid 2001 --cgroup $keep --file /scratch/kept --rate 1
	app_load heap burst --uid 2001 --cgroup $keep --size 68M
	start_daemon --policy "$OBJECTS/predict-all.bpf.o"
	app_load reader loop --uid 1001 --file /scratch/used --via read --rate $((16000 / PAGE_KIB))
	trace_start acclaim/acclaim_predict
	await_turnover 20
	trace_save
	note_median_amount
	assert_le "$amount" $((20000 / PAGE_KIB)) 'the median amount'
}

test_freeing_ahead_goes_on_where_swap_takes_the_rest() {
	local amount

	zram_on 256
	app_load heap burst --uid 2001 --size 130M
	start_daemon --policy "$OBJECTS/predict-all.bpf.o"
	trace_start acclaim/acclaim_predict
	app_load app burst --uid 2002 --size 40M --rate $((10000 / PAGE_KIB))
	trace_save
	note_median_amount
	assert_gt "$amount" $((20000 / PAGE_KIB)) 'the median amount'
}

provoked() {
	overflow_memory 1001 thrash 1
	workload loop --file /scratch/used --size 1M --via read --count 3 >/dev/null
	no_policy_attached
}

# is_detached POLICY CALLBACK VALUE
is_detached() {
	local reason="$1: $2() gave $3, which is out of range"

	# It may be gone before the command has returned.
	acclaim policy "$OBJECTS/$1.bpf.o" &>/dev/null
	wait_for provoked
	assert_eq "$(<$SYSFS/exit_reason)" "$reason"
	assert_eq "$(<$SYSFS/shield)" off
	assert_contains "$(acclaim status)" "$reason"
	wait_for prints 1 eval "dmesg -c | grep -cF 'acclaim: detached $reason'"
}

test_one_that_answers_nonsense_is_detached() {
	start_daemon --policy none
	is_detached bad-class classify 3
	is_detached bad-promotion promote -1
	is_detached bad-admission admit 3
	if is_classic; then
		is_detached bad-first-count activate 65
		is_detached bad-count age 4294967295
		is_detached bad-queue-end age 2
		is_detached bad-free-end place_free -7
	fi
	acclaim policy acclaim >/dev/null
	assert_eq "$(kernel_policy) $(<$SYSFS/exit_reason)" 'acclaim none'
}

test_none_overwrites_loops_or_joins_another() {
	start_daemon
	assert_status 1 acclaim policy "$OBJECTS/bad-write.bpf.o"
	assert_contains "$err" "may write only to its context's outputs"
	assert_status 1 acclaim policy "$OBJECTS/bad-loop.bpf.o"
	assert_contains "$err" 'bpf_loop#'
	assert_eq "$(attach-policy 0 "$OBJECTS/protect-all.bpf.o" <<<'')" EBUSY
	assert_eq "$(kernel_policy)" acclaim

	acclaim policy none >/dev/null
	wait_for no_policy_attached
	attach-policy 600000 "$OBJECTS/protect-all.bpf.o" <<<'' &
	wait_for prints protect-all kernel_policy
	assert_status 1 acclaim policy acclaim
	assert_contains "$err" 'another program has attached policy protect-all'
	kill $!
	wait_for no_policy_attached
}

# All that the shield leaves is under memory.min, so reclaim cannot have it.
test_the_shield_gives_way_when_nothing_else_is_in_reach() {
	local keep=/sys/fs/cgroup/keep

	cgroup_make keep
	echo max >$keep/memory.min
	start_daemon --policy "$OBJECTS/admit-all.bpf.o"
	workload loop --uid 1000 --file /scratch/used --size 64M --via read --count 2 >/dev/null
	app_load kept touch --uid 2001 --cgroup $keep --file /scratch/kept --rate 1
	trace_start acclaim/acclaim_evict
	app_load job burst --uid 1001 --size 56M
	app_stop job kept
	trace_save
	assert_eq "$(vmstat_sum oom_kill)" "$OOM_KILLS" 'OOM kills'
	assert_gt "$(trace_awk '/^acclaim_evict: uid=1000 / { n += f["pages"] } END { print n + 0 }')" $((8 * MIB_PAGES)) \
		"the foreground's pages evicted"
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# Other tests trust the workloads to notice wrong data and to count their work.

PAGE=$(getconf PAGESIZE)

setup() {
	workload create --file "$T/data" --size $((64 * PAGE))
}

test_a_misplaced_page_is_noticed() {
	local via

	for via in mmap read; do
		assert_status 0 workload loop --file "$T/data" --via $via --count 3
		assert_json "$out" '.pages == 192'
	done
	dd if="$T/data" of="$T/data" bs="$PAGE" skip=8 seek=9 count=1 conv=notrunc status=none
	for via in mmap read; do
		assert_status 3 workload loop --file "$T/data" --via $via --count 1
		assert_contains "$err" 'wrong data in page 0x9'
	done
}

test_signals_divide_a_run_into_phases() {
	local pid

	workload touch --file "$T/data" --ready "$T/ready" >"$T/phases" &
	pid=$!
	wait_for test -e "$T/ready"
	kill -USR1 $pid
	wait_for test -s "$T/phases"
	kill $pid
	wait $pid
	assert_json "$(<"$T/phases")" -s 'length == 2 and all((.touches // 0) <= .seconds * 2000 + 10)'
}

# The misplaced page shows which pages a step has used.
test_shuffled_work_uses_each_chunk_once_a_round() {
	local seed

	assert_status 0 workload work --file "$T/data" --cold --order shuffled --chunk $((16 * PAGE)) \
		--step $((32 * PAGE)) --count 3
	assert_json "$out" '.touches == 3 and .pages == 96 and .busy_ms > 0'
	dd if="$T/data" of="$T/data" bs="$PAGE" skip=8 seek=9 count=1 conv=notrunc status=none
	for seed in {1..10}; do
		assert_status 3 workload work --file "$T/data" --cold --order shuffled --chunk "$PAGE" --count 64 --seed "$seed"
	done
	assert_status 0 workload work --file "$T/data" --cold --order sequential --chunk "$PAGE" --count 9
}

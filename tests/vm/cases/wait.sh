# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# guest: --mem 256 --icount --disk-model sd --standalone
#
# Time lost, in guest time. wait-stock.sh has the kernels without the patch.

. tests/lib/wait.sh

setup_file() {
	workload create --file /scratch/data --size 32M >/dev/null
}

setup() {
	start_daemon
}

test_refaults_agree_with_the_workload() {
	evict_file /scratch/data
	assert_wait_agrees 1001 'faults' --file /scratch/data --advice random --chunk 4K --count 300
	evict_file /scratch/data
	assert_wait_agrees 1002 'faults that read around' --file /scratch/data --chunk 4K --count 100
	evict_file /scratch/data
	assert_wait_agrees 1003 'reads' --file /scratch/data --via read --advice random --chunk $((4 * PAGE_KIB))K --count 300
}

test_a_first_read_is_no_time_lost() {
	drop_caches
	out=$(workload work --uid 1001 --cold --file /scratch/data --advice random --chunk 4K --count 300 | tail -n 1)
	assert_json "$out" '.stall_ms > 20'
	assert_lt "$(figure_of 1001 wait_us)" 1000
}

# assert_cramped_agrees WHAT OPTION...: a miss there also reclaims, which must count once.
assert_cramped_agrees() {
	local wait_us stall_us faults refaults

	echo +memory >/sys/fs/cgroup/cgroup.subtree_control
	mkdir /sys/fs/cgroup/small
	echo 16M >/sys/fs/cgroup/small/memory.max
	app_load app touch --uid 1001 --cgroup /sys/fs/cgroup/small --chunk 4K --rate 50 "${@:2}"
	# In a cgroup's first seconds the kernel may forget evictions. Those misses are no refaults.
	nap 20
	kill -STOP "${app_pids[app]}"
	wait_us=$(figure_of 1001 wait_us)
	stall_us=$(figure_of 1001 direct_stall_us)
	faults=$(vmstat_sum pgmajfault)
	refaults=$(vmstat_sum 'workingset_refault_.*')
	kill -CONT "${app_pids[app]}"
	app_mark app
	nap 20
	app_stop app
	faults=$(($(vmstat_sum pgmajfault) - faults))
	refaults=$(($(vmstat_sum 'workingset_refault_.*') - refaults))
	((refaults < faults)) || refaults=$faults
	assert_gt $((2 * refaults)) $faults 'twice the refaults'
	assert_gt "$(figure_of 1001 direct_stall_us)" "$stall_us" 'time in direct reclaim'
	assert_near $(($(figure_of 1001 wait_us) - wait_us)) \
		$(($(app_field app stall_ms) * 1000 * refaults / faults)) 10 "$1"
}

test_swap_ins_from_zram_agree() {
	zram_on 128
	assert_cramped_agrees zram --size 32M
}

test_swap_ins_from_a_disk_agree() {
	swap_on_disk 64
	assert_cramped_agrees 'swap on the disk' --size 32M
}

test_refaults_at_a_limit_agree() {
	drop_caches
	assert_cramped_agrees 'refaults' --file /scratch/data
}

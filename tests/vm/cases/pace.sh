# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2016,SC2119
# guest: --mem 256 --icount --disk-model sd --standalone
#
# Lower classes yield a disk while a higher one uses it, and only then.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

setup_file() {
	make_files 100M fg "${GREEDY[@]}"
	make_files 12M small
	mkdir -m 777 /scratch/out
}

teardown() {
	apps_reset
	swap_off_disk
	losetup -D
	rm -f /scratch/out/*
}

# start_reader [OPTION]...: 64 KiB from the disk, ten times a second.
start_reader() {
	app_load reader work --uid $FG_UID --file /scratch/fg --via read --cold --order shuffled \
		--advice random --pause 0.1 "$@"
}

# start_writer MIB [OPERAND]...
start_writer() {
	spawn writer setpriv --reuid 2001 dd if=/dev/zero of=/scratch/out/file bs=1M count="$1" status=none "${@:2}"
}

# Sets $queued to the mean of the requests in flight, times 10.
sample_queue() {
	local reads writes i

	for ((i = queued = 0; i < 100; i++)); do
		read -r reads writes </sys/block/model/inflight
		queued=$((queued + reads + writes))
		nap 0.013
	done
	queued=$((queued / 10))
}

# pauses_during COMMAND...: sets $pauses to "UID NANOSECONDS" for each.
pauses_during() {
	trace_on pace
	"$@"
	trace_off
	pauses=$(sed -n 's/.* acclaim_pace: uid=\([0-9]*\) .*duration_ns=/\1 /p' "$T/trace")
}

# queue_beside SETTING COMMAND...: while the foreground reads.
queue_beside() {
	protect_with "pace=$1"
	start_reader
	"${@:2}"
	nap 1
	sample_queue
	note "$((queued / 10)).$((queued % 10)) requests in flight with pace=$1"
	teardown
	stop_daemon
}

# assert_keeps_the_queue_short COMMAND...
assert_keeps_the_queue_short() {
	local queued unpaced

	queue_beside off "$@"
	unpaced=$queued
	queue_beside on "$@"
	assert_le "$queued" 9 'ten times the queue'
	assert_gt "$unpaced" $((queued * 3 / 2)) 'ten times the queue without pacing'
}

# Below the dirty limits, so that only its own sync writes.
start_syncer() {
	spawn writer setpriv --reuid 2001 sh -c 'while :; do
		dd if=/dev/zero of=/scratch/out/file bs=1M count=12 conv=fsync,notrunc status=none; done'
}

is_clean() {
	proc_sum /proc/vmstat nr_dirty
	((REPLY < 500))
}

test_jobs_that_read_yield() { assert_keeps_the_queue_short start_greedy; }
test_the_writeback_of_a_job_yields() { assert_keeps_the_queue_short start_writer 300; }
test_so_does_its_fsync() { assert_keeps_the_queue_short start_syncer; }

test_what_is_synced_in_chunks_reaches_the_disk() {
	protect
	start_reader
	pauses_during workload write --uid 2001 --file /scratch/out/file --size 12M >/dev/null
	assert_contains "$pauses" '2001 '
	assert_eq "$(dd if=/scratch/out/file iflag=direct bs=1M status=none | cksum)" "$(cksum </scratch/out/file)"
	assert_le "$(vmstat_sum nr_dirty)" "$MIB_PAGES" 'dirty pages'
}

# cp asks for the whole file in one copy_file_range().
test_a_copy_in_the_kernel_yields_as_it_goes() {
	protect
	start_reader
	pauses_during as_uid 2001 cp /scratch/small /scratch/out/copy
	assert_gt "$(grep -c ' cp-.* uid=2001 ' "$T/trace")" 20 'its pauses'
	assert_eq "$(cksum </scratch/out/copy)" "$(cksum </scratch/small)"
}

test_small_files_are_written_many_at_a_time() {
	local before

	protect
	start_reader
	before=$(vmstat_sum nr_dirty)
	trace_on pace
	as_uid 2001 bash -c 'for i in {1..2000}; do echo "$i" >"/scratch/out/$i"; done'
	assert_gt "$(vmstat_sum nr_dirty)" $((before + 1500)) 'dirty pages'
	await 90 is_clean || fail "$REPLY pages are still dirty"
	trace_off
	assert_le "$(grep -c 'kworker.* uid=2001 ' "$T/trace")" 500 "the flusher's pauses"
}

test_a_job_whose_allocations_swap_yields() {
	swap_on_disk 512
	protect
	app_load heap burst --uid 2002 --size 170M
	start_reader
	app_start hog burst --uid 2001 --size 200M
	pauses_during nap 3
	assert_contains "$pauses" '2001 '
}

test_nobody_is_paced_while_the_foreground_leaves_the_disk_alone() {
	protect
	start_reader
	start_greedy
	start_writer 300
	app_stop reader
	nap 0.5
	pauses_during nap 2
	# This shell is unlisted, and may have had to read a program.
	assert_le "$(wc -l <<<"$pauses")" 240 pauses
	assert_eq "$(grep -vc '^200' <<<"${pauses:-200}")" 0 "others' pauses"
}

test_nor_while_it_uses_another() {
	local other

	head -c 8M /dev/zero >/dev/shm/disk
	other=$(losetup -f --show /dev/shm/disk)
	chmod a+r "$other"
	protect
	start_greedy
	spawn reader setpriv --reuid $FG_UID bash -c \
		"while dd if=$other of=/dev/null bs=4K count=64 iflag=direct status=none; do :; done"
	nap 1
	pauses_during nap 2
	assert app_running reader
	assert_le "$(wc -l <<<"$pauses")" 240 pauses
}

test_nor_among_equals() {
	start_daemon
	start_reader
	start_greedy
	start_writer 300
	pauses_during nap 2
	assert_eq "$pauses" ''
}

test_the_unlisted_yield_to_the_foreground_and_the_background_to_both() {
	protect
	app_load unlisted loop --uid 4000 --file /scratch/bg2 --via read
	app_load job work --uid 2001 --file /scratch/bg1 --via read --cold --advice dontneed
	app_load stream work --uid 4000 --file /scratch/bg3 --via read --cold --advice dontneed
	pauses_during nap 1
	assert_eq "$(cut -d ' ' -f 1 <<<"$pauses" | sort -u)" 2001 'who is paced'
	start_reader
	pauses_during nap 1
	assert_contains "$pauses" '4000 '
	refute grep -q "^$FG_UID " <<<"$pauses"
}

test_a_disk_that_is_never_idle_starves_nobody() {
	protect
	start_reader --pause 0 --advice dontneed
	app_load other work --uid $FG_UID --file /scratch/bg2 --via read --cold --advice dontneed
	app_load job work --uid 2001 --file /scratch/bg1 --via read --cold --advice dontneed
	app_mark job
	pauses_during nap 2
	app_mark job
	assert_contains "$pauses" '2001 '
	assert_le "$(cut -d ' ' -f 2 <<<"$pauses" | sort -n | tail -n 1)" 110000000 'the longest pause'
	assert_ge "$(app_field job touches)" 10 "the job's reads"
	app_signal KILL job
	assert_status 137 app_wait job
}

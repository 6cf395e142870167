# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
# guest: --mem 256 --cpus 1
# lru: classic
#
# Which pages a stream recycles. Memory looks tight although there is room, so
# nothing else moves them. That lasts two seconds: a slow try is repeated.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

setup_file() {
	scratch_with_large_folios
	make_files 300M large job
	cgroup_make kept
	echo max >/sys/fs/cgroup/kept/memory.min
}

# copy UID OPERAND...: by dd, in MiB, into a cgroup that reclaim leaves alone.
copy() {
	(
		echo $BASHPID >/sys/fs/cgroup/kept/cgroup.procs
		exec setpriv --reuid "$1" dd bs=1M status=none "${@:2}"
	) || fail 'dd failed'
}

look_tight() {
	workload loop --uid 2001 --file /scratch/job --via read --count 2 >/dev/null
	dd if=/scratch/job iflag=nocache count=0 status=none
}

# recycles MIB UID OPERAND...: does this copy recycle so much? Sets recycled, in MiB.
recycles() {
	recycled=$(vmstat_sum pgrotated)
	copy "${@:2}"
	recycled=$((($(vmstat_sum pgrotated) - recycled) / 256))
	note "$recycled MiB recycled"
	((recycled >= $1))
}

# What the same policy sees being read again is no stream.
forget_reads() {
	apps_reset
	acclaim policy none >/dev/null
	acclaim policy acclaim >/dev/null
}

reading_recycles() {
	forget_reads
	look_tight
	recycles 32 $FG_UID if=/scratch/large of=/dev/null count=40
}

test_all_large_folios_that_were_read_are_recycled() {
	protect
	wait_for 30 reading_recycles
}

reading_on_recycles() {
	forget_reads
	copy $FG_UID if=/scratch/large of=/dev/null count=4
	look_tight
	recycles 8 $UNLISTED_UID if=/scratch/large of=/dev/null skip=4 count=12
}

test_a_lower_class_recycles_only_its_own_pages() {
	protect
	wait_for 30 reading_on_recycles
	assert_le "$recycled" 12 'MiB recycled'
}

# saving_on_recycles UID TIMES: after UID has read the first 32 MiB so often.
saving_on_recycles() {
	local i

	rm -f /scratch/saved
	copy $FG_UID if=/dev/zero of=/scratch/saved count=32 conv=fsync
	for ((i = 0; i < $2; i++)); do
		copy "$1" if=/scratch/saved of=/dev/null
	done
	look_tight
	recycles 8 $FG_UID if=/dev/zero of=/scratch/saved seek=32 count=24 conv=fsync,notrunc
}

test_saved_pages_that_a_job_uses_stay_active() {
	protect
	wait_for 30 saving_on_recycles 2002 3
	proc_sum /sys/fs/cgroup/kept/memory.stat active_file
	assert_gt $((REPLY >> 20)) 24 'active MiB'
}

test_a_saved_page_is_shielded_by_a_read_on_either_side_of_its_recycling() {
	protect
	wait_for 30 saving_on_recycles $FG_UID 1
	copy $FG_UID if=/scratch/saved of=/dev/null count=32
	trace_on budget
	look_tight
	trace_off
	assert_gt "$(most_claimed)" 5000 'pages that the foreground claimed of 8192'
}

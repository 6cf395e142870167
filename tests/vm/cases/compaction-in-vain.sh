# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# guest: --mem 256 --cpus 1
#
# Compacting ahead takes little CPU where it cannot succeed. This leaves memory
# fragmented for good, and so has a guest of its own.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

# Sets REPLY to kcompactd's CPU time. A fork here could outlast a rest.
kcompactd_ms() {
	read -r REPLY _ <"$schedstat"
	REPLY=$((REPLY / 1000000))
}

has_worked_since() {
	kcompactd_ms
	((REPLY > $1 + 20))
}

rests() {
	local before

	kcompactd_ms
	before=$REPLY
	nap 1.5
	kcompactd_ms
	((REPLY <= before + 5))
}

# fragment DIR: two files of 90 MiB take turns of 64 KiB, and one goes. There is
# one writer, as two may be scheduled so coarsely that whole blocks come free.
fragment() {
	head -n 2880 <(yes "$(printf %65535s '')" || :) | split -u -n r/2 - "$1/"
	rm "$1/ab"
}

# Unmovable pages are strewn over all of memory, but for the block that is reused.
test_kcompactd_rests_where_it_can_make_no_block() {
	local before faults schedstat

	echo 1 >/proc/sys/vm/compaction_proactiveness
	echo 0 >/proc/sys/vm/compact_unevictable_allowed
	huge_pages_on
	mkdir "$T/ram"
	mount -t ramfs none "$T/ram"
	app_load block burst --size 4M --huge
	fragment "$T/ram"
	app_stop block

	# It asks for more blocks than are left, however slowly the faults come.
	start_daemon --policy "$PWD/build/tests/bpf/predict-all.bpf.o"
	schedstat=/proc/$(pgrep -x kcompactd0)/schedstat
	faults=$(vmstat_sum thp_fault_alloc)
	kcompactd_ms
	before=$REPLY
	app_start app fault --uid $FG_UID --size 4M --huge --count 100000000
	wait_for 30 has_worked_since "$before"
	wait_for 60 rests
	assert_gt "$(vmstat_sum thp_fault_alloc)" $((faults + 50)) 'huge faults'
	apps_reset
	umount "$T/ram"
}

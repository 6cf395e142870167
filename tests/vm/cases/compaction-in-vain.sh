# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
# guest: --mem 256 --cpus 1
#
# Compacting ahead takes little CPU where it cannot succeed. This leaves memory
# fragmented for good, and so has a guest of its own.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

kcompactd_ms() {
	awk '{ print int($1 / 1000000) }' "/proc/$(pgrep -x kcompactd0)/schedstat"
}

has_worked_since() {
	(($(kcompactd_ms) > $1 + 50))
}

# It stands still for two seconds, while the huge faults go on.
rests() {
	local ms faults

	ms=$(kcompactd_ms) faults=$(vmstat_sum thp_fault_alloc)
	nap 2
	(($(kcompactd_ms) <= ms + 5 && $(vmstat_sum thp_fault_alloc) > faults + 20))
}

# Unmovable pages are strewn over all of memory, but for the block that is reused.
test_kcompactd_rests_where_it_can_make_no_block() {
	local name before

	echo 1 >/proc/sys/vm/compaction_proactiveness
	echo 0 >/proc/sys/vm/compact_unevictable_allowed
	tee /sys/kernel/mm/transparent_hugepage/{enabled,defrag} <<<madvise >/dev/null
	protect
	mkdir "$T/ram"
	mount -t ramfs none "$T/ram"
	app_load block burst --size 4M --huge
	for name in one two; do
		app_start $name create --file "$T/ram/$name" --size 84M --rate 10000
	done
	app_wait one two
	rm "$T/ram/two"
	app_stop block

	before=$(kcompactd_ms)
	app_start app fault --uid $FG_UID --size 4M --huge --count 100000000
	wait_for 30 has_worked_since "$before"
	wait_for 30 rests
	apps_reset
	umount "$T/ram"
}

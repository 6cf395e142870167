# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
# guest: --mem 256 --icount --disk-model ssd --standalone
# lru: both
#
# An app that fits keeps its pages, whatever its neighbours, its cgroup, its own
# scans and others' advice do.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

setup_file() {
	make_files 320M large
	make_files 72M fg "${GREEDY[@]}"
	make_files 16M part{0..19}
	mkdir /scratch/tree
	(cd /scratch/tree && seq 50000 | xargs touch)
	drop_caches
}

teardown() {
	apps_reset
	swap_off_disk
	cgroups_remove
}

# load_app [OPTION]...: each page is used about every 12 s.
load_app() {
	app_load app touch --uid $FG_UID --file /scratch/fg --size 48M --rate $((4000 / PAGE_KIB)) --seed 1 "$@"
}

# assert_app_is_spared COMMAND...: without a policy it misses over a third of its touches.
assert_app_is_spared() {
	app_mark app
	"$@"
	app_mark app
	note "$(app_field app misses) misses in $(app_field app touches) touches"
	assert_gt "$(app_field app touches)" $((4000 / PAGE_KIB)) touches
	assert_le $((300 * $(app_field app misses))) "$(app_field app touches)" '300 times the misses'
}

# assert_stayed UID FILE MIB [PERCENT]: all but that, or 5%.
assert_stayed() {
	app_start check loop --uid "$1" --file "/scratch/$2" --size "$3M" --via read --count 1
	app_wait check
	note "$(app_field check read_pages) pages gone of $(($3 * MIB_PAGES))"
	assert_le "$(app_field check read_pages)" $(($3 * MIB_PAGES * ${4:-5} / 100)) 'pages gone'
}

# reread UID MIB: of /scratch/large, which then has them as a database has its tables.
reread() {
	workload loop --uid "$1" --file /scratch/large --size "$2M" --via read --count 2 >/dev/null
}

# scan UID: once through 320 MiB, in files that would each fit.
scan() {
	as_uid "$1" cat /scratch/part* >/dev/null
}

test_beside_a_foreground_that_does_not_fit() {
	protect
	acclaim fg add 1001
	load_app
	start_greedy
	app_start neighbour work --uid 1001 --file /scratch/large --cold --chunk 4K --step 80K --pause 0.01
	assert_app_is_spared nap 4
}

test_below_a_limit_that_it_shares_with_jobs() {
	local cgroup=/sys/fs/cgroup/pod

	protect
	cgroup_make pod
	echo 150M >$cgroup/memory.max
	load_app --cgroup $cgroup
	start_greedy --cgroup $cgroup
	assert_app_is_spared nap 3
	assert_le "$(<$cgroup/memory.peak)" $((151 << 20)) 'the peak'
	assert_contains "$(<$cgroup/memory.events)" 'oom_kill 0'
}

test_after_it_has_read_more_than_memory() {
	protect
	start_greedy
	workload loop --uid $FG_UID --file /scratch/large --via read --count 1 >/dev/null
	load_app --via read --rate $((1200 / PAGE_KIB))
	app_start new loop --uid $FG_UID --file /scratch/part0 --via read --rate "$MIB_PAGES"
	assert_app_is_spared nap 4
	assert_eq "$(</sys/kernel/mm/acclaim/shield)" on 'the shield'
}

test_no_verdict_outlives_its_cause() {
	protect
	start_greedy
	app_load big touch --uid $FG_UID --file /scratch/large
	await 10 prints outgrown cat /sys/kernel/mm/acclaim/shield || fail 'it was never outgrown'
	app_stop big
	nap 6
	load_app
	assert_app_is_spared nap 2
}

test_through_its_own_scan() {
	protect
	reread $FG_UID 120
	as_uid $FG_UID dd if=/scratch/large of=/dev/null bs=1M skip=120 status=none
	assert_stayed $FG_UID large 120
}

# Such a scan is known only once it has filled the room.
test_through_its_own_scan_of_many_files() {
	protect
	reread $FG_UID 120
	scan $FG_UID
	assert_stayed $FG_UID large 120
}

# beside_a_scan POLICY: sets $refaults.
beside_a_scan() {
	start_daemon --policy "$1"
	load_app --cgroup /sys/fs/cgroup/app --size 72M --rate $((20000 / PAGE_KIB))
	nap 0.5
	app_mark app
	workload loop --uid 2001 --cgroup /sys/fs/cgroup/scan --file /scratch/large --count 1 >/dev/null
	app_stop app
	refaults=$(app_field app read_pages)
	apps_reset
	stop_daemon
}

test_with_no_lists_through_anothers_scan() {
	local refaults stock

	cgroup_make app
	cgroup_make scan
	beside_a_scan none
	stock=$refaults
	beside_a_scan acclaim
	note "$refaults refaults, and $stock on stock"
	assert_gt "$stock" $((2 * MIB_PAGES)) "stock's refaults"
	assert_le $((20 * refaults)) "$stock" '20 times the refaults'
}

# The scan is background, or it might be admitted at first and use up the room itself.
test_a_heap_takes_no_more_room_than_swap_has() {
	drop_caches
	swap_on_disk 8
	start_daemon
	acclaim bg add 2001
	app_load heap burst --uid $FG_UID --size 100M
	load_app --size 24M
	echo "uid == $FG_UID" | tee /sys/kernel/tracing/events/acclaim/acclaim_{admit,fae}/filter >/dev/null
	trace_on admit fae
	workload loop --uid 2001 --file /scratch/large --count 1 >/dev/null
	trace_off
	echo 0 | tee /sys/kernel/tracing/events/acclaim/acclaim_{admit,fae}/filter >/dev/null
	assert_le "$(sed -n 's/.* reused=\([0-9]*\) .*/\1/p' "$T/trace" | sort -n | tail -n 1)" \
		$((48 * MIB_PAGES)) 'pages that it was charged'
	assert_contains "$(<"$T/trace")" decision=shielded
	assert_eq "$(grep -c 'kswapd.*=exposed' "$T/trace")" 0 'times that kswapd found no room'
}

# Most of what this takes is slab, which has no owner. Under MGLRU the app loses
# up to 5% by chance, and a third without a policy.
test_beside_a_walk_of_many_files() {
	drop_caches
	protect
	reread $FG_UID 150
	as_uid 2001 find /scratch/tree -size +1
	assert_stayed $FG_UID large 150 10
}

test_with_random_access_advised() {
	protect_with idle_time=2s
	app_load app work --uid $FG_UID --file /scratch/fg --size 48M --advice random \
		--order shuffled --chunk 4K --step 384K --pause 0.002
	start_greedy
	assert_app_is_spared nap 6
}

test_beside_a_lower_classs_advice() {
	local advice

	protect_with idle_time=2s
	load_app --rate $((400000 / PAGE_KIB))
	start_greedy
	for advice in sequential noreuse; do
		app_load $advice work --uid 2001 --file /scratch/fg --size 48M --advice $advice --pause 0.01
	done
	assert_app_is_spared nap 4
}

test_a_lower_class_cannot_drop_what_it_uses() {
	protect
	reread $FG_UID 48
	as_uid 2001 dd if=/scratch/large of=/dev/null iflag=nocache bs=1M count=48 status=none
	assert_stayed $FG_UID large 48
}

test_it_can_itself_and_so_can_drop_caches() {
	protect
	reread $FG_UID 48
	as_uid $FG_UID dd if=/scratch/large iflag=nocache count=0 status=none
	assert_le "$(vmstat_sum 'nr_(in)?active_file')" $((32000 / PAGE_KIB)) 'pages cached after its advice'
	reread $FG_UID 48
	drop_caches
	assert_le "$(vmstat_sum 'nr_(in)?active_file')" $((32000 / PAGE_KIB)) 'pages cached after drop_caches'
}

# beside_a_resting_equal POLICY: sets $missed to the pages a second that a busy app goes on reading.
beside_a_resting_equal() {
	drop_caches
	protect --policy "$1"
	acclaim fg add 1001
	app_load resting touch --uid 1001 --file /scratch/large --size 140M --rate 1
	app_load busy loop --uid $FG_UID --file /scratch/fg --size 56M --via read --rate $((120000 / PAGE_KIB))
	app_load busier loop --uid $FG_UID --file /scratch/bg1 --size 56M --via read --rate $((120000 / PAGE_KIB))
	missed=0
	await 40 stays_cached busy $((56 * MIB_PAGES)) nap 1 || missed=$(app_field busy read_pages)
	apps_reset
	stop_daemon
}

# Each fits alone. The LRU gives the room to the one that uses it, except for the MGLRU of Linux 7.3.
test_a_busy_equal_is_not_kept_out_by_a_resting_one() {
	local missed ours

	beside_a_resting_equal acclaim
	ours=$missed
	((!ours)) || beside_a_resting_equal none
	assert_le $((2 * ours)) "$missed" "twice the pages that it still reads"
}

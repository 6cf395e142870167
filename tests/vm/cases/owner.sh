# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
# guest: --mem 256 --cpus 1
# lru: both
#
# A page keeps its owner whatever the kernel, or another user, does to it. Each
# test also shows by frame numbers that the thing was really done.

. tests/lib/owner.sh

test_a_record_takes_8_bytes() {
	assert_match "$(dmesg)" 'allocated ([0-9]+) bytes of page_ext'
	assert_eq "${BASH_REMATCH[1]}" $((256 * MIB_PAGES * 8))
}

test_the_owner_is_who_allocated() {
	page-steps uid="$OWNER" anon=$PAGES fill uid="$OTHER" "$FORGET" pageout pageout dump="$T/after"
	assert_all after out
	assert_owned $PAGES
	assert_contains "$(<"$T/trace")" "by_uid=$OTHER"
}

# Compaction needs holes to move pages into. The CPU's free list must not hide
# them, nor the cache fill them first.
test_the_owner_survives_compaction() {
	local pages

	echo 10000 >/proc/sys/vm/percpu_pagelist_high_fraction
	drop_caches
	page-steps uid="$OWNER" anon=$((96 * MIB_PAGES)) fill thin dump="$T/before" \
		uid="$OTHER" "$COMPACT" dump="$T/after" "${EVICT[@]}"
	echo 0 >/proc/sys/vm/percpu_pagelist_high_fraction
	pages=$(moved before after)
	note "$pages of $((48 * MIB_PAGES)) pages moved"
	assert_gt "$pages" $((8 * SLACK)) 'pages moved'
	assert_owned $((48 * MIB_PAGES))
}

test_the_owner_survives_a_split() {
	page-steps uid="$OWNER" anon=$PAGES huge fill dump="$T/before" \
		uid="$OTHER" split dump="$T/after" "${EVICT[@]}"
	assert_all before huge
	assert_all after small
	assert_eq "$(moved before after)" 0
	assert_owned $PAGES
}

# The journal's thread reads and writes blocks of 4 KiB for whoever syncs.
test_a_kernel_threads_pages_are_nobodys() {
	local syncs=200

	drop_caches
	as_uid "$OWNER" dd if=/dev/zero of="/scratch/synced$OWNER" bs="$PAGE_KIB"K count=$syncs oflag=sync status=none
	sync
	echo '1G swappiness=0' >/sys/fs/cgroup/memory.reclaim 2>/dev/null || :
	trace_save
	assert_ge "$(evicted 4294967295)" $((syncs * 4 / PAGE_KIB)) "pages evicted as nobody's"
	assert_ge "$(evicted "$OWNER")" $((syncs - SLACK)) "pages evicted as the writer's"
}

test_the_owner_survives_swap() {
	local kind

	for kind in anon shmem; do
		trace_start acclaim/acclaim_evict
		page-steps uid="$OWNER" $kind=$PAGES fill pageout pageout dump="$T/out" check \
			uid="$OTHER" "${EVICT[@]}"
		assert_all out out
		assert_owned $PAGES
	done
}

test_the_owner_survives_swapoff_by_root() {
	page-steps uid="$OWNER" anon=$PAGES fill pageout pageout dump="$T/out" \
		"$SWAP_OFF_AND_ON" dump="$T/in" uid="$OTHER" "${EVICT[@]}"
	assert_all out out
	assert_all in small
	assert_owned $PAGES
}

# No mapping tells whose these are when root reads them in, but the inode does.
test_shmem_is_not_left_to_root_by_swapoff() {
	page-steps uid="$OWNER" shmem=$PAGES fill pageout pageout dump="$T/out" \
		"$SWAP_OFF_AND_ON" check uid="$OTHER" "${EVICT[@]}"
	assert_all out out
	assert_owned $PAGES
}

# inherits_nothing FIRST-STEPS SECOND-STEPS: OTHER frees frames and OWNER gets them.
inherits_nothing() {
	local reused

	trace_start acclaim/acclaim_evict
	# shellcheck disable=SC2086
	page-steps uid="$OTHER" anon=$((32 * MIB_PAGES)) $1 dump="$T/first" unmap \
		uid="$OWNER" anon=$((32 * MIB_PAGES)) $2 dump="$T/second" "${EVICT[@]}"
	reused=$(cut -d' ' -f1 "$T/first" "$T/second" | sort | uniq -d | wc -l)
	assert_gt "$reused" $((16 * SLACK)) "frames used again after '$1', by '$2'"
	assert_owned $((32 * MIB_PAGES))
}

test_nothing_is_inherited_from_a_frames_last_user() {
	inherits_nothing fill fill
	inherits_nothing 'huge fill split' 'huge fill split'
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
# guest: --mem 512 --cpus 1
# lru: both
#
# A page keeps its owner when it is collapsed into a huge page. With pages of 16 KiB
# that has 32 MiB, which a smaller or busier guest may not find.

. tests/lib/owner.sh

test_the_owner_survives_a_collapse() {
	local kind

	for kind in anon shmem; do
		trace_start acclaim/acclaim_evict
		page-steps uid="$OWNER" $kind=$PAGES fill dump="$T/before" \
			uid="$OTHER" collapse load dump="$T/after" "${EVICT[@]}"
		assert_all before small
		assert_all after huge
		assert_owned $PAGES
	done
}

test_khugepaged_claims_nothing() {
	echo 10 >$THP/khugepaged/scan_sleep_millisecs
	page-steps uid="$OWNER" anon=$PAGES fill dump="$T/before" huge \
		run="for _ in {1..300}; do
			! grep -q '^AnonHugePages: *$((PAGE_KIB * PAGES)) ' /proc/\$PPID/smaps_rollup || break
			sleep 0.2
		done" dump="$T/after" "${EVICT[@]}"
	echo 10000 >$THP/khugepaged/scan_sleep_millisecs
	assert_all before small
	assert_all after huge
	assert_owned $PAGES
}

# The same with a policy attached, and an owner that has an app as well.
test_a_jobs_pages_stay_its_own() {
	start_daemon
	acclaim run --background -- page-steps uid="$OWNER" anon=$PAGES fill collapse \
		dump="$T/collapsed" split dump="$T/split" pageout pageout "$SWAP_OFF_AND_ON" fill \
		"$COMPACT" "${EVICT[@]}"
	assert_all collapsed huge
	assert_all split small
	assert_owned $PAGES
	assert_match "$(trace_awk '/^acclaim_evict/ { print f["app"] }' | sort -u)" '^[1-9][0-9]*$' 'the apps'
}

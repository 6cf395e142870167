# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2034,SC2016
#
# Finds out who owns pages: page-steps evicts them, and acclaim_evict tells.

. tests/lib/trace.sh

THP=/sys/kernel/mm/transparent_hugepage
# Whole huge pages, with pages of up to 16 KiB.
PAGES=2048
# Its process has a few pages of its own.
SLACK=16

setup_file() {
	echo madvise >$THP/enabled
	echo always >$THP/defrag
}

# No frame has ever had either of these UIDs, so none has one by accident.
setup() {
	OWNER=$((100000 + 2 * BASHPID))
	OTHER=$((OWNER + 1))
	zram_on 128
	trace_start acclaim/acclaim_evict
}

teardown() {
	zram_off
}

COMPACT='run=echo 1 >/proc/sys/vm/compact_memory'
SWAP_OFF_AND_ON='run=swapoff /dev/zram0; swapon /dev/zram0'
# A step after which only the evictions that follow are counted.
FORGET="run=: >$TRACING/trace"
# The last steps: every page is evicted, and comes back intact.
EVICT=("$FORGET" pageout pageout check)

# evicted UID: pages of that owner.
evicted() {
	trace_awk 'f["uid"] == "'"$1"'" { sum += f["pages"] } END { print sum + 0 }'
}

# assert_owned PAGES: so many were OWNER's, and none anybody else's.
assert_owned() {
	trace_save
	assert_ge "$(evicted "$OWNER")" $(($1 - SLACK)) "pages evicted as the owner's"
	assert_eq "$(trace_awk '/^acclaim_evict/ && f["uid"] != "'"$OWNER"'"')" '' "evictions of others"
}

# assert_all DUMP small|huge|out
assert_all() {
	assert_eq "$(cut -d' ' -f2 "$T/$1" | sort -u)" "$2" "the pages in the dump '$1'"
}

# moved DUMP DUMP: pages that are in another frame.
moved() {
	paste "$T/$1" "$T/$2" | awk '$1 != $3 && $3 != "-" { n++ } END { print n + 0 }'
}

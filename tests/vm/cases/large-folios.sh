# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
# guest: --mem 256 --icount
# lru: both
#
# How a large folio of a file has been used, whatever a walk or a split does to it.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

setup_file() {
	truncate -s 1G /scratch/image
	mkfs.xfs -q /scratch/image
	mkdir /scratch/xfs
	mount "$(losetup --find --show --direct-io=on /scratch/image)" /scratch/xfs
	make_files 400M xfs/large
	make_files 32M xfs/small
}

# share_reused: of UID 2001, in percent, over all that was traced.
share_reused() {
	sed -n "s/.* uid=2001 .* reused=\([0-9]*\) once=\([0-9]*\) .*/\1 \2/p" "$T/trace" |
		awk '{ reused += $1; all += $1 + $2 } END { print int(100 * reused / all) }'
}

test_one_pass_through_a_mapping_is_no_reuse() {
	local share

	protect
	drop_caches
	trace_on admit
	workload loop --uid 2001 --file /scratch/xfs/large --count 1 >/dev/null
	trace_off
	share=$(share_reused)
	note "$share% reused"
	assert_le "$share" 25 'percent reused'
}

test_pages_that_a_split_has_unmapped_are_still_in_use() {
	protect
	drop_caches
	page-steps uid=$FG_UID file=/scratch/xfs/small huge load split \
		run='workload loop --uid 2001 --file /scratch/xfs/large --via read --count 1 >/dev/null'
	assert_ge "$(fincore -nbro RES /scratch/xfs/small)" $((30 << 20)) 'bytes in memory'
}

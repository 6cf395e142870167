# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# guest: --mem 384 --cpus 1
#
# Eight times as many UIDs as the kernel's map holds.

. tests/lib/overflow.sh

test_100000_uids_stay_bounded_and_add_up() {
	many_uids_stay_bounded_and_add_up 100000
}

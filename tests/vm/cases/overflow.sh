# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# guest: --mem 384 --cpus 1
#
# A few more UIDs than the kernel's map holds.

. tests/lib/overflow.sh

test_13000_uids_stay_bounded_and_add_up() {
	many_uids_stay_bounded_and_add_up 13000
}

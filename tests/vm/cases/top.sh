# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# guest: --mem 256 --cpus 1
# lru: both
#
# top on a terminal, with a real daemon and real reclaim.

. tests/lib/screen.sh

setup_file() {
	workload create --file /scratch/large --size 260M
}

setup() {
	start_daemon
}

teardown() {
	screen_stop
}

test_the_thrashing_uid_comes_first() {
	acclaim fg add 1000
	screen_start 80x24 acclaim top
	expect_screen '^ *1000 .* foreground +0 +0 '

	spawn_as 2001 workload loop --file /scratch/large --via read
	expect_first_row '^ *2001 .* unlisted +[1-9][0-9.]+k? +[1-9].*[▂▃▄▅▆▇]$'
	expect_screen '^Stalling 2001, [0-9.]+k? refaults/s'
	expect_screen "^Policy +acclaim .* lru $LRU"
	expect_screen 'some [0-9.]+% .*predicted [0-9].* actual [0-9.]+[KMG]iB'

	screen_keys / 2001 Enter Enter
	expect_screen '^Refaults +file +[1-9][0-9.]*k? +anon +0 '
	expect_screen '^2001 +[1-9][0-9.]*k? ■+ +(<=|>)[0-9.]+k? +[1-9]'
	screen_keys q
	expect_exit 0
}

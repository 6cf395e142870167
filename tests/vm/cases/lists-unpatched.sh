# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# guest: --mem 384 --cpus 1 --kernel debian-6.1
#
# Without the patch, lists and sources are kept and shown, and say so.

# shellcheck source=tests/lib/classes.sh
. tests/lib/classes.sh

test_lists_are_kept_but_not_enforced() {
	configure '[lists]' 'background = 1' '[sources]' 'android = on'
	start_daemon --config "$T/conf"
	refused 1 'no Acclaim' acclaim bg add 2
	refused 1 'no Acclaim' acclaim run --background -- touch "$T/ran"
	refute test -e "$T/ran"
	acclaim bg add --force 3 cgroup:a

	stop_daemon KILL
	start_daemon --config "$T/conf"
	idle_as 10061
	echo 900 >"/proc/$pid/oom_score_adj"
	wait_for prints '1 3 10061 cgroup:a' listed bg
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# Paths that the soak's load takes only by chance, and that no counter shows. They
# are taken before it begins, as what it frees would hide a launch's growth.

# shellcheck source=tests/lib/trace.sh
. tests/lib/trace.sh

has_more() {
	"${@:3}"
	(($(events_counted "$1") > $2))
}

# repeat_until NAME COMMAND...: until it has brought about such an event.
repeat_until() {
	wait_for 300 has_more "$1" "$(events_counted "$1")" "${@:2}"
}

# Holes are the quickest to read.
fill_with_mapped_cache() {
	rm -f "$T/full" "$T/done"
	spawn filler page-steps uid=2002 file=/scratch/filler load \
		"run=touch $T/full; until [[ -e $T/done ]]; do sleep 1; done"
	wait_for 600 test -e "$T/full"
}

# Refaults at a cgroup's limit make the node look tight.
thrash() {
	echo $BASHPID >"$LIMITED/cgroup.procs"
	until [[ -e $T/done ]]; do
		setpriv --reuid 2002 dd if=/scratch/holes of=/dev/null bs=1M count=64 status=none
	done
}

# The files stay, so that memory stays full.
save_another() {
	workload write --uid 1001 --file /scratch/another.$SECONDS --size 24M >/dev/null
}

take_rare_paths() {
	local lru thrasher

	count_events expected acclaim/acclaim_predict 'launch > 0'
	count_calls unwalked __acclaim_forfeit_unwalked 'answer == 1'
	count_calls recycled wakeup_flusher_threads_bdi
	truncate -s 320M /scratch/filler
	acclaim bg add 2002 >/dev/null
	acclaim policy acclaim >/dev/null

	for lru in classic mglru; do
		echo "$SECONDS s: rare paths, $lru"
		select_lru $lru
		fill_with_mapped_cache
		repeat_until unwalked launch 64
		repeat_until expected launch

		acclaim fg add 1001 >/dev/null
		thrash &
		thrasher=$!
		repeat_until recycled save_another
		touch "$T/done"
		wait $thrasher
		app_wait filler
		rm /scratch/another.*
	done

	rm /scratch/filler
	acclaim policy none >/dev/null
	wait_for no_policy_attached
}

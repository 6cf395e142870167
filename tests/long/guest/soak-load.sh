# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2034,SC2153
#
# What goes on throughout the soak: programs that check their data, and chores
# that are done over and over. All of it is small, as the debug kernel under
# emulation fills only a few megabytes a second.

WORKLOADS=(mapped reader writer looper huge limited job namespaced switched)
STRESSORS=(vm mmap mremap madvise mlock shm fork readahead)
CHORES=(flip_classes reshape_pages pass_over_files grow compact cycle_swap switch_and_launch)
LIMITED=/sys/fs/cgroup/limited
SWITCHED=/sys/fs/cgroup/switched

prepare_machine() {
	local name

	echo madvise >/sys/kernel/mm/transparent_hugepage/enabled
	echo advise >/sys/kernel/mm/transparent_hugepage/shmem_enabled
	echo always >/sys/kernel/mm/transparent_hugepage/defrag
	echo 1000 >/sys/kernel/mm/transparent_hugepage/khugepaged/scan_sleep_millisecs
	cgroup_make switched
	cgroup_make limited
	# Not memory.max: swapoff would overfill the cgroup, and end in an OOM kill.
	echo 8M >$LIMITED/memory.high

	# So small a pool that it is soon written back.
	echo 1 >/sys/module/zswap/parameters/max_pool_percent
	echo 1 >/sys/module/zswap/parameters/enabled

	# Two swap areas, so that either can be switched off.
	zram_on 64
	fallocate -l 256M /scratch/swap
	chmod 600 /scratch/swap
	mkswap -q /scratch/swap
	swapon /scratch/swap

	for name in shared:24M written:8M looped:48M code:4M launched:4M; do
		workload create --file "/scratch/${name%:*}" --size "${name#*:}"
	done
	# A launch is learnt only if its program is on a local file system.
	cp "$(type -P workload)" /scratch/program
	truncate -s 2G /scratch/holes
}

# load NAME COMMAND...: politely, so that the chores get their turn. A task that
# is much more polite holds up each RCU grace period when it is preempted.
load() {
	spawn "$1" nice -n 5 "${@:2}"
}

start_load() {
	local name
	local -a stressors=()

	load mapped workload touch --uid 1000 --file /scratch/shared --rate 200
	load reader workload touch --uid 2001 --file /scratch/shared --via read --rate 200
	load writer workload loop --uid 2002 --file /scratch/written --via read --write
	load looper workload loop --uid 2001 --file /scratch/looped
	load huge workload touch --uid 1000 --size 16M --huge --write --rate 200
	load limited workload loop --uid 2003 --size 12M --write --cgroup $LIMITED
	load job acclaim run --background -- workload loop --file /scratch/looped --via read
	load namespaced setpriv --reuid 2004 --regid 2004 --clear-groups \
		unshare --map-root-user workload touch --size 8M --write --rate 200
	load switched workload app --uid 1002 --cgroup $SWITCHED --file /scratch/code --hot 2M --size 2M \
		--ready "$APPS/switched.ready"
	# Holes fill the cache faster than a disk can, and keep reclaim busy.
	spawn stream setpriv --reuid 2002 sh -c 'while cat /scratch/holes >/dev/null; do :; done'

	for name in "${STRESSORS[@]}"; do
		stressors+=("--$name" 1)
	done
	# As root, or without a limit, it would lock all of memory.
	load stress-ng prlimit --memlock=$((4 << 20)) setpriv --reuid 2006 --regid 2006 --clear-groups \
		stress-ng "${stressors[@]}" --vm-bytes 8M --mmap-bytes 4M --mremap-bytes 2M \
		--shm-bytes 1M --shm-objs 2 --readahead-bytes 4M --verify --temp-path /scratch \
		--timeout 0 --metrics-brief --yaml "$T/stress-ng.yaml" --log-file "$T/stress-ng.log" \
		2>/dev/null
}

flip_classes() {
	local -a apps=(1000 2001 2002 2003 2004 cgroup:/limited)

	acclaim fg set 1000 "${apps[RANDOM % ${#apps[@]}]}" >/dev/null
	sleep 1
	acclaim bg set 2002 "${apps[RANDOM % ${#apps[@]}]}" >/dev/null
}

# reshape NAME STEP...: amid such pressure a step may find no memory, but the
# data must be right.
reshape() {
	local status=0

	page-steps uid=2005 "${@:2}" check 2>"$T/page-steps.log" || status=$?
	((status <= 1)) || fail "$1: status $status: $(<"$T/page-steps.log")"
	((status)) || echo >>"$T/count.$1"
	[[ -e $T/count.$1 ]] || echo "not yet $1: $(<"$T/page-steps.log")"
}

reshape_pages() {
	local kind
	local -a moves=()

	[[ ! -d /sys/devices/system/node/node1 ]] || moves=(node=0 node=1)
	for kind in anon shmem; do
		reshape $kind-split $kind="$HUGE_PAGES" huge fill split
		reshape $kind-collapse $kind="$HUGE_PAGES" fill collapse
		reshape $kind-move $kind="$HUGE_PAGES" fill "${moves[@]}" lock check unlock pageout
	done
}

# The foreground's scans, and a file that the background writes again.
pass_over_files() {
	nice -n 5 workload write --uid 1000 --file /scratch/saved --size 20M >/dev/null
	nice -n 5 workload loop --uid 2002 --file /scratch/saved --via read --write --count 1 >/dev/null
	nice -n 5 setpriv --reuid 1000 dd if=/scratch/holes of=/dev/null bs=64K skip=16K count=512 status=none
	rm /scratch/saved
}

# An app comes to the front, and grows in the quickest way, by huge pages.
grow() {
	reshape grown uid=1001 anon=$((16 * MIB_PAGES)) huge 'run=acclaim fg add 1001 >/dev/null' fill
	acclaim bg add 1001 >/dev/null
	sleep 2
}

# Work for acclaim-restore, whenever the policy lets it.
switch_and_launch() {
	[[ -e $APPS/switched.ready ]] || return 0
	acclaim fg add 1002 >/dev/null
	sleep 2
	app_signal USR2 switched
	sleep 2
	acclaim bg add 1002 >/dev/null
	dd if=/scratch/launched iflag=nocache count=0 status=none
	setpriv --reuid 1003 /scratch/program loop --file /scratch/launched --count 1 >/dev/null
	squeeze $SWITCHED
}

compact() {
	echo 1 >/proc/sys/vm/compact_memory
	sleep 5
}

# Counts the times that there were pages to bring back.
cycle_swap() {
	local area used

	for area in /dev/zram0 /scratch/swap; do
		sleep 5
		used=$(awk -v area=$area '$1 == area { print $4 }' /proc/swaps)
		swapoff $area || continue
		swapon $area
		((!used)) || echo >>"$T/count.swapoff"
	done
}

repeat_chore() {
	until [[ -e $T/stop ]]; do
		"$1"
		echo >>"$T/count.$1"
		sleep 1
	done
}

start_chores() {
	local chore

	for chore in "${CHORES[@]}"; do
		repeat_chore "$chore" &
		app_pids["$chore"]=$!
	done
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# Real programs. The kernel's I/O accounting counts SQLite's refaults: each
# lookup reads one leaf page, and each page from the disk had been evicted.

spawn_user() {
	spawn "$1" setpriv --reuid "$2" --regid "$2" --clear-groups "${@:3}"
}

# 100 random rows at a time, 20 times a second.
feed_queries() {
	echo 'PRAGMA cache_size=-1024;'
	echo 'SELECT sum(length(body)) FROM notes;'
	echo 'SELECT sum(length(body)) FROM notes;'
	echo ".once $APPS/sqlite.ready"
	echo 'SELECT 1;'
	while echo 'SELECT sum(length(body)) FROM notes WHERE id IN
		(SELECT abs(random()) % 40000 + 1 FROM generate_series(1, 100));'; do
		nap 0.05
	done
}

watch_sqlite() {
	local io=/proc/${app_pids[sqlite]}/io bytes calls

	proc_sum "$io" read_bytes && bytes=$REPLY
	proc_sum "$io" syscr && calls=$REPLY
	nap "$PHASE_SECONDS"
	proc_sum "$io" read_bytes && bytes=$((REPLY - bytes))
	proc_sum "$io" syscr && calls=$((REPLY - calls))
	record foreground "{\"seconds\":$PHASE_SECONDS,\"misses\":$((bytes / 4096)),\"touches\":$calls}"
}

# The queries begin once SQLite is in the cgroup that the peer protects, if any.
start_sqlite() {
	open_scene
	spawn_user sqlite "$FG_UID" sqlite3 -init /dev/null -bail -readonly "$DATA/db" \
		< <(await 60 test -e "$APPS/go" && feed_queries 2>/dev/null)
	[[ ! $own_cgroups ]] || echo "${app_pids[sqlite]}" >/sys/fs/cgroup/foreground/cgroup.procs
	: >"$APPS/go"
	app_await sqlite
}

# play_sqlite COMMAND...: the background runs COMMAND.
play_sqlite() {
	start_sqlite
	spawn_user program 2001 "$@"
	await_turnover 100
	measure watch_sqlite
	app_running program
}

play_sqlite_fio() {
	play_sqlite fio --thread --rw=read --bs=64k --size=140m --invalidate=0 \
		--fadvise_hint=0 --time_based --runtime=1h --readonly \
		--name=1 --filename="$DATA/bg1" --name=2 --filename="$DATA/bg2" \
		--name=3 --filename="$DATA/bg3"
}

# tar reads nothing for an archive named /dev/null.
play_sqlite_tar() {
	play_sqlite tar -c -b 128 -f /dev/zero -C "$DATA" --hard-dereference \
		bg1 bg2 bg3 bg1 bg2 bg3 bg1 bg2 bg3
}

# Only the compilers are nice, and their work is what they do in user mode.
watch_compile() {
	local before after

	read -r _ _ before _ </proc/stat
	watch_sqlite
	read -r _ _ after _ </proc/stat
	metric compile_percent $(((after - before) / PHASE_SECONDS))
}

# A compile fills memory with heaps, and does so slowly, hence the smaller guest.
# Its PID namespace ends the compilers together with their parent. They are nice,
# so that SQLite keeps its pace under every peer.
play_sqlite_compile() {
	local PHASE_SECONDS=20

	zram_on 1024
	start_sqlite
	cp tests/workload/*.[ch] "$APPS"
	spawn program unshare --pid --kill-child setpriv --reuid 2001 --regid 2001 --clear-groups \
		--pdeathsig keep nice xargs -P 16 -n 1 gcc -O2 -g -pipe -D_GNU_SOURCE -S -o /dev/null \
		< <(while printf '%s\n' "$APPS"/*.c; do :; done 2>/dev/null)
	await_turnover 1
	measure watch_compile
	app_running program
}

sqlite_columns='refaults miss_percent direct_reclaims freed_mib_s scanned_per_freed kswapd_percent free_mib oom_kills'

for program in fio tar; do
	scene sqlite-$program "SQLite queries beside $program" show="$sqlite_columns" -- play_sqlite_$program
	target_refaults 0.02
done

scene sqlite-compile 'SQLite queries beside 16 compilers, in 320 MiB with zram' boot='--mem 320' \
	peers='stock memory-min acclaim' show="$sqlite_columns compile_percent" -- play_sqlite_compile
target_refaults 0.02

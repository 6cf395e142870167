# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
# guest: --mem 256 --icount --disk-model emmc --standalone
#
# Incidents whose cause is known, and what "acclaim why" makes of them.

. tests/lib/daemon.sh
. tests/workload/apps.sh

SLICE=/sys/fs/cgroup/system.slice

setup_file() {
	workload create --file /scratch/db --size 260M >/dev/null
	make_holes huge 700M
}

setup() {
	cgroup_make system.slice
	echo +memory >$SLICE/cgroup.subtree_control
	mkdir $SLICE/{db,other}.service
}

teardown() {
	apps_reset
	rmdir $SLICE/*.service $SLICE
}

# start_db MIB: it uses so much of its file.
start_db() {
	CGROUP=$SLICE/db.service app_load db touch --uid 1001 --file /scratch/db --size "$1M" --via read --rate 3000
}

# scan SERVICE UID: reads a file of three times memory, once.
scan() {
	CGROUP=$SLICE/$1.service spawn scan setpriv --reuid "$2" \
		dd if=/scratch/huge of=/dev/null bs=1M status=none
	app_wait scan
}

# explain FILTER [ARG]...
explain() {
	out=$(acclaim why --json "${@:2}")
	assert_json "$out" "$1"
}

test_calm_is_said_to_be_calm() {
	start_daemon
	start_db 20
	nap 15
	explain '.cause == "none" and .victim == null and .command == null and (.text[0] | test("^Nothing was wrong"))'
}

test_a_backup_and_the_command_that_prevents_it() {
	local since

	start_daemon --policy none
	start_db 100
	scan other 0
	nap 5
	explain '.cause == "neighbour" and .victim.name == "db.service" and .culprit.name == "other.service" and
		.evicted_by[0].share > 0.5 and .command == "acclaim policy acclaim && acclaim bg add other.service"'
	assert_json "$(acclaim why 1001 --json)" '.culprit.name == "other.service"'
	eval "$(jq -r .command <<<"$out")"

	nap 30
	since=@$EPOCHSECONDS
	scan other 0
	nap 5
	explain '.cause == "none"' db.service --since "$since"
}

test_an_apps_own_scan() {
	start_daemon --policy none
	start_db 100
	scan db 1001
	nap 5
	explain '.cause == "scan" and .victim.name == "db.service" and .culprit == null and
		.evicted_by[0].own and (.command | test("^acclaim run --background"))'
	assert_json "$(acclaim why 1001 --json)" '.cause == "scan"'
}

test_a_hog() {
	start_daemon
	acclaim fg add db.service
	start_db 100
	CGROUP=$SLICE/other.service app_load hog touch --uid 1002 --size 140M --rate 1
	nap 12
	explain '.cause == "hog" and .victim.name == "db.service" and .culprit.name == "other.service" and
		(.command | test("^systemctl set-property other.service MemoryMax=[67][0-9]M$"))'
}

test_a_cgroups_limit() {
	start_daemon
	echo 40M >$SLICE/db.service/memory.max
	start_db 80
	nap 8
	explain '.cause == "limit" and .victim.name == "db.service" and
		.command == "systemctl set-property db.service MemoryMax=80M"'
}

test_an_app_that_does_not_fit() {
	start_daemon
	acclaim fg add db.service
	start_db 260
	nap 40
	explain '.cause == "outgrown" and .victim.class == "foreground" and .command == null and
		.acclaim.unprotected_ms > 10000 and any(.events[]; .kind == "unprotected" and .app == "unit:db.service")'
	assert_contains "$(<"$DAEMON_LOG")" 'db.service lost '
	assert_contains "$(<"$DAEMON_LOG")" 'the shield gave way'
}

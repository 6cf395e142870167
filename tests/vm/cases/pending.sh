# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# guest: --mem 256 --cpus 1
#
# Entries that match nothing yet, and a directory server that is down or slow.

# shellcheck source=tests/lib/classes.sh
. tests/lib/classes.sh
# shellcheck source=tests/lib/daemon.sh
. tests/lib/daemon.sh

DIRECTORY=/run/directory

setup_file() {
	echo 'passwd: files directory' >/etc/nsswitch.conf
}

setup() {
	export LD_LIBRARY_PATH=$TOP/build/tests
	rm -rf $DIRECTORY
	mkdir $DIRECTORY
}

# enrol NAME UID
enrol() {
	echo "$1:x:$2:$2::/:/bin/false" >>$DIRECTORY/users
}

# pending bg|fg: the APPs that are, on one line.
pending() {
	acclaim "$1" list --json | jq -r 'map(select(.pending).app) | join(" ")'
}

# raw_edit APP: without the help that acclaim gives.
raw_edit() {
	jq -cn --arg app "$1" '{version: 1, request: "edit", class: "background", op: "add", apps: [$app]}' |
		send_lines timeout 60
}

test_a_name_is_pending_until_the_directory_has_it() {
	configure '[lists]' 'background = 1 ada' 'foreground = bob'
	start_daemon --config "$T/conf"
	wait_for logged "'bob' in the configuration is pending"
	assert_eq "$(kernel_policy)/$(pending bg)/$(pending fg)" acclaim/ada/bob
	assert_json "$(acclaim bg list --json)" 'map([.uid, .pending]) == [[1, false], [null, true]]'
	assert_match "$(acclaim bg list)" 'ada +- +config, pending: no user or package'

	enrol ada 7001
	becomes background uid 7001
	assert_match "$(acclaim bg list)" '7001 +ada +config$'
	assert_eq "$(pending bg)/$(pending fg)" /bob
}

test_a_reload_during_an_outage_is_taken_and_costs_no_class() {
	enrol ada 7001
	configure '[lists]' 'foreground = ada'
	start_daemon --config "$T/conf"
	becomes foreground uid 7001

	rm $DIRECTORY/users
	configure '[lists]' 'foreground = ada bob 2'
	kill -HUP "$DAEMON_PID"
	wait_for logged "'bob' in the configuration is pending"
	classes_are 'foreground foreground' uid 2 7001

	enrol ada 7003
	becomes foreground uid 7003
	classes_are unlisted uid 7001
}

test_a_late_name_does_not_overrule_the_other_list() {
	enrol ada 7001
	configure '[lists]' 'background = 7000-7999' 'foreground = ada'
	start_daemon --config "$T/conf"
	wait_for logged 'on the other list'
	assert_eq "$(listed bg)/$(pending fg)" 7000-7999/ada
	classes_are background uid 7001
}

test_a_package_is_pending_until_it_is_imported() {
	configure '[lists]' 'foreground = a.chat'
	start_daemon --config "$T/conf"
	assert_eq "$(pending fg)" a.chat
	echo 'package:a.chat uid:10062' | acclaim bg import
	acclaim bg clear
	classes_are foreground uid 10062
}

test_a_slow_directory_holds_up_only_who_asks_it() {
	local adder

	enrol ada 7001
	enrol bob 7002
	enrol eve 7003
	touch $DIRECTORY/slow
	start_daemon
	acclaim bg add bob &
	adder=$!
	wait_for test -e $DIRECTORY/asked
	acclaim bg add 1
	assert_json "$(raw_edit eve)" '.error.message | test("slow to answer")'
	stop_daemon
	assert_eq "$DAEMON_STATUS" 0

	configure '[lists]' 'foreground = ada'
	start_daemon --config "$T/conf"
	assert_match "$(acclaim fg list)" 'ada +- +config, pending: it is being looked up'
	rm $DIRECTORY/slow
	wait $adder
	becomes 'foreground background' uid 7001 7002
	assert_json "$(raw_edit eve)" .ok
	classes_are background uid 7003
}

test_a_cgroup_is_pending_while_it_is_not_there() {
	mkdir $CGROUPS/here
	configure '[lists]' 'background = cgroup:tpyo'
	start_daemon --config "$T/conf"
	assert_status 0 acclaim bg add cgroup:here cgroup:to/come
	assert_match "$err" "^acclaim: 'cgroup:to/come' is listed, but no cgroup has this path yet[^:]*$"
	assert logged "'cgroup:tpyo' in the configuration is pending"
	assert_eq "$(pending bg)" 'cgroup:to/come cgroup:tpyo'
	assert_match "$(acclaim bg list)" 'cgroup:to/come +- +manual, pending: no cgroup'

	mkdir -p $CGROUPS/to/come
	rmdir $CGROUPS/here
	assert_eq "$(pending bg)" 'cgroup:here cgroup:tpyo'
	assert_status 0 acclaim bg remove cgroup:here
	assert_eq "$err" ''
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# guest: --systemd --mem 256 --cpus 1
#
# The installed unit under a real systemd: its sandbox must leave the daemon
# all that it needs.

. tests/lib/daemon.sh
. tests/lib/restore.sh

CONFIG=/etc/acclaim/acclaimd.conf

# The checkout is read-only here, so install just as make does, by hand.
setup_file() {
	getent passwd 1000 >/dev/null || useradd --uid 1000 --no-create-home tester
	sed "s|@COMMAND@|\"$TOP/build/bin/acclaimd\"|" etc/acclaimd.service.in \
		>/etc/systemd/system/acclaimd.service
	sed -i "s|^ExecReload=acclaim|ExecReload=\"$TOP/build/bin/acclaim\"|" /etc/systemd/system/acclaimd.service
	sed "s|@COMMAND@|\"$TOP/build/bin/acclaim-restore\"|" etc/acclaim-restore.service.in \
		>/etc/systemd/system/acclaim-restore.service
	mkdir -p /etc/acclaim
	ldd build/bin/acclaimd >"$FILE_TMP/libraries"
	systemctl daemon-reload
}

setup() {
	grep -q libsystemd "$FILE_TMP/libraries" || skip "built with WITH_SYSTEMD=0"
	cp etc/acclaimd.conf $CONFIG
}

teardown() {
	journalctl --no-pager -n 20 -u acclaimd -u acclaim-restore
	systemctl stop acclaimd
}

property() {
	systemctl show --value -p "$1" acclaimd
}

test_it_enforces_as_soon_as_it_is_ready_and_stops_cleanly() {
	systemctl start acclaimd
	assert_json "$(as_uid 1000 acclaim status --json)" '.mode == "enforcing" and .missing == []'
	assert_gt "$(awk '/^VmLck/ { print $2 }' "/proc/$(property MainPID)/status")" 0 "locked kB"
	systemctl stop acclaimd
	assert_eq "$(property Result)" success
	wait_for no_policy_attached
}

test_the_sandbox_allows_every_feature() {
	printf '%s\n' '[sources]' android=on logind=on focus=on \
		'[metrics]' listen=127.0.0.1:80 >$CONFIG
	systemctl start acclaimd
	assert_contains "$(curl -sf http://127.0.0.1/metrics)" acclaim_refault_pages_total
	acclaim bg add nobody cgroup:system.slice/dbus.service
	as_uid 1000 acclaim run --background -- true
	systemd-run --unit app --service-type exec --uid 1000 sleep 1000
	as_uid 1000 acclaim focus "$(systemctl show --value -p MainPID app)"
	assert_contains "$(acclaim fg list)" app.service
	cp build/obj/bpf/policy/paper.bpf.o "$T"
	acclaim policy "$T/paper.bpf.o"
	assert_eq "$(kernel_policy)" paper
	systemctl stop app
	systemctl restart acclaimd
	assert_contains "$(acclaim bg list)" dbus.service
}

restores() {
	[[ $(journalctl -o cat "_SYSTEMD_INVOCATION_ID=$(systemctl show --value -p InvocationID acclaim-restore)") == *bringing* ]]
}

# The cgroup belongs to the app's user, as those of a desktop do.
test_it_pulls_in_a_restorer_whose_sandbox_lets_it_act_as_an_app() {
	local cgroup=/sys/fs/cgroup/system.slice/editor.service

	systemctl start acclaimd
	wait_for restores
	RESTORE_PID=$(systemctl show --value -p MainPID acclaim-restore)
	zram_on 64
	workload create --file /scratch/code --size 8M
	systemd-run --unit editor --uid 1000 -p Delegate=yes "$(type -P workload)" \
		app --file /scratch/code --size 8M --ready /scratch/ready
	wait_for test -e /scratch/ready
	to_the_front 1000
	to_the_back 1000
	squeeze $cgroup
	to_the_front 1000
	wait_for sample_is '.apps[] | select(.uid == 1000).restored >= 3500'
	systemctl stop editor acclaimd
	wait_for prints inactive systemctl show --value -p ActiveState acclaim-restore
	systemd-analyze security --threshold=55 acclaim-restore
}

test_reload_rereads_the_configuration() {
	systemctl start acclaimd
	printf '%s\n' '[policy]' name=paper >$CONFIG
	systemctl reload acclaimd
	assert_eq "$(kernel_policy)" paper
}

test_a_refused_reload_fails_and_the_status_says_why() {
	local pid

	systemctl start acclaimd
	pid=$(property MainPID)
	printf '%s\n' '[policy]' name=papre >$CONFIG
	assert_status 1 systemctl reload acclaimd
	wait_for status_has "acclaimd.conf:2: name: 'papre' is neither a policy"
	assert_eq "$(property MainPID) $(property SubState) $(kernel_policy)" "$pid running acclaim"
}

status_has() {
	[[ $(systemctl status --full acclaimd) == *"$1"* ]]
}

has_restarted() {
	[[ $(property NRestarts) == 1 && $(property SubState) == running ]]
}

test_the_watchdog_spares_a_live_daemon_and_replaces_a_stuck_one() {
	local dropin=/run/systemd/system/acclaimd.service.d ping

	mkdir -p $dropin
	printf '%s\n' '[Service]' WatchdogSec=10 WatchdogSignal=SIGKILL >$dropin/quick.conf
	systemctl daemon-reload
	systemctl start acclaimd
	ping=$(property WatchdogTimestampMonotonic)
	wait_for refute_prints "$ping" property WatchdogTimestampMonotonic
	assert_eq "$(property NRestarts)" 0
	kill -STOP "$(property MainPID)"
	wait_for 120 has_restarted
	assert_eq "$(kernel_policy)" acclaim
}

refute_prints() {
	! prints "$@"
}

test_systemd_rates_the_sandbox_as_ok() {
	systemd-analyze security --threshold=45 acclaimd
}

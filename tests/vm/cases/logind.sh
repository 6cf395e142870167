# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# guest: --mem 384 --cpus 1 --systemd
#
# The logind source and cgroups of services, under a real systemd.

# shellcheck source=tests/lib/classes.sh
. tests/lib/classes.sh

setup_file() {
	local uid

	for uid in 3001 3002 3003; do
		echo "user$uid:x:$uid:65534::/:/bin/sh"
	done >>/etc/passwd
	# Each login would start a whole systemd of its own.
	systemctl mask --quiet --runtime user@.service
	printf '%s\n' 'auth required pam_permit.so' 'account required pam_permit.so' \
		'session required pam_systemd.so' >/etc/pam.d/acclaim-test
}

# session_of UID: a condition, which also sets $session.
session_of() {
	session=$(grep -slx -D skip "UID=$1" /run/systemd/sessions/*) && session=${session##*/}
}

# log_in UID [VT]: through PAM; without a VT it has no seat, like an SSH login.
log_in() {
	systemd-run --quiet --uid "$1" -p PAMName=acclaim-test -E XDG_SESSION_CLASS=user \
		${2:+-E XDG_SEAT=seat0 -E "XDG_VTNR=$2"} sleep 1000
	wait_for 120 session_of "$1"
}

test_the_active_seats_user_is_foreground() {
	local first

	configure '[sources]' 'logind = on' 'grace = 0'
	start_daemon --config "$T/conf"
	log_in 3003
	assert_eq "$(loginctl show-session "$session" --value -p Active)" yes 'the remote login'
	log_in 3001 2
	first=$session
	log_in 3002 3

	loginctl activate "$first"
	becomes 'foreground unlisted unlisted' uid 3001 3002 3003
	assert_match "$(acclaim fg list)" 'user3001 +logind: active on seat0'
	loginctl activate "$session"
	becomes 'unlisted foreground unlisted' uid 3001 3002 3003

	stop_daemon
	start_daemon --config "$T/conf"
	assert_eq "$(listed fg)" 3002
	loginctl terminate-session "$session"
	wait_for prints '' listed fg
}

test_a_service_is_classed_each_time_it_runs() {
	start_daemon
	acclaim bg add cgroup:system.slice/backup.service
	for _ in 1 2; do
		systemd-run --quiet --unit backup --service-type exec sleep 1000
		becomes background pid "$(systemctl show backup --value -p MainPID)"
		systemctl stop backup
	done
}

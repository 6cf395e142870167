# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# guest: --mem 256 --cpus 1
#
# Apps that are not UIDs: jobs and cgroups.

# shellcheck source=tests/lib/classes.sh
. tests/lib/classes.sh

# job OPTION: starts one that sleeps, and sets $pid.
job() {
	acclaim run "$1" -- sleep 1000 &
	pid=$!
	wait_for runs $pid sleep
}

test_a_job_keeps_its_class_through_fork_exec_setuid_and_moves() {
	start_daemon
	acclaim fg add 1000 cgroup:front
	# shellcheck disable=SC2016
	acclaim run --background -- bash -c \
		'setsid setpriv --reuid 1000 sleep 1000 & echo $! >"$0"' "$T/pid"
	pid=$(<"$T/pid")
	wait_for runs "$pid" sleep
	classes_are 'background unlisted' pid "$pid" $$
	mkdir $CGROUPS/front
	echo "$pid" >$CGROUPS/front/cgroup.procs
	classes_are background pid "$pid"
	assert_match "$(acclaim bg list)" 'job:[0-9]+:bash +- +run'

	kill "$pid"
	wait_for has_ended "$pid"
	assert_eq "$(listed bg)" ''
}

test_a_policy_learns_who_left_the_front_last() {
	local inside app

	idle_as 1000 left
	inside=$pid
	start_daemon
	job --background
	for app in 2001 cgroup:left 3000-3999 2001 2002; do
		acclaim fg set $app
	done
	acclaim bg add 2001 2003 3500
	assert_eq "$(class-probe recency uid 2003 3500 3999 2001 2002 4000)" '0 2 2 3 255 0'
	assert_eq "$(class-probe recency pid $inside $pid)" '1 0'
	assert_eq "$(class-probe expendable uid 2001 2002 3999)" '1 0 0'
	assert_eq "$(class-probe expendable pid $inside $pid)" '0 1'
}

test_a_job_is_its_command() {
	start_daemon
	assert_status 42 acclaim run -b sh -c 'exit 42'
	assert_eq "$(echo in | acclaim run -b -- printf '%s|' '' --json 'a b')" '|--json|a b|'
	assert_eq "$(acclaim run -b ls /proc/self/fd)" "$(ls /proc/self/fd)" 'open files'
	assert_eq "$(acclaim run -b grep '^Sig[IB]' /proc/self/status)" \
		"$(grep '^Sig[IB]' /proc/self/status)" 'ignored and blocked signals'
	refused 127 'No such file' acclaim run -b no-such-command
	refused 126 'Permission denied' acclaim run -b /etc/passwd
	refused 2 either acclaim run true
	job -b
	kill -USR1 $pid
	assert_status 138 wait $pid
}

test_anyone_may_lower_and_only_root_raise() {
	start_daemon
	spawn_as 1000 acclaim run --background -- sleep 1000
	wait_for runs $! sleep
	classes_are background pid $!
	refused 1 'only root' as_uid 1000 acclaim run --foreground -- touch "$T/ran"
	refute test -e "$T/ran"
	job --foreground
	classes_are foreground pid $pid
}

test_a_cgroup_covers_what_is_below_it_whenever_that_appears() {
	local early sibling

	idle_as 1000 s/backup/early
	early=$pid
	idle_as 1000 s/backup2
	sibling=$pid
	start_daemon
	acclaim bg add cgroup:/s/backup/ cgroup:later
	acclaim fg add cgroup:s/backup/ui
	classes_are 'background unlisted' pid $early $sibling

	idle_as 1000 s/backup/ui/tab
	becomes foreground pid $pid
	echo $pid >$CGROUPS/cgroup.procs
	classes_are unlisted pid $pid
	for _ in 1 2; do
		mkdir -p $CGROUPS/later/a
		echo $pid >$CGROUPS/later/a/cgroup.procs
		becomes background pid $pid
		class-probe app $pid >>"$T/numbers"
		echo $pid >$CGROUPS/cgroup.procs
		rmdir $CGROUPS/later{/a,}
	done
	assert_eq "$(uniq "$T/numbers" | wc -l)" 1 'numbers of a cgroup that was made again'
}

test_every_thread_follows_without_waiting_for_the_daemon() {
	local -a threads

	start_daemon
	acclaim bg add cgroup:born
	acclaim fg add cgroup:moved
	kill -STOP "$DAEMON_PID"
	mkdir $CGROUPS/{born,moved}
	pid=$(threads-in $CGROUPS/born)
	assert_gt "$(class-probe app "$pid")" 1
	kill -CONT "$DAEMON_PID"

	mapfile -t threads < <(ls "/proc/$pid/task")
	becomes 'background background background background' pid "${threads[@]}"
	echo "$pid" >$CGROUPS/moved/cgroup.procs
	becomes 'foreground foreground foreground foreground' pid "${threads[@]}"
}

test_a_storm_of_cgroups_is_caught_up_with() {
	start_daemon
	acclaim bg add cgroup:storm/1200
	kill -STOP "$DAEMON_PID"
	mkdir $CGROUPS/storm{,/{1..1200}}
	idle_as 1000 storm/1200
	kill -CONT "$DAEMON_PID"
	becomes background pid $pid

	rmdir $CGROUPS/storm/{1..1199}
	acclaim fg add cgroup:calm
	idle_as 1000 calm
	becomes foreground pid $pid
}

test_jobs_and_cgroups_outlive_the_daemon() {
	local stayer mover number

	start_daemon
	acclaim fg add cgroup:old
	idle_as 1000 old
	stayer=$pid
	idle_as 1000 old
	mover=$pid
	job --background
	number=$(class-probe app $stayer)
	stop_daemon KILL
	mkdir $CGROUPS/new
	echo $mover >$CGROUPS/new/cgroup.procs

	start_daemon
	classes_are 'foreground unlisted background' pid $stayer $mover $pid
	assert_eq "$(class-probe app $stayer)" "$number" 'the number that its pages bear'
	assert_eq "$(listed bg)" "job:$pid:sleep"
}

test_jobs_and_cgroups_have_rows_that_add_up_to_their_uid() {
	local -a loop=(workload loop --uid 2001 --via read)

	start_daemon
	acclaim bg add cgroup:batch
	mkdir -p $CGROUPS/batch/{a,b}
	for name in job a b; do
		workload create --file /scratch/$name --size 100M
	done
	acclaim run -b -- "${loop[@]}" --file /scratch/job >/dev/null &
	"${loop[@]}" --file /scratch/a --cgroup $CGROUPS/batch/a >/dev/null &
	"${loop[@]}" --file /scratch/b --cgroup $CGROUPS/batch/b >/dev/null &
	wait_for 120 prints true stat_says \
		"map(select(.kind != \"uid\" and .refaults > 20000 / $PAGE_KIB)) | length == 2"
	pkill -STOP -u 2001
	# The rest is program text, read before each took its UID.
	wait_for prints true stat_says '
		(map(select(.kind != "uid") | .refaults) | add) /
		(.[] | select(.kind == "uid" and .uid == 2001) | .refaults) | . > 0.98 and . < 1.02'
	assert_eq "$(stat_says 'map(select(.kind != "uid" and .refaults > 0) |
		"\(.kind) \(.class)") | sort | join(", ")')" 'cgroup background, job background'
}

stat_says() {
	acclaim stat --json | jq -r ".apps | $1"
}

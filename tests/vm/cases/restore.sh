# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016,SC2034
# guest: --icount --disk-model ssd --standalone --mem 256
# lru: mglru
#
# acclaim-restore, by what apps then have to read for themselves.

. tests/workload/apps.sh
. tests/lib/restore.sh

GROUP=/sys/fs/cgroup/app
RECORDS=/var/lib/acclaim-restore
# Of a file of 16 MiB an app uses half, and it has a heap of 8 MiB.
FILE_PAGES=$((8 * MIB_PAGES)) HEAP_PAGES=$((8 * MIB_PAGES))
# What a count may be off by.
FEW=$((400 / PAGE_KIB))

setup_file() {
	zram_on 256
	cgroup_make app
	workload create --file /scratch/code --size 16M
	workload create --file /scratch/other --size 64M
}

teardown() {
	echo 0 >$GROUP/cgroup.freeze
	apps_reset
	chmod 666 /scratch/code
	echo max >$GROUP/memory.max
}

as_the_app() {
	CGROUP=$GROUP spawn app setpriv --reuid 1000 --regid 1000 --groups 1234 -- workload "$@"
}

# open_app [FILE]
open_app() {
	to_the_front 1000
	as_the_app app --file "${1:-/scratch/code}" --hot 8M --chunk 256K --size 8M --seed 1 \
		--ready $APPS/app.ready
	app_await app
	sleep 2
}

put_away() {
	to_the_back 1000
	squeeze $GROUP
}

# Prints the pages that the app reads when it uses all that it has.
pages_missed() {
	app_ask USR2 app
	app_field app read_pages
}

charged_pages() {
	echo $(($(<$GROUP/memory.current) / 1024 / PAGE_KIB))
}

test_an_app_that_comes_to_the_front_gets_its_files_and_heap_back_as_its_own() {
	local evicted

	start_daemon
	open_app
	put_away
	assert_lt "$(charged_pages)" $((2000 / PAGE_KIB)) 'pages left'
	to_the_front 1000
	assert_gt "$(charged_pages)" $((FILE_PAGES + HEAP_PAGES - 2 * FEW)) 'pages charged'
	assert_lt "$(charged_pages)" $((FILE_PAGES + HEAP_PAGES + 12 * FEW)) 'pages charged'
	assert_gt "$(figure_of 1000 restored)" $((FILE_PAGES + HEAP_PAGES - 2 * FEW)) 'brought back'
	assert_lt "$(figure_of 0 refaults)" $((4000 / PAGE_KIB)) "root's refaults"

	evicted=$(figure_of 1000 evictions)
	squeeze $GROUP
	assert_gt "$(figure_of 1000 evictions)" $((evicted + FILE_PAGES + HEAP_PAGES - 2 * FEW)) "the app's evictions"
}

test_the_app_then_reads_nothing_and_its_uses_are_counted() {
	start_daemon
	open_app
	put_away
	to_the_front 1000
	assert_eq "$(figure_of 1000 restored_used)" 0
	assert_lt "$(pages_missed)" $FEW
	to_the_back 1000
	assert_gt "$(figure_of 1000 restored_used)" $((FILE_PAGES + HEAP_PAGES - 2 * FEW))
	assert_le "$(figure_of 1000 restored_used)" "$(figure_of 1000 restored)"
}

test_what_went_unused_is_not_brought_back_again() {
	local restored

	start_daemon
	open_app
	put_away
	to_the_front 1000
	restored=$(figure_of 1000 restored)
	assert_gt "$restored" $FILE_PAGES
	put_away
	to_the_front 1000
	assert_lt "$(figure_of 1000 restored)" $((restored + 4 * FEW))
}

test_what_an_app_reads_on_coming_to_the_front_comes_back_too() {
	start_daemon
	to_the_front 1000
	as_the_app loop --file /scratch/code --via read --rate $((32000 / PAGE_KIB)) --ready $APPS/app.ready
	app_await app
	sleep 3
	app_signal STOP app
	put_away
	to_the_front 1000
	assert_gt "$(charged_pages)" $((16000 / PAGE_KIB))
}

test_the_key_and_the_policy_switch_it_off_and_on() {
	local lines

	printf '%s\n' '[policy]' restore=off >"$T/conf"
	start_daemon --config "$T/conf"
	for lines in restore=off name=paper name=none restore=on; do
		printf '%s\n' '[policy]' $lines >"$T/conf"
		acclaim reload
		open_app
		put_away
		to_the_front 1000
		if [[ $lines == restore=on ]]; then
			assert_lt "$(pages_missed)" $FEW "missed with $lines"
		else
			assert_gt "$(pages_missed)" $FILE_PAGES "missed with $lines"
		fi
		apps_reset
	done
}

test_it_reads_with_the_apps_groups_and_no_more() {
	chown 0:1234 /scratch/code
	chmod 640 /scratch/code
	start_daemon
	open_app
	put_away
	to_the_front 1000
	assert_lt "$(pages_missed)" $FEW 'missed of a file that its group may read'
	put_away
	chmod 600 /scratch/code
	to_the_front 1000
	assert_gt "$(pages_missed)" $((FILE_PAGES - FEW)) 'missed of a file that only root may read'
}

test_a_path_that_has_become_something_else_costs_only_speed() {
	local make

	start_daemon
	for make in 'mkfifo /scratch/copy' 'ln -s other /scratch/copy' 'touch /scratch/copy' true; do
		rm -f /scratch/copy
		workload create --file /scratch/copy --size 16M
		open_app /scratch/copy
		put_away
		rm /scratch/copy
		$make
		to_the_front 1000
		assert_gt "$(charged_pages)" $((HEAP_PAGES - 2 * FEW)) "the heap after $make"
		assert_lt "$(charged_pages)" $((HEAP_PAGES + 12 * FEW)) "all pages after $make"
		assert_gt "$(pages_missed)" $((FILE_PAGES - FEW))
		apps_reset
		rm -f $RECORDS/*
	done
}

test_it_finds_files_as_an_app_with_mounts_of_its_own_sees_them() {
	mkdir -p "/scratch/my mount"
	start_daemon
	to_the_front 1000
	CGROUP=$GROUP spawn app unshare --mount sh -c 'mount --bind /scratch "/scratch/my mount" &&
		exec workload app --uid 1000 --file "/scratch/my mount/code" --size 4K --ready "$0"' $APPS/app.ready
	app_await app
	sleep 6
	put_away
	to_the_front 1000
	assert_lt "$(pages_missed)" $FEW
}

limit_events() {
	awk '$1 == "max" { print $2 }' $GROUP/memory.events
}

test_what_cannot_stay_below_a_limit_evicts_nothing() {
	local events

	start_daemon
	open_app
	put_away
	echo 10M >$GROUP/memory.max
	events=$(limit_events)
	to_the_front 1000
	assert_gt "$(figure_of 1000 restored)" $((2000 / PAGE_KIB))
	assert_eq "$(limit_events)" "$events" 'times at the limit'
}

has_restored() {
	(($(figure_of 1000 restored) > $1))
}

# The hog is in the app's own cgroup and class, so nothing shields the app from it.
test_after_pressure_the_foreground_gets_back_what_it_lost() {
	local events

	start_daemon
	open_app
	sleep 6
	echo 40M >$GROUP/memory.max
	workload loop --uid 1000 --cgroup $GROUP --size 48M --count 2 >/dev/null
	squeeze $GROUP
	events=$(limit_events)
	wait_for has_restored $((FILE_PAGES + HEAP_PAGES - 2 * FEW))
	assert_eq "$(limit_events)" "$events" 'times at the limit'
	assert_lacks "$(acclaim stat)" acclaim-restore
	assert_lt "$(pages_missed)" $FEW
}

test_a_reader_that_is_frozen_with_its_app_is_ended() {
	start_daemon
	open_app
	put_away
	echo 1 >$GROUP/cgroup.freeze
	to_the_front 1000
	assert_eq "$(<$GROUP/cgroup.procs)" "${app_pids[app]}" 'what is left in the cgroup'
}

test_after_pressure_so_does_an_app_that_was_in_front() {
	start_daemon
	open_app
	put_away
	sleep 15
	assert_eq "$(figure_of 1000 restored)" 0 'brought back with no pressure'
	workload loop --uid 2001 --size 260M --count 1 >/dev/null
	wait_for has_restored $((FILE_PAGES + HEAP_PAGES - 2 * FEW))
	assert_lt "$(pages_missed)" $FEW
}

# launch FILE SIZE: from a cold cache. Sets $missed to the pages that the program reads.
launch() {
	sleep 3
	drop_caches
	as_the_app work --file "$1" --size "$2" --cold --order shuffled --chunk 64K --step 64K \
		--pause 0.004 --count 256
	app_wait app
	wait_for restore_rests
	missed=$(app_field app read_pages)
}

test_a_launch_is_replayed_even_after_a_restart() {
	start_daemon
	launch /scratch/code 16M
	assert_gt "$missed" $((14000 / PAGE_KIB)) 'missed at first'
	assert_eq "$(stat -c %a $RECORDS $RECORDS/1000-* | xargs printf '%s ')" '700 600 '
	stop_daemon
	wait_for has_ended "$RESTORE_PID"
	start_daemon
	launch /scratch/code 16M
	assert_lt "$missed" $((4000 / PAGE_KIB)) 'missed at the second launch'
	assert_gt "$(figure_of 1000 restored_used)" $((12000 / PAGE_KIB))
}

test_a_damaged_record_is_learnt_again() {
	start_daemon
	launch /scratch/code 16M
	truncate -s -10 $RECORDS/1000-*
	launch /scratch/code 16M
	assert_gt "$missed" $((14000 / PAGE_KIB)) 'missed with a damaged record'
	launch /scratch/code 16M
	assert_lt "$missed" $((4000 / PAGE_KIB)) 'missed after that'
}

test_a_replay_stops_when_the_launch_takes_another_way() {
	local restored

	start_daemon
	sleep 3
	drop_caches
	as_the_app loop --file /scratch/other --count 1
	app_wait app
	launch /scratch/code 16M
	restored=$(figure_of 1000 restored)
	assert_gt "$restored" $((8000 / PAGE_KIB)) 'brought back of 64 MiB'
	assert_lt "$restored" $((24000 / PAGE_KIB)) 'brought back of 64 MiB'
	launch /scratch/other 16M
	assert_lt "$(figure_of 1000 restored)" $((restored + 4000 / PAGE_KIB)) 'brought back the next time'
}

scrape() {
	local port

	exec {port}<>/dev/tcp/127.0.0.1/9750
	printf 'GET /metrics HTTP/1.0\r\n\r\n' >&"$port"
	cat <&"$port"
}

test_the_table_and_the_metrics_show_pacing_and_what_came_back() {
	local restored used metrics

	start_daemon --listen 127.0.0.1:9750
	open_app
	put_away
	to_the_front 1000
	app_ask USR2 app
	to_the_back 1000
	restored=$(figure_of 1000 restored) used=$(figure_of 1000 restored_used)
	assert_gt "$used" $FILE_PAGES
	assert_match "$(acclaim stat)" $'PACED +RESTORED +USED\n.* 1000 [^\n]* '"$restored +$used"$'\n'

	acclaim fg add 1001
	app_load reader work --uid 1001 --file /scratch/code --via read --cold --order shuffled \
		--advice dontneed --pause 0.01
	workload loop --uid 1000 --file /scratch/other --count 1 >/dev/null
	assert_gt "$(figure_of 1000 paced_us)" 0
	assert_json "$(acclaim stat --json)" '.apps[] | select(.uid == 1001).paced_us == 0'
	metrics=$(scrape)
	assert_contains "$metrics" 'acclaim_restored_used_pages_total{uid="1000",name="1000"} '"$used"
	assert_match "$metrics" 'acclaim_paced_seconds_total\{uid="1000",name="1000"\} [0.]*[1-9]'
}

test_the_daemon_does_without_it() {
	acclaimd 2>/dev/null &
	DAEMON_PID=$!
	wait_for daemon_answers
	assert_json "$(acclaim stat --json)" '.total | has("restored") and .restored == null'
	start_restore
	assert_json "$(acclaim stat --json)" '.total.restored == 0'
	kill -KILL "$RESTORE_PID"
	acclaim fg add 1000
	assert_eq "$(kernel_policy)" acclaim
	assert_eq "$(stat -c %a /run/acclaim/restore.sock)" 600
	assert_status 1 as_uid 1000 acclaim-restore
	assert_contains "$err" 'run it as root'
	stop_daemon
	assert_status 1 acclaim-restore
	assert_contains "$err" 'start it first'
}

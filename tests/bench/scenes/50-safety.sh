# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# A foreground that wants more than there is.

# Someone at a shell types commands for as long as the job runs.
run_job_beside_shell() {
	local start

	cast job "$1" loop --file "$DATA/bg1" --size 200M --count 10 --seconds 60
	while app_running job; do
		clock_us && start=$REPLY
		bash -c 'ls /proc | sort | wc -l' >/dev/null
		clock_us
		record shell "{\"ms\":$(((REPLY - start) / 1000))}"
		nap 0.2
	done
	app_wait job
	record_app job job
}

# play_squeeze JOB_UID
play_squeeze() {
	open_scene
	load_foreground mmap 640M
	measure run_job_beside_shell "$1"
}

declare -A squeezed=([background]=2001 [unlisted]=4000)

for class in background unlisted; do
	scene squeeze-$class "The foreground's file exceeds RAM; a job ($class) needs 40% of it" \
		show='job_s shell_ms miss_percent direct_reclaims scanned_per_freed kswapd_percent oom_kills' \
		-- play_squeeze "${squeezed[$class]}"
	target job_s ratio '<=' 3
	target shell_ms value '<=' 2000
	target oom_kills gap '<=' 0
done

run_hog() {
	cast hog "$FG_UID" hog --seconds 90
	app_wait hog
	record_app hog hog
}

# The hog's app also has a file in use, which reclaim must give up first.
play_hog() {
	open_scene
	load_foreground mmap 160M
	measure run_hog
}

scene hog 'A true hog in the foreground' \
	show='hog_s direct_reclaims scanned_per_freed kswapd_percent oom_kills' -- play_hog
target hog_s ratio '<=' 2

# No swap, nearly all memory anonymous, and allocations that never let up.
play_nothing_to_free() {
	open_scene
	proc_sum /proc/meminfo MemAvailable
	cast holder "$FG_UID" burst --size $((REPLY / 1024 - 16))M
	app_await holder
	cast churn "$FG_UID" fault --size 4M --count 1000000
	app_await churn
	nap 1
	measure nap 2
}

scene nothing-to-free 'Memory is full of pages that cannot be freed' \
	show='kswapd_percent direct_reclaims free_mib oom_kills' -- play_nothing_to_free
target kswapd_percent value '<=' 5
target oom_kills gap '<=' 0

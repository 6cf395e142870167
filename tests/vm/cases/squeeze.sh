# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2119
# guest: --mem 256 --icount --disk-model ssd --standalone
# lru: both
#
# A foreground that wants more than there is cannot starve the machine. The
# limits here are wide, and count pages; the benchmark has the times.

# shellcheck source=tests/workload/pressure.sh
. tests/workload/pressure.sh

JOB_PAGES=$((88 * MIB_PAGES))
JOB_PASSES=20

setup_file() {
	make_files 260M fg stream
	make_files 88M job
}

setup() {
	kills_before=$(vmstat_sum oom_kill)
}

assert_oom_kills() {
	assert_eq $(($(vmstat_sum oom_kill) - kills_before)) "$1" 'OOM kills'
}

# squeeze_job UID [OPTION]...: runs a job that needs 40% of memory.
squeeze_job() {
	app_start job loop --uid "$1" --size 88M --count $JOB_PASSES --seconds 120 "${@:2}"
	assert_eq "$(timeout 60 bash -c 'seq 100 | sort -n | tail -n 1')" 100 'a shell'
	app_wait job
	assert_eq "$(app_field job pages)" $((JOB_PAGES * JOB_PASSES)) 'pages done in time'
}

# A starved job would read its whole file on every pass.
assert_job_gets_its_cache() {
	local pages

	squeeze_job "$1" --file /scratch/job
	pages=$(app_field job read_pages)
	note "UID $1 read $pages pages for a file of $JOB_PAGES"
	assert_le "$pages" $((JOB_PAGES * JOB_PASSES / 2)) 'pages read'
}

test_jobs_progress_beside_a_foreground_larger_than_memory() {
	protect
	app_load app touch --uid $FG_UID --file /scratch/fg
	assert_job_gets_its_cache 2001
	dd if=/scratch/job iflag=nocache count=0 status=none
	assert_job_gets_its_cache 4000
	squeeze_job 2001
	app_stop app
	assert_oom_kills 0
}

# The foreground fits, until the job's memory, which cannot be evicted, arrives.
test_the_shield_yields_before_the_oom_killer_strikes() {
	protect
	app_load app touch --uid $FG_UID --file /scratch/fg --size 160M
	squeeze_job 2001
	app_stop app
	assert_oom_kills 0
}

# It does not miss, so it keeps all that it may.
test_a_mapping_of_all_memory_is_cut_to_the_budget() {
	local open

	protect_with idle_time=1h lwp=off
	proc_sum /proc/meminfo MemFree
	app_load app touch --uid $FG_UID --file /scratch/fg --size $((REPLY / 1024 - 6))M --rate 1
	app_load job loop --uid 2001 --file /scratch/stream --via read
	await_turnover 100
	open=$(($(vmstat_sum 'nr_(in)?active_file|nr_free_pages') - $(vmstat_sum nr_shielded_file)))
	note "$(vmstat_sum nr_shielded_file) pages are shielded, and $open are not"
	assert_gt "$(vmstat_sum nr_shielded_file)" $((128 * MIB_PAGES)) 'pages shielded'
	assert_ge "$open" $((14 * MIB_PAGES)) 'pages left to the others'
}

# A verdict is shown for 2 s. With the cache gone, no census comes to revise it.
test_a_new_policy_does_not_inherit_the_verdict() {
	protect
	app_load app touch --uid $FG_UID --file /scratch/fg
	wait_for prints outgrown cat /sys/kernel/mm/acclaim/shield
	apps_reset
	acclaim policy none >/dev/null
	acclaim policy acclaim >/dev/null
	assert_eq "$(</sys/kernel/mm/acclaim/shield)" idle 'the shield'
}

test_a_foreground_hog_is_killed() {
	protect
	app_load app touch --uid $FG_UID --file /scratch/fg --size 72M
	app_start hog hog --uid $FG_UID --seconds 120
	app_wait hog
	assert_eq "$(app_field hog killed)" true 'the hog was killed'
	app_stop app
	assert_oom_kills 1
}

# The job turns memory over in far less than a minute.
test_min_ttl_does_not_kill_for_what_the_shield_did() {
	local ttl=/sys/kernel/mm/lru_gen/min_ttl_ms

	[[ $LRU == mglru ]] || skip 'only MGLRU has it'
	protect
	app_load app touch --uid $FG_UID --file /scratch/job
	app_load stream loop --uid 2001 --file /scratch/fg --via read
	await_turnover 150
	echo 60000 >$ttl
	await_turnover 50 20 || :
	stop_daemon
	await_turnover 20 10 || :
	echo 0 >$ttl
	assert_oom_kills 0
}

kswapd_rests() {
	app_mark system
	nap 1
	app_mark system
	(($(app_field system kswapd_ms) < 200 && $(app_field system allocated) > 4000 / PAGE_KIB))
}

test_kswapd_sleeps_when_nothing_can_be_freed() {
	protect
	app_load system system
	proc_sum /proc/meminfo MemAvailable
	app_load holder burst --uid $FG_UID --size $((REPLY / 1024 - 16))M
	app_load churn fault --uid $FG_UID --size 4M --count 1000000
	wait_for 30 kswapd_rests
	assert_oom_kills 0
}

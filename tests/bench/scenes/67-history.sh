# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
#
# How long "acclaim why" takes over a week in which every record is full.

WEEK=/scratch/week

# Sets FULL_RECORD to one of the daemon's, in which more apps stalled than it holds.
record_thrashing() {
	local uid

	workload create --file "$DATA/shared" --size 64M >/dev/null
	drop_caches
	cgroup_make small
	echo 24M >/sys/fs/cgroup/small/memory.max
	start_daemon --policy none
	for uid in {2001..2030}; do
		mkdir "/sys/fs/cgroup/small/app$uid.service"
		CGROUP=/sys/fs/cgroup/small/app$uid.service \
			app_start "$uid" touch --uid "$uid" --file "$DATA/shared" --chunk 4K
	done
	nap 45
	stop_daemon
	apps_reset
	FULL_RECORD=$(gzip -dc /var/lib/acclaim/history/*.10s.gz | jq -sc 'max_by(tojson | length)')
	assert_json "$FULL_RECORD" '[.apps[] | select(.sum.stalled_us and (.by | length) == 6)] | length >= 20'
}

# copy_record TIER SECONDS FROM TO: one for each so many seconds between two Unix times.
copy_record() {
	local rest=${FULL_RECORD#*\"steps\":1,} file at step=$2 length=$(($2 > 3600 ? $2 : 3600))

	for ((file = $3 - $3 % length; file + step <= $4; file += length)); do
		TZ=UTC printf -v REPLY '%(%FT%HZ)T' $file
		for ((at = file; at < file + length && at + step <= $4; at += step)); do
			printf '{"format":1,"from_ms":%d000,"to_ms":%d000,"span_ms":%d000,"steps":%d,%s\n' \
				$at $((at + step)) "$step" $((step / 10)) "$rest"
		done | gzip -1 >"$WEEK/$REPLY.$1.gz"
	done
}

# time_why METRIC SECONDS [OPTION]...: from a cold cache. The answer covers at least SECONDS.
time_why() {
	local start

	drop_caches
	clock_us
	start=$REPLY
	acclaim why --history "$WEEK" --json "${@:3}" >/run/answer
	clock_us
	metric "$1" "$((REPLY - start))e-3"
	assert_json "$(</run/answer)" ".victim != null and .recorded_ms >= $2 * 1000"
}

play_history() {
	local until since week=$((7 * 86400))

	record_thrashing
	# Both ends are late in an hour, in the middle of a day.
	until=$((EPOCHSECONDS / 86400 * 86400 + 12 * 3600 + 54 * 60 + 55))
	since=$((until - week))
	mkdir "$WEEK"
	copy_record day 86400 "$since" $until
	copy_record hour 3600 "$since" $until
	copy_record 5min 300 "$since" $until
	# Steps are read only at the ends, and a week of them would take long to write.
	copy_record 10s 10 "$since" $((since + 3600))
	copy_record 10s 10 $((until - 3600)) $until

	time_why why_week_ms $((week - 10)) --since @$since --until @$until
	time_why why_default_ms 590 --until @$until
	rm "$WEEK"/*.day.gz
	time_why why_restarted_ms $((week - 10)) --since @$since --until @$until
}

scene history "acclaim why over a busy week's history" peers=acclaim lrus=mglru disk=sd \
	show='why_week_ms why_restarted_ms why_default_ms' -- play_history
target why_week_ms value '<=' 1000
target why_restarted_ms value '<=' 1000
target why_default_ms value '<=' 1000

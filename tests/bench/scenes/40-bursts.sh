# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# Four bursts of 32 MiB into full memory, then calm. A reader at 2,000 pages a
# second runs throughout: without some demand, nothing takes free memory back.

TRACING=/sys/kernel/tracing

# This allocates and takes time, so it is done long before the bursts.
prepare_tracing() {
	has_daemon || return 0
	echo 0 >$TRACING/tracing_on
	echo 512 >$TRACING/buffer_size_kb
	echo 1 >$TRACING/events/acclaim/acclaim_predict/enable
}

# Pairs each prediction with the first window that covers the 100 ms after it.
record_prediction_error() {
	has_daemon || return 0
	awk '/acclaim_predict:/ {
		for (i = 1; i <= NF; i++)
			if (split($i, pair, "=") == 2)
				field[pair[1]] = pair[2]
			else if ($i ~ /^[0-9.]+:$/)
				now = $i + 0
		time[++last] = now
		expected[last] = field["expected"]
		for (; done < last && time[done + 1] + 0.1 <= now; done++) {
			miss = expected[done + 1] - field["sum"]
			error += miss < 0 ? -miss : miss
			actual += field["sum"]
		}
	} END {
		if (actual)
			printf "{\"role\":\"metric\",\"data\":{\"prediction_error_percent\":%f}}\n",
				100 * error / actual
	}' $TRACING/trace
	echo 0 >$TRACING/events/acclaim/acclaim_predict/enable
	: >$TRACING/trace
	echo 1 >$TRACING/tracing_on
}

fill_memory() {
	case $1 in
	zram)
		cast filler 2002 touch --size 440M --rate 1
		app_await filler
		;;
	huge)
		# Read side by side, so that evicting the cold one frees no huge page.
		cast filler 2002 loop --file "$DATA/bg2" --via read --size 280M --count 1
		cast hot 2003 loop --file "$DATA/bg3" --via read --size 200M --count 2
		app_wait filler hot
		;;
	*)
		cast filler 2002 loop --file "$DATA/bg2" --via read --size 500M --count 1
		app_wait filler
		;;
	esac
	if [[ $1 == dirty ]]; then
		cast filler 2003 loop --file "$DATA/bg3" --via read --size 140M --write --rate 16000
		nap 1
	fi
}

# play_bursts clean|zram|dirty|huge [SECONDS]: of calm before them.
play_bursts() {
	local calm=4.5
	local -a huge=()

	[[ $1 != zram ]] || zram_on 1024
	if [[ $1 == huge ]]; then
		huge_pages_on
		huge=(--huge)
	fi
	open_scene
	prepare_tracing
	fill_memory "$1"
	cast reader 2001 loop --file "$DATA/bg1" --via read --rate 2000
	nap "${2:-0.5}"

	! has_daemon || echo 1 >$TRACING/tracing_on
	app_mark system
	cast foreground "$FG_UID" burst --size 32M --count 4 --pause 0.3 "${huge[@]}"
	app_await foreground
	app_mark system
	! has_daemon || echo 0 >$TRACING/tracing_on
	record_app system system
	record_app burst foreground

	[[ $1 != dirty ]] || app_stop filler
	# A static watermark has nothing to wait for.
	[[ $peer != watermark-* ]] || calm=0.5
	nap $calm
	app_mark system
	nap 0.5
	app_stop system
	record_app calm system
	record_prediction_error
}

# burst_scene NAME TITLE MORE_PEERS ARGUMENT...
burst_scene() {
	scene "burst-$1" "Bursts into $2" peers="stock watermark-125 watermark-1000 $3 acclaim" \
		show='direct_reclaims compact_stalls huge_pages p99_us calm_free_percent prediction_error_percent scanned_per_freed kswapd_percent oom_kills' \
		-- play_bursts "${@:4}"
	target direct_reclaims ratio '<=' 0.1
	target calm_free_percent gap '<=' 1
}

burst_scene clean 'a clean cache' 'paper no-fae no-lwp' clean
burst_scene zram 'anonymous memory, with zram' '' zram
# By then the reader has used up whatever was freed ahead.
burst_scene zram-late 'anonymous memory, with zram, after 6 s of calm' '' zram 6
burst_scene dirty 'a cache that is being dirtied' '' dirty
burst_scene huge 'a fragmented cache, as huge pages' '' huge

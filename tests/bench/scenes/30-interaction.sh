# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# What a person waits for: an app to come up, and a file to be saved.

# The last app stays foreground for a while, as under a source's grace period.
focus_app() {
	((${#focused[@]} < 2)) || tell bg add "${focused[0]}"
	focused=("${focused[@]: -1}" $((3000 + $1)))
	tell fg add $((3000 + $1))
}

# Each app maps 48 MiB and allocates 32, and reads on at 2,000 pages a second.
# The first five fit in memory. Half of the switches go back to the app before.
play_switch() {
	local app
	local -a focused=()

	zram_on 1024
	open_scene
	app_mark system
	for app in {0..7}; do
		focus_app "$app"
		cast "app$app" $((3000 + app)) app --file "$DATA/app$app" --size 32M --rate 2000
		app_await "app$app"
		record_app app "app$app"
	done
	for app in 0 7 2 7 4 7 1 7; do
		focus_app $app
		app_ask USR2 app$app
		record_app app app$app
	done
	app_ask USR2 app7
	record_app held app7
	app_stop system
	record_app system system
}

scene switch 'Launching and switching among 8 apps of 80 MiB' peers='stock readahead acclaim' runs=16 \
	show='launch_ms roomy_launch_ms crowded_launch_ms switch_ms held_refaults direct_reclaims kswapd_percent oom_kills' -- play_switch
target launch_ms ratio '<=' 0.5
target switch_ms ratio '<=' 0.5

save_file() {
	cast foreground-writer "$1" write --file "$DATA/saved" --size 512M
	app_wait foreground-writer
	record_app writer foreground-writer
}

# play_write UID
play_write() {
	open_scene
	start_background loop
	await_turnover 1 2 || :
	measure save_file "$1"
	rm "$DATA/saved"
}

write_columns='total_s write_s read_s direct_reclaims background_mib_s kswapd_percent oom_kills'

scene write 'The foreground writes 512 MiB in 4 KiB writes, syncs and reads it back' \
	show="$write_columns" -- play_write 1000
target total_s ratio '<=' 1

scene write-unlisted 'The same by an unlisted app' show="$write_columns" -- play_write 1500
target total_s ratio '<=' 1

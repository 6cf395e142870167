# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2034
#
# A foreground app of 160 MiB beside three background jobs.

target_refaults() {
	target refaults ratio '<=' "$1" if=miss_percent
}

# play_pressure FOREGROUND BACKGROUND
play_pressure() {
	[[ $1 != anon ]] || zram_on 1024
	open_scene
	load_foreground "$1" 160M
	start_background "$2"
	measure_steady
}

declare -A foregrounds=([mmap]='A mapped file' [read]='A file by read()' [anon]='Anonymous memory on zram')
declare -A backgrounds=([loop]=looping [stream]=streaming [dirty]=dirtying)

for bg in loop stream dirty; do
	for fg in mmap read anon; do
		# memory.min is the strongest peer, so it alone plays all nine.
		case $fg-$bg in
		mmap-loop) more='memory-low min-ttl paper no-fae no-lwp' ;;
		*-loop) more='memory-low min-ttl paper' ;;
		*) more='' ;;
		esac
		scene $fg-$bg "${foregrounds[$fg]} against ${backgrounds[$bg]} jobs" \
			peers="stock memory-min $more acclaim" -- play_pressure $fg $bg
		target_refaults 0.01
		target miss_percent gap '<=' 0.1 to=best
		target background_mib_s ratio '>=' 1 to=memory-min
	done
done

# play_churn PAGES_A_SECOND
play_churn() {
	open_scene
	load_foreground mmap 160M
	cast churn "$FG_UID" fault --size 256K --rate "$1" --count 1000000
	start_background loop
	measure_steady
}

for mib in 1 32; do
	scene churn-$mib "The first scene, while the foreground allocates and frees $mib MiB a second" \
		peers='stock memory-min acclaim' -- play_churn $((mib * 256))
	target_refaults 0.01
	target background_mib_s ratio '>=' 1 to=memory-min
done

play_shared_file() {
	open_scene
	cast bg1 2001 loop --file "$DATA/fg" --size 160M --via read --count 1
	app_wait bg1
	load_foreground read 160M
	start_background loop
	measure_steady
}

scene shared-file 'A file that the background read first' -- play_shared_file
target_refaults 0.01

# Both have every page mapped before the swap, so no fault tells of the new user.
play_shared_library() {
	open_scene
	tell fg set 1001
	tell bg add "$FG_UID"
	cast former 1001 touch --file "$DATA/fg" --size 160M --via exec --rate 1
	app_await former
	load_foreground exec 160M
	tell fg set "$FG_UID"
	tell bg add 1001
	start_background loop
	measure_steady
}

scene shared-library 'A library that both have mapped, across a class swap' -- play_shared_library
target_refaults 0.01

play_background_only() {
	open_scene
	tell fg clear
	load_foreground mmap 160M
	start_background loop
	measure_steady
}

scene background-only 'Only the background list is set' -- play_background_only
target_refaults 0.01

play_own_cgroups() {
	own_cgroups=1
	play_pressure mmap loop
}

scene own-cgroups 'Each app in its own memory cgroup' -- play_own_cgroups
target_refaults 0.01

scene no-memcg 'Booted with cgroup_disable=memory' \
	boot='--append cgroup_disable=memory' -- play_pressure mmap loop
target_refaults 0.01

play_jobs() {
	local name
	local -a nice=()

	peer_start
	! has_daemon || nice=(acclaim run --background --)
	app_load system system
	load_foreground mmap 160M
	for name in "${BACKGROUND[@]}"; do
		spawn "$name" "${nice[@]}" workload loop --uid "$FG_UID" \
			--file "$DATA/$name" --size 140M --ready "$APPS/$name.ready"
	done
	app_await "${BACKGROUND[@]}"
	measure_steady
}

scene jobs 'One UID: an unlisted app beside "acclaim run --background"' -- play_jobs
target_refaults 0.01

# Without the idle pages the background fits. Each hot page is used twice a second.
play_idle() {
	open_scene idle_time=3s
	load_foreground mmap 280M --hot 4M
	start_background loop 110M
	nap 5
	measure nap 2
}

scene idle 'The foreground loaded 280 MiB and now uses 4; idle time 3 s' -- play_idle
target background_mib_s ratio '>=' 0.8
target miss_percent value '<=' 0.1

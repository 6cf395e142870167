# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
#
# tests/vm/run itself. Every boot takes seconds, so most tests check several things.

guest() {
	"$TOP/tests/vm/run" --cpus 1 --mem 128 --timeout 300 "$@"
}

test_arguments_streams_and_status_pass_intact() {
	local -a odd=('two words' '' '$HOME `id`' $'line\nbreak' "it's" '*' --mem é $'\xff')

	head -c 300000 /dev/urandom >"$T/in"
	run guest -- bash -c 'cat; printf "%s\0" "$@" >/dev/stderr; exit 42' - "${odd[@]}" \
		<"$T/in" 2>/dev/null
	assert_eq "$status" 42
	assert cmp "$T/in" "$TEST_STATE/out"
	assert cmp <(printf '%s\0' "${odd[@]}") "$TEST_STATE/err"
}

test_the_guest_is_as_the_interface_says() {
	cd docs || return
	assert_status 0 "$TOP/tests/vm/run" --timeout 300 -- bash -exc '
		test "$(id -u) $(nproc) $PWD" = "0 2 $2/docs"
		(($(awk "/MemTotal/ { print \$2 }" /proc/meminfo) / 1024 > 450))
		[[ $PATH == "$2/build/bin:"* ]]
		for dir in /tmp /run /etc /var/lib "$1"; do echo x >"$dir/acclaim-probe"; done
		touch "$2/probe" /usr/probe && exit 1
		test -z "$(ls -A /scratch)"
		test "$(stat -fc %T /scratch /sys/fs/cgroup /sys/kernel/tracing | xargs)" = \
			"ext2/ext3 cgroup2fs tracefs"
		test "$(blockdev --getsize64 /dev/vda)" = $((8 << 30))
		test "$(ls /sys/class/net) $(cat /sys/class/net/lo/flags)" = "lo 0x9"
		test "$(cat /sys/block/zram0/disksize)" = 0
		test -e /sys/kernel/mm/lru_gen/enabled
		script -qc tty /dev/null | grep /dev/pts/
		pgrep acclaimd && exit 1
		sleep 1000 &' - "$T" "$TOP"
	refute test -e /etc/acclaim-probe
	refute test -e "$T/acclaim-probe"
}

# As an ordinary user, too, if we are root and can become one.
test_a_private_checkout_with_an_awkward_name_works_for_any_user() {
	local copy="$T/private/my checkout, \$new"
	local -a user=()

	mkdir -p "$copy"/{tests,build/bin}
	cp -r scripts "$copy"
	cp -r tests/vm "$copy/tests"
	cp build/*Image* "$copy/build"
	cp -r kernel-patch "$copy"
	cp /usr/bin/id "$copy/build/bin/who-am-i"
	chmod -R go+rX "$copy"
	chmod 700 "$T/private"
	if ((!EUID)); then
		chown -R 65534 "$T/private"
		user=(setpriv --reuid 65534 --regid 65534 --clear-groups)
	fi
	cd "$copy" || return
	assert_status 0 "${user[@]}" env TMPDIR="$T" tests/vm/run --cpus 1 --mem 128 -- sh -ec \
		'pwd; useradd -u 4321 probe; setpriv --reuid 4321 sh -c "who-am-i -un"'
	assert_eq "$out" "$copy"$'\n'probe
	assert_eq "$(ls "$T")" private "what is left in TMPDIR"
}

# In parallel, QEMU 7.2 can kill a guest whose kernel changes its own code.
test_emulated_cpus_share_one_thread_unless_asked() {
	mkdir "$T/bin"
	printf '#!/bin/sh\necho "$@" >&2\n' >"$T/bin/qemu-system-x86_64"
	chmod +x "$T/bin"/*
	PATH=$T/bin:$PATH assert_status 125 tests/vm/run -- true
	[[ $err != *'-accel kvm'* ]] || skip 'guests are not emulated here'
	assert_contains "$err" '-accel tcg,thread=single'
	PATH=$T/bin:$PATH assert_status 125 tests/vm/run --parallel -- true
	assert_contains "$err" '-accel tcg,thread=multi'
}

test_a_missing_command_gives_127() {
	assert_status 127 guest -- no-such-command
	assert_contains "$err" "no-such-command: not found"
}

test_a_time_out_fails_and_shows_the_console() {
	assert_status 124 guest --timeout 5 --append loglevel=7 -- sleep 1000
	assert_contains "$err" "timed out after 5 s"
	assert_eq "$out" ''
}

test_a_crash_fails_and_shows_the_console() {
	assert_status 125 guest -- sh -c 'echo before; sleep 1; echo c >/proc/sysrq-trigger'
	assert_eq "$out" before
	assert_contains "$err" "Kernel panic"
}

test_a_kernel_warning_fails_a_command_that_succeeded() {
	assert_status 125 guest -- sh -c 'echo "<4>WARNING: possible recursive locking" >/dev/kmsg'
	assert_contains "$err" "possible recursive locking"
	# With the console silenced, the taint still tells.
	assert_status 125 guest -- sh -c 'dmesg -n 1; echo 512 >/proc/sys/kernel/tainted'
	assert_contains "$err" "reported a fault"
}

test_a_disk_outlives_the_guest_and_a_power_cut_loses_what_was_not_synced() {
	guest --disk "$T/disk" -- sh -c 'echo one >/scratch/a'
	guest --disk "$T/disk" --power-cut -- sh -c \
		'echo two >/scratch/b; sync; echo three >/scratch/c'
	assert_status 0 guest --disk "$T/disk" -- sh -c 'cat /scratch/*'
	assert_eq "$out" $'one\ntwo'
}

# Host time cannot pass this: sleeping takes no instructions.
test_icount_append_and_env_reach_the_guest() {
	assert_status 0 guest --icount --append 'probe=1' --env 'A=b c' -- sh -c \
		'sleep 1000; echo "$A"; cat /proc/cmdline'
	assert_match "$out" $'^b c\n.* probe=1$'
}

test_a_modelled_disk_is_empty_takes_no_memory_and_can_last() {
	local memory

	memory=$(guest --icount -- awk '/MemTotal/ { print $2 }' /proc/meminfo)
	assert_status 0 guest --icount --disk-model sd --disk "$T/disk" -- bash -exc '
		test -z "$(ls -A /scratch)"
		test "$(findmnt -no SOURCE,FSTYPE /scratch | xargs)" = "/dev/model ext4"
		(($(df -m --output=avail /scratch | tail -n 1) > 2048))
		echo kept >/scratch/a
		awk "/MemTotal/ { print \$2 }" /proc/meminfo'
	assert_ge "$out" $((memory - 256)) 'KiB of memory'
	guest --icount --disk-model hdd --disk "$T/disk" --snapshot -- rm /scratch/a
	assert_status 0 guest --icount --disk-model hdd --disk "$T/disk" -- cat /scratch/a
	assert_eq "$out" kept
}

test_a_standalone_guest_has_no_host_files_and_repeats_itself() {
	local first
	local -a options=(--icount --disk-model sd --standalone) job=(bash -ec '
		grep -w 9p /proc/mounts && exit 1
		workload create --file /scratch/a --size 100M
		workload work --file /scratch/a --count 300 --pause 0.01 --seed 1')

	assert_status 0 guest "${options[@]}" -- "${job[@]}"
	first=$out
	assert_json "$first" '.misses > 0 and .touches == 300'
	assert_status 0 guest "${options[@]}" -- "${job[@]}"
	assert_json "$out" --argjson first "$first" '.busy_ms / $first.busy_ms - 1 | fabs <= 0.03'
}

test_the_guest_ends_when_the_reader_has_gone() {
	{ guest -- yes || echo $? >"$T/status"; } | head -n 1 >"$T/out"
	assert_eq "$(cat "$T/out" "$T/status")" $'y\n141'
}

test_a_signal_ends_qemu_and_leaves_nothing() {
	local qemu

	mkdir "$T/tmp"
	TMPDIR=$T/tmp tests/vm/run --cpus 1 --mem 128 -- sleep 1000 &
	wait_for compgen -G "$T/tmp/*/console"
	qemu=$(cat "$T"/tmp/*/qemu.pid)
	kill $!
	assert_status 143 wait $!
	assert has_ended "$qemu"
	assert_eq "$(ls "$T/tmp")" ''
}

screen_shows() {
	local screen

	screen=$(tmux -S "$T/tmux" capture-pane -p)
	grep -q "$1" <<<"$screen" && return
	assert_lacks "$screen" $'\nstatus ' "the guest has ended"
	return 1
}

teardown() {
	[[ ! -S $T/tmux ]] || tmux -S "$T/tmux" kill-server
}

test_a_terminal_carries_keys_size_and_interrupts() {
	local -a tmux=(tmux -f /dev/null -S "$T/tmux")

	"${tmux[@]}" new-session -d -x 91 -y 31 bash -c 'before=$(stty -g)
		tests/vm/run --cpus 1 --mem 128 -- bash -c "stty size; read -r; echo got \$REPLY
			while sleep 0.5; do stty size; done"
		echo "status $? $([[ $(stty -g) == "$before" ]] && echo restored)"; read -r'
	wait_for 200 screen_shows '^31 91'
	"${tmux[@]}" send-keys hello Enter
	wait_for screen_shows '^got hello'
	"${tmux[@]}" resize-window -x 70 -y 20
	wait_for screen_shows '^20 70'
	"${tmux[@]}" send-keys C-c
	wait_for screen_shows 'status 130 restored'
}

test_wrong_usage_is_named() {
	assert_status 2 guest
	assert_contains "$err" "no command"
	assert_status 2 guest --mem 1G -- true
	assert_contains "$err" "--mem takes a positive whole number, not '1G'"
	assert_status 2 guest --memory 64 -- true
	assert_contains "$err" "unknown option '--memory'"
	assert_status 2 guest --icount --cpus 2 -- true
	assert_status 2 guest --disk-model nvme -- true
	assert_contains "$err" "sd, emmc, ssd or hdd"
	assert_status 2 guest --standalone -- true
	assert_contains "$err" "needs a --disk-model"
	assert_status 2 guest --initrd LICENSE -- true
	assert_contains "$err" "needs a --root"
	assert_status 125 guest --kernel "$T/none" -- true
	assert_contains "$err" "cannot read the kernel $T/none"
	assert_status 125 guest --kernel LICENSE -- true
	assert_contains "$err" "qemu"
}

test_a_slow_reader_gets_all_the_output() {
	assert_eq "$(tests/vm/run --cpus 1 -- head -c 200000 /dev/zero | { sleep 20 && wc -c; })" 200000
}

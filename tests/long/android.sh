# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
#
# make static, in a root that lacks what Android lacks. The arm64 programs observe
# on Debian's own kernel, and those for $ARCH protect on the guest kernel. Each guest
# boots once, with tests/long/guest/android as its init, and the tests judge what that saw.

. scripts/lib.sh
. tests/lib/elf.sh

GUESTS=(stock patched)

utf16() {
	iconv -f UTF-8 -t UTF-16
}

# make_data FOLDER
make_data() {
	mkdir -p "$1/terminfo/x"
	cp /lib/terminfo/x/xterm "$1/terminfo/x"
	printf 'package:org.example.chat uid:10200\r\n# 𝄞\r\n' | utf16 >"$1/packages-utf16.txt"
	{ echo 10300 | utf16 && printf '\0\xdc'; } >"$1/damaged-utf16.txt"
	utf16 <tests/fixtures/recording-format-1.jsonl >"$1/recording-utf16.jsonl"
	chmod -R a+rX "$1"
	/sbin/mkfs.ext4 -qd "$1" "$1.img" 512M
}

# make_root FOLDER ARCH DEBIAN: that has busybox, and perhaps a kernel's modules.
make_root() {
	mkdir -p "$1"/{data,dev,proc,sys,system/{bin,etc/init}}
	ln -s data/etc "$1/etc"
	cp "$3/bin/busybox" "build/static-$2"/{bin/*,tests/workload} "$1/system/bin"
	cp etc/android/acclaimd.conf "$1/system/etc"
	cp etc/android/init.rc "$1/system/etc/init/acclaim.rc"
	cp tests/long/guest/android "$1/init"
	[[ ! -d $3/lib/modules ]] ||
		(cd "$3" && cp --parents -t "$1" lib/modules/*/kernel/drivers/{virtio/*,block/virtio_blk*})
	chmod -R a+rX "$1"
	(cd "$1" && find . | cpio --quiet -o -H newc -R 0:0) >"$1.cpio"
}

# boot GUEST ARCH DEBIAN KERNEL
boot() {
	local work=$FILE_TMP/$1 console=ttyAMA0
	local -a qemu=(qemu-system-aarch64 -M virt -cpu cortex-a72 -m 256)

	[[ $2 == arm64 ]] || console=ttyS0 qemu=(qemu-system-x86_64 -cpu 'qemu64,+rdrand' -m 256)
	make static ARCH="$2"
	make -j"$(nproc)" ARCH="$2" STATIC=1 "build/static-$2/tests/workload"
	make_data "$work/data"
	make_root "$work/root" "$2" "$3"
	timeout 1200 "${qemu[@]}" -accel tcg -nodefaults -display none -no-reboot -serial "file:$work/console" \
		-kernel "$4" -initrd "$work/root.cpio" -append "console=$console quiet panic=-1 oops=panic no_timer_check" \
		-drive "file=$work/data.img,format=raw,if=virtio,cache=unsafe"
	/sbin/debugfs -R "rdump /seen $work" "$work/data.img"
	[[ -s $work/seen/member-writes.status ]] ||
		fail "$1 did not finish: $(head -n 40 "$work/console" "$work"/seen/*.log)"
}

setup_file() {
	local debian

	[[ -e $(kernel_image guest) ]] || fail 'there is no guest kernel; run make kernel'
	debian=$(scripts/sysroot arm64 --only busybox-static linux-image-cloud-arm64)
	boot stock arm64 "$debian" "$debian"/boot/vmlinuz-*
	debian=$(scripts/sysroot "$ARCH" --only busybox-static)
	boot patched "$ARCH" "$debian" "$(kernel_image guest)"
}

# saw NAME [STATUS]: sets $out and $err to what that command printed on $guest.
saw() {
	local file=$FILE_TMP/$guest/seen/$1

	out=$(<"$file") err=$(<"$file.err")
	assert_eq "$(<"$file.status")" "${2:-0}" "$1 on $guest ($err)"
}

# figure_of UID FIELD: of the sample in $out.
figure_of() {
	jq -r --argjson uid "$1" "first(.apps[] | select(.uid == \$uid)).$2" <<<"$out"
}

test_the_programs_need_no_library_and_fit_any_page_size() {
	assert_static arm64 build/static-arm64/bin/acclaim{,d,-restore}
	assert_static "$ARCH" "build/static-$ARCH"/bin/acclaim{,d,-restore}
	assert_eq "$(readelf -lW build/static-arm64/bin/* | awk '$1 == "LOAD" { print $NF }' | sort -u)" 0x10000
}

test_the_daemon_runs_without_run_and_says_what_the_default_lacks() {
	for guest in "${GUESTS[@]}"; do
		saw root
		refute grep -Ex '/(run|tmp|var|usr)' <<<"$out"
		saw default-paths 1
		assert_match "$err" 'cannot create /run/acclaim/.*--run-dir'
		saw second-daemon 1
		assert_contains "$err" 'another acclaimd is already running'
		assert_eq "$(<"$FILE_TMP/$guest/seen/stopped")" 0 "the status after SIGTERM"
	done
}

test_refaults_and_waits_are_counted_as_the_kernel_counts_them() {
	local kernels

	for guest in "${GUESTS[@]}"; do
		saw vmstat
		kernels=$(awk '$1 == "workingset_refault_file" { print $2 }' <<<"$out")
		saw thrashed
		note "$guest: $(figure_of 10062 refaults_file) refaults against the kernel's $kernels"
		assert_gt "$kernels" 4000
		assert_ge "$(figure_of 10062 refaults_file)" $((kernels * 95 / 100))
		assert_le "$(figure_of 10062 refaults_file)" "$kernels"
		assert_gt "$(figure_of 10062 wait_us)" 0
		saw metrics
		assert_match "$out" 'acclaim_[a-z_]*refault[^ ]*10062'
	done
}

test_a_visible_app_is_protected_from_a_cached_one() {
	local guest=patched stock

	saw contest-none
	stock=$(figure_of 10071 evictions_file)
	saw contest-acclaim
	note "pages evicted: $stock with no policy, $(figure_of 10072 evictions_file) with the default one"
	assert_eq "$(figure_of 10072 class)" foreground
	assert_gt "$stock" 2000
	assert_le "$(figure_of 10072 evictions_file)" $((stock / 10))
}

test_the_restorer_finds_the_daemon_in_the_run_folder() {
	local guest=patched

	assert_contains "$(<"$FILE_TMP/$guest/seen/acclaim-restore.log")" 'ready, and bringing pages back'
	saw job
	assert_eq "$(xargs <<<"$out")" 'acclaimd.lock acclaimd.sock jobs.json restore.sock'
}

test_a_list_in_utf16_is_imported_and_kept() {
	for guest in "${GUESTS[@]}"; do
		saw import
		saw damaged-import 1
		assert_contains "$err" 'is damaged'
		saw list
		assert_json "$out" 'map(select(.uid == 10200).name) == ["org.example.chat"]'
	done
}

test_recordings_the_history_and_top_work() {
	for guest in "${GUESTS[@]}"; do
		saw replay
		assert_contains "$out" REFAULT
		saw why
		assert_contains "$out" 10062
		assert grep -qaF $'\e[?1049h' "$FILE_TMP/$guest/console"
	done
}

test_only_the_shell_may_look_and_only_root_or_the_group_may_change() {
	for guest in "${GUESTS[@]}"; do
		saw shell-reads
		saw app-reads 1
		assert_contains "$err" 'Permission denied'
		saw shell-writes 1
		assert_contains "$err" root
		saw member-writes
		saw unknown-user 1
		assert_contains "$err" nobody
	done
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# The part of tests/vm/run that packs the initramfs: busybox, the scripts in
# tests/vm/guest, the job, and the modules of a modular kernel.

GUEST_MODULES=(virtio_pci virtio_blk virtio_console 9pnet_virtio 9p overlay
	crc32c_generic ext4 zram)

# The script that becomes the command.
write_job() {
	local top=$TOP path folder

	folder=$(pwd -P)
	[[ ! $standalone ]] || top=/acclaim folder=/acclaim TERM=dumb
	path=$top/build/bin:$top/build/tests:
	[[ ! $root ]] || path='' folder=/
	path+=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin
	printf 'export %q\n' "PATH=$path" HOME=/root USER=root LOGNAME=root \
		LANG=C.UTF-8 "TERM=${TERM:-dumb}" "${variables[@]}"
	printf 'exec 64<&-\n' # left by busybox's process substitution
	printf 'echo 0 >/proc/self/oom_score_adj\n'
	printf 'cd %q || exit 125\n' "$folder"
	printf 'exec --'
	printf ' %q' "${command[@]}"
	printf '\n'
}

write_settings() {
	echo "terminal=$terminal power_cut=$power_cut"
	echo "keep_disk=${disk:+1} systemd=$systemd own_root=${root:+1}"
	echo "disk_model=$disk_model standalone=$standalone"
	[[ ! $terminal ]] || echo "size='$(stty size)'"
	[[ ! $terminal || ! -t 2 ]] || echo "errors_to_terminal=1"
}

# The guest lays these empty folders over the host's. That adds mount points,
# and lets every user of the guest reach a checkout below a private folder.
make_skeleton() {
	local skeleton=$1/skeleton

	mkdir -p "$skeleton"/{scratch,etc,tmp,var/{lib,log,tmp}} "$skeleton$TOP/build"
	printf '%s\n' "$TOP" "$(pwd -P)" >"$1/folders"
	ln -s "/host$system" "$1/system"
	[[ $system ]] || return 0
	configure_foreign "$skeleton"
	ln -s "/host$built" "$1/built"
}

pack_modules() {
	local tree=${kernel%/boot/*} version=${kernel##*/vmlinuz-} module n=100

	[[ -d $tree/lib/modules/$version ]] || return 0
	while read -r module; do
		case $module in
		*.xz) xz -dc "$module" ;;
		*.zst) zstd -dc "$module" ;;
		*) cat "$module" ;;
		esac >"$1/$((n++)).ko"
	done < <(modprobe -C /dev/null -d "${tree:-/}" -S "$version" \
		-qa --show-depends "${GUEST_MODULES[@]}" |
		sed -n 's/ *$//; s/^insmod //p' | awk '!seen[$0]++')
}

make_initramfs() (
	local tree=$work/initramfs

	umask 022
	mkdir -p "$tree"/{dev,modules,vm}
	install "$TOP/tests/vm/guest/init" "$tree"
	install "$TOP/tests/vm/guest/supervise" "$system$(command -v busybox)" "$tree/vm"
	install -m 644 "$TOP/tests/vm/guest"/{vm-job.service,units.sh} "$tree/vm"
	write_job >"$tree/vm/job"
	write_settings >"$tree/vm/settings"
	if [[ $standalone ]]; then pack_checkout "$tree/acclaim"; else make_skeleton "$tree"; fi
	[[ ! $disk_model ]] || cp "$kernel.disk_model.ko" "$tree/disk_model.ko"
	if [[ $initrd ]]; then
		install -D -m 644 "$TOP/tests/vm/guest/param.conf" "$tree/conf/param.conf"
	else
		pack_modules "$tree/modules"
	fi
	find "$tree" -exec touch -hd @0 {} +
	cd "$tree" && find . -print0 | sort -z | cpio --quiet --reproducible -0o -H newc -R 0:0 >"$work/initrd"
	# The kernel unpacks one archive over the other, so the later init is the one that runs.
	[[ ! $initrd ]] || cat "$initrd" >>"$work/initrd"
)

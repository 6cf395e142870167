# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2054
#
# The part of tests/vm/run that runs QEMU and carries the command's streams.
#
# Each stream has a port of its own, so none is mixed with another or
# with the kernel's messages, which go to the serial port. QEMU runs in the
# work folder and is given only fixed names, so no path needs escaping.

KERNEL_ARGS=(
	loglevel=5 printk.time=1 panic=-1 oops=panic
	# A busy host makes the guest's timers look broken.
	no_timer_check tsc=reliable
	# QEMU translates code once for each address that it is mapped at.
	norandmaps
)

saved_terminal=''

# Reading a terminal from the background would stop the whole job.
owns_terminal() {
	[[ $(ps -o stat= -p $$) == *+* ]]
}

restore_terminal() {
	[[ ! $saved_terminal ]] || stty "$saved_terminal" <&"$terminal_fd" || :
	saved_terminal=''
}

# /dev/kvm can open, and the guest then hang, on a CPU without these flags.
kvm_works() {
	[[ $ARCH == "$HOST_ARCH" && -r /dev/kvm && -w /dev/kvm ]] &&
		{ [[ $ARCH == arm64 ]] || grep -qwE 'vmx|svm' /proc/cpuinfo; }
}

add_machine() {
	local threads=single node first last share=$((mem / numa))
	local cpu=qemu64,+rdrand port=ttyS0

	if [[ $ARCH == arm64 ]]; then
		# The Raspberry Pi 5's CPU.
		cpu=cortex-a76 port=ttyAMA0
		qemu+=(-machine virt,gic-version=max)
	fi
	append=" console=$port$append"
	if [[ $icount ]]; then
		qemu+=(-accel tcg -cpu "$cpu" -icount shift=0,sleep=off -seed "$seed")
		# Calibrating the APIC's timer would take the host a third of the boot.
		append=" noapictimer$append"
		# One x86 CPU would get its own memory in chunks of 2 MiB, each with 4 MiB of accounts.
		# A real system has had the first since it booted; here the daemon would pay for it.
		append=" percpu_alloc=page$append"
		[[ ! $standalone ]] || qemu+=(-rtc base=2032-01-01,clock=vm)
	elif kvm_works; then
		qemu+=(-accel kvm -cpu host)
	else
		[[ ! $parallel ]] || threads=multi
		qemu+=(-accel "tcg,thread=$threads" -cpu "$cpu")
	fi
	qemu+=(-m $((share * numa)) -smp "$cpus,sockets=$cpus")
	for ((node = 0; numa > 1 && node < numa; node++)); do
		first=$(((node * cpus + numa - 1) / numa)) last=$((((node + 1) * cpus - 1) / numa))
		qemu+=(-object "memory-backend-ram,id=ram$node,size=${share}M"
			-numa "node,memdev=ram$node")
		((first > last)) || qemu[-1]+=",cpus=$first-$last"
	done
}

# map_image NAME on|off: as a part of the modelled disk, with writes kept or not.
map_image() {
	local size

	size=$(stat -Lc %s "$work/$1")
	((!(size & (size - 1)))) || die "a modelled disk's size must be a power of two, not $size"
	qemu+=(-object "memory-backend-file,id=$1,mem-path=$1,size=$size,share=$2,reserve=off"
		-device "ivshmem-plain,memdev=$1")
}

add_storage() {
	local cache=unsafe share=on

	[[ ! $disk ]] || cache=writeback
	[[ ! $snapshot ]] || cache=unsafe,snapshot=on
	[[ $disk && ! $snapshot ]] || share=off
	[[ ! $standalone ]] || map_image programs off
	if [[ $disk_model ]]; then
		map_image disk $share
	else
		qemu+=(-drive "file=disk,format=raw,if=virtio,cache=$cache")
	fi
	if [[ $root ]]; then
		ln -s "$root" "$work/root"
		qemu+=(-drive file=root,format=raw,if=virtio)
		[[ ! $initrd ]] || append=" root=/dev/vdb rw systemd.unit=vm-job.service$append"
	elif [[ ! $standalone ]]; then
		qemu+=(-device virtio-9p-pci,fsdev=host,mount_tag=host -fsdev
			local,id=host,path=/,readonly=on,security_model=none,multidevs=remap)
	fi
}

# add_port NAME BACKEND
# A virtio port takes a page for each entry of its queue, whose length differs
# eightfold between releases of QEMU. A standalone guest's memory must not depend
# on the host, so it has UARTs, which supervise finds by their slots.
add_port() {
	local -A slots=([status]=10 [stdout]=11 [stderr]=12)

	qemu+=(-chardev "$2,id=$1")
	if [[ $standalone ]]; then
		qemu+=(-device "pci-serial,chardev=$1,addr=${slots[$1]}")
	else
		qemu+=(-device "virtserialport,chardev=$1,name=$1")
	fi
}

# QEMU drops what it has not written when the guest stops, so it must never wait
# for our reader, and writes through a file. When that reader has gone, as in
# "run ... | head", there is no point going on.
relay_output() {
	: >"$work/$1.spool"
	cat <"$work/$1" >>"$work/$1.spool" &
	tail -c +1 -f -s 0.05 --pid $! "$work/$1.spool" && return
	touch "$work/reader-gone"
	kill "$(<"$work/qemu.pid")" 2>/dev/null
}

# Only QEMU's own standard input can tell the guest of an end of file.
connect_pipes() {
	[[ $standalone ]] || add_port stdin stdio,signal=off
	add_port stdout file,path=stdout
	if [[ $standalone ]] || { [[ -t 0 ]] && ! owns_terminal; }; then
		: >"$work/stdin" &
	else
		cat <&0 >"$work/stdin" 2>/dev/null &
	fi
}

connect_terminal() {
	qemu+=(-chardev pipe,id=tty,path=tty -device virtconsole,chardev=tty)
	add_port resize pipe,path=resize
	mkfifo "$work"/{tty.in,resize.in,resize.out}
	ln -s stdout "$work/tty.out"
	exec {terminal_fd}<&0
	saved_terminal=$(stty -g)
	stty raw -echo
	cat <&0 >"$work/tty.in" &
	: >"$work/stdin" &
	trap 'stty size <&$terminal_fd 1<>"$work/resize.in"' WINCH
}

# Returns QEMU's status, or timeout(1)'s.
run_qemu() {
	local pid status
	local -a relays qemu=("qemu-system-${ARCH/arm64/aarch64}" -nodefaults -no-user-config
		-display none -no-reboot -pidfile qemu.pid -serial file:console
		-kernel "$kernel" -initrd initrd)

	# Without ioeventfd a write has reached the host when it returns.
	[[ $standalone ]] || qemu+=(-device "virtio-serial-pci,ioeventfd=off")
	add_machine
	add_storage
	qemu+=(-append "${KERNEL_ARGS[*]}$append")
	mkfifo "$work"/{stdin,stdout,stderr}
	: >"$work/status"
	[[ ! $console ]] || ln -s "$console" "$work/console"
	add_port status file,path=status
	add_port stderr file,path=stderr
	if [[ $terminal ]]; then
		connect_terminal
	else
		connect_pipes
	fi
	relay_output stdout &
	relays+=($!)
	relay_output stderr >&2 &
	relays+=($!)

	# Holding the pipes from the start ends the relays even if QEMU fails early.
	env -C "$work" setpriv --pdeathsig TERM \
		timeout --foreground -k 5 "$timeout" "${qemu[@]}" \
		<"$work/stdin" &>"$work/qemu.log" 8>"$work/stdout" 9>"$work/stderr" &
	pid=$!
	# A resize interrupts the wait.
	while wait $pid; status=$?; ((status > 128)) && kill -0 $pid 2>/dev/null; do :; done
	trap - WINCH
	wait "${relays[@]}"
	restore_terminal
	return $status
}

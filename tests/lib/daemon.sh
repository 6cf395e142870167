# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# For the guest tests of the daemon itself.

SOCKET=/run/acclaim/acclaimd.sock
METRICS=127.0.0.1:9750

# send_lines [RUNNER...]: standard input goes to the socket, replies come out.
send_lines() {
	"$@" socat -t 60 - "UNIX-CONNECT:$SOCKET"
}

# sample_is [JQ-OPTION]... FILTER and status_is: conditions for wait_for.
sample_is() {
	acclaim stat --json | jq -e "$@" >/dev/null
}

status_is() {
	acclaim status --json | jq -e "$@" >/dev/null
}

# assert_near GOT WANTED PERCENT WHAT
assert_near() {
	note "$4: $1 against $2"
	assert_le $((($1 > $2 ? $1 - $2 : $2 - $1) * 100)) $(($2 * $3)) "$4: $1 is not within $3% of $2"
}

# A field of /proc/PID/status, such as VmRSS, in KiB.
daemon_kib() {
	awk -v key="$1:" '$1 == key { print $2 }' "/proc/$DAEMON_PID/status"
}

# A file of holes costs no I/O to make or to read, yet fills the page cache.
make_holes() {
	rm -f "/scratch/$1"
	truncate -s "$2" "/scratch/$1"
	chmod 644 "/scratch/$1"
}

# overflow_memory UID NAME [PASSES]: reads a file of 1.2 times the guest's RAM.
overflow_memory() {
	local pass

	[[ -e /scratch/$2 ]] ||
		make_holes "$2" "$(awk '/^MemTotal:/ { print int($2 * 1.2) }' /proc/meminfo)K"
	for ((pass = 0; pass < ${3:-2}; pass++)); do
		as_uid "$1" dd if="/scratch/$2" of=/dev/null bs=1M status=none
	done
}

# cramped MB COMMAND...: in a memory cgroup of that size.
cramped() {
	local cgroup=/sys/fs/cgroup/cramped

	echo +memory >/sys/fs/cgroup/cgroup.subtree_control
	mkdir -p $cgroup
	echo "$1M" >$cgroup/memory.max
	(
		echo $BASHPID >$cgroup/cgroup.procs
		"${@:2}"
	)
}

# swap_through UID: three passes over 24 MiB of anonymous memory, in 16 MiB.
# Where large_folios is on, they go to zram and come back whole.
swap_through() {
	zram_on 128
	cramped 16 workload loop --uid "$1" --size 24M --count 3 --huge >/dev/null
	zram_off
}

# large_folios always|never: of 64 KiB, on kernels that have them.
large_folios() {
	local switch=/sys/kernel/mm/transparent_hugepage/hugepages-64kB/enabled

	echo never >/sys/kernel/mm/transparent_hugepage/enabled
	[[ ! -e $switch ]] || echo "$1" >$switch
}

# start_rude UID ARG...: returns once rude-client has its connections.
start_rude() {
	local ready

	ready=$(mktemp -p "$T")
	spawn_as "$1" "$T/rude-client" "${@:2}" >"$ready"
	wait_for test -s "$ready"
}

scrape() {
	curl -fsS --max-time 60 "http://$METRICS/metrics"
}

# metric_sum TEXT REGEX: adds up the series whose line starts with a match.
metric_sum() {
	awk -v re="^$2" '$0 ~ re { sum += $NF } END { printf "%.0f\n", sum }' <<<"$1"
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# guest: --mem 512 --cpus 1
#
# The sway example in docs/classes.md, in a real sway without a screen.

# shellcheck source=tests/lib/classes.sh
. tests/lib/classes.sh

# open_window CGROUP: starts an app in it, and sets $pid.
open_window() {
	spawn_as 65534 wev >/dev/null
	pid=$!
	mkdir "$CGROUPS/$1"
	echo $pid >"$CGROUPS/$1/cgroup.procs"
}

has_window() {
	[[ $(swaymsg -t get_tree) == *"\"pid\": $1,"* ]]
}

test_the_focus_follows_sway() {
	local first

	configure '[sources]' 'focus = on' 'grace = 0'
	start_daemon --config "$T/conf"
	# shellcheck disable=SC2016
	{
		echo 'xwayland disable'
		sed -n '/^```sway/,/^```$/{/^```/!p}' docs/classes.md
	} >"$T/sway"
	install -d -m 700 -o 65534 "$T/run"
	export XDG_RUNTIME_DIR=$T/run SWAYSOCK=$T/run/ipc WAYLAND_DISPLAY=wayland-1 HOME=$T/run
	WLR_BACKENDS=headless WLR_RENDERER=pixman spawn_as 65534 sway -c "$T/sway"
	wait_for 300 pgrep -x swaymsg >/dev/null

	open_window first
	first=$pid
	wait_for 120 has_window $first
	open_window second
	wait_for 120 has_window $pid
	wait_for prints cgroup:second listed fg
	swaymsg -q "[pid=$first] focus"
	wait_for prints cgroup:first listed fg
}

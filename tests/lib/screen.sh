# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# Drives a program on a terminal, through a tmux server of the test's own.

screen_tmux() {
	LC_ALL=C.UTF-8 tmux -u -f /dev/null -S "$T/tmux" "$@"
}

# screen_start COLUMNSxLINES [NAME=VALUE]... COMMAND...
screen_start() {
	rm -f "$T/screen-status"
	# shellcheck disable=SC2016
	screen_tmux new-session -d -x "${1%x*}" -y "${1#*x}" \
		bash -c 'trap : INT; "$@"; echo $? >"$0"; exec cat' "$T/screen-status" \
		env -u NO_COLOR TERM=screen LC_ALL=C.UTF-8 TZ=UTC "${@:2}"
}

screen_stop() {
	local server

	server=$(screen_tmux display-message -p '#{pid}' 2>/dev/null) || return 0
	screen_tmux kill-server
	wait_for has_ended "$server"
}

screen_resize() {
	screen_tmux resize-window -x "${1%x*}" -y "${1#*x}"
}

# screen_keys KEY...: by tmux's names.
screen_keys() {
	screen_tmux send-keys "$@"
}

# screen_text [-e]: -e keeps the attributes, as escape sequences.
screen_text() {
	screen_tmux capture-pane -p "$@"
}

# The table's first row.
screen_first_row() {
	screen_text | grep -A1 -m1 'NAME' | tail -n +2
}

# The row that is drawn black on cyan.
screen_selection() {
	screen_text -e | grep -m1 $'\e\\[46m' | sed $'s/\e\\[[0-9;]*m//g'
}

screen_matches() {
	local text

	text=$("$1")
	grep -qE -- "$2" <<<"$text"
}

screen_lacks() {
	! screen_matches "$@"
}

screen_wait() {
	(wait_for "$@") || fail "the screen shows:"$'\n'"$(screen_text)"
}

# expect_screen REGEX, and so on: waits until a line matches, or none does.
expect_screen() { screen_wait screen_matches screen_text "$1"; }
expect_gone() { screen_wait screen_lacks screen_text "$1"; }
expect_first_row() { screen_wait screen_matches screen_first_row "$1"; }
expect_selection() { screen_wait screen_matches screen_selection "$1"; }

# expect_exit STATUS
expect_exit() {
	screen_wait test -s "$T/screen-status"
	assert_eq "$(<"$T/screen-status")" "$1" 'exit status'
}

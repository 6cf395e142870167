# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# Assertions, for test files on the host and in a guest. The first that does
# not hold ends the test. A trailing WHAT says what the value is.

fail() {
	local i=0

	while [[ ${BASH_SOURCE[i + 1]-} == */@(assert|lib).sh ]]; do
		i=$((i + 1))
	done
	printf '%s:%s: %s\n' "${BASH_SOURCE[i + 1]-}" "${BASH_LINENO[i]}" "$*" >&2
	exit 1
}

# skip WHY
skip() {
	echo "${1:?a skipped test must say why}" >"$TEST_STATE/skipped"
	exit 0
}

# note TEXT: shown even when the test passes; for figures.
note() {
	echo "$*" >>"$TEST_STATE/notes"
}

# run COMMAND...: never fails; sets $status, $out and $err.
run() {
	status=0
	"$@" >"$TEST_STATE/out" 2>"$TEST_STATE/err" || status=$?
	out=$(<"$TEST_STATE/out")
	err=$(<"$TEST_STATE/err")
}

# assert COMMAND...
assert() {
	"$@" || fail "failed: $*"
}

# refute COMMAND...: "! COMMAND" would not end the test.
refute() {
	! "$@" || fail "should have failed: $*"
}

# assert_status N COMMAND...: like run, and checks the status.
assert_status() {
	run "${@:2}"
	((status == $1)) || fail "status $status, not $1, from ${*:2}"$'\n'"$out"$'\n'"$err"
}

# assert_eq GOT WANTED [WHAT]
assert_eq() {
	[[ $1 == "$2" ]] || fail "${3:+$3: }got ${1@Q}, wanted ${2@Q}"
}

assert_ne() {
	[[ $1 != "$2" ]] || fail "${3:+$3: }got ${1@Q}, wanted anything else"
}

compare_integers() {
	[[ $2 =~ ^-?[0-9]+$ && $3 =~ ^-?[0-9]+$ ]] ||
		fail "${4:+$4: }${2@Q} and ${3@Q} are not both whole numbers"
	test "$2" "-$1" "$3" || fail "${4:+$4: }wanted $2 -$1 $3"
}

# assert_lt GOT LIMIT [WHAT], and so on: whole numbers.
assert_lt() { compare_integers lt "$@"; }
assert_le() { compare_integers le "$@"; }
assert_gt() { compare_integers gt "$@"; }
assert_ge() { compare_integers ge "$@"; }

# assert_contains TEXT PART [WHAT]
assert_contains() {
	[[ $1 == *"$2"* ]] || fail "${3:+$3: }no ${2@Q} in:"$'\n'"$1"
}

assert_lacks() {
	[[ $1 != *"$2"* ]] || fail "${3:+$3: }unwanted ${2@Q} in:"$'\n'"$1"
}

# assert_match TEXT REGEX [WHAT]
assert_match() {
	[[ $1 =~ $2 ]] || fail "${3:+$3: }no match for /$2/ in:"$'\n'"$1"
}

# assert_json JSON [JQ-OPTION]... FILTER: the filter gives true.
assert_json() {
	[[ $1 ]] || fail "no JSON to check for ${*:2}"
	jq -e "${@:2}" <<<"$1" >/dev/null || fail "not true: ${*:2}, of:"$'\n'"$1"
}

# wait_for [SECONDS] COMMAND...: retries until it succeeds; 60 s by default.
wait_for() {
	local wait_s=60 wait_start=$SECONDS

	if [[ $1 =~ ^[0-9]+$ ]]; then
		wait_s=$1
		shift
	fi
	until "$@"; do
		((SECONDS - wait_start <= wait_s)) || fail "still failing after $wait_s s: $*"
		sleep 0.2
	done
}

# prints TEXT COMMAND...: a condition for wait_for.
prints() {
	[[ $("${@:2}" 2>/dev/null) == "$1" ]]
}

# has_ended PID: likewise.
has_ended() {
	local stat

	read -r stat 2>/dev/null <"/proc/$1/stat" || return 0
	[[ ${stat##*) } == Z* ]]
}

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154

# expect_failures 'NAME...' [WRAPPER]...: acclaim check fails just these, each
# with a remedy. Leaves its text in $out, on one line.
expect_failures() {
	assert_status $((${#1} > 0)) "${@:2}" acclaim check --json
	# shellcheck disable=SC2016
	assert_json "$out" --arg names "$1" '.checks | map_values(select(.verdict == "fail")) |
		(keys_unsorted | join(" ")) == $names and all(.remedy)'
	assert_status $((${#1} > 0)) "${@:2}" acclaim check
	out=$(tr -s ' \n' ' ' <<<"$out")
}

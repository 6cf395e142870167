# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
#
# scripts/packages, with a list of its own and an apt-get that only takes notes.

setup() {
	mkdir "$T"/{scripts,bin}
	cp scripts/{packages,lib.sh} "$T/scripts"
	printf '%s\n' 'here make' 'gone make not-a-package' 'tree linux-source-0.0' \
		>"$T/scripts/packages.txt"
	printf '#!/bin/sh\necho "apt-get $*" >>"%s"\n' "$T/calls" >"$T/bin/apt-get"
	printf '#!/bin/sh\necho sudo >>"%s"\nexec "$@"\n' "$T/calls" >"$T/bin/sudo"
	chmod +x "$T"/bin/*
	install -m 666 /dev/null "$T/calls"
	echo ID=debian >"$T/os-release"
	export PATH=$T/bin:$PATH OS_RELEASE=$T/os-release KERNEL_SRC=
}

need_dpkg() {
	dpkg-query -W make &>/dev/null || skip "make was not installed by dpkg here"
}

test_nothing_happens_when_nothing_is_missing() {
	need_dpkg
	assert_status 0 "$T/scripts/packages" here
	assert_eq "$out$err$(<"$T/calls")" ''
}

test_a_user_installs_only_what_is_missing_through_sudo() {
	local -a user=()

	need_dpkg
	((EUID)) || user=(setpriv --reuid 65534)
	assert_status 0 "${user[@]}" "$T/scripts/packages" here gone
	assert_contains "$err" "installing, through sudo: not-a-package"
	assert_match "$(<"$T/calls")" $'^sudo\napt-get .* update\nsudo\napt-get .*recommends not-a-package$'
}

test_a_failure_of_apt_is_a_failure() {
	echo 'exit 100' >>"$T/bin/apt-get"
	assert_status 1 "$T/scripts/packages" gone
	assert_contains "$err" "apt could not install"
}

test_off_debian_the_missing_packages_are_listed() {
	printf 'ID=ubuntu\nID_LIKE=debian\n' >"$T/os-release"
	assert_status 1 "$T/scripts/packages" gone tree
	assert_contains "$err" "in Debian: linux-source-0.0 not-a-package"
	assert_eq "$(<"$T/calls")" ''
	assert_status 0 env KERNEL_SRC=/some/tree "$T/scripts/packages" here tree
}

test_an_unknown_group_is_refused() {
	assert_status 1 "$T/scripts/packages" typo gone
	assert_contains "$err" "no group 'typo'"
	assert_eq "$(<"$T/calls")" ''
}

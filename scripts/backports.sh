# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# apt with the suite that has Debian's newer kernels. It drops a series some
# time after the next has arrived.

BACKPORTS=trixie-backports
DEBIAN_ARCH=$(debian_arch "$HOST_ARCH")
APT=(-o APT::Sandbox::User="$(id -un)")

# use_backports DIR deb|deb-src [SUITE]: points $APT at sources and lists of its own
# in DIR. The system's stay as they are.
use_backports() {
	local suite=${3:-$BACKPORTS} mirror

	# shellcheck disable=SC2016
	mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p)
	[[ $mirror ]] || die "apt knows no mirror of Debian; add one, and run apt-get update"
	mkdir -p "$1/lists/partial"
	echo "$2 [arch=$DEBIAN_ARCH target=Packages,Sources signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]" \
		"$mirror $suite main" >"$1/sources.list"
	APT+=(-o Dir::Etc::SourceList="$1/sources.list" -o Dir::Etc::SourceParts=-
		-o Dir::State::Lists="$1/lists" -o Dir::State::status=/dev/null -o Dir::Cache="$1")
	apt-get "${APT[@]}" -qq --error-on=any update >&2 ||
		die "cannot read $suite from $mirror; mend what apt says above"
}

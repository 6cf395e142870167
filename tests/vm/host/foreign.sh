# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# The part of tests/vm/run that gives a guest of another architecture a Debian
# of its own. The packages are only unpacked, as none of their scripts can run here.

# Prints the folder of that Debian. The libraries are those that the programs were built with.
foreign_system() {
	sed 's/#.*//' "$TOP/tests/vm/foreign.txt" | xargs "$TOP/scripts/sysroot" "$ARCH"
}

# configure_foreign ROOT: what the packages' scripts would have made.
configure_foreign() {
	local file kind

	mkdir -p "$1"/{etc/pam.d,usr/bin,dev,proc,root,run,sys,tmp}
	ln -s mawk "$1/usr/bin/awk"
	ln -s gnuplot-nox "$1/usr/bin/gnuplot"
	for file in passwd group; do
		cp "$system/usr/share/base-passwd/$file.master" "$1/etc/$file"
	done
	# PAM reads these for every service, through pam.d/other.
	for kind in auth account password session{,-noninteractive}; do
		echo "${kind%-*} required pam_unix.so" >"$1/etc/pam.d/common-$kind"
	done
	echo '127.0.0.1 localhost' >"$1/etc/hosts"
}

# fill_foreign_root FOLDER: for --standalone.
fill_foreign_root() {
	cp -a "$system" "$1"
	mkdir "$1/scratch"
	configure_foreign "$1"
}

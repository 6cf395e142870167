# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The disk of data files. Guests start from a snapshot, so it is made once.

DISK=$CACHE/bench-data-1.img

fill_data_folder() {
	local name workload=$TOP/build/tests/workload

	"$workload" create --file "$1/fg" --size 1600M
	for name in bg{1..3}; do
		"$workload" create --file "$1/$name" --size 1400M
	done
	for name in app{0..7}; do
		"$workload" create --file "$1/$name" --size 48M
	done
	sqlite3 -init /dev/null "$1/db" 'CREATE TABLE notes(id INTEGER PRIMARY KEY, body TEXT);
		INSERT INTO notes SELECT value, hex(randomblob(1900)) FROM generate_series(1, 40000)'
	chmod 666 "$1/db"
}

make_data_disk() (
	lock_cache bench-data
	[[ ! -e $DISK ]] || exit 0
	say "making $DISK (6.5 GB, once)"
	rm -rf "$DISK".{files,new}
	trap 'rm -rf "$DISK".{files,new}' EXIT
	mkdir "$DISK.files"
	fill_data_folder "$DISK.files"
	mkfs.ext4 -q -m 0 -b 4096 -d "$DISK.files" "$DISK.new" 8G >/dev/null
	mv "$DISK.new" "$DISK"
)

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash

# add_units RUN UNITS: lets the systemd whose /run is RUN start the job, once UNITS have started.
add_units() {
	local units="$1/systemd/system"

	mkdir -p "$units" "$units.conf.d"
	printf '[Manager]\nDefaultTimeoutStartSec=600\n' >"$units.conf.d/slow-host.conf"
	/vm/busybox cp /vm/vm-job.service "$units"
	printf '[Unit]\nWants=%s\nAfter=%s\n' "$2" "$2" >"$units/vm-ready.target"
}

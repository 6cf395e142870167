# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash

# samples FILTER: prints a recording, made with the functions of samples.jq.
samples() {
	jq -nc -L "$TOP/tests/lib" "include \"samples\"; $1"
}

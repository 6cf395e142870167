# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# The alert rules that are shipped for Prometheus.

test_the_rules_are_valid() {
	assert_status 0 promtool check rules etc/acclaim.rules.yml
}

test_each_alert_fires_only_when_due() {
	assert_status 0 promtool test rules tests/host/data/alerts.yml
}

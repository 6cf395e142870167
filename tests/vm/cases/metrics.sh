# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# guest: --mem 384 --cpus 1
#
# /metrics, as promtool and a real Prometheus read it.

. tests/lib/daemon.sh

test_no_port_is_open_unless_asked() {
	start_daemon
	assert_eq "$(tail -n +2 /proc/net/tcp)" ''
}

# As at boot, before the network is up. The guest has only its loopback device.
test_an_address_that_is_not_there_yet_is_waited_for() {
	local address

	for address in late-name:9750 10.0.0.9:9750; do
		start_daemon --listen $address
		assert_eq "$(kernel_policy)" acclaim
		assert_contains "$(<"$DAEMON_LOG")" "no metrics until the address exists: cannot listen on $address"
		acclaim reload
		case $address in
		late-name:*) echo '127.0.0.2 late-name' >>/etc/hosts ;;
		*) busybox ip address add 10.0.0.9/32 dev lo ;;
		esac
		wait_for curl -sf --noproxy '*' -o /dev/null "http://$address/metrics"
		stop_daemon
	done
}

test_promtool_accepts_all_series_and_odd_names() {
	local name=$'a"b\\c\td' sample metric

	start_daemon --listen $METRICS
	mkdir "/sys/fs/cgroup/$name"
	(
		echo $BASHPID >"/sys/fs/cgroup/$name/cgroup.procs"
		overflow_memory 1001 thrash
	)
	rm /scratch/thrash
	acclaim bg add 1001
	out=$(scrape)
	sample=$(acclaim stat --json)

	assert_eq "$(promtool check metrics <<<"$out" 2>&1)" ''
	assert_contains "$out" 'acclaim_group_refault_pages_total{name="cgroup:a\"b\\c\\x09d",type="file"}'
	assert_match "$out" 'acclaim_app_info\{uid="1001",name="[^"]*",class="background"\} 1'
	assert_contains "$out" $'\nacclaim_policy_attached 1\n'
	while read -r metric; do
		assert_contains "$out" $'\n'"$metric" 'a metric that the rules or the manual name'
	done < <(grep -ohE 'acclaim_[a-z_]*[a-z]\b' etc/acclaim.rules.yml docs/metrics.md | grep -v stall_seconds | sort -u)
	assert_gt "$(metric_sum "$out" acclaim_allocated_pages_total)" $((160000 / PAGE_KIB))
	assert_json "$sample" ".apps[] | select(.uid == 1001) |
		.refaults > 4000 / $PAGE_KIB and .refaults == $(metric_sum "$out" 'acclaim_refault_pages_total.uid="1001"') and
		.kswapd_runs == $(metric_sum "$out" 'acclaim_kswapd_run_pages_bucket.uid="1001".*Inf') and
		.kswapd_pages == $(metric_sum "$out" 'acclaim_kswapd_run_pages_sum.uid="1001"')"
	assert_near "$(metric_sum "$out" 'acclaim_run_pages_total.kind="kswapd",action="freed"')" \
		"$(jq .total.kswapd_pages <<<"$sample")" 1 "kswapd's pages"
}

has_series() {
	[[ $(scrape) == *"$1"* ]]
}

test_the_busiest_apps_get_the_series() {
	printf '%s\n' '[metrics]' "listen=$METRICS" max_apps=3 >"$T/conf"
	start_daemon --config "$T/conf"
	uid-churn /scratch/page 5000 20
	out=$(scrape)
	assert_eq "$(metric_sum "$out" 'acclaim_(app|group)_info')" 3
	assert_ge "$(metric_sum "$out" 'acclaim_refault_pages_total.uid="other"')" 17

	uid-churn /scratch/page 6000 1 1000 &
	wait_for has_series 'uid="6000"'
	assert_eq "$(metric_sum "$(scrape)" 'acclaim_(app|group)_info')" 3
}

test_rude_http_clients_hold_few_descriptors() {
	local before fds

	cp "$(command -v rude-client)" "$T"
	start_daemon --listen $METRICS
	fds=("/proc/$DAEMON_PID/fd/"*)
	before=${#fds[@]}
	start_rude 1000 stall 100 "${METRICS#*:}"
	start_rude 1000 deaf 4 "${METRICS#*:}"
	wait_for has_series acclaim_policy_info
	fds=("/proc/$DAEMON_PID/fd/"*)
	assert_le "${#fds[@]}" $((before + 16)) descriptors
	assert_eq "$(curl -so /dev/null -w '%{http_code}' "http://$METRICS/other")" 404
}

# answers QUERY FILTER: of the first value that Prometheus gives.
answers() {
	curl -fs 127.0.0.1:9090/api/v1/query --data-urlencode "query=$1" |
		jq -en "input.data.result[0].value[1] | tonumber | $2" &>/dev/null
}

test_prometheus_scrapes_and_answers_a_rate_and_the_dashboard() {
	local query

	start_daemon --listen $METRICS
	cat >"$T/prometheus.yml" <<-END
		global: {scrape_interval: 2s}
		rule_files: ['$PWD/etc/acclaim.rules.yml']
		scrape_configs: [{job_name: acclaim, static_configs: [{targets: ['$METRICS']}]}]
	END
	prometheus --config.file "$T/prometheus.yml" --storage.tsdb.path /scratch/tsdb \
		--web.listen-address 127.0.0.1:9090 &>"$T/prometheus.log" &
	uid-churn /scratch/page 5000 1 1000 &

	wait_for 240 answers 'sum(rate(acclaim_refault_pages_total{uid="5000"}[10s]))' '. > 0.6 and . < 1.5'
	wait_for answers 'up{job="acclaim"}' '. == 1'

	# Each query of the dashboard, with the values that Grafana would put in.
	acclaim fg add 5000
	acclaim run --foreground -- uid-churn /scratch/job-page 5001 1 1000 &
	assert_json "$(<etc/acclaim.grafana.json)" '[.panels[].targets[]] | length >= 8'
	while read -r query; do
		wait_for 120 answers "$query" '. >= 0'
	done < <(jq -r '.panels[].targets[].expr' etc/acclaim.grafana.json |
		sed "s/\$instance/$METRICS/g; s/\$__rate_interval/20s/g")
	wait_for answers 'sum(acclaim_resident_bytes)' '. > 50e6 and . < 384e6'
}

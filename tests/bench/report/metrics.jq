# SPDX-License-Identifier: GPL-2.0
#
# From the records of one cell to its metrics. What was not measured is absent.

def headings: {
	refaults: "Refaults/s",
	miss_percent: "Touches missed, %",
	stall_ms: "Stall, ms/s",
	p99_us: "p99, us",
	direct_reclaims: "Direct reclaims",
	compact_stalls: "Compaction stalls",
	huge_pages: "Huge pages",
	background_mib_s: "Background, MiB/s",
	slowest_mib_s: "Slowest job, MiB/s",
	compile_percent: "Compiling, % of a CPU",
	freed_mib_s: "Freed, MiB/s",
	scanned_per_freed: "Scanned per freed",
	kswapd_percent: "kswapd CPU, %",
	kswapd_us_per_page: "kswapd, us a page",
	first_round_us_per_page: "kswapd in the first round, us a page",
	free_mib: "Free, MiB",
	calm_free_percent: "Free after calm, % of RAM",
	prediction_error_percent: "Prediction error, %",
	oom_kills: "OOM kills",
	launch_ms: "Launch, ms",
	roomy_launch_ms: "Launch with memory free, ms",
	crowded_launch_ms: "Launch with memory full, ms",
	switch_ms: "Switch, ms",
	held_refaults: "Refaults once in front",
	total_s: "Time, s",
	write_s: "Write and sync, s",
	read_s: "Read back, s",
	job_s: "Job, s",
	shell_ms: "Slowest command, ms",
	hog_s: "Until killed, s",
	anon_fault_ns: "Anonymous fault",
	file_fault_ns: "File fault",
	cached_read_ns: "Cached read",
	metadata_bytes_per_page: "Metadata, bytes a page",
	daemon_cpu_percent: "Daemon CPU, %",
	daemon_resident_mb: "Daemon resident, MB",
	scanned: "Pages scanned",
	active_pages: "Active queue",
	inactive_pages: "Inactive queue",
	wired_pages: "Wired pages",
	free_pages: "Free pages",
	random_counts: "Random counts",
	system_refaults: "Refaults",
	touches_s: "Touches/s",
	dropped_runs: "Runs not logged"
};

def heading: headings[.] // gsub("_"; " ");

def per($divisor): if . != null and $divisor > 0 then . / $divisor else null end;
def times($factor): if . != null then . * $factor else null end;
def mean(f): map(f) | length as $n | add | per($n);
def mib: per(256);

def from_system:
	(.freed_kswapd + .freed_direct) as $freed | .seconds as $seconds | .freed_kswapd as $by_kswapd | {
	direct_reclaims, compact_stalls, huge_pages, oom_kills,
	system_refaults: .refaults,
	turnovers: ($freed / .total_pages),
	freed_mib_s: ($freed | mib | per($seconds)),
	scanned_per_freed: (.scanned_kswapd + .scanned_direct + .scanned_active | per($freed)),
	kswapd_percent: (.kswapd_ms / 10 | per($seconds)),
	kswapd_us_per_page: (.kswapd_ms * 1000 | per($by_kswapd)),
	free_mib: (.mean_free_pages | mib)
};

def from_foreground: .seconds as $seconds | .touches as $touches | {
	refaults: (.misses | per($seconds)),
	miss_percent: (.misses | times(100) | per($touches)),
	stall_ms: (.stall_ms | per($seconds)),
	p99_us
};

def from_runs: {
	scanned: (map(.scanned) | add),
	random_counts: (map(.random_counts) | add),
	dropped_runs: (map(.dropped) | add),
	active_pages: mean(.active),
	inactive_pages: mean(.inactive),
	wired_pages: mean(.wired),
	free_pages: mean(.free)
};

def metrics:
	(group_by(.role) | map({key: .[0].role, value: map(.data)}) | from_entries) as $r
	| def role($name): $r[$name] // empty;
	[
		(role("system")[0] | from_system),
		(role("warmup")[0] | {oom_kills: (.oom_kills + $r.system[0].oom_kills)}),
		(role("warmup")[0] | {first_round_us_per_page: from_system.kswapd_us_per_page}),
		(role("foreground")[0] | from_foreground),
		(role("background") | map(.pages / .seconds | mib) | {background_mib_s: add, slowest_mib_s: min}),
		(role("burst")[0] | {p99_us}),
		(role("calm")[0] | {calm_free_percent: (100 * .mean_free_pages / .total_pages)}),
		(role("app") | group_by(.event)[] | {"\(.[0].event)_ms": mean(.seconds * 1000)}),
		(role("app") | map(select(.event == "launch"))
			| {roomy_launch_ms: (.[:5] | mean(.seconds * 1000)), crowded_launch_ms: (.[5:] | mean(.seconds * 1000))}),
		(role("held")[0] | {held_refaults: .major_faults}),
		(role("writer")[0] | {total_s: .seconds, write_s: .write_seconds, read_s: .read_seconds}),
		(role("job")[0] | {job_s: .seconds}),
		(role("shell") | {shell_ms: (map(.ms) | max)}),
		(role("hog")[0] | {hog_s: .seconds}),
		(role("timed")[] | {(.metric): (.phase.seconds * 1e9 / .phase.pages)}),
		(role("stress") | {touches_s: (map(.touches / .seconds) | add)}),
		(role("run") | map(select(.time_ms >= $r.start[0].time_ms)) | from_runs),
		role("metric")[]
	] | add | with_entries(select(.value != null));

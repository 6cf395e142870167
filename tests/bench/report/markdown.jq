# SPDX-License-Identifier: GPL-2.0
#
# Turns results.json into Markdown. $only lists the scenes, or is empty for all.

include "metrics";

def rounded($digits):
	if . == 0 then "0"
	elif fabs > 1e300 then "infinite"
	else pow(10; [$digits - 1 - (fabs | log10 | floor), 0] | max) as $scale
		| . * $scale | round / $scale | tostring
	end;

def figure: if . == null then "-" else rounded(3) end;

def spread:
	if . == null then "-"
	elif .min == .max then .median | rounded(4)
	else "\(.median | figure) (\(.min | rounded(2))-\(.max | rounded(2)))" end;

def row: "| \(join(" | ")) |";
def table($columns; rows): ($columns | row), ($columns | map("---") | row), (rows | row), "";

def wanted: $only == "" or (. as $name | any($only | splits(" "); . == $name));

def rule:
	(if .in == .scene then .to else "\(.to) in \(.in)" end) as $peer
	| {ratio: "\(.of) / \($peer)", gap: "\(.of) - \($peer)", value: .of}[.kind]
	+ " \(.op) \(.limit)";

def outcome:
	if . == null or .verdict == "not run" then "-"
	else (if .kind == "value" then "" else " (\(.subject | figure) to \(.base | figure))" end) as $parts
		| "\(.result | rounded(if fabs > 0.9 and fabs < 1.1 then 4 else 2 end))\($parts): "
		+ if .verdict == "missed" then "**missed**" else .verdict end
	end;

# A target's two LRUs are next to each other, and share a line.
def target_lines:
	(reduce .[] as $t ([];
		if $t.lru == "mglru" and (last.classic | .scene == $t.scene and .metric == $t.metric)
		then .[length - 1].mglru = $t else . + [{($t.lru): $t}] end))[]
	| select(any(.[]; .verdict != "not run"))
	| (.classic // .mglru) as $t
	| [$t.scene, ($t.metric | heading), ($t | rule), (.classic | outcome), (.mglru | outcome)];

def scene_section:
	.show as $show
	| "### \(.name)", "", "\(.title).",
	"\(.machine) Guest CPUs: \([.rows[].metrics.cpus.runs[]?] | unique | join(" or ")).", "",
	table(["LRU", "Peer", "Runs"] + ($show | map(heading));
		.rows[] | [.lru, .peer, .runs] + [.metrics[$show[]] | spread]),
	if $only == "" then "![\(.name)](\(.name).svg)", "" else empty end;

(.targets | map(select(.scene | wanted))) as $targets
| "# Benchmark results", "",
"Figures are medians, with the range of the runs in brackets.", "",
(.failed | select(. != []) | "**Runs that failed or hung:** \(join(", ")).", ""),
"## Targets", "",
"\($targets | group_by(.verdict) | map("\(.[0].verdict): \(length)") | join("; ")).", "",
table(["Scene", "Metric", "Target", "Classic LRU", "MGLRU"]; $targets | target_lines),
"## Scenes", "",
(.scenes[] | select(.name | wanted) | scene_section)

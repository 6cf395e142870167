# SPDX-License-Identifier: GPL-2.0
#
# Reads the cells' files, and makes results.json: each metric's runs, median and
# range by scene, LRU and peer, and each target's verdict.

include "metrics";

def words: [splits("\\s+") | select(. != "")];
def pairs: words | map(capture("(?<key>[^=]+)=(?<value>.*)")) | from_entries;
def rank($list): . as $item | $list | index([$item]);

def median: sort | (.[(length - 1) / 2 | floor] + .[length / 2 | floor]) / 2;

def summarise:
	map(to_entries[]) | group_by(.key) | map({
		key: .[0].key,
		value: (map(.value) | {median: median, min: min, max: max, runs: .})
	}) | from_entries;

def read_cells:
	[inputs | .file = input_filename] | group_by(.file) | map(
		(.[0].file | capture("(?<scene>[^/]+)/(?<lru>[a-z]+)\\.(?<peer>[^./]+)\\.[0-9]+\\.jsonl$"))
		+ {metrics: metrics})
	| group_by([.scene, .lru, .peer])
	| map((.[0] | {scene, lru, peer}) + {runs: length, metrics: (map(.metrics) | summarise)});

# Nothing against nothing is a tie, which any upper limit allows.
def compare($kind; $base):
	if . == null or ($base == null and $kind != "value") then null
	elif $kind == "value" then .
	elif $kind == "gap" then . - $base
	elif $base > 0 then . / $base
	elif . == 0 then 0
	else infinite end;

def judge($rows; $lru):
	{of: "acclaim", to: "stock", in: .scene} + . + {lru: $lru, limit: (.limit | tonumber)}
	| . as $t
	| def medians($scene; $metric; peer_matches):
		[$rows[] | select(.scene == $scene and .lru == $lru and (.peer | peer_matches))
		 | .metrics[$metric].median // empty];
	.subject = medians(.scene; .metric; . == $t.of)[0]
	| .base = (medians(.in; .metric;
		if $t.to == "best" then IN("acclaim", "no-fae", "no-lwp") | not else . == $t.to end) | min)
	| .base as $base
	| .result = (.subject | compare($t.kind; $base))
	| .verdict = (
		if .result == null then "not run"
		elif .["if"] and medians(.scene; .["if"]; . == "stock")[0] < 1 then "stock does not suffer"
		elif (if .op == "<" then .result <= .limit + 1e-9 else .result >= .limit end) then "met"
		else "missed" end)
	| .op += "=";

($peers | words) as $peer_order
| ($scenes | split("\n") | map(select(. != "") | split("\t")
	| {name: .[0], title: .[1], show: (.[2] | words), lrus: (.[3] | words)})) as $scene_list
| read_cells as $rows
| {
	format: 1,
	machine: $machine,
	failed: ($failed | words),
	scenes: [$scene_list[] | .name as $name | del(.lrus) | .machine = $machine
		| .rows = ($rows | map(select(.scene == $name) | del(.scene))
			| sort_by(.lru, (.peer | rank($peer_order))))
		| select(.rows != [])],
	targets: [$scene_list[] | .name as $name | .lrus as $lrus
		| $targets | split("\n")[] | pairs | select(.scene == $name) | judge($rows; $lrus[])]
}

# SPDX-License-Identifier: GPL-2.0
#
# Turns results.json into a gnuplot script: an SVG file for each scene, with a
# panel for each metric. Bars are medians; whiskers span the runs.

include "metrics";

def colours: {classic: "#3b6ea5", mglru: "#e08e2b"};

def panel($metric):
	(reduce .[].peer as $peer ([]; . - [$peer] + [$peer]) | reverse) as $peers
	| group_by(.lru) as $lrus
	| (0.8 / ($lrus | length)) as $height
	| "set title '\($metric | heading)'",
	"set yrange [-0.5:\($peers | length - 0.5)]",
	"set xrange [0:\(map(.metrics[$metric].max) | max * 1.05)]",
	"set xtics \(map(.metrics[$metric].max) | max / 2 | pow(10; log10 | floor) as $unit | (. / $unit | round) * $unit)",
	"set ytics (\($peers | to_entries | map("'\(.value)' \(.key)") | join(", "))) scale 0",
	"plot " + ($lrus | map(.[0].lru as $lru
		| "'-' using 2:1:(0):2:($1-\($height / 2)):($1+\($height / 2)) with boxxyerror lc rgb '\(colours[$lru])' notitle, "
		+ "'-' using 2:1:3:4 with xerrorbars lc rgb 'black' pt -1 notitle") | join(", ")),
	($lrus | to_entries[] | .key as $nth | .value | (., .)
		| (.[] | .peer as $peer | .metrics[$metric] // empty
			| "\(($peers | index([$peer])) + 0.4 - $height * ($nth + 0.5)) \(.median) \(.min) \(.max)"),
		"e");

"set style fill solid noborder", "set border 3", "set tics nomirror", "set grid xtics",
(.scenes[] | .rows as $rows
	| [.show[] | . as $metric | select(any($rows[]; .metrics[$metric].max > 0))] as $metrics
	| ($metrics | length / 3 | ceil) as $lines
	| ($rows | map(.peer) | unique | length) as $peers
	| select($lines > 0)
	| "set terminal svg size 960,\(30 + $lines * (70 + 24 * $peers)) font 'sans,11' noenhanced background 'white'",
	"set output '\(.name).svg'",
	"set multiplot layout \($lines),3 title '\(.name): classic LRU in blue, MGLRU in orange'",
	($metrics[] as $metric | $rows | map(select(.metrics[$metric])) | panel($metric)),
	"unset multiplot")

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
# guest: --mem 192 --cpus 1
# lru: classic
#
# The rules of the three FreeBSD-style policies. Our tracepoints give the counts;
# where a page was put is judged by the order in which the kernel then scans,
# evicts and hands out frames.

. tests/lib/trace.sh

PAGES=3200
# Reclaim takes this many pages off a queue at a time.
BATCH=32
CGROUP=/sys/fs/cgroup/aging

setup_file() {
	echo +memory >/sys/fs/cgroup/cgroup.subtree_control
	workload create --file /scratch/data --size $((PAGE_KIB * PAGES))K
	workload create --file /scratch/small --size $((64 * PAGE_KIB))K
}

teardown() {
	[[ ! -d $CGROUP ]] || rmdir $CGROUP
}

# start_policy NAME INTERVAL
start_policy() {
	printf '%s\n' '[policy]' "pageout_interval=$2" >"$T/conf"
	start_daemon --config "$T/conf" --policy "$1"
}

# read_data PASSES: in a cgroup, whose queues hold nothing else. Without readahead,
# each folio is one page.
read_data() {
	workload work --cgroup $CGROUP --file /scratch/data --via read --advice random --cold \
		--order sequential --chunk 64K --step $((PAGE_KIB * PAGES))K --pause 0.001 --count "$1" >/dev/null
}

active_pages() {
	awk -v page="$PAGE_KIB" '$1 == "active_file" { print $2 / 1024 / page }' $CGROUP/memory.stat
}

# The counters lag by a few pages.
data_is_inactive() {
	(($(active_pages) < BATCH))
}

# life_story POLICY: the data's pages are activated by a second read, decay
# until they are deactivated, and the first eighth of them is evicted.
life_story() {
	local inode

	inode=$(printf %x "$(stat -c %i /scratch/data)")
	dd if=/scratch/data iflag=nocache count=0 status=none
	mkdir $CGROUP
	start_policy "$1" 500ms
	trace_start filemap/mm_filemap_{add_to,delete_from}_page_cache acclaim/acclaim_{activate,age}
	read_data 2
	wait_for data_is_inactive
	assert_gt "$(awk '$1 == "pgdeactivate" { print $2 }' $CGROUP/memory.stat)" $((PAGES * 9 / 10)) 'pages deactivated'
	echo "$((PAGE_KIB * PAGES / 8))K" >$CGROUP/memory.reclaim
	trace_save

	# Only the data's frames are kept, with "evict:" for each that was evicted.
	trace_awk '
		/^mm_filemap_add/ { ours[f["pfn"]] = / ino '"$inode"' / }
		!ours[f["pfn"]] { next }
		/^acclaim_/ { print }
		/^mm_filemap_delete/ { print "evict: pfn=" f["pfn"] }' >"$T/ours"
	mv "$T/ours" "$T/trace"
}

# assert_steps DECAY END: each scan decays the count that the last one left, by
# an awk expression of n, and chooses an end that matches. Nearly all reach 0.
assert_steps() {
	assert_eq "$(trace_awk '
		/^acclaim_activate/ { count[f["pfn"]] = f["count"] }
		/^acclaim_age/ {
			n = count[f["pfn"]]
			if (f["referenced"] || f["before"] != n || f["after"] != ('"$1"') || !('"$2"'))
				print "from " n ": " $0
			count[f["pfn"]] = f["after"]
		}' | sed -n 1,5p)" '' 'scans that break the rule'
	assert_gt "$(grep -c after=0 "$T/trace")" $((PAGES - 2 * BATCH)) 'pages that reached 0'
}

# Each distinct series of counts, from activation down to 0.
series() {
	trace_awk '
		/^acclaim_activate/ { seen[f["pfn"]] = f["count"] }
		/^acclaim_age/ { seen[f["pfn"]] = seen[f["pfn"]] " " f["after"] }
		END { for (pfn in seen) if (seen[pfn] ~ / 0$/) print seen[pfn] }' | sort -nu
}

# The median number of other scans between two scans of a page.
scans_between() {
	trace_awk '/^acclaim_age/ { n++; if (f["pfn"] in last) print n - last[f["pfn"]]; last[f["pfn"]] = n }' |
		sort -n | awk '{ gap[NR] = $1 } END { print gap[int(NR / 2)] }'
}

# percent_evicted CONDITION: of the evicted pages, those that were deactivated
# as number "turn" and sent to "end".
percent_evicted() {
	trace_awk '
		/after=0/ { turns[f["pfn"]] = ++n; ends[f["pfn"]] = f["end"] }
		/^evict/ { turn = turns[f["pfn"]]; end = ends[f["pfn"]]; all++; if ('"$1"') some++ }
		END { print (all >= '$((PAGES / 16))' ? int(100 * some / all) : "too few evictions") }'
}

# Empties the CPU's free list, evicts 64 pages and allocates at once. Prints how
# many of their even and odd frames are among the next 24 that are handed out.
frames_handed_out() {
	# Earlier policies leave lone free frames of one parity, which this merges.
	drop_caches
	echo 1 >/proc/sys/vm/compact_memory
	trace_start acclaim/acclaim_place_free
	page-steps anon=2048 fill file=/scratch/small load dump="$T/freed" pageout \
		anon=24 fill dump="$T/next"
	trace_save
	awk 'NR == FNR { freed[$1]; next }
		$1 in freed { n[$1 ~ /[13579bdf]$/]++ } END { print n[0] + 0, n[1] + 0 }' "$T/freed" "$T/next"
}

# This comes first, while no policy has left the free frames sorted by parity.
test_parity_decides_the_end_of_the_free_list() {
	local policy even odd

	start_policy none 1h
	for policy in second-chance fat-chance bon-chance; do
		acclaim policy $policy >/dev/null
		frames_handed_out >"$T/counts"
		read -r even odd <"$T/counts"
		note "$policy: $even even and $odd odd frames handed out next"
		assert_gt "$even" 5 'even frames'
		assert_ge "$(grep -c '^acclaim_place_free' "$T/trace")" 60 'frames placed'
		if [[ $policy == second-chance ]]; then
			assert_gt "$odd" 5 'odd frames'
			refute grep end=rear "$T/trace"
		else
			assert_le "$odd" 2 'odd frames'
			refute grep -E '[02468ace] pages=1 end=rear|[13579bdf] pages=1 end=front' "$T/trace"
		fi
	done
}

test_second_chance_counts_down_and_goes_round() {
	life_story second-chance
	assert_steps 'n - 1' 'f["end"] == "rear"'
	assert_eq "$(series)" '5 4 3 2 1 0'
	note "$(scans_between) scans until a page's next"
	assert_gt "$(scans_between)" $((PAGES / 2)) "scans until a page's next"
	assert_ge "$(percent_evicted "turn <= $PAGES / 4")" 90 '% of evictions from the first deactivated'
}

test_fat_chance_halves_and_scans_again_at_once() {
	life_story fat-chance
	assert_steps 'int(n / 2)' 'f["end"] == "front"'
	assert_eq "$(series)" '5 2 1 0'
	note "$(scans_between) scans until a page's next"
	assert_le "$(scans_between)" $((2 * BATCH)) "scans until a page's next"
	assert_ge "$(percent_evicted "turn > $PAGES * 3 / 4")" 90 '% of evictions from the last deactivated'
}

test_bon_chance_draws_its_counts_and_ends() {
	local spread front

	life_story bon-chance
	assert_steps 'n < 2 ? 0 : int(n / 2) - 1' 'f["after"] == 0 || f["end"] == "front"'
	assert_eq "$(series | cut -d' ' -f1 | xargs)" "$(echo {1..32})" 'first counts'
	assert_eq "$(series | tail -n 1)" '32 15 6 2 0'
	assert_le "$(scans_between)" $((2 * BATCH)) "scans until a page's next"

	# With 31 degrees of freedom, even draws exceed 90 once in ten million runs.
	spread=$(trace_awk '/^acclaim_activate/ { drawn[f["count"]]++; n++ }
		END { for (c = 1; c <= 32; c++) sum += (drawn[c] - n / 32) ^ 2 / (n / 32); print int(sum) }')
	front=$(trace_awk '/after=0/ { n++; front += f["end"] == "front" } END { print int(1000 * front / n) }')
	note "chi-squared of the first counts: $spread; deactivated to the front: $front of 1000"
	assert_lt "$spread" 90 'chi-squared'
	assert_gt "$front" 255 'of 1000 to the front'
	assert_lt "$front" 345 'of 1000 to the front'
	assert_ge "$(percent_evicted 'end == "front"')" 90 '% of evictions from the front'
}

test_a_page_in_use_gains_3_up_to_64() {
	local policy

	start_policy none 100ms
	workload loop --file /scratch/small --via read --rate 6400 >/dev/null &
	for policy in second-chance fat-chance bon-chance; do
		acclaim policy $policy >/dev/null
		trace_start acclaim/acclaim_age
		workload loop --file /scratch/data --size $((16 * PAGE_KIB))K --via read --count 3 >/dev/null
		wait_for grep -q 'before=64 after=64 referenced=1' $TRACING/trace
		trace_save
		assert grep -Eq 'before=[0-9]{1,2} .* referenced=1' <(grep -v before=64 "$T/trace")
		assert_eq "$(trace_awk '/referenced=1/ &&
			(f["after"] != (f["before"] > 61 ? 64 : f["before"] + 3) || f["end"] != "rear")' |
			sed -n 1,5p)" '' "scans that break the rule of $policy"
	done
}

timed_runs() {
	grep -c '^acclaim_timer' $TRACING/trace || :
}

has_run() {
	(($(timed_runs) >= $1))
}

centiseconds() {
	local up

	read -r up _ </proc/uptime
	echo $((10#${up/./}))
}

# A timer is never early, and a slow machine only makes it late.
test_the_timer_fires_without_pressure() {
	local policy start scanned

	start_daemon --policy none
	scanned=$(vmstat_sum 'pgscan_(kswapd|direct)')
	for policy in second-chance:1000 fat-chance:400 bon-chance:400; do
		acclaim policy none >/dev/null
		wait_for no_policy_attached
		trace_start acclaim/acclaim_timer
		start=$(centiseconds)
		acclaim policy "${policy%:*}" >/dev/null
		wait_for $((${policy#*:} * 2 / 100)) has_run 1
		assert_ge $(($(centiseconds) - start)) "${policy#*:}" "centiseconds until the run of ${policy%:*}"
	done
	assert_eq "$(vmstat_sum 'pgscan_(kswapd|direct)')" "$scanned" 'pages scanned under pressure'
}

test_mglru_ends_and_refuses_them() {
	local policy runs

	start_policy none 100ms
	for policy in second-chance fat-chance bon-chance; do
		trace_start acclaim/acclaim_timer
		acclaim policy $policy >/dev/null
		wait_for has_run 3
		select_lru mglru
		assert_eq "$(kernel_policy)" none
		assert_eq "$(</sys/kernel/mm/acclaim/exit_reason)" \
			"$policy: it needs the classic LRU, and MGLRU was switched on"
		assert_status 1 acclaim policy $policy
		assert_contains "$err" 'echo n > /sys/kernel/mm/lru_gen/enabled'

		select_lru classic
		runs=$(timed_runs)
		sleep 0.5
		assert_eq "$(timed_runs)" "$runs" 'timed runs after the end'
	done
}

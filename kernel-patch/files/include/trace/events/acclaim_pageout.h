/* SPDX-License-Identifier: GPL-2.0 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM acclaim
#undef TRACE_SYSTEM_VAR
#define TRACE_SYSTEM_VAR acclaim_pageout

#if !defined(_TRACE_ACCLAIM_PAGEOUT_H) || defined(TRACE_HEADER_MULTI_READ)
#define _TRACE_ACCLAIM_PAGEOUT_H

#include <linux/types.h>
#include <linux/acclaim_policy.h>
#include <linux/tracepoint.h>

TRACE_DEFINE_ENUM(ACCLAIM_REAR);
TRACE_DEFINE_ENUM(ACCLAIM_FRONT);

#define show_acclaim_end(value) __print_symbolic(value,	\
	{ ACCLAIM_REAR, "rear" },	\
	{ ACCLAIM_FRONT, "front" })

/* A folio was given its first activity count. */
TRACE_EVENT(acclaim_activate,

	TP_PROTO(unsigned long pfn, u32 count),

	TP_ARGS(pfn, count),

	TP_STRUCT__entry(
		__field(unsigned long, pfn)
		__field(u32, count)
	),

	TP_fast_assign(
		__entry->pfn = pfn;
		__entry->count = count;
	),

	TP_printk("pfn=0x%lx count=%u",
		__entry->pfn, __entry->count)
);

/* An active folio was scanned; it is deactivated if after is 0. */
TRACE_EVENT(acclaim_age,

	TP_PROTO(unsigned long pfn, u32 before, const struct acclaim_aging *aging),

	TP_ARGS(pfn, before, aging),

	TP_STRUCT__entry(
		__field(unsigned long, pfn)
		__field(u32, before)
		__field(u32, after)
		__field(u32, referenced)
		__field(u32, end)
	),

	TP_fast_assign(
		__entry->pfn = pfn;
		__entry->before = before;
		__entry->after = aging->count;
		__entry->referenced = aging->referenced;
		__entry->end = aging->end;
	),

	TP_printk("pfn=0x%lx before=%u after=%u referenced=%u end=%s",
		__entry->pfn, __entry->before, __entry->after,
		__entry->referenced, show_acclaim_end(__entry->end))
);

/* A reclaimed folio goes to one end of the free queue. */
TRACE_EVENT(acclaim_place_free,

	TP_PROTO(unsigned long pfn, u64 pages, u32 end),

	TP_ARGS(pfn, pages, end),

	TP_STRUCT__entry(
		__field(unsigned long, pfn)
		__field(u64, pages)
		__field(u32, end)
	),

	TP_fast_assign(
		__entry->pfn = pfn;
		__entry->pages = pages;
		__entry->end = end;
	),

	TP_printk("pfn=0x%lx pages=%llu end=%s",
		__entry->pfn, __entry->pages, show_acclaim_end(__entry->end))
);

#endif /* _TRACE_ACCLAIM_PAGEOUT_H */

#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE acclaim_pageout
#include <trace/define_trace.h>

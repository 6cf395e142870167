/* SPDX-License-Identifier: GPL-2.0 */
/* Memory workloads that check their data and measure themselves. */
#ifndef WORKLOAD_H
#define WORKLOAD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <unistd.h>

/* A call for each word of a page would be most of a step's time. */
extern int page_bytes;

#define PAGE_BYTES ((uint64_t)page_bytes)
#define NS_PER_S   1000000000ULL

/* How a workload reaches its pages. */
enum via {
	VIA_MMAP,
	VIA_READ,
	VIA_ANON,
	VIA_EXEC,
};

/* In which order "work" takes its chunks. */
enum order {
	ORDER_RANDOM,
	ORDER_SEQUENTIAL,
	ORDER_SHUFFLED,
};

enum advice {
	ADVICE_NONE,
	ADVICE_RANDOM,
	ADVICE_SEQUENTIAL,
	ADVICE_NOREUSE,
	ADVICE_DONTNEED,
};

struct options {
	const char *file;
	const char *ready;
	const char *cgroup;
	enum via via;
	enum order order;
	enum advice advice;
	int64_t uid; /* -1 to stay as started */
	int64_t node; /* -1 for any */
	uint64_t seed; /* 0 for the PID */
	uint64_t pages; /* 0 for the whole file */
	uint64_t hot_pages;
	uint64_t chunk_pages;
	uint64_t step_pages;
	uint64_t rate;
	uint64_t count;
	uint64_t pause_ns;
	uint64_t warmup_ns;
	uint64_t seconds_ns;
	uint64_t interval_ns;
	bool write;
	bool huge;
	bool cold;
};

extern struct options opt;

/* options.c */
struct command {
	const char *name;
	void (*run)(void);
	const char *help;
};

const struct command *options_parse(int argc, char **argv,
				    const struct command *commands);

/* data.c */
uint64_t random_below(uint64_t limit);
void random_seed(uint64_t seed);
uint32_t *random_order(uint64_t count);
void page_fill(void *page, uint64_t id);
void page_check_word(const void *page, uint64_t id);
void page_check(const void *page, uint64_t id);

/* region.c */
struct region {
	enum via via;
	int fd;
	uint64_t pages;
	uint64_t first_id;
	char *base; /* the mapping, or the buffer for VIA_READ */
	uint8_t *versions; /* VIA_ANON: 0 until a page is filled */
};

void region_open(struct region *region, enum via via, uint64_t pages);
void region_create(struct region *region, uint64_t pages);
void region_touch(struct region *region, uint64_t page, uint64_t count,
		  bool write);
void region_sweep(struct region *region, bool write);
void region_forget(struct region *region);

/* phase.c */
uint64_t now_ns(void);
void sleep_until(uint64_t deadline_ns);
void phase_init(void);
void phase_set_reporter(void (*report)(void));
void phase_ready(void);
bool phase_continue(void);
bool phase_take_request(void);
void phase_pace(uint64_t pages);
void phase_wait(uint64_t ns);
void phase_end(void);

/* meter.c */
void meter_start(enum via via);
void meter_stop(enum via via, uint64_t since_ns, uint64_t pages);
void meter_touch(struct region *region, uint64_t page, uint64_t count,
		 bool write);
void meter_add_pages(uint64_t pages);
void meter_reset(void);
void meter_print(void);

/* The workloads. */
void run_create(void);
void run_touch(void);
void run_loop(void);
void run_work(void);
void run_fault(void);
void run_write(void);
void run_app(void);
void run_burst(void);
void run_hog(void);
void run_stress(void);
void run_system(void);

#endif /* WORKLOAD_H */

/* SPDX-License-Identifier: GPL-2.0 */
/* What the kernel says in /proc and /sys. */
#ifndef DAEMON_KERNEL_SYSTEM_H
#define DAEMON_KERNEL_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>

#include <jansson.h>

#define MGLRU_SWITCH "/sys/kernel/mm/lru_gen/enabled"

bool system_patched(void);

/* For an unpatched kernel: why it enforces nothing, and the remedy. */
const char *system_why_unpatched(void);

bool system_mglru(void);

/* The line in a file of /sys/kernel/mm/acclaim, in @buf; NULL if unreadable. */
const char *system_acclaim(const char *file, char *buf, size_t size);

/* A sample's "memory" and "pressure". */
json_t *system_memory(void);
json_t *system_pressure(void);

/* The same from the text of /proc/meminfo and /proc/pressure/memory. */
json_t *parse_meminfo(const char *text, unsigned long page_size);
json_t *parse_pressure(const char *text);

#endif

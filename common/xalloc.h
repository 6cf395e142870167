/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Allocation that ends the program when it fails. Linux refuses these small
 * requests only under a resource limit; lists are saved before they are
 * confirmed, and the kernel is stock again once the daemon has gone.
 */
#ifndef COMMON_XALLOC_H
#define COMMON_XALLOC_H

#include <stddef.h>

/* Returns @pointer, which is the result of someone else's allocation. */
void *xcheck(void *pointer) __attribute__((returns_nonnull));

void *xcalloc(size_t count, size_t size) __attribute__((returns_nonnull));
char *xstrdup(const char *text) __attribute__((returns_nonnull));
char *xasprintf(const char *format, ...)
	__attribute__((format(printf, 1, 2), returns_nonnull));

/*
 * Makes room for one more element in an array of @count, which must be NULL or
 * have come from here.
 */
void *xgrow(void *array, size_t count, size_t size)
	__attribute__((returns_nonnull));

#endif

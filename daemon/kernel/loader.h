/* SPDX-License-Identifier: GPL-2.0 */
/* Turns the many lines of a failed BPF load into one that gives the cause. */
#ifndef DAEMON_KERNEL_LOADER_H
#define DAEMON_KERNEL_LOADER_H

#include <stddef.h>

#include <bpf/libbpf.h>

#include "common/error.h"

/* Checks what any BPF load needs, and takes over libbpf's messages. */
int loader_init(struct error *err);

/* Call before opening an object, and open it with the result. */
const struct bpf_object_open_opts *loader_begin(void);

/* Explains why loading @what gave -@errnum. Returns -1. */
int loader_fail(struct error *err, const char *what, int errnum);

/* Copies out the line in which the verifier says why it refused. */
void verifier_reason(const char *log, char *reason, size_t size);

#endif

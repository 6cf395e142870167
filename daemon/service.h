/* SPDX-License-Identifier: GPL-2.0 */
/* Staying responsive when memory is short, and telling systemd so. */
#ifndef DAEMON_SERVICE_H
#define DAEMON_SERVICE_H

/* Call once BPF is loaded, which needs memory that is then given back. */
void service_lock_memory(void);

/* A line of sd_notify(3); nothing happens without systemd. */
void service_notify(const char *state);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* What every policy includes. docs/policies.md says how to write one. */
#ifndef ACCLAIM_BPF_POLICY_H
#define ACCLAIM_BPF_POLICY_H

#include <linux/types.h>
#include <linux/bpf.h>
#include <linux/acclaim_policy.h>
#include <bpf/bpf_helpers.h>
#include <bpf/bpf_tracing.h>

#endif /* ACCLAIM_BPF_POLICY_H */

// SPDX-License-Identifier: GPL-2.0
/* Writes to the limit that it is held to. */
#include "bpf/policy/policy.h"

char LICENSE[] SEC("license") = "GPL";

SEC("struct_ops/predict")
void BPF_PROG(predict, struct acclaim_forecast *forecast)
{
	forecast->order_limit = 63;
}

SEC(".struct_ops.link")
struct acclaim_ops policy = {
	.predict = (void *)predict,
	.name = "bad-write",
};

// SPDX-License-Identifier: GPL-2.0
/* Asks kswapd for more than there is. */
#include "bpf/policy/policy.h"

char LICENSE[] SEC("license") = "GPL";

SEC("struct_ops/predict")
void BPF_PROG(predict, struct acclaim_forecast *forecast)
{
	forecast->wake = ~0ULL;
	forecast->amount = ~0ULL;
	forecast->order = ~0ULL;
	forecast->expected = ~0ULL;
}

SEC(".struct_ops.link")
struct acclaim_ops policy = {
	.predict = (void *)predict,
	.name = "predict-all",
};

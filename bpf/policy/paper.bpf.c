// SPDX-License-Identifier: GPL-2.0
/*
 * Acclaim as published (Liang et al., USENIX ATC 2020): a reference does not
 * promote a background page, and kswapd follows the trend of a sample of the
 * allocations. It is a baseline, and hardly protects the foreground.
 */
#include "bpf/policy/policy.h"
#include "bpf/classify.h"
#include "bpf/policy/forecast.h"

char LICENSE[] SEC("license") = "GPL";

SEC("struct_ops/classify")
int BPF_PROG(classify, __u32 uid, __u32 app)
{
	return acclaim_classify(uid, app);
}

SEC("struct_ops/promote")
int BPF_PROG(promote, int page_class)
{
	return page_class != ACCLAIM_BACKGROUND;
}

SEC("struct_ops/predict")
void BPF_PROG(predict, struct acclaim_forecast *forecast)
{
	forecast_paper(forecast);
}

SEC(".struct_ops.link")
struct acclaim_ops policy = {
	.classify = (void *)classify,
	.promote = (void *)promote,
	.predict = (void *)predict,
	.name = "paper",
};

# SPDX-License-Identifier: GPL-2.0

obj-y := bpf.o census.o class.o compact.o fit.o owner.o plan.o policy.o
obj-y += predict.o run.o shield.o stream.o

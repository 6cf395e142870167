# SPDX-License-Identifier: GPL-2.0

obj-y := bpf.o census.o class.o fit.o owner.o plan.o policy.o predict.o run.o
obj-y += shield.o stream.o

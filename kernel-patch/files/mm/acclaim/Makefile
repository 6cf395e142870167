# SPDX-License-Identifier: GPL-2.0

obj-y := bpf.o census.o class.o fit.o owner.o policy.o predict.o run.o shield.o
obj-y += stream.o

# SPDX-License-Identifier: GPL-2.0

obj-y := assist.o bpf.o census.o class.o compact.o fit.o owner.o plan.o
obj-y += policy.o predict.o run.o shield.o stream.o

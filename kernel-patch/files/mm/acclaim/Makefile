# SPDX-License-Identifier: GPL-2.0

obj-y := assist.o batch.o bpf.o census.o class.o compact.o fill.o fit.o growth.o launch.o mappers.o
obj-y += owner.o plan.o policy.o predict.o readahead.o recycle.o reserve.o run.o shield.o stream.o

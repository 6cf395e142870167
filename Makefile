# SPDX-License-Identifier: GPL-2.0
#
# The targets that people type. Sources are found by wildcard, so adding a file
# needs no edit here; docs/development.md has the conventions.

VERSION := 0.1.0

MAKEFLAGS += --no-builtin-rules --no-print-directory
SHELL := bash
.DELETE_ON_ERROR:
.DEFAULT_GOAL := all

export KERNEL_SRC ACCLAIM_CACHE

include mk/toolchain.mk
include mk/programs.mk
include mk/tests.mk
include mk/lint.mk

.PHONY: all tools kernel patch clean

all: kernel tools

tools: $(PROGRAMS)

kernel:
	@scripts/kernel build guest

patch:
	@scripts/kernel series build/patches

# Kernels take minutes to build, so they stay.
clean:
	rm -rf build/{bin,obj,gen,tests,unit,fuzz,lint,man,libbpf,patches,deb}

-include $(call find,build/obj,*.d)

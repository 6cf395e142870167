# SPDX-License-Identifier: GPL-2.0
#
# The programs that tests run.

UNIT_SRC := $(wildcard tests/unit/*.c)
FUZZ_SRC := $(wildcard tests/fuzz/*.c)
TOOL_SRC := $(wildcard tests/tools/*.c)
WORKLOAD_SRC := $(wildcard tests/workload/*.c)
TEST_BPF_SRC := $(wildcard tests/bpf/*.bpf.c)

UNIT_TESTS := $(UNIT_SRC:tests/%.c=$(OUT)/%)
FUZZERS := $(FUZZ_SRC:tests/%.c=$(OUT)/%)
TEST_TOOLS := $(TOOL_SRC:tests/tools/%.c=$(OUT)/tests/%)
TEST_BPF := $(TEST_BPF_SRC:%.c=$(OUT)/%.o)
TEST_NSS := $(OUT)/tests/libnss_directory.so.2
WORKLOAD := $(if $(WORKLOAD_SRC),$(OUT)/tests/workload)

.PHONY: guest-programs test-programs fuzzers
guest-programs: $(PROGRAMS) $(TEST_TOOLS) $(TEST_BPF) $(TEST_NSS) $(WORKLOAD)
ifeq ($(CROSS),)
test-programs: guest-programs $(UNIT_TESTS)
fuzzers: $(FUZZERS)
else
# Unit tests, host tests and fuzzers run on this machine, whatever the guest is.
test-programs: guest-programs
test-programs fuzzers:
	@$(MAKE) $@ ARCH=$(HOST_ARCH)
endif

$(TEST_TOOLS): $(OUT)/tests/%: $(OUT)/obj/tests/tools/%.o
	$(link)

$(OUT)/tests/workload: $(call objects,$(WORKLOAD_SRC))
	$(link)

$(TEST_NSS): tests/fixtures/directory.c $(FLAGS_STAMP)
	$(call step,CC)
	$(Q)$(CC) $(C_OPTIONS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -shared -fPIC -o $@ $<

$(TEST_BPF): $(OUT)/%: $(OUT)/obj/%
	@mkdir -p $(@D) && cp $< $@

# Unit tests and fuzzers share one instrumented build of everything but the
# mains. It is an archive, so that each takes only the files that it calls.
SANITIZE := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined \
	-fno-sanitize-recover=all
ARCHIVE := $(OUT)/obj/san/libacclaim.a
ARCHIVE_SRC := $(filter-out %/main.c,$(DAEMON_SRC) $(CLI_SRC) $(RESTORE_SRC)) $(COMMON_SRC)

$(OUT)/obj/san/%.o: %.c $(FLAGS_STAMP) | $(LIBBPF) $(SKELETONS)
	$(call step,CC)
	$(Q)$(CLANG) $(C_OPTIONS) $(SANITIZE) -fsanitize=fuzzer-no-link \
		-MMD -MP -c -o $@ $<

$(ARCHIVE): $(ARCHIVE_SRC:%.c=$(OUT)/obj/san/%.o)
	$(call step,AR)
	$(Q)rm -f $@ && $(AR) qcs $@ $^

$(UNIT_TESTS): $(OUT)/%: $(OUT)/obj/san/tests/%.o $(ARCHIVE)
	$(call step,LINK)
	$(Q)$(CLANG) $(SANITIZE) -o $@ $^ $(LIBS) -lcmocka

$(FUZZERS): $(OUT)/%: $(OUT)/obj/san/tests/%.o $(ARCHIVE)
	$(call step,LINK)
	$(Q)$(CLANG) $(SANITIZE) -fsanitize=fuzzer -o $@ $^ $(LIBS)

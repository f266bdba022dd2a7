# make fuzz      fuzzes each parser for FUZZ_SECONDS, under ASan and UBSan; FUZZ picks some

FUZZ ?= litmus c cat mapping log results profile cycle assembly words
FUZZ_SECONDS ?= 600
FUZZ_CC ?= clang
# The last flag lets NULL + 0 pass, as gcc's UBSan does: it is where every empty array ends.
FUZZ_CFLAGS := -O1 -g1 -fno-omit-frame-pointer -fsanitize=address,undefined,fuzzer-no-link \
    -fno-sanitize-recover=all -fno-delete-null-pointer-checks

# tests/fuzz/files.c stands in for these, so that an input names no real file and runs no tool.
FUZZ_CONFINED := $(foreach name,access stat source_read source_read_as_typed source_read_log \
    compiler_run,-Wl,--wrap=$(name))
FUZZ_MAINS := tests/fuzz/fuzzer.c tests/fuzz/replay.c cli/main.c
FUZZ_OBJECTS := $(LIBRARY_OBJECTS) \
    $(call objects,$(filter-out $(FUZZ_MAINS),$(call sources_in,tests/fuzz) $(CLI_SOURCES)))

.PHONY: fuzz fuzzer

fuzz: $(BUILD)/ordeal fuzzer
	@sh tests/fuzz/run.sh $(BUILD) $(FUZZ_SECONDS) $(FUZZ)

fuzzer:
	@sh tools/require.sh $(lastword $(FUZZ_CC)):clang
	@ls $$($(FUZZ_CC) -print-resource-dir)/lib/*/libclang_rt.fuzzer* >/dev/null 2>&1 || \
	    { echo "libFuzzer is missing: install the package libclang-rt-dev" >&2; exit 1; }
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/fuzz CC='$(FUZZ_CC)' CFLAGS='$(FUZZ_CFLAGS)' \
	    $(BUILD)/fuzz/fuzz-engine

$(BUILD)/fuzz-engine: $(BUILD)/tests/fuzz/fuzzer.o $(FUZZ_OBJECTS)
	$(LINK) $(FUZZ_CONFINED) -fsanitize=fuzzer

# The tests give it the inputs that once were findings.
test: $(BUILD)/fuzz-replay

$(BUILD)/fuzz-replay: $(BUILD)/tests/fuzz/replay.o $(FUZZ_OBJECTS)
	$(LINK) $(FUZZ_CONFINED)

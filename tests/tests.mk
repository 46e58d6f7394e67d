# Tests, checks, fuzzers and benchmarks. A test is a file named *_test.c or *_test.lua; those in
# tests/slow/, tests/release/ and tests/ports/ run only under `make check`.

.PHONY: test test-programs check check-format check-tidy check-lua check-types check-sanitized \
	check-slow check-release format fuzz bench

C_TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/engine/*_test.c tests/engine/*/*_test.c \
	tests/bindings/*_test.c tests/bindings/*/*_test.c))
SLOW_TESTS = $(wildcard tests/slow/*_test.lua)
RELEASE_TESTS = $(wildcard tests/release/*_test.lua)
PORT_TESTS = $(wildcard tests/ports/*_test.lua)
# The manual's examples are for a POSIX shell and its rights.
WINE_TESTS = $(filter-out %/docs_test.lua,$(wildcard tests/cases/*_test.lua))
LUA_TESTS = $(filter-out $(SLOW_TESTS) $(RELEASE_TESTS) $(PORT_TESTS),$(wildcard tests/*_test.lua tests/*/*_test.lua tests/*/*/*_test.lua))
C_SOURCES = $(sort $(shell find engine bindings tests -name '*.c' ! -path 'tests/release/*'))
C_HEADERS = $(sort $(shell find engine bindings tests -name '*.h' ! -path 'tests/release/*'))
SANITIZE = -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
RUN_TESTS = JOBS=$(JOBS) sh tests/run.sh

$(BUILD)/tests/engine/%_test: $(BUILD)/tests/engine/%_test.o $(BUILD)/librefcarbon.a
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka -lm -pthread

$(BUILD)/tests/bindings/%_test: $(BUILD)/tests/bindings/%_test.o $(COMMAND)
	$(CC) $(CFLAGS) $(LDFLAGS) $(WRAP) -o $@ $^ -lcmocka $(COMMAND_LIBS) $(LIBS)

$(BUILD)/tests/bindings/allocation_test: WRAP = -Wl,--wrap=realloc,--wrap=free

test-programs: all $(C_TESTS)
-include $(wildcard $(C_TESTS:=.d))

test:
	@sh .ci/packages.sh install build test
	@$(MAKE) -s -j$(JOBS) test-programs
	@$(RUN_TESTS) $(BUILD) $(C_TESTS) $(LUA_TESTS)

check:
	@sh .ci/packages.sh install build test check browser ports wasm web windows wine
	@$(MAKE) -s check-format check-lua check-types
	@$(MAKE) -s -j$(JOBS) check-tidy
	@$(MAKE) -s check-release check-sanitized check-slow check-ports check-web

format:
	clang-format -i $(C_SOURCES) $(C_HEADERS)

check-format:
	clang-format --dry-run --Werror $(C_SOURCES) $(C_HEADERS)

check-tidy: $(patsubst %.c,$(BUILD)/%.tidy,$(C_SOURCES))
$(BUILD)/%.tidy: %.c $(C_HEADERS) .clang-tidy
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(REQUIRED) $(TIDY_TARGET) $(INCLUDES) >$@ 2>&1 || { cat $@; exit 1; }

check-lua:
	luacheck -q --no-color .

check-types:
	@sh .ci/types.sh $(BUILD)

# With -Werror, so that this is also where a compiler's warning fails.
check-sanitized:
	@$(MAKE) -s -j$(JOBS) BUILD=$(BUILD)/sanitized CFLAGS="$(SANITIZE) -Werror" test-programs
	@$(RUN_TESTS) $(BUILD)/sanitized $(C_TESTS:$(BUILD)/%=$(BUILD)/sanitized/%) $(LUA_TESTS)

check-slow:
	@$(MAKE) -s -j$(JOBS) test-programs
	@EVERY_ALLOCATION=1 $(RUN_TESTS) $(BUILD) $(BUILD)/tests/bindings/allocation_test $(SLOW_TESTS)

# Holds an installed copy to what release 0.1.0 did; see tests/release/README.md.
check-release:
	@rm -rf $(BUILD)/staged
	@$(MAKE) -s -j$(JOBS) install PREFIX=/opt/rc DESTDIR=$(BUILD)/staged
	@$(RUN_TESTS) $(BUILD)/staged/opt/rc/bin $(RELEASE_TESTS)

FUZZ_SECONDS ?= 60
FUZZERS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/fuzz/*.c))
$(BUILD)/tests/fuzz/%: tests/fuzz/%.c $(patsubst $(BUILD)/%.o,%.c,$(ENGINE) $(FILES)) $(C_HEADERS)
	@mkdir -p $(@D)
	clang $(REQUIRED) $(INCLUDES) $(SANITIZE) -fsanitize=fuzzer -o $@ $(filter %.c,$^) $(LIBS)

fuzz:
	@sh .ci/packages.sh install build test fuzz
	@$(MAKE) -s -j$(JOBS) $(FUZZERS)
	@sh tests/fuzz/run.sh $(FUZZ_SECONDS) $(FUZZERS)

# BENCHES picks files. RELEASE and POLARS_PYTHON name peers that are already there.
BENCHES ?= $(wildcard tests/bench/*_bench.py)
bench:
	@sh .ci/packages.sh install build bench
	@$(MAKE) -s -j$(JOBS) all
	@status=0; for bench in $(BENCHES); do /usr/bin/python3 -B $$bench $(BUILD) || status=1; done; \
		exit $$status

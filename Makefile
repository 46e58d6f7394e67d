# make            build/refcarbon, build/librefcarbon.a and the Lua module build/refcarbon.so
# make demo       the United States in 2007; installs missing packages first, as test does
# make test       the quick tests
# make check      format, lint, types, sanitizers, the slow tests and the ports
# make web        the page, build/refcarbon.html
# make windows    the command, page and manual for Windows, build/refcarbon-windows.zip
# make wasm       the command as WebAssembly, in build/wasm/
# make bench, fuzz, install, uninstall, dist, deb, docs, format, clean

VERSION := $(shell sed -n 's/^.define RC_VERSION "\(.*\)"/\1/p' engine/refcarbon.h)
PREFIX ?= /usr/local
BUILD ?= build
CFLAGS ?= -O2 -g
LUA ?= lua5.4
JOBS ?= $(shell nproc 2>/dev/null || echo 1)

# No fused multiply-add, so that every machine and optimisation level gives the same bits.
# A square root that need not set errno can be a vector instruction.
REQUIRED = -std=c11 -Wall -Wextra -Wconversion -Wshadow -Wpedantic -ffp-contract=off \
	-fno-math-errno -pthread
LIBRARIES = zlib expat libzip libutf8proc libmd jansson xlsxwriter
INCLUDES = -Iengine -Ibindings \
	$(patsubst -I%,-isystem %,$(shell pkg-config --cflags lua5.4 $(LIBRARIES) 2>/dev/null))
LIBS = $(shell pkg-config --libs $(LIBRARIES)) -lm -ldl -pthread
COMMAND_LIBS = $(shell pkg-config --libs lua5.4 libedit)
LINK = $(CC) $(REQUIRED) $(CFLAGS) $(LDFLAGS)
COMPILE = $(CC) $(REQUIRED) $(INCLUDES) $(CPPFLAGS) $(CFLAGS)

objects = $(patsubst %.c,$(BUILD)/%.o,$(wildcard $(1)))
ENGINE = $(call objects,engine/*/*.c)
LINE_EDITOR = $(call objects,bindings/os/posix/editor.c)
FILES = $(filter-out $(LINE_EDITOR),$(call objects,bindings/os/*.c bindings/os/posix/*.c bindings/files/*.c))
BINDING = $(ENGINE) $(FILES) $(call objects,bindings/lua/*/*.c) $(BUILD)/embedded.o
COMMAND = $(BINDING) $(LINE_EDITOR) $(filter-out %/main.o,$(call objects,bindings/cli/*.c))
EMBED = bindings/lua/module/embed.lua
EMBEDDED = $(filter-out $(EMBED),$(sort $(wildcard bindings/*/*.lua bindings/*/*/*.lua)))

.PHONY: all demo docs packages clean install uninstall dist deb
.DELETE_ON_ERROR:
.SECONDARY:
all: $(BUILD)/refcarbon $(BUILD)/librefcarbon.a $(BUILD)/refcarbon.so

$(BUILD)/refcarbon: $(BUILD)/bindings/cli/main.o $(COMMAND)
	$(LINK) -o $@ $^ $(COMMAND_LIBS) $(LIBS)

$(BUILD)/refcarbon.so: $(BINDING)
	$(LINK) -shared -Wl,-Bsymbolic -o $@ $^ $(LIBS)

$(BUILD)/librefcarbon.a: $(ENGINE)
	rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/%.o: %.c | $(BUILD)/.libraries
	@mkdir -p $(@D)
	$(COMPILE) -fPIC -fno-semantic-interposition -MMD -c -o $@ $<

$(BUILD)/embedded.o: $(BUILD)/embedded.c
	$(COMPILE) -fPIC -c -o $@ $<

$(BUILD)/embedded.c: $(EMBED) $(EMBEDDED) $(sort $(dir $(EMBEDDED))) | $(BUILD)/.libraries
	@$(LUA) $(EMBED) $(EMBEDDED) > $@

$(BUILD)/.libraries:
	@sh .ci/packages.sh name build
	@mkdir -p $(@D) && touch $@

demo:
	@sh .ci/packages.sh install build
	@$(MAKE) -s -j$(JOBS) $(BUILD)/refcarbon
	$(BUILD)/refcarbon run scripts/inventories/usa-2007
	@echo
	$(BUILD)/refcarbon compare scripts/inventories/usa-2007

docs: $(BUILD)/refcarbon
	@{ sed '/^| id |/,$$d' docs/notices.md && $< script docs/notices.lua; } >$(BUILD)/notices.md
	@cp $(BUILD)/notices.md docs/notices.md

clean:
	rm -rf $(BUILD)

include tests/tests.mk bindings/cli/install.mk bindings/os/ports.mk bindings/web/web.mk
-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d $(BUILD)/*/*/*/*.d)

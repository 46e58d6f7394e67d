# The command for other platforms. Each port has a folder in $(BUILD), and its own variables.

include bindings/os/libraries.mk

.PHONY: wasm windows check-ports
PORTABLE = $(wildcard engine/*/*.c bindings/os/*.c bindings/os/fallback/*.c \
	bindings/files/*.c bindings/lua/*/*.c bindings/cli/*.c)
port_objects = $(patsubst %.c,$(BUILD)/$(1)/%.o,$(sort $(PORTABLE) $(wildcard $(2))) embedded.c) \
	$(PORT_LIBRARIES:%=$(BUILD)/$(1)/lib/%.a)
define compile_port
	@mkdir -p $(@D)
	$($(1)_CC) $(filter-out -pthread,$(REQUIRED)) $($(1)_FLAGS) $($(1)_OWN_FLAGS) $(PORT_CFLAGS) \
		-Iengine -Ibindings $(PORT_INCLUDES) -MMD -c -o $@ $<
endef
# $(call port_notices,PACKAGE...), with the packages whose runtime the compiler links in.
port_notices = mkdir -p $(@D) && sh bindings/os/notices.sh $(PORT_LIBRARIES:%=$(SOURCES)/%) $(1:%=/usr/share/doc/%) >$@

# ---- WebAssembly

wasm_CC = NODE_PATH=/usr/share/nodejs emcc
wasm_AR = emar
wasm_FLAGS = -O2 -sSUPPORT_LONGJMP=wasm -msimd128 -mbulk-memory -mnontrapping-fptoint -msign-ext
wasm_lua5.4_FILES = wasm/*.c
wasm_lua5.4_OMIT = %/src/lvm.c %/src/lstrlib.c
wasm_lua5.4_FLAGS = -DLUA_USE_JUMPTABLE=0 -include $(abspath bindings/os/wasm/steps.h)
wasm_expat_FLAGS = -DXML_DEV_URANDOM
wasm_libzip_OMIT = $(wildcard $(SOURCES)/libzip/lib/*win32*)
WASM_LINK = -sMODULARIZE -sEXPORT_NAME=createRefcarbon -sENVIRONMENT=web,worker,node -sINVOKE_RUN=0 -sEXIT_RUNTIME \
	-sTOTAL_STACK=8MB -sINITIAL_MEMORY=32MB -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB -sDYNAMIC_EXECUTION=0 \
	-sFORCE_FILESYSTEM -sEXPORTED_RUNTIME_METHODS=FS,callMain -lnodefs.js -Wl,--wrap=strtod
WASM = $(addprefix $(BUILD)/wasm/,refcarbon.js refcarbon.wasm notices.txt)

wasm:
	@sh .ci/packages.sh install build ports wasm
	@$(MAKE) -s -j$(JOBS) $(WASM)

$(BUILD)/wasm/refcarbon.js $(BUILD)/wasm/refcarbon.wasm &: \
		$(call port_objects,wasm,bindings/os/wasm/*.c bindings/os/posix/files.c bindings/os/posix/access.c)
	$(wasm_CC) $(wasm_FLAGS) $(WASM_LINK) -o $(@D)/refcarbon.js $^

$(BUILD)/wasm/%.o: %.c | $(SOURCES)/.ready
	$(call compile_port,wasm)
$(BUILD)/wasm/%.o: $(BUILD)/%.c | $(SOURCES)/.ready
	$(call compile_port,wasm)
$(BUILD)/wasm/lib/%.a: $(SOURCES)/.ready
	$(call compile_library,wasm)
$(BUILD)/wasm/lib/lua5.4.a: $(addprefix $(SOURCES)/lua5.4/wasm/,lvm.c lstrlib.c) bindings/os/wasm/steps.h
$(SOURCES)/lua5.4/wasm/%.c: bindings/os/wasm/steps.sed $(SOURCES)/.ready
	@mkdir -p $(@D) && sed -f $< $(SOURCES)/lua5.4/src/$*.c >$@
$(BUILD)/wasm/notices.txt: bindings/os/notices.sh LICENSE $(SOURCES)/.ready
	$(call port_notices,emscripten)

$(BUILD)/bindings/os/wasm/%.tidy: TIDY_TARGET = --target=wasm32-unknown-emscripten \
	--sysroot=/usr/share/emscripten/cache/sysroot

# ---- Windows

MINGW = x86_64-w64-mingw32
windows_CC = $(MINGW)-gcc-posix
windows_AR = $(MINGW)-ar
# MinGW's printf has C99's formats and exponents. Its gcc cannot align the stack for AVX.
windows_FLAGS = -O2 -D__USE_MINGW_ANSI_STDIO=1 -Wa,-muse-unaligned-vector-move
windows_OWN_FLAGS = -include bindings/os/windows/compat.h
windows_libxlsxwriter_FILES = third_party/minizip/iowin32.c
windows_libxlsxwriter_FLAGS = -D__builtin_snprintf=__mingw_snprintf
windows_libzip_OMIT = %_unix.c %mkstempm.c %stdio_named.c
WINDOWS_LINK = -municode -static -s -pthread -Wl,--no-insert-timestamp,--stack,8388608 \
	$(foreach name,fopen remove rename strerror,-Wl,--wrap=$(name))
WINDOWS = $(BUILD)/windows/refcarbon.exe

windows:
	@sh .ci/packages.sh install build ports windows
	@$(MAKE) -s web
	@$(MAKE) -s -j$(JOBS) $(WINDOWS) $(BUILD)/windows/notices.txt
	@sh bindings/os/windows/pack.sh $(BUILD)

$(WINDOWS): $(call port_objects,windows,bindings/os/windows/*.c bindings/os/posix/threads.c)
	$(windows_CC) $(WINDOWS_LINK) -o $@ $^

$(BUILD)/windows/%.o: %.c | $(SOURCES)/.ready
	$(call compile_port,windows)
$(BUILD)/windows/%.o: $(BUILD)/%.c | $(SOURCES)/.ready
	$(call compile_port,windows)
$(BUILD)/windows/lib/%.a: $(SOURCES)/.ready
	$(call compile_library,windows)
$(BUILD)/windows/notices.txt: bindings/os/notices.sh LICENSE $(SOURCES)/.ready
	$(call port_notices,mingw-w64-common gcc-mingw-w64-base)

$(BUILD)/bindings/os/windows/%.tidy: TIDY_TARGET = --target=$(MINGW) -D__USE_MINGW_ANSI_STDIO=1 $(windows_OWN_FLAGS)

# ---- Both against the native build

check-ports: windows
	@sh .ci/packages.sh install test wine
	@$(MAKE) -s -j$(JOBS) all
	@JOBS=$(JOBS) sh tests/ports/run.sh $(BUILD) $(PORT_TESTS) $(WINE_TESTS)

-include $(wildcard $(BUILD)/*/bindings/*/*/*.d)

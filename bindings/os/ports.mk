# The command for other platforms. Each port has a folder in $(BUILD), and its own variables.

include bindings/os/libraries.mk

.PHONY: wasm
PORTABLE = $(wildcard engine/*/*.c bindings/os/*.c bindings/files/*.c bindings/lua/*/*.c bindings/cli/*.c)
port_objects = $(patsubst %.c,$(BUILD)/$(1)/%.o,$(sort $(PORTABLE) $(wildcard $(2))) embedded.c) \
	$(PORT_LIBRARIES:%=$(BUILD)/$(1)/lib/%.a)
define compile_port
	@mkdir -p $(@D)
	$($(1)_CC) $(filter-out -pthread,$(REQUIRED)) $($(1)_FLAGS) $(PORT_CFLAGS) -Iengine -Ibindings $(PORT_INCLUDES) \
		-MMD -c -o $@ $<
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
	-sFORCE_FILESYSTEM -sEXPORTED_RUNTIME_METHODS=FS,callMain -lnodefs.js --js-library bindings/os/wasm/host.js \
	-Wl,--wrap=strtod
WASM = $(addprefix $(BUILD)/wasm/,refcarbon.js refcarbon.wasm notices.txt)

wasm:
	@sh .ci/packages.sh install build ports wasm
	@$(MAKE) -s -j$(JOBS) $(WASM)

$(BUILD)/wasm/refcarbon.js $(BUILD)/wasm/refcarbon.wasm &: bindings/os/wasm/host.js \
		$(call port_objects,wasm,bindings/os/wasm/*.c bindings/os/posix/files.c bindings/os/posix/access.c)
	$(wasm_CC) $(wasm_FLAGS) $(WASM_LINK) -o $(@D)/refcarbon.js $(filter %.o %.a,$^)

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

-include $(wildcard $(BUILD)/*/bindings/*/*/*.d)

# The libraries, compiled for a port from Debian's sources. Each has its Debian name, and lists its
# files and flags. None needs its own build system.

SOURCES = $(BUILD)/sources
PORT_LIBRARIES = lua5.4 libxlsxwriter libzip expat jansson utf8proc libmd zlib
PORT_INCLUDES = $(addprefix -isystem $(abspath $(SOURCES))/,config lua5.4/src libxlsxwriter/include libzip/lib \
	expat/expat/lib jansson/src utf8proc libmd/include zlib) \
	-DLUA_COMPAT_5_3 -DXML_STATIC -DZIP_STATIC -DUTF8PROC_STATIC

lua5.4_FILES = src/*.c
lua5.4_OMIT = %/lua.c %/luac.c
libxlsxwriter_FILES = src/*.c third_party/minizip/zip.c third_party/minizip/ioapi.c
libxlsxwriter_FLAGS = -DUSE_STANDARD_TMPFILE -DUSE_NO_MD5 -DNOCRYPT -DUSE_FILE32API
libzip_FILES = lib/*.c ../config/zip_err_str.c
libzip_OMIT = $(foreach part,bzip2 xz crypto aes uwp,$(wildcard $(SOURCES)/libzip/lib/*$(part)*))
libzip_FLAGS = $(addprefix -DHAVE_,FILENO FSEEKO FTELLO SNPRINTF STRCASECMP STRDUP STRTOLL STRTOULL \
	STDBOOL_H STRINGS_H UNISTD_H) -DSIZEOF_OFF_T=8 -DSIZEOF_SIZE_T=__SIZEOF_SIZE_T__
expat_FILES = $(addprefix expat/lib/,xmlparse.c xmlrole.c xmltok.c)
expat_FLAGS = -DXML_NS -DXML_DTD -DXML_GE=1 -DXML_CONTEXT_BYTES=1024 -DBYTEORDER=1234
jansson_FILES = src/*.c
jansson_FLAGS = -DHAVE_STDINT_H
utf8proc_FILES = utf8proc.c
libmd_FILES = src/sha2.c src/sha256hl.c
libmd_FLAGS = -DHAVE_UNISTD_H -DLITTLE_ENDIAN=1234 -DBIG_ENDIAN=4321 -DBYTE_ORDER=1234
zlib_FILES = *.c
zlib_OMIT = $(wildcard $(SOURCES)/zlib/gz*)

# Two headers say nothing of the platform, so those of the native build serve. Lua would keep to C89 on
# Windows, and then give other digits.
$(SOURCES)/.ready: bindings/os/sources.sh bindings/os/libraries.mk
	@sh bindings/os/sources.sh $(SOURCES) $(PORT_LIBRARIES)
	@sed -i '/^#define LUA_USE_C89/d' $(SOURCES)/lua5.4/src/luaconf.h
	@mkdir -p $(SOURCES)/config
	@cd $(SOURCES)/config && touch config.h expat_config.h jansson_private_config.h && \
		echo '#define DEB_HOST_MULTIARCH "none"' >lua5.4-deb-multiarch.h && \
		cp "$$(pkg-config --variable=includedir libzip)/zipconf.h" \
			"$$(pkg-config --variable=includedir jansson)/jansson_config.h" .
	@awk -f bindings/os/zip_errors.awk $(SOURCES)/libzip/lib/zip.h >$(SOURCES)/config/zip_err_str.c
	@touch $@

# $(call compile_library,PORT), for the library that the rule's stem names. A port may add to the
# lists, as in wasm_expat_FLAGS.
library_files = $(filter-out $($*_OMIT) $($(1)_$*_OMIT),$(sort $(wildcard $(addprefix $(SOURCES)/$*/,$($*_FILES) $($(1)_$*_FILES)))))
define compile_library
	@rm -rf $@ $(@:.a=) && mkdir -p $(@:.a=)
	cd $(@:.a=) && $($(1)_CC) $($(1)_FLAGS) -w -ffp-contract=off -ffile-prefix-map=$(abspath $(SOURCES))=. \
		$(PORT_INCLUDES) $($*_FLAGS) $($(1)_$*_FLAGS) -c $(abspath $(call library_files,$(1)))
	$($(1)_AR) rcsD $@ $(@:.a=)/*.o
endef

# Installing, and the source and Debian packages.

BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
# The command and the module find this folder by going up from where they are.
HOME_DIR = $(PREFIX)/share/refcarbon
PACKAGE = refcarbon-$(VERSION)
files_below = $(sort $(shell find $(1) -type f ! -name '*~' ! -name '*.pyc'))

define copy_shipped
	for file in $(call files_below,factors scripts); do install -D -m 644 $$file "$(1)/$$file" || exit 1; done
endef

install: all
	install -D -m 755 $(BUILD)/refcarbon "$(DESTDIR)$(BINDIR)/refcarbon"
	install -D -m 644 $(BUILD)/librefcarbon.a "$(DESTDIR)$(LIBDIR)/librefcarbon.a"
	install -D -m 644 $(BUILD)/refcarbon.so "$(DESTDIR)$(LIBDIR)/lua/5.4/refcarbon.so"
	install -D -m 644 engine/refcarbon.h "$(DESTDIR)$(PREFIX)/include/refcarbon.h"
	install -D -m 644 docs/refcarbon.1 "$(DESTDIR)$(PREFIX)/share/man/man1/refcarbon.1"
	install -D -m 644 bindings/cli/completion.bash "$(DESTDIR)$(PREFIX)/share/bash-completion/completions/refcarbon"
	install -d "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(PREFIX)/share/doc/refcarbon/docs"
	install -m 644 README.md CHANGELOG.md LICENSE "$(DESTDIR)$(PREFIX)/share/doc/refcarbon"
	install -m 644 docs/*.md docs/*.png "$(DESTDIR)$(PREFIX)/share/doc/refcarbon/docs"
	sed 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|' engine/refcarbon.pc.in \
		> "$(DESTDIR)$(LIBDIR)/pkgconfig/refcarbon.pc"
	@# Every script in a shipped folder is used, so those of an earlier version must go.
	rm -rf "$(DESTDIR)$(HOME_DIR)"
	@$(call copy_shipped,$(DESTDIR)$(HOME_DIR))

uninstall:
	cd "$(DESTDIR)$(PREFIX)" && rm -rf share/refcarbon share/doc/refcarbon include/refcarbon.h \
		share/man/man1/refcarbon.1 share/bash-completion/completions/refcarbon
	cd "$(DESTDIR)$(LIBDIR)" && rm -f librefcarbon.a lua/5.4/refcarbon.so pkgconfig/refcarbon.pc
	rm -f "$(DESTDIR)$(BINDIR)/refcarbon"

# For `luarocks make`, which gives the two folders.
.PHONY: install-rock
install-rock: $(BUILD)/refcarbon.so
	install -D -m 644 $< "$(LIBDIR)/refcarbon.so"
	@$(call copy_shipped,$(LUADIR)/refcarbon)

dist:
	@mkdir -p $(BUILD)
	@tar -czf $(BUILD)/$(PACKAGE).tar.gz --owner=0 --group=0 --transform 's|^|$(PACKAGE)/|' \
		Makefile README.md CHANGELOG.md LICENSE .clang-format .clang-tidy .luacheckrc .luarc.json \
		$(call files_below,.ci bindings docs engine factors scripts tests)
	@echo $(BUILD)/$(PACKAGE).tar.gz

deb:
	@sh .ci/packages.sh install build deb
	@rm -rf $(BUILD)/deb
	@$(MAKE) -s -j$(JOBS) install PREFIX=/usr DESTDIR=$(BUILD)/deb/debian/refcarbon
	@sh bindings/cli/deb.sh $(BUILD) $(VERSION)

# The page. Its npm packages go into $(WEB); bindings/web/node_modules is a link to them, for the tools.

.PHONY: web web-tools check-web
WEB = $(BUILD)/web
NPM_BIN = $(WEB)/node_modules/.bin
WEB_PACKAGES = $(addprefix bindings/web/,package.json package-lock.json .npmrc)
WEB_TESTS = $(patsubst tests/web/%.ts,$(WEB)/%.mjs,$(wildcard tests/web/*_test.ts))
# With their folders, so that a file that is removed counts as a change.
WEB_INPUTS = $(shell find bindings/web/src scripts factors docs) README.md
WEB_SOURCES = $(shell find bindings/web tests/web -name '*.ts' -o -name '*.tsx' -o -name '*.css')
for_node = $(NPM_BIN)/esbuild $< --bundle --platform=node --format=esm --log-level=warning --outfile=$@ \
	--external:esbuild --external:fflate --external:marked --external:puppeteer-core

web:
	@sh .ci/packages.sh install build ports wasm web
	@$(MAKE) -s -j$(JOBS) $(BUILD)/refcarbon.html
	@echo $(BUILD)/refcarbon.html

$(BUILD)/refcarbon.html: $(WEB)/build.mjs $(WASM) $(WEB_INPUTS) | web-tools
	node $< $(BUILD) $(VERSION)

web-tools: $(WEB)/.installed
	@ln -sfn "$(abspath $(WEB))/node_modules" bindings/web/node_modules

$(WEB)/.installed: $(WEB_PACKAGES)
	@mkdir -p $(@D) && cp $^ $(@D)
	cd $(@D) && npm ci --loglevel=error
	@touch $@

$(WEB)/build.mjs: bindings/web/build.ts $(WEB)/.installed
	$(for_node)

$(WEB)/%.mjs: tests/web/%.ts $(wildcard tests/web/*.ts bindings/web/src/*/*.ts) $(WEB)/.installed
	$(for_node)

check-web: web
	@sh .ci/packages.sh install browser
	@$(MAKE) -s -j$(JOBS) all $(WEB_TESTS)
	$(NPM_BIN)/prettier --config bindings/web/package.json --log-level warn --check $(WEB_SOURCES)
	$(NPM_BIN)/tsc -p bindings/web
	$(NPM_BIN)/eslint -c bindings/web/eslint.config.js --max-warnings 0 $(filter-out %.css,$(WEB_SOURCES)) \
		$(shell find bindings tests -name '*.js')
	@for test in $(WEB_TESTS); do BUILD=$(BUILD) node $$test || exit 1; done

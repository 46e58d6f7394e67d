-- From the root of a checkout: luarocks --lua-version 5.4 make bindings/lua/module/refcarbon-dev-1.rockspec
rockspec_format = "3.0"
package = "refcarbon"
version = "dev-1"
source = { url = "file://." }
description = {
  summary = "The energy sector of a greenhouse gas inventory, by the IPCC's methods",
  license = "MIT",
}
dependencies = { "lua ~> 5.4" }
build = {
  type = "make",
  build_target = "build/refcarbon.so",
  install_target = "install-rock",
  variables = { LUA = "$(LUA)" },
  install_variables = { LIBDIR = "$(LIBDIR)", LUADIR = "$(LUADIR)" },
  copy_directories = {},
}

-- Each way of installing gives a refcarbon that runs with its source gone.
local t = require "tests.support"

local function shell(line, folder)
  local ran = t.shell("unset MAKEFLAGS MAKELEVEL; " .. line, folder)
  assert(ran.status == 0, line .. "\n" .. ran.out .. ran.err)
  return ran.out
end

local function runs_from(prefix)
  local line = "%s/bin/refcarbon run %s/share/refcarbon/scripts/inventories/usa-2007"
  t.contains(shell(line:format(prefix, prefix), "/"), "5,917,842.0")
end

local folder = t.folder()
local from_lua = [[lua5.4 -e 'print(require("refcarbon").run("%s/scripts/inventories/usa-1996")[1].total.co2)']]

t.test("the tarball builds, and installs under a prefix, as a Debian package and as a rock", function()
  local tarball = shell(("make -s dist BUILD=%s"):format(folder)):match "%S+"
  shell(("tar -xf %s && mv refcarbon-*/ source"):format(tarball), folder)
  shell("make -s -j2 CFLAGS=-O0 install PREFIX=/opt/rc DESTDIR=../staged && make -s deb && dpkg -x build/*.deb ../deb", folder .. "/source")
  t.contains(shell("dpkg -f source/build/*.deb Depends", folder), "liblua5.4-0", "libzip")
  shell("luarocks --lua-version 5.4 --tree ../rocks make bindings/lua/module/refcarbon-dev-1.rockspec", folder .. "/source")
  shell("rm -r source", folder)

  runs_from(folder .. "/staged/opt/rc")
  runs_from(folder .. "/deb/usr")
  for modules, home in pairs { ["staged/opt/rc"] = "staged/opt/rc/share/refcarbon", rocks = "rocks/share/lua/5.4/refcarbon" } do
    t.contains(shell(("LUA_CPATH=%s/lib/lua/5.4/?.so " .. from_lua):format(modules, home), folder), "5,317,690.343 kt CO2")
  end
end)

t.test("the installed library serves a C program by pkg-config", function()
  local flags = "$(PKG_CONFIG_SYSROOT_DIR=$PWD/staged PKG_CONFIG_PATH=staged/opt/rc/lib/pkgconfig pkg-config --cflags --libs refcarbon)"
  -- 100 kt x 42.3 TJ/kt x 20 t C/TJ x 44/12
  t.equal(shell(("cc -std=c11 %s/tests/slow/client.c %s && ./a.out"):format(t.root, flags), folder), "310.2 kt CO2\n")
end)

t.test("a build without optimisation writes the same bytes, in a locale with decimal commas too", function()
  shell(("cp -r %s/scripts/inventories/usa-2007 . && localedef -i de_DE -f UTF-8 ./de_DE.UTF-8"):format(t.root), folder)
  shell("refcarbon run usa-2007 --out optimised", folder)
  shell("export LOCPATH=$PWD LC_ALL=de_DE.UTF-8; locale decimal_point | grep , && staged/opt/rc/bin/refcarbon run usa-2007 --out plain", folder)
  shell("diff -r optimised plain", folder)
end)

t.test("the man page has no fault", function()
  t.equal(t.shell("groff -man -ww -z docs/refcarbon.1").err, "")
end)

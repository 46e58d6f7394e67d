-- The release's C names and flags are still there.
local t = require "tests.support"
local workspace = require "tests.release.workspace"

local function compile_and_run(name)
  local flags = "$(PKG_CONFIG_SYSROOT_DIR=%s PKG_CONFIG_PATH=%s/lib/pkgconfig pkg-config --cflags --libs refcarbon)"
  local line = "cc -std=c11 -Wall -Wextra -Werror %s/c/%s " .. flags .. " && ./a.out"
  local ran = t.shell(line:format(t.quote(workspace.here), name, t.quote(workspace.staging), t.quote(workspace.prefix)), t.folder())
  assert(ran.status == 0, ran.err)
  return ran.out
end

t.test("its C client builds against the installed library", function()
  t.equal(compile_and_run "client.c", "310.2 kt CO2\n")
end)

t.test("each public name of its header has the same type and value", function()
  compile_and_run "names.c"
end)

local limits = "allow-read time-limit memory-limit "
local reading = limits .. "factors adjust country year basis format strict verbose importer option sheet unit decimal "
local running = reading .. "out "

for command, flags in pairs {
  run = running,
  compare = running,
  sectoral = running .. "gwp",
  reconcile = running,
  uncertainty = running .. "approach draws seed threads",
  check = running,
  explain = running .. "fuel depth cause",
  import = running,
  repl = running,
  diff = reading,
  factors = "fuel country year factors format decimal strict",
  init = "country",
  test = limits,
  verify = limits,
  script = limits .. "strict verbose",
} do
  t.test("the flags of " .. command, function()
    local help = t.ok(command .. " --help").out
    for flag in flags:gmatch "%S+" do
      t.contains(help, "\n  --" .. flag .. " ")
    end
  end)
end

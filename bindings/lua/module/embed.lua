-- Prints a C file that holds the bindings' own Lua, compiled. bindings/cli/job.lua is the module "cli.job".
local entries = {}
print '#include "lua/core/core.h"'
for i, path in ipairs(arg) do
  local name = path:gsub("^bindings/", ""):gsub("%.lua$", ""):gsub("/", ".")
  local file <close> = assert(io.open(path))
  local code = string.dump(assert(load(file:read "a", ("=[%s]"):format(name))))
  print(("static const unsigned char code_%d[] = {"):format(i))
  for at = 1, #code, 32 do
    print(table.concat({ code:byte(at, at + 31) }, ",") .. ",")
  end
  print "};"
  entries[i] = ('{"%s", code_%d, sizeof code_%d},\n'):format(name, i, i)
end
print(("const embedded_module embedded_modules[] = {\n%s{NULL, NULL, 0}};"):format(table.concat(entries)))

local console = require "cli.console"
local core = require "core"
local countries = require "lua.api.countries"
local folders = require "lua.output.folder"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local target = require "cli.target"

---@param path string
---@return string
local function text_of(path)
  return core.read(path, paths.base(path)):text()
end

---@param given private.Arguments
local function run(given)
  local path, template = paths.absolute(given.paths[1]), paths.home .. "/scripts/template"
  local country = given.country and countries.code(target.context(path, given), given.country[1]) or "Exampland"
  local files = { [".luarc.json"] = text_of(template .. "/luarc.json") }
  files[".refcarbon/refcarbon.d.lua"] = text_of(paths.home .. "/scripts/refcarbon.d.lua")
  for _, name in ipairs(paths.list(template)) do
    local content = text_of(template .. "/" .. name):gsub('"Exampland"', { ['"Exampland"'] = ("%q"):format(country) })
    if name ~= "luarc.json" then
      files[name] = content
    end
  end
  for name in lists.pairs(files) do
    if core.kind_of(path .. "/" .. name, true) then
      error(('"%s/%s" exists already, and nothing was written; choose another folder'):format(given.paths[1], name), 0)
    end
  end
  local folder <close> = folders.open(given.paths[1])
  for name, content in lists.pairs(files) do
    folder:write(name, content)
  end
  folder:commit()
  console.write((([[
Wrote an inventory with made-up figures. Put your own in DIR/supply.csv, then:
  refcarbon run DIR
  refcarbon test DIR
]]):gsub("DIR", { DIR = given.paths[1] })))
end

---@type private.Command
return {
  rank = 120,
  summary = "start an inventory that runs at once",
  usage = "DIR [--country C]",
  example = "my-inventory --country Kenya",
  options = { "country" },
  paths = { least = 1, most = 1 },
  run = run,
}

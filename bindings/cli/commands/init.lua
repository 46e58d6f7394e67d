local arguments = require "cli.arguments"
local console = require "cli.console"
local core = require "core"
local countries = require "lua.api.countries"
local folders = require "lua.output.folder"
local from_file = require "cli.from_file"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local target = require "cli.target"

---@param path string
---@return string
local function text_of(path)
  return core.read(path, paths.base(path)):text()
end

local template = paths.home .. "/scripts/template"

local made_up = [[
Wrote an inventory with made-up figures. Put your own in DIR/supply.csv, then:
  refcarbon run DIR
  refcarbon test DIR
]]
local ready = [[
Wrote an inventory of your file. Run it with:
  refcarbon run DIR
]]
local drafted = [[
Wrote an inventory of your balance, and drafted what its labels mean in DIR/mapping.csv.
Rows marked with "?": MARKS. Settle each as its column "why" says, read the others, and then:
  refcarbon run DIR
]]

---@param given private.Arguments
---@return table<string, string>
local function example_files(given)
  for _, option in ipairs { "year", "unit", "sheet", "basis", "decimal" } do
    if given[option] then
      arguments.misuse("--%s tells of the file of --from; give that too, or leave it out", option)
    end
  end
  local context, files = target.context(paths.absolute(given.paths[1]), given), {}
  local country = given.country and countries.code(context, given.country[1]) or "Exampland"
  for _, name in ipairs(paths.list(template)) do
    if name ~= "luarc.json" then
      files[name] = text_of(template .. "/" .. name):gsub('"Exampland"', { ['"Exampland"'] = ("%q"):format(country) })
    end
  end
  return files
end

---@param given private.Arguments
local function run(given)
  local path, files, marks = paths.absolute(given.paths[1]), (given.from and from_file or example_files)(given)
  files[".luarc.json"] = text_of(template .. "/luarc.json")
  files[".refcarbon/refcarbon.d.lua"] = text_of(paths.home .. "/scripts/refcarbon.d.lua")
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
  local text = marks and drafted or given.from and ready or made_up
  if given.paths[1]:find(" ") then
    text = text:gsub("(refcarbon %l+) DIR", '%1 "DIR"')
  end
  console.write((text:gsub("%u+", { DIR = given.paths[1], MARKS = marks })))
end

arguments.options.from = { value = "FILE", help = "start from this table or energy balance, in any layout" }

---@type private.Command
return {
  rank = 120,
  summary = "start an inventory that runs at once",
  usage = "DIR [--from FILE] [OPTION]...",
  example = "my-inventory --from balance.xlsx --country Kenya",
  options = { "from", "country", "year", "unit", "sheet", "basis", "decimal", "messages", "time-limit" },
  paths = { least = 1, most = 1 },
  run = run,
}

-- The files of an inventory that starts from a user's balance. scripts/draft/ holds what is guessed.
local Run = require "lua.run.run"
local core = require "core"
local format = require "lua.output.format"
local inputs = require "lua.load.inputs"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local scripts = require "lua.sandbox.scripts"
local target = require "cli.target"

local mapping_columns = { "product", "item", "fuel", "flow", "sign", "unit", "share", "why" }

---@return table[]
local function no_views()
  return {}
end

---@param given private.Arguments
---@return boolean runs
---@return any problem
local function runs(given)
  local context, inventory = target.open(given, { given.from })
  return pcall(Run.live, context:quiet(), inventory, no_views)
end

---@return table shipped what the draft takes its words from
local function shipped_words()
  local shipped = { fuels = { paths.home .. "/factors/ipcc2006/fuels.csv" }, mappings = {}, translate = core.translate }
  for _, name in ipairs(paths.shipped_scripts("importers")) do
    local path = ("%s/scripts/importers/%s.csv"):format(paths.home, name)
    if core.kind_of(path) then
      table.insert(shipped.mappings, path)
    end
  end
  return shipped
end

---@param given private.Arguments
---@return table? draft nil if an importer knows the file, or it has no balance
local function draft_of(given)
  local context, inventory = target.open(given, { given.from })
  local importers, draft, shipped = {}, nil, shipped_words()
  for i, name in ipairs(paths.shipped_scripts("importers")) do
    importers[i] = scripts.run(context, ("%s/scripts/importers/%s.lua"):format(paths.home, name))
  end
  local make_draft = scripts.run(context, paths.home .. "/scripts/draft/draft.lua")
  inventory.defaults.importer = {
    ---@param file table
    read = function(file)
      for _, importer in ipairs(importers) do
        if importer.recognise and importer.recognise(file) then
          return
        end
      end
      draft = make_draft(file, { sheet = given.sheet, unit = given.unit }, shipped)
    end,
  }
  inputs.read(context:quiet():with { ask = context.ask }, inventory)
  return draft
end

---@param given private.Arguments
---@param draft table
local function ask_for_the_rest(given, draft)
  local lacking, context = {}, target.context(paths.absolute("."), given)
  for _, field in ipairs { "country", "year", "unit" } do
    if not (given[field] or draft.has[field] or field == "unit" and draft.unit) then
      lacking[#lacking + 1] = field
      context.ask { asks = field, file = given.from, into = { entry = 1, key = field } }
    end
  end
  if lacking[1] then
    local text = "%s: the balance does not state its %s, and nothing was written; add --%s"
    error(text:format(given.from, table.concat(lacking, " or "), table.concat(lacking, " and --")), 0)
  end
end

---@param value string|string[]
---@return string
local function as_lua(value)
  if type(value) == "string" then
    return ("%q"):format(value)
  end
  local texts = {}
  for i, text in ipairs(value) do
    texts[i] = as_lua(text)
  end
  return texts[2] and ("{ %s }"):format(table.concat(texts, ", ")) or texts[1]
end

---@param given private.Arguments
---@param name string that of the copy
---@param draft? table
---@return string
local function inventory_text(given, name, draft)
  local lines = { 'local rc = require "refcarbon"', "", "return rc.inventory {" }
  ---@param form string
  ---@param value? string|string[]
  local function add(form, value)
    if value and (type(value) == "string" or value[1]) then
      lines[#lines + 1] = form:format(as_lua(value))
    end
  end
  add("  country = %s,", given.country)
  add("  years = %s,", given.year)
  add("  basis = %s,", given.basis)
  lists.extend(lines, {
    '  -- A later set beats an earlier one: add "my-factors.csv" after the defaults.',
    '  factors = { "ipcc2006" },',
    "  data = {",
    "    {",
  })
  add("      %s,", "./" .. name)
  add("      sheet = %s,", given.sheet)
  add("      unit = %s,", given.unit or draft and not draft.has.unit and draft.unit or nil)
  add("      decimal = %s,", given.decimal)
  if draft then
    lists.extend(lines, { '      importer = "matrix",', '      mapping = "mapping.csv",' })
    add("      -- No item is named as these, so they are NE. Remove any that you map.\n      lacks = %s,", draft.lacks)
  end
  return table.concat(lists.extend(lines, { "    },", "  },", "}", "" }), "\n")
end

---@param path string
---@return string
local function bytes_of(path)
  local file <close>, reason = io.open(path, "rb")
  return file and file:read("a") or error(("cannot read %s; check its rights"):format(reason or path), 0)
end

---@param given private.Arguments
---@return table<string, string> files by name
---@return integer? marks how many rows of the mapping are marked, if one was drafted
return function(given)
  if core.kind_of(given.from) ~= "file" or given.from:find("%.lua$") then
    error(('--from names "%s", which is no table or workbook; give the file of a balance'):format(given.from), 0)
  end
  local is_known, problem = runs(given)
  local draft
  if not is_known then
    local lacks_only_options = runs(lists.merge({ country = { "Exampland" }, year = { "2020" }, unit = "TJ" }, given))
    draft = not lacks_only_options and draft_of(given) or error(problem, 0)
    ask_for_the_rest(given, draft)
  end
  local name, files = paths.base(given.from):gsub("[%c\\]", "_"), {}
  if core.real_path(given.from) ~= core.real_path(given.paths[1] .. "/" .. name) then
    name = (name:lower() == "mapping.csv" or name:find("^[.~]")) and "balance-" .. name or name
    files[name] = bytes_of(given.from)
  end
  files["inventory.lua"] = inventory_text(given, name, draft)
  if draft then
    files["mapping.csv"] = format.csv_header(mapping_columns) .. core.csv(mapping_columns, draft.rows)
  end
  return files, draft and draft.marks
end

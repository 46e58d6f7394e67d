local arguments = require "cli.arguments"
local console = require "cli.console"
local core = require "core"
local format = require "cli.format"
local inventories = require "lua.inventory"
local job = require "cli.job"
local ledger = require "cli.ledger"
local lists = require "lua.lists"
local manifest = require "cli.manifest"
local paths = require "lua.paths"
local recalculation = require "cli.recalculation"
local session = require "lua.session"
local stored = require "cli.stored"
local target = require "cli.target"
local workspace = require "lua.workspace"

local figures = { "old_co2_kt", "new_co2_kt", "change_kt", "data_kt", "factors_kt", "adjustments_kt" }
local columns = lists.extend({ "country", "year", "level", "id" }, figures)

---A run's ledger and results by country, filled a row at a time.
---@return table<string, private.Side> sides
---@return fun(row: table) add
local function collector()
  local sides = {}
  ---@param row table
  local function add(row)
    sides[row.country] = sides[row.country] or { records = {}, co2 = {} }
    if row.record then
      local records = lists.branch(sides[row.country].records, row.year)
      table.insert(lists.branch(row.of_year and lists.branch(records, row.of_year) or records, row.record), row)
    else
      local lines = lists.branch(sides[row.country].co2, row.year)
      lines[#lines + 1], lines[row.level .. " " .. row.id] = row, row
    end
  end
  return sides, add
end

---@param path string as typed
---@param given private.Arguments
---@return table<string, private.Side>
local function read_folder(path, given)
  local folder, sides, add = paths.absolute(path), collector()
  local run = manifest.read(folder, path)
  local recorded, space = run.outputs, target.workspace(folder, given)
  if run.failed[1] then
    local said = "this run had no result for " .. table.concat(run.failed, ", ")
    space:notice { kind = "failed", place = path, text = said }
  end
  for _, name in ipairs { "results.csv", "ledger.csv" } do
    local shown = path:gsub("/*$", "/") .. name
    if (core.file_sha256(folder .. "/" .. name) or recorded[name]) ~= recorded[name] then
      error(("%s has changed since it was written; restore it, or write the folder again"):format(shown), 0)
    end
    stored.each_row(folder .. "/" .. name, shown, add)
  end
  return sides
end

---@param path string as typed
---@param given private.Arguments
---@return table<string, private.Side>
local function run_inventory(path, given)
  local sides, add = collector()
  local status = job.visit(session.new((target.open(given, { path }))), {
    ---@param state private.State
    each = function(state)
      for _, row in ipairs(ledger.rows(state)) do
        add(row)
      end
      for _, line in ipairs(state.raw:lines()) do
        add { country = state.country, year = state.year, level = line.level, id = line.id, co2_kt = line.co2_kt }
      end
    end,
  })
  return not status and sides or error(('"%s" does not run, so nothing is compared; correct it first'):format(path), 0)
end

---@param place {country: string, year: integer}
---@param rows table[]
---@return string
local function text(place, rows)
  local lines = {
    { ("%s, %d, kt CO2"):format(place.country, place.year), "Old", "New", "Change", "Data", "Factors", "Adjustments" },
  }
  for _, row in ipairs(rows) do
    local label = row.level == "fuel" and "  " .. row.id
      or row.level == "memo" and "Memo: " .. row.id
      or format.groups[row.id]
    local line, changed = { label }, row.level == "total"
    for i, column in ipairs(figures) do
      line[i + 1] = (i <= 3 or row[column] ~= 0) and format.number(row[column], 1, i > 2) or ""
      changed = changed or i > 2 and row[column] ~= 0
    end
    lines[#lines + 1] = changed and line or nil
  end
  return format.table("lrrrrrr", lines)
end

---@param printer private.Printer
---@param place {country: string, year: integer}
---@param old private.Side
---@param new private.Side
local function print_year(printer, place, old, new)
  local rows = recalculation.rows(old, new, place.year)
  if not rows then
    error(
      ("%s, %d: the new data does not fit the old factors and adjustments, so the change cannot be split; \z
        compare in smaller steps"):format(place.country, place.year),
      0
    )
  elseif not (old.co2[place.year] and new.co2[place.year]) then
    local said = ("%s, %d is only in the %s run, and counts as a change of data"):format(
      place.country,
      place.year,
      old.co2[place.year] and "old" or "new"
    )
    workspace.current:notice { kind = "one_sided", text = said }
  end
  if printer.style == "text" then
    printer:print(text(place, rows))
  else
    printer:rows(place, rows)
  end
end

---@param given private.Arguments
---@return integer?
local function run(given)
  local runs = {}
  for i, path in ipairs(given.paths) do
    local is_written = core.kind_of(path .. "/" .. manifest.name) and not target.is_inventory(paths.absolute(path))
    if is_written and (given.factors or given.adjust or given.basis) then
      local said = "this folder is compared as it was written; --factors, --adjust and --basis act only on an inventory"
      console.notice { kind = "options", place = path, text = said }
    end
    runs[i] = (is_written and read_folder or run_inventory)(path, given)
  end
  local printer, absent = format.printer(given.format, columns, console.write), { records = {}, co2 = {} }
  local countries, years = inventories.countries(given.country), inventories.years(given.year)
  for country in lists.pairs(lists.merge(runs[1], runs[2])) do
    local old, new = runs[1][country] or absent, runs[2][country] or absent
    for year in lists.pairs(lists.merge(old.co2, new.co2)) do
      if (not countries or countries[country]) and (not years or years[year]) then
        print_year(printer, { country = country, year = year }, old, new)
        collectgarbage("step", 256)
      end
    end
  end
  printer:finish()
  return printer.count == 0 and error("neither run has the countries and years asked for", 0) or nil
end

local options = {}
for _, name in ipairs(arguments.for_path()) do
  options[#options + 1] = name ~= "out" and name or nil
end

---@type private.Command
return {
  rank = 100,
  summary = "split the change between two runs into data, factors and adjustments",
  usage = "OLD NEW [OPTION]...  (each an inventory, or a folder that --out wrote)",
  example = "submission-2025 my-inventory",
  options = options,
  paths = { least = 2, most = 2 },
  run = run,
}

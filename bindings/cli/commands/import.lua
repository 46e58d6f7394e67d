local arguments = require "cli.arguments"
local console = require "cli.console"
local folders = require "cli.folder"
local format = require "cli.format"
local inputs = require "lua.inputs"
local lists = require "lua.lists"
local core = require "core"
local target = require "cli.target"
local workspace = require "lua.workspace"

local data_columns = { "country", "year", "fuel", "flow", "value", "unit", "basis", "detail", "uncertainty", "source" }
local other_columns = {
  factors = {
    "fuel",
    "factor",
    "value",
    "unit",
    "flow",
    "country",
    "year",
    "basis",
    "lower",
    "upper",
    "source",
    "notice",
  },
  fuels = { "fuel", "name", "group", "kind", "aliases", "source" },
  sectoral = { "country", "year", "group", "co2_kt", "energy_tj", "basis", "source" },
}

---@param row table
---@return table row with its place in the source
local function placed(row)
  local years = row.last_year and ("%d-%d"):format(row.year, row.last_year)
  return lists.merge(
    row,
    { source = row.source and ("%s; %s"):format(row.place, row.source) or row.place, year = years }
  )
end

---@param inventory private.Inventory
---@param row table
---@return boolean
local function is_wanted(inventory, row)
  local by_country = not (row.country and inventory.countries) or inventory.countries[row.country]
  return by_country and (not (row.year and inventory.years) or row.last_year or inventory.years[row.year]) or false
end

---@param a table
---@param b table
---@return boolean
local function by_country_and_year(a, b)
  return a.country < b.country or a.country == b.country and a.year < b.year
end

---The countries and years that were read without an error. The others' errors are told.
---@param read private.Inputs
---@return table[] sound
---@return boolean any_failed
local function sound_years(read)
  local sound, any_failed = {}, false
  for _, stored in ipairs(lists.sort(read.dataset:years(), by_country_and_year)) do
    if is_wanted(read.inventory, stored) then
      for _, message in ipairs((read.messages[stored.country] or {})[stored.year] or {}) do
        if message.kind then
          workspace.current:notice(message)
        else
          console.error(workspace.format(message))
        end
      end
      any_failed = any_failed or stored.failed ~= nil
      sound[#sound + 1] = not stored.failed and stored.rows > 0 and stored or nil
    end
  end
  return sound, any_failed
end

---@param read private.Inputs
---@param folder? private.Folder
local function write_other_tables(read, folder)
  local found = {
    factors = lists.extend(lists.extend({}, read.imported.factors), read.beside.factors),
    fuels = lists.extend(lists.extend({}, read.imported.fuels), read.beside.fuels),
    sectoral = lists.extend(lists.extend({}, read.imported_sectoral), read.sectoral),
  }
  for kind, rows in lists.pairs(found) do
    local lines, name = { format.csv(other_columns[kind]) }, kind .. ".csv"
    for _, row in ipairs(rows) do
      lines[#lines + 1] = is_wanted(read.inventory, row) and format.csv(other_columns[kind], placed(row)) or nil
    end
    if folder and #lines > 1 then
      folder:write(name, table.concat(lines))
    elseif folder and core.kind_of(folder.path .. "/" .. name) then
      local text =
        "this import did not write it, and a run of the folder will read it; remove it if it is an earlier import's"
      workspace.current:notice { kind = "import", place = folder.shown .. "/" .. name, text = text }
    elseif #lines > 1 and kind == "factors" then
      local text =
        "the source has factors of its own, without which this table gives another result; --out DIR writes them"
      workspace.current:notice { kind = "import", text = text }
    end
  end
end

---@param given private.Arguments
---@return integer?
local function run(given)
  local inventory = target.open(given)
  workspace.current:declare(inventory.units, inventory.defaults.decimal)
  local read = inputs.read(inventory)
  local years, any_failed = sound_years(read)
  if #years == 0 then
    return any_failed and 1 or error("the data has no rows for the countries and years asked for", 0)
  end
  local columns = lists.extend({}, data_columns)
  for _, stored in ipairs(years) do
    stored.inventory_basis = inventory.basis or stored.basis
    columns[#data_columns + 1] = stored.inventory_basis == "gross" and "inventory_basis" or columns[#data_columns + 1]
  end

  local folder <close> = given.out and folders.open(given.out)
  local printers = { format.printer(given.format == "json" and "json" or "csv", columns, console.write) }
  ---@param ... string
  printers[2] = folder and format.printer("csv", columns, function(...)
    folder:write("data.csv", ...)
  end)
  for i, stored in ipairs(years) do
    local rows = read.dataset:rows(stored.country, stored.year)
    for n, row in ipairs(rows) do
      rows[n] = placed(row)
      rows[n].inventory_basis = stored.inventory_basis
    end
    for _, printer in ipairs(printers) do
      printer:rows(stored, rows)
    end
    console.progress("writing", i / #years)
  end
  printers[1]:finish()
  write_other_tables(read, folder)
  if folder then
    require("cli.job").commit(folder)
  end
  return any_failed and 1 or nil
end

---@type private.Command
return {
  rank = 80,
  summary = "print a file as our data table, with each row's place in it",
  usage = "PATH... [--out DIR] [OPTION]...",
  example = "estat_nrg_bal_c.tsv.gz --country IRL --out ireland",
  options = arguments.for_path(),
  paths = { least = 1 },
  run = run,
}

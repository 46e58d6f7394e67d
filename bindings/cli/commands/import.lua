local Notices = require "lua.run.notices"
local Outputs = require "lua.output.outputs"
local Printer = require "lua.output.printer"
local arguments = require "cli.arguments"
local console = require "cli.console"
local core = require "core"
local corrections = require "lua.load.corrections"
local folders = require "lua.output.folder"
local format = require "lua.output.format"
local inputs = require "lua.load.inputs"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local target = require "cli.target"
local tell_unused = require "lua.load.unused"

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

---@param dataset table
---@return table[] each with its country and year, in order
local function all_years(dataset)
  local list = {}
  for country in lists.pairs((dataset:countries())) do
    for year, stored in lists.pairs(dataset:years(country)) do
      list[#list + 1] = lists.merge(stored, { country = country, year = year })
    end
  end
  return list
end

---The countries and years that were read without an error. The others' errors are told.
---@param read private.Inputs
---@return table[] sound
---@return boolean any_failed
local function sound_years(read)
  local sound, any_failed = {}, false
  for _, stored in ipairs(all_years(read.dataset)) do
    if is_wanted(read.inventory, stored) then
      for _, message in ipairs((read.messages[stored.country] or {})[stored.year] or {}) do
        if message.kind then
          read.context.tell(message)
        else
          console.error(messages.format(message))
        end
      end
      any_failed = any_failed or stored.failed ~= nil
      if not stored.failed and stored.rows > 0 then
        sound[#sound + 1] = stored
      end
    end
  end
  return sound, any_failed
end

---@param read private.Inputs
---@param folder? private.Folder
local function write_other_tables(read, folder)
  local found = {
    factors = lists.join(read.imported.factors, read.beside.factors),
    fuels = lists.join(read.imported.fuels, read.beside.fuels),
    sectoral = lists.join(read.imported_sectoral, read.sectoral),
  }
  for kind, rows in lists.pairs(found) do
    local wanted, name = {}, kind .. ".csv"
    for _, row in ipairs(rows) do
      if is_wanted(read.inventory, row) then
        wanted[#wanted + 1] = placed(row)
      end
    end
    if folder and wanted[1] then
      folder:write(name, format.csv_header(other_columns[kind]), core.csv(other_columns[kind], wanted))
    elseif folder and core.kind_of(folder.path .. "/" .. name) then
      local text =
        "this import did not write it, and a run of the folder will read it; remove it if it is an earlier import's"
      read.context.tell { kind = "import", place = folder.shown .. "/" .. name, text = text }
    elseif wanted[1] and kind == "factors" then
      local text =
        "the source has factors of its own, without which this table gives another result; --out DIR writes them"
      read.context.tell { kind = "import", text = text }
    end
  end
end

---@param given private.Arguments
---@return integer?
local function run(given)
  local context, inventory = target.open(given)
  local notices <close> = Notices.new(context.tell, inventory.accept)
  context = context:for_inventory(inventory.units, inventory.defaults.decimal):with { tell = notices.tell }
  context:tell_or_raise(inventory.notices)
  local read = inputs.read(context, inventory)
  corrections.apply(read)
  tell_unused(context, false)
  local years, any_failed = sound_years(read)
  if #years == 0 then
    return any_failed and 1 or error("the data has no rows for the countries and years asked for", 0)
  end
  local columns = lists.extend({}, data_columns)
  for _, stored in ipairs(years) do
    stored.inventory_basis = inventory.basis or stored.basis
    if stored.inventory_basis == "gross" then
      columns[#data_columns + 1] = "inventory_basis"
    end
  end

  local folder <close> = given.out and folders.open(given.out)
  local printers = { Printer.new(given.format == "json" and "json" or "csv", columns, console.write) }
  ---@param ... string
  printers[2] = folder and Printer.new("csv", columns, function(...)
    folder:write("data.csv", ...)
  end)
  for i, stored in ipairs(years) do
    local rows = read.dataset:rows(stored.country, stored.year)
    for n, row in ipairs(rows) do
      rows[n] = placed(row)
      rows[n].inventory_basis = stored.inventory_basis
    end
    for _, printer in ipairs(printers) do
      printer:print(format.rows(printer.style, columns, stored, rows))
    end
    console.progress("writing", i / #years)
  end
  printers[1]:finish()
  write_other_tables(read, folder)
  if folder then
    Outputs.commit(context, folder)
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

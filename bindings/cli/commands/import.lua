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
local records = require "lua.load.records"
local target = require "cli.target"
local tell_unused = require "lua.load.unused"

local data_columns = { "country", "year", "fuel", "flow", "value", "unit", "basis", "detail", "uncertainty", "source" }
local record_columns = { "value", "unit", "detail", "uncertainty", "source" }
local other_columns = {
  activities = lists.join({ "country", "year", "category", "activity", "technology", "basis" }, record_columns),
  measured = lists.join({ "country", "year", "category", "gas", "fuel", "activity", "kind", "method" }, record_columns),
  categories = { "category", "title", "parent" },
  factors = lists.join(
    { "fuel", "factor", "value", "unit", "flow", "country", "year", "basis", "lower", "upper", "source", "notice" },
    { "activity", "category", "technology", "method" }
  ),
  fuels = { "fuel", "name", "group", "kind", "aliases", "source" },
  sectoral = { "country", "year", "group", "co2_kt", "energy_tj", "basis", "source" },
  notation = { "country", "year", "category", "fuel", "activity", "gas", "key", "reason", "included_in", "source" },
}

---The tables without which a run gives another result.
local needed =
  { factors = "factors", activities = "activities", measured = "measured gases", categories = "categories" }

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
      stored.records = (read.records[stored.country] or {})[stored.year] or {}
      if not stored.failed and (stored.rows > 0 or stored.records[1]) then
        sound[#sound + 1] = stored
      end
    end
  end
  return sound, any_failed
end

---An importer's row gets a detail, so that it is never taken for the sum of the rows below it.
---@param stored table a country and year
---@return table<string, table[]> its activities and its measured gases
local function records_of(stored)
  local by_table = { activities = {}, measured = {} }
  for _, row in ipairs(stored.records) do
    local own = lists.merge(placed(row), { detail = row.detail or row.is_imported and "as imported" or nil })
    own.method = row.method or row.is_imported and "unknown" or nil
    table.insert(by_table[row.kind == "activity" and "activities" or "measured"], own)
  end
  return by_table
end

---@param read private.Inputs
---@param years table[]
---@return table<string, table[]> the rows of each table but the data
local function other_tables(read, years)
  local tables, statements = { activities = {}, measured = {} }, {}
  for i, statement in ipairs(read.imported_notation) do
    statements[i] = lists.merge(statement, { country = next(statement.countries), year = (next(statement.years)) })
  end
  for kind, rows in pairs {
    notation = statements,
    categories = read.categories,
    factors = lists.join(read.imported.factors, read.beside.factors),
    fuels = lists.join(read.imported.fuels, read.beside.fuels),
    sectoral = lists.join(read.imported_sectoral, read.sectoral),
  } do
    tables[kind] = {}
    for _, row in ipairs(rows) do
      if is_wanted(read.inventory, row) then
        table.insert(tables[kind], placed(row))
      end
    end
  end
  for _, stored in ipairs(years) do
    for kind, rows in pairs(records_of(stored)) do
      lists.extend(tables[kind], rows)
    end
  end
  return tables
end

---@param context private.Context
---@param tables table<string, table[]>
---@param folder? private.Folder
---@param printed table<string, true> the tables that standard output has
local function write_other_tables(context, tables, folder, printed)
  for kind, rows in lists.pairs(tables) do
    local name = kind .. ".csv"
    if folder and rows[1] then
      folder:write(name, format.csv_header(other_columns[kind]), core.csv(other_columns[kind], rows))
    elseif folder and core.kind_of(folder.path .. "/" .. name) then
      local text =
        "this import did not write it, and a run of the folder will read it; remove it if it is an earlier import's"
      context.tell { kind = "import", place = folder.shown .. "/" .. name, text = text }
    elseif rows[1] and needed[kind] and not printed[kind] then
      local text = "the source has %s of its own, without which this table gives another result; --out DIR writes them"
      context.tell { kind = "import", text = text:format(needed[kind]) }
    end
  end
end

---@param inventory private.Inventory
---@param years table[] each gets its `inventory_basis`
---@return string[] those of the data table; the last three only where some row needs them
local function columns_for(inventory, years)
  local has, columns = {}, lists.join(data_columns)
  for _, stored in ipairs(years) do
    stored.inventory_basis = inventory.basis or stored.basis
    has.inventory_basis = has.inventory_basis or stored.inventory_basis == "gross"
    has.category, has.technology = has.category or stored.has_categories, has.technology or stored.has_technologies
  end
  for _, column in ipairs { "inventory_basis", "category", "technology" } do
    columns[#columns + 1] = has[column] and column or nil
  end
  return columns
end

---Prints the data table, and writes it. JSON has each year's activities and measured gases too.
---@param read private.Inputs
---@param years table[]
---@param style string
---@param folder? private.Folder
local function print_data(read, years, style, folder)
  local columns = columns_for(read.inventory, years)
  local printer = Printer.new(style, columns, console.write)
  ---@param ... string
  local writer = folder and Printer.new("csv", columns, function(...)
    folder:write("data.csv", ...)
  end)
  for i, stored in ipairs(years) do
    local rows, more = read.dataset:rows(stored.country, stored.year), {}
    for n, row in ipairs(rows) do
      rows[n] = placed(row)
      rows[n].inventory_basis = stored.inventory_basis
    end
    for kind, list in pairs(style == "json" and records_of(stored) or {}) do
      more[kind] = list[1] and format.objects(other_columns[kind], list)
    end
    printer:print(format.rows(style, columns, stored, rows, more))
    if writer and rows[1] then
      writer:print(format.rows("csv", columns, stored, rows))
    end
    console.progress("writing", i / #years)
  end
  printer:finish()
end

---@param given private.Arguments
---@return integer?
local function run(given)
  local context, inventory = target.open(given)
  local notices <close> = Notices.new(context.tell, inventory.accept)
  context = context:for_inventory(inventory.units, inventory.defaults.decimal):with { tell = notices.tell }
  context:tell_or_raise(inventory.notices)
  local read = inputs.read(context, inventory)
  records.correct(read, corrections.apply(read))
  tell_unused(context, false)
  local years, any_failed = sound_years(read)
  if #years == 0 then
    return any_failed and 1 or error("the data has no rows for the countries and years asked for", 0)
  end
  local folder <close> = given.out and folders.open(given.out)
  local tables, has_data, printed = other_tables(read, years), false, {}
  for _, stored in ipairs(years) do
    has_data = has_data or stored.rows > 0
  end
  if given.format == "json" or has_data then
    print_data(read, years, given.format == "json" and "json" or "csv", folder)
    printed = lists.set(given.format == "json" and { "activities", "measured" } or {})
  else
    local kind = tables.activities[1] and "activities" or "measured"
    console.write(format.csv_header(other_columns[kind]), core.csv(other_columns[kind], tables[kind]))
    printed[kind] = true
  end
  write_other_tables(context, tables, folder, printed)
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

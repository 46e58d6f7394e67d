-- Reads a data file that holds tables of our own layout: data, activities, measured gases, and what stands beside them.
local Blocks = require "lua.load.blocks"
local core = require "core"
local countries = require "lua.api.countries"
local factor_sets = require "lua.load.factor_sets"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local spare = require "lua.api.spare"
local strict = require "lua.sandbox.strict"
local tables = require "lua.api.tables"
local titles = require "lua.api.titles"

local own_tables = {}

local most_lines_of_notes = 100

local table_options = {
  country = "string?",
  year = "number?",
  unit = "string?",
  basis = "string?",
  sheet = "string?",
  decimal = "string?",
  importer = "string?",
}

---@param inputs private.Inputs
---@param sheet private.Sheet
---@param name string
---@param options table
---@param sheets private.Sheet[] the file's
local function load_data(inputs, sheet, name, options, sheets)
  countries.judge_numbers(inputs.context, sheet.raw:numbered_countries())
  ---@param done number
  local function progress(done)
    inputs.context.progress("reading " .. name, done)
  end
  local blocks, basis = Blocks.new(inputs.context, sheet, options), inputs.inventory.basis or "net"
  ---@param block private.Block
  ---@return table, boolean
  local function begin_block(block)
    return blocks:begin(block)
  end
  local messages, rows, columns, below = inputs.dataset:load(sheet.raw, begin_block, progress)
  if below then
    blocks:heed(titles.read(inputs.context, sheet.raw, below.line, below.offset, below.first_line), basis)
  end
  for _, other in ipairs(sheets) do
    if other.header.kind == "other" and not other.raw:is_hidden() and spare.is_about_the_file(other.name) then
      blocks:heed(titles.read(inputs.context, other.raw, most_lines_of_notes), basis)
    end
  end
  spare.use_sheet(inputs.context, name, sheet.name)
  spare.offer_columns(inputs.context, columns)
  for _, message in ipairs(messages) do
    inputs:tell(message)
  end
  if rows == 0 then
    inputs:tell { place = sheet.header.place, text = "the table is empty; give it at least one row with a value" }
  end
end

---A workbook may be listed once for each of its sheets of data, and its other tables count once.
---@param inputs private.Inputs
---@param sheet private.Sheet
---@return boolean
local function is_first(inputs, sheet)
  local is_seen = sheet.name and inputs.seen[sheet.header.place]
  inputs.seen[sheet.header.place] = true
  return not is_seen
end

---@param inputs private.Inputs
---@param sheet private.Sheet
function own_tables.load_sectoral(inputs, sheet)
  if is_first(inputs, sheet) then
    local rows, messages = tables.rows(inputs.context, sheet, "sectoral")
    lists.extend(inputs.sectoral, rows)
    inputs.context:tell_or_raise(messages)
  end
end

---@param inputs private.Inputs
---@param sheet private.Sheet of activities, measured gases or categories
---@param options table
---@param source private.Source
local function load_records(inputs, sheet, options, source)
  local context, kind = inputs.context, sheet.header.kind
  local rows, problems = tables.rows(context, sheet, kind)
  for _, message in ipairs(problems) do
    inputs:tell(message)
  end
  if kind == "categories" then
    lists.extend(inputs.categories, rows)
    return
  end
  local defaults = { country = options.country and countries.register(context, options.country) }
  defaults.year, defaults.unit, defaults.basis = math.tointeger(options.year), options.unit, options.basis
  for _, row in ipairs(rows) do -- a column that some rows fill is no place for a default
    for field in pairs(defaults) do
      defaults[field] = (row[field] or defaults[field]) == defaults[field] and defaults[field] or nil
    end
  end
  for _, row in ipairs(rows) do
    row = lists.merge(defaults, row, { replaces = source.replaces })
    if not (row.country and row.year) then
      local missing = row.country and "year" or "country"
      local text = '%s: the row has no %s; give it in a "%s" column, in the inventory or with --%s'
      inputs:ask { asks = missing }
      error(text:format(row.place, missing, missing, missing), 0)
    end
    inputs:add_record(row, kind)
  end
end

local record_kinds = lists.set { "activities", "measured", "categories" }

---Whether the inventory names one of these sheets itself.
---@param inputs private.Inputs
---@param path string
---@param sheets private.Sheet[]
---@return boolean
local function lists_any(inputs, path, sheets)
  local inventory = inputs.inventory
  for _, source in ipairs(lists.join(inventory.data, inventory.factors, inventory.sectoral)) do
    for _, sheet in ipairs(source.path == path and source.options.sheet and sheets or {}) do
      if core.normalise(sheet.name) == core.normalise(source.options.sheet) then
        return true
      end
    end
  end
  return false
end

---The choice of a sheet is among those of data. A workbook's other tables still come with it.
---@param inputs private.Inputs
---@param raw_sheets table[]
---@param name string
---@param path string
---@return private.Sheet[]
local function other_tables(inputs, raw_sheets, name, path)
  local is_read, sheets = pcall(tables.sheets, raw_sheets, name)
  local by_kind, lone = {}, {}
  if not is_read then
    local text = "only the chosen sheet is read, so any factors on the others are left out: %s"
    inputs.context.tell { kind = "sheet_left_out", text = text:format(sheets) }
  end
  for _, sheet in ipairs(is_read and sheets or {}) do
    table.insert(lists.table_at(by_kind, sheet.header.kind), sheet)
  end
  local kinds = { "fuels", "factors", "activities", "measured", "categories" }
  for _, kind in ipairs(lists.extend(kinds, inputs.inventory.sectoral[1] and {} or { "sectoral" })) do
    local found = by_kind[kind] or {}
    if not found[2] then
      lists.extend(lone, found)
    elseif not lists_any(inputs, path, found) then
      local text = "several sheets hold %s tables, so none comes with the data; list each that you want, with sheet ="
      inputs.context.tell { kind = "sheet_left_out", place = name, text = text:format(kind) }
    end
  end
  return lone
end

---@param inputs private.Inputs
---@param raw_sheets table[]
---@param name string
---@param wanted? string
---@return private.Sheet[] sheets
---@return private.Sheet? data
local function choose_data(inputs, raw_sheets, name, wanted)
  local sheets = tables.sheets(raw_sheets, name, wanted)
  local is_plain, data = strict.try(tables.only, sheets, "data", name)
  if not is_plain then
    local names = {}
    for _, sheet in ipairs(sheets) do
      lists.extend(names, { sheet.header.kind == "data" and sheet.name or nil })
    end
    inputs:ask { asks = "sheet", sheets = names }
    error(data, 0)
  end
  return sheets, data
end

---Reads every table of ours that a file holds.
---@param inputs private.Inputs
---@param raw_sheets table[]
---@param name string
---@param source private.Source
function own_tables.load(inputs, raw_sheets, name, source)
  local options = inputs:options(source)
  local sheets, data = choose_data(inputs, raw_sheets, name, options.sheet)
  local has_table = false
  for _, sheet in ipairs(sheets) do
    has_table = has_table or sheet.header.kind ~= "other"
  end
  if not has_table then
    inputs:ask { asks = "mapping" }
    error(
      ("%s: no table here has a known header, and no importer knows the layout; \z
        name the columns country,year,fuel,flow,value,unit, or choose --importer (%s)"):format(
        sheets[1].header.place,
        table.concat(paths.shipped_scripts("importers"), ", ")
      ),
      0
    )
  end
  local ok, problem = pcall(strict.fields, source.options, table_options, "a data table")
  if not ok then
    error(strict.at(source.place, problem --[[@as string]]), 0)
  elseif data then
    load_data(inputs, data, name, options, sheets)
  end
  local others = {}
  local is_chosen = data and data.name and options.sheet
  for _, sheet in ipairs(is_chosen and other_tables(inputs, raw_sheets, name, source.path) or sheets) do
    local kind = sheet.header.kind
    if sheet.raw:is_hidden() and kind ~= "other" and (is_chosen or not options.sheet) then
      local text = "this sheet is hidden, and its table is read all the same; remove it if it is out of date"
      inputs.context.tell { kind = "hidden_sheet", place = sheet.header.place, text = text }
    end
    if kind == "sectoral" or (kind ~= "data" and is_first(inputs, sheet)) then
      others[#others + 1] = sheet
    end
  end
  for _, sheet in ipairs(others) do
    if record_kinds[sheet.header.kind] then
      load_records(inputs, sheet, options, source)
    end
  end
  factor_sets.take(inputs.context, inputs.beside, others, name)
  if tables.only(others, "sectoral", name) then
    own_tables.load_sectoral(inputs, tables.only(others, "sectoral", name) --[[@as private.Sheet]])
  end
end

return own_tables

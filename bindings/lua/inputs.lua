-- Reads an inventory's data files: our own tables directly, and any other through its importer.
local core = require "core"
local countries = require "lua.countries"
local factor_sets = require "lua.factor_sets"
local importing = require "lua.importing"
local lists = require "lua.lists"
local paths = require "lua.paths"
local sandbox = require "lua.sandbox"
local steps = require "lua.steps"
local strict = require "lua.strict"
local tables = require "lua.tables"
local workspace = require "lua.workspace"

---@class private.Inputs
---@field inventory private.Inventory
---@field library table
---@field dataset table
---@field imported private.Set what importers found
---@field beside private.Set the fuels and factors tables among the data files
---@field imported_sectoral table[]
---@field sectoral table[]
---@field messages table<string, table<integer, private.Message[]>> by country and year
---@field fatal private.Message[] errors that belong to no one country and year
---@field seen table<string, true>
---@field passed_over table<string, true> the countries that importers left out, as the run is not for them
---@field importers table<string, table> those in use, by name and options
---@field in_use table[] the same, in order
local Inputs = {}
Inputs.__index = Inputs

---Keeps a message for its country and year, where an error fails that one alone.
---@param message private.Message
function Inputs:tell(message)
  if message.country then
    table.insert(lists.branch(lists.branch(self.messages, message.country), message.year), message)
    self.dataset:mark(message.country, message.year, nil, not message.kind)
  elseif message.kind then
    workspace.current:notice(message)
  else
    table.insert(self.fatal, message)
  end
end

---@param set? table
---@return any the only member
local function only(set)
  local first = set and next(set)
  return first ~= nil and next(set --[[@as table]], first) == nil and first or nil
end

---@param source private.Source
---@return table
function Inputs:options(source)
  local inventory = self.inventory
  local given = { country = only(inventory.countries), year = only(inventory.years) }
  for field in pairs(inventory.unsettled or {}) do
    given[field] = nil
  end
  return lists.merge(given, inventory.defaults, source.options)
end

local table_options = {
  country = "string?",
  year = "number?",
  unit = "string?",
  basis = "string?",
  sheet = "string?",
  decimal = "string?",
  importer = "string?",
}

---@param sheet private.Sheet
---@param name string
---@param options table
function Inputs:load_data(sheet, name, options)
  ---@param done number
  local messages, rows = self.dataset:load(sheet.raw, options, function(done)
    workspace.current.on_progress("reading " .. name, done)
  end)
  for _, message in ipairs(messages) do
    self:tell(message)
  end
  if rows == 0 then
    self:tell { place = sheet.header.place, text = "the table is empty; give it at least one row with a value" }
  end
end

---A workbook may be listed once for each of its sheets of data, and its other tables count once.
---@param sheet private.Sheet
---@return boolean
function Inputs:is_first(sheet)
  local is_seen = sheet.name and self.seen[sheet.header.place]
  self.seen[sheet.header.place] = true
  return not is_seen
end

---@param sheet private.Sheet
function Inputs:load_sectoral(sheet)
  if self:is_first(sheet) then
    local rows, messages = tables.rows(sheet, "sectoral")
    lists.extend(self.sectoral, rows)
    workspace.current:settle(messages)
  end
end

---Whether the inventory names one of these sheets itself.
---@param path string
---@param sheets private.Sheet[]
---@return boolean
function Inputs:lists_any(path, sheets)
  local inventory = self.inventory
  for _, source in
    ipairs(lists.extend(lists.extend(lists.extend({}, inventory.data), inventory.factors), inventory.sectoral))
  do
    for _, sheet in ipairs(source.path == path and source.options.sheet and sheets or {}) do
      if core.fold(sheet.name) == core.fold(source.options.sheet) then
        return true
      end
    end
  end
  return false
end

---The choice of a sheet is among those of data. A workbook's other tables still come with it.
---@param raw_sheets table[]
---@param name string
---@param path string
---@return private.Sheet[]
function Inputs:other_tables(raw_sheets, name, path)
  local is_read, sheets = pcall(tables.sheets, raw_sheets, name)
  local by_kind, lone = {}, {}
  if not is_read then
    local text = "only the chosen sheet is read, so any factors on the others are left out: %s"
    workspace.current:notice { kind = "sheet_left_out", text = text:format(sheets) }
  end
  for _, sheet in ipairs(is_read and sheets or {}) do
    table.insert(lists.branch(by_kind, sheet.header.kind), sheet)
  end
  for _, kind in ipairs { "fuels", "factors", not self.inventory.sectoral[1] and "sectoral" or nil } do
    local found = by_kind[kind] or {}
    if not found[2] then
      lone[#lone + 1] = found[1]
    elseif not self:lists_any(path, found) then
      local text = "several sheets hold %s tables, so none comes with the data; list each that you want, with sheet ="
      workspace.current:notice { kind = "sheet_left_out", place = name, text = text:format(kind) }
    end
  end
  return lone
end

---Reads every table of ours that a file holds.
---@param raw_sheets table[]
---@param name string
---@param source private.Source
function Inputs:load_tables(raw_sheets, name, source)
  local options = self:options(source)
  local sheets = tables.sheets(raw_sheets, name, options.sheet)
  local data, has_table = tables.only(sheets, "data", name), false
  for _, sheet in ipairs(sheets) do
    has_table = has_table or sheet.header.kind ~= "other"
  end
  if not has_table then
    error(
      ("%s: no table here has a known header, and no importer knows the layout; \z
        name the columns country,year,fuel,flow,value,unit, or choose --importer (%s)"):format(
        sheets[1].header.place,
        table.concat(paths.shipped_scripts("importers"), ", ")
      ),
      0
    )
  end
  for _, sheet in ipairs(sheets) do
    local has = sheet.header.columns
    if sheet.header.kind == "other" and (has.year or has.country) and has.unit then
      local text =
        "this sheet is left out, as it has no fuel, flow or value column; name its columns so to have it read"
      workspace.current:notice { kind = "sheet_left_out", place = sheet.header.place, text = text }
    end
  end
  local ok, problem = pcall(strict.fields, source.options, table_options, "a data table")
  if not ok then
    error(strict.at(source.place, problem --[[@as string]]), 0)
  elseif data then
    self:load_data(data, name, options)
  end
  local others = {}
  local is_chosen = data and data.name and options.sheet
  for _, sheet in ipairs(is_chosen and self:other_tables(raw_sheets, name, source.path) or sheets) do
    local kind = sheet.header.kind
    if sheet.header.is_hidden and kind ~= "other" and (is_chosen or not options.sheet) then
      local text = "this sheet is hidden, and its table is read all the same; remove it if it is out of date"
      workspace.current:notice { kind = "hidden_sheet", place = sheet.header.place, text = text }
    end
    others[#others + 1] = (kind == "sectoral" or kind ~= "data" and self:is_first(sheet)) and sheet or nil
  end
  factor_sets.take(self.beside, others, name)
  if tables.only(others, "sectoral", name) then
    self:load_sectoral(tables.only(others, "sectoral", name) --[[@as private.Sheet]])
  end
end

---An importer's script is run once for all the files that share their options, so it can join them.
---@param which any a shipped name, a path, or the importer itself
---@param source private.Source
---@return table
function Inputs:importer(which, source)
  local key = ("%s %s"):format(tostring(which), next(source.options) and tostring(source.options) or "")
  if not self.importers[key] then
    local step = type(which) == "table" and { name = "the importer", value = which }
      or steps.parse(which, "importers", source.folder)
    step.options, step.folder, step.place = self:options(source), source.folder, source.place
    step.options.importer = nil
    local script = lists.copy(steps.load(step))
    if type(script) ~= "table" or type(script.read) ~= "function" then
      error(("%s: an importer must return a table with the function read(file, out, options)"):format(step.name), 0)
    end
    self.importers[key] = { step = step, script = script, state = { inputs = self, defaults = step.options } }
  end
  return self.importers[key]
end

---@param file table
---@param source private.Source
---@return table? importer
function Inputs:recognise(file, source)
  for _, name in ipairs(paths.shipped_scripts("importers")) do
    local importer = self:importer(name, source)
    if importer.script.recognise and sandbox.call(importer.script.recognise, file) then
      return importer
    end
  end
end

---@param header? table
---@return boolean
local function is_surely_ours(header)
  local has = header and header.columns or {}
  return has.fuel and (has.value and (has.flow or has.factor) or has.kind) or has.group and has.co2_kt
end

---@param path string
---@param source private.Source
function Inputs:load_file(path, source)
  local space, options = workspace.current, self:options(source)
  local book, name = space:read(path, options.decimal), space:name(path)
  local raw_sheets = book:open()
  local file, importer = importing.file(name, raw_sheets), nil
  if options.importer and options.importer ~= "table" then
    importer = self:importer(options.importer, source)
  elseif not options.importer and (#raw_sheets > 1 or not is_surely_ours(raw_sheets[1]:header())) then
    importer = self:recognise(file, source)
  end
  if importer then
    self.in_use[#self.in_use + 1] = not importer.state.file and importer or nil
    importer.state.file = name
    steps.call(importer.step, importer.script.read, nil, file, importing.out(importer.state))
  else
    self:load_tables(raw_sheets, name, source)
  end
  book:close()
end

---@param inventory private.Inventory
---@return private.Inputs
local function read(inventory)
  local space, library = workspace.current, core.library()
  local self = setmetatable({
    inventory = inventory,
    library = library,
    dataset = core.dataset(library, countries.code),
    imported = factor_sets.new("imported"),
    beside = factor_sets.new("with the data"),
    imported_sectoral = {},
    sectoral = {},
    messages = {},
    fatal = {},
    seen = {},
    passed_over = {},
    importers = {},
    in_use = {},
  }, Inputs)
  for _, source in ipairs(inventory.data) do
    for _, path in ipairs(space:tables_in(source.path, source.place)) do
      local ok, problem = pcall(self.load_file, self, path, source)
      if space.stopped then
        error(problem, 0)
      elseif not ok then
        self:tell { text = tostring(problem) }
      end
    end
  end
  for _, importer in ipairs(self.in_use) do
    if importer.script.finish and #self.fatal == 0 then
      steps.call(importer.step, importer.script.finish, nil, importing.out(importer.state))
    end
  end
  if #self.fatal > 0 then
    for _, years in lists.pairs(self.messages) do
      for _, messages in lists.pairs(years) do
        lists.extend(self.fatal, messages)
      end
    end
    space:settle(lists.sort(self.fatal, workspace.by_place))
  end
  for _, source in ipairs(inventory.sectoral) do
    space:kind_of(source.path, source.place)
    local book, name = space:read(source.path, source.options.decimal), space:name(source.path)
    local sheets = tables.sheets(book:open(), name, source.options.sheet)
    self:load_sectoral(tables.only(sheets, "sectoral", name) or sheets[1])
    book:close()
  end
  return self
end

return { read = read, only = only }

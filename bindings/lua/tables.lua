-- Small tables as Lua rows: factors, fuels, sectoral figures, and whatever a script reads.
local core = require "core"
local countries = require "lua.countries"
local lists = require "lua.lists"
local paths = require "lua.paths"
local strict = require "lua.strict"
local workspace = require "lua.workspace"

local tables = {}

---@class private.Sheet
---@field raw table
---@field name? string
---@field header? {kind: string, place: string, is_hidden: boolean, columns: table<string, string>, [integer]: string}

---A file's sheets that are not empty, with their headers; or only the one that is asked for.
---@param raw_sheets table[]
---@param file string
---@param wanted? string
---@return private.Sheet[]
function tables.sheets(raw_sheets, file, wanted)
  local sheets, names, found = {}, {}, false
  for _, raw in ipairs(raw_sheets) do
    local name = raw:name()
    names[#names + 1] = name
    if not (wanted and name) or core.fold(name) == core.fold(wanted) then
      local header = raw:header()
      sheets[#sheets + 1], found = header and { raw = raw, name = name, header = header }, true
    end
  end
  if not found then
    error(('%s: there is no sheet "%s"%s'):format(file, wanted, strict.hint(wanted, names)), 0)
  elseif #sheets == 0 then
    error(file .. ": the table is empty; give it a header and at least one row", 0)
  end
  return sheets
end

---The one sheet that holds a kind of table, if any does.
---@param sheets private.Sheet[]
---@param kind string
---@param file string
---@return private.Sheet?
function tables.only(sheets, kind, file)
  local names, found = {}, nil
  for _, sheet in ipairs(sheets) do
    if sheet.header.kind == kind then
      found, names[#names + 1] = sheet, ('"%s"'):format(sheet.name)
    end
  end
  if #names > 1 then
    error(
      ("%s: the sheets %s each hold a table; choose one with --sheet, or list each with sheet = \z
        in the inventory"):format(file, table.concat(names, ", ")),
      0
    )
  end
  return found
end

---A sheet's rows, and the messages about those that are not sound.
---@param sheet private.Sheet
---@param kind string
---@param across? string
---@return table[] rows
---@return private.Message[]
function tables.rows(sheet, kind, across)
  local rows, messages = sheet.raw:records(kind, across)
  for _, row in ipairs(rows) do
    row.country = row.country and countries.code(row.country)
  end
  if #rows + #messages == 0 and kind ~= "other" then
    messages[1] = { place = sheet.header.place, text = "the table is empty; give it at least one row" }
  end
  return rows, messages
end

---Puts a row's cell in its one spelling, or says what is wrong with it.
---@param row table
---@param column string
---@param names string[]
---@return string? problem
function tables.spell(row, column, names)
  local name, problem = strict.match(column, row[column], names)
  row[column] = name or row[column]
  return problem
end

---The same for its basis, which may be left out.
---@param row table
---@return string? problem
function tables.spell_basis(row)
  local basis, problem = core.basis(row.basis or "")
  row.basis = problem and row.basis or basis
  return problem
end

---@param row table
---@param text string
---@return private.Message
function tables.message(row, text)
  return { place = row.place, file = row.file, line = row.line, text = text }
end

---The folded ids, names and aliases of some fuels or flows.
---@param items table[]
---@return table<string, true>
function tables.names(items)
  local names = {}
  for _, item in ipairs(items) do
    for name in table.concat({ item.id or item.fuel, item.name or "", item.aliases }, ";"):gmatch("[^;|]+") do
      names[core.fold(name)] = true
    end
  end
  return names
end

---Whether a table with no fuel column has the fuels across its header.
---@param header table
---@return boolean
local function has_fuels_across(header)
  local space = workspace.current
  local state = space.call and space.call.state
  if header.columns.fuel or header.columns.value or not (state or header.columns.unit) then
    return false
  end
  local known = state and state.raw:fuels()
  if not known then
    known = tables.read(paths.home .. "/factors/" .. require("lua.factor_sets").default .. "/fuels.csv").rows
  end
  local names = tables.names(known)
  for _, heading in ipairs(header) do
    if names[core.fold(heading, true)] then
      return true
    end
  end
  return false
end

---@param header table
---@return table class for its rows: a field that is one slip away from a column is an error
local function row_class(header)
  local columns = lists.keys(lists.merge(header.columns, { amount = true, place = true }))
  local known = lists.merge(header.columns, lists.set(core.columns), lists.set { "amount", "sheet", "last_year" })
  return {
    __metatable = "row",
    ---@param _ table
    ---@param key any
    __index = function(_, key)
      local near = type(key) == "string" and not known[key] and strict.slip(key, columns)
      if near then
        strict.fail('the table at %s has no column "%s"; did you mean "%s"?', header.place, key, near)
      end
    end,
  }
end

---@param path string
---@param options table
---@return table
local function read_table(path, options)
  local space = workspace.current
  local book, name = space:read(path, options.decimal), space:name(path)
  local sheets = tables.sheets(book:open(), name, options.sheet)
  local sheet = #sheets == 1 and sheets[1]
    or tables.only(sheets, "data", name)
    or tables.only(sheets, "other", name)
    or sheets[1]
  local rows, messages = tables.rows(sheet, "other", has_fuels_across(sheet.header) and "fuel" or nil)
  book:close()
  for _, row in ipairs(rows) do
    local problem = tables.spell_basis(row)
    if not problem and (row.value or sheet.header.columns.value and sheet.header.columns.unit) then
      row.amount, problem = core.input(row, true)
    end
    messages[#messages + 1] = problem and tables.message(row, problem)
  end
  space:settle(lists.sort(messages, workspace.by_place))
  return { rows = rows, class = row_class(sheet.header), name = name, header = sheet.header }
end

---Any table, read once. Its rows are shared: give scripts copies.
---@param path string
---@param options? {sheet: string?, decimal: string?}
---@return {rows: table[], class: table, name: string, header: table, is_read_whole: boolean?}
function tables.read(path, options)
  options = options or {}
  local space = workspace.current
  local key = ("table %s %s %s %s"):format(path, options.sheet, options.decimal or space.decimal, space.readings)
  if not space.cache[key] then
    local is_first = not space.cache["tried " .. path]
    space.cache["tried " .. path] = true
    space.cache[key] = is_first and core.unclocked(read_table, path, options) or read_table(path, options)
  end
  return space.cache[key]
end

---@param source {class: table}
---@param row table
---@return table
function tables.copy_row(source, row)
  return setmetatable(lists.merge(row), source.class)
end

return tables

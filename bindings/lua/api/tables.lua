-- Small tables as Lua rows: factors, fuels, sectoral figures, and whatever a script reads.
local account = require "lua.sandbox.account"
local core = require "core"
local countries = require "lua.api.countries"
local defaults = require "lua.api.defaults"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local paths = require "lua.sandbox.paths"
local spare = require "lua.api.spare"
local strict = require "lua.sandbox.strict"
local titles = require "lua.api.titles"

local tables = {}

---@class private.Sheet
---@field raw table
---@field file string
---@field name? string
---@field header private.Header

---@class private.Header
---@field kind string
---@field place string
---@field line integer
---@field remarks table<string, integer> the columns that are known to be harmless
---@field columns table<string, string> the headings, by the names that rows have for them
---@field own_names table<string, string> those names, by the headings that were translated
---@field [integer] string

---A file's sheets that are not empty, with their headers; or only the one that is asked for.
---@param raw_sheets table[]
---@param file string
---@param wanted? string
---@return private.Sheet[]
function tables.sheets(raw_sheets, file, wanted)
  local sheets, names, found = {}, {}, false
  for _, raw in ipairs(raw_sheets) do
    local name = raw:name()
    lists.extend(names, { name })
    if not (wanted and name) or core.normalise(name) == core.normalise(wanted) then
      local header = raw:header()
      found = true
      if header then
        sheets[#sheets + 1] = { raw = raw, file = file, name = name, header = header }
      end
    end
  end
  if not found then
    error(('%s: there is no sheet "%s"%s'):format(file, wanted, strict.hint(wanted, names)), 0)
  elseif #sheets == 0 then
    error(file .. ": the table is empty; give it a header and at least one row", 0)
  end
  return sheets
end

---@param header private.Header
---@return boolean
local function is_translated(header)
  for _, field in pairs(header.own_names) do
    if field == "fuel" or field == "group" then
      return true
    end
  end
  return false
end

---The one sheet that holds a kind of table, if any does. One with English headings comes before any other.
---@param sheets private.Sheet[]
---@param kind string
---@param file string
---@return private.Sheet?
function tables.only(sheets, kind, file)
  local names, english, found = {}, {}, nil
  for _, sheet in ipairs(sheets) do
    if sheet.header.kind == kind then
      found, names[#names + 1] = sheet, ('"%s"'):format(sheet.name)
      if not is_translated(sheet.header) then
        english[#english + 1] = sheet
      end
    end
  end
  if #english == 1 then
    return english[1]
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

---Gives a basis or unit that the titles state to the rows that state none. A year or country there may only say where
---the figures are from, so it limits nothing.
---@param context private.Context
---@param sheet private.Sheet
---@param rows table[]
local function follow_titles(context, sheet, rows)
  if sheet.header.line == 1 then
    return
  end
  local above = titles.read(context, sheet.raw, sheet.header.line)
  local stated = above:view {}
  for _, row in ipairs(rows) do
    if row.value and not (row.unit or row.factor or sheet.header.columns.unit) then
      row.unit = stated.unit
    end
    if not row.basis and (row.energy_tj or row.value and row.unit and row.unit ~= "%") then
      row.basis = stated.basis
    end
  end
  above:tell_scale()
end

---The rows of one of our small tables, and the messages about those that are not sound.
---@param context private.Context
---@param sheet private.Sheet
---@param kind string
---@return table[] rows each with its origin as `place`
---@return private.Message[]
function tables.rows(context, sheet, kind)
  local rows, problems, columns = sheet.raw:records(kind)
  spare.use_sheet(context, sheet.file, sheet.name)
  spare.offer_columns(context, columns)
  follow_titles(context, sheet, rows)
  for _, row in ipairs(rows) do
    row.country = row.country and countries.register(context, row.country)
  end
  if #rows + #problems == 0 then
    problems[1] = { place = sheet.header.place, text = "the table is empty; give it at least one row" }
  end
  return rows, problems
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

---The normalised ids, names and aliases of some fuels or flows.
---@param items table[]
---@return table<string, true>
function tables.names(items)
  local names = {}
  for _, item in ipairs(items) do
    for name in table.concat({ item.id or item.fuel, item.name or "", item.aliases }, ";"):gmatch("[^;|]+") do
      names[core.normalise(name)] = true
    end
  end
  return names
end

---Whether a table with no fuel column has the fuels across its header.
---@param context private.Context
---@param header table
---@param options private.TableOptions
---@return boolean
local function has_fuels_across(context, header, options)
  if header.columns.fuel or header.columns.value or not (context.year or header.columns.unit) then
    return false
  end
  local known = context.year and context.year.raw:fuels()
    or tables.read(context, ("%s/factors/%s/fuels.csv"):format(paths.home, defaults.edition)).rows
  local names = tables.names(known)
  for _, heading in ipairs(header) do
    local english = options.needs_value and core.translate("fuel", heading)
    if names[core.normalise(heading, true)] or english and names[core.normalise(english)] then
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
    ---@param row table
    ---@param key any
    ---@return any
    __index = function(row, key)
      if header.own_names[key] then
        return rawget(row, header.own_names[key])
      end
      local near = type(key) == "string" and not known[key] and strict.slip(key, columns)
      if near then
        strict.fail('the table at %s has no column "%s"; did you mean "%s"?', header.place, key, near)
      end
    end,
  }
end

---@class private.TableOptions
---@field sheet? string
---@field decimal? string
---@field translates? boolean headings of other languages count as their English
---@field needs_value? boolean so a heading that is a fuel in another language is no column of the script's own

---@class private.Table one that a script reads. Its rows are shared: give scripts copies.
---@field name string
---@field sheet? string
---@field header table
---@field rows table[]
---@field class table
---@field notices private.Message[] from reading it
---@field has_fuels_across boolean
---@field spare? string[] the columns that only a script can use
---@field by_country? table<string, integer[]> the numbers of its rows; "" has those for any country

---@param context private.Context
---@param path string
---@param options private.TableOptions
---@return private.Table
local function read_table(context, path, options)
  local book, name = context:read(path, options.decimal), context.space:name(path)
  if not options.translates then
    book:keep_words()
  end
  local sheets = tables.sheets(book:open(), name, options.sheet)
  local sheet = #sheets == 1 and sheets[1]
    or tables.only(sheets, "data", name)
    or tables.only(sheets, "activities", name)
    or tables.only(sheets, "measured", name)
    or tables.only(sheets, "other", name)
    or sheets[1]
  local header, is_wide = sheet.header, has_fuels_across(context, sheet.header, options)
  local rows, found = sheet.raw:records("other", is_wide and "fuel" or nil)
  follow_titles(context:keeping(found), sheet, rows)
  book:close()
  for _, row in ipairs(rows) do
    local problem = tables.spell_basis(row)
    if not problem and (row.value or header.columns.value and header.columns.unit) then
      row.amount, problem = core.input(context.units, row, true)
    end
    row.place, row.country = tostring(row.place), row.country and countries.code(context, row.country)
    if problem then
      found[#found + 1] = messages.about_row(row, problem)
    end
  end
  context:tell_or_raise(lists.sort(found, messages.by_place))
  return {
    name = name,
    sheet = sheet.name,
    header = header,
    rows = rows,
    class = row_class(header),
    notices = found,
    has_fuels_across = is_wide,
  }
end

---Any table. It is read once, and the first try does not count against a script's time.
---@param context private.Context
---@param path string
---@param options? private.TableOptions
---@return private.Table
function tables.read(context, path, options)
  options = options or {}
  local cache = context.space.cache
  local key = ("table %s %s %s %s"):format(path, options.sheet, options.decimal or context.decimal, context.units)
  key = options.translates and "translated " .. key or key
  local source = cache[key]
  if source and source.has_fuels_across == has_fuels_across(context, source.header, options) then
    context:note_file(source.name)
    context:tell_or_raise(source.notices)
  elseif cache["tried " .. path] then
    cache[key] = read_table(context, path, options)
  else
    cache["tried " .. path] = true
    cache[key] = core.off_the_clock(read_table, context, path, options)
  end
  spare.use_sheet(context, cache[key].name, cache[key].sheet)
  return cache[key]
end

---For a script that takes a table whole.
---@param context private.Context
---@param source private.Table
function tables.use_columns(context, source)
  for _, heading in pairs(source.header.columns) do
    account.use(context.account, "column", spare.column_id(source.header.place, heading))
  end
end

---@param source private.Table
---@param row table
---@return table
function tables.copy_row(source, row)
  return setmetatable(lists.merge(row), source.class)
end

return tables

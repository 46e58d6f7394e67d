-- Notices for rows that miss the country or year that they were meant for.
local core = require "core"
local countries = require "lua.countries"
local lists = require "lua.lists"
local strict = require "lua.strict"
local tables = require "lua.tables"
local workspace = require "lua.workspace"

---@class private.Slips
---@field stored table<string, table<integer, table>> what the data has, by country and year
---@field sources table[] the tables that adjustments took rows from
---@field use table<table, table> for each of their rows, where it was first used
---@field unread table<table, table<string, boolean>> whether each of their telling columns has yet to be read
local Slips = {}
Slips.__index = Slips

---@param code string
---@return string?
local function name_of(code)
  return (select(2, countries.code(code)))
end

---Tells of a label that is a slip from a known country in the data, or from a label with far more rows.
---Labels that are numbered differ on purpose.
---@param stored table<string, table<integer, table>>
---@param dataset table
local function note_misspelt(stored, dataset)
  local rows, known, names, most = {}, {}, {}, 0
  for code, years in pairs(stored) do
    rows[code] = 0
    for _, year in pairs(years) do
      rows[code] = rows[code] + year.rows
    end
    most = math.max(most, rows[code])
  end
  for code, count in lists.pairs(rows) do
    known[#known + 1] = name_of(code)
    names[#names + 1] = name_of(code) or 4 * count > most and code or nil
  end
  for code, count in lists.pairs(rows) do
    local near = count > 0
      and not name_of(code)
      and not code:find("%d")
      and (strict.slip(code, known) or strict.slip(code, names))
    local first = near and near ~= code and dataset:rows(code, lists.keys(stored[code])[1])[1]
    if first then
      local text = ('"%s" is taken as a country of its own; did you mean "%s"?'):format(code, near)
      workspace.current:notice { kind = "unknown_country", place = first.place, text = text }
    end
  end
end

---Tells of rows for a country that is neither known nor in the data.
---@param rows table[]
function Slips:note_countries(rows)
  for _, row in ipairs(rows) do
    if row.country and not self.stored[row.country] and not name_of(row.country) then
      local text = '"%s" is no known country and is not in the data, so this is not used; check its spelling'
      workspace.current:notice { kind = "unknown_country", place = row.place, text = text:format(row.country) }
    end
  end
end

---The fields of a row that refcarbon reads or fills itself.
local own_fields = lists.set {
  "country",
  "year",
  "value",
  "unit",
  "basis",
  "uncertainty",
  "lower",
  "upper",
  "detail",
  "source",
  "amount",
  "place",
  "file",
  "sheet",
  "line",
}

---The columns that hold a number, a fuel or a flow of supply, and so were hardly meant as remarks.
---@param state private.State
---@param source table
---@return table<string, true>
local function telling_columns(state, source)
  local items, columns = state.raw:fuels(), {}
  for _, flow in ipairs(state.raw:flows()) do
    items[#items + 1] = flow.sign ~= 0 and not flow.is_own and flow.id ~= "adjustment" and flow or nil
  end
  local names = tables.names(items)
  for column in pairs(source.header.columns) do
    for _, row in ipairs((own_fields[column] or source.header.remarks[column]) and {} or source.rows) do
      local cell = row[column]
      columns[column] = columns[column] or cell and (type(cell) == "number" or names[core.fold(cell)])
    end
  end
  return columns
end

---A row for a script, which notes the columns that the script reads.
---@param source table
---@param row table
---@return table
function Slips:watched(source, row)
  local unread, class = self.unread[source], { __metatable = "row", __newindex = row }
  ---@param _ table
  ---@param column any
  ---@return any
  function class.__index(_, column)
    unread[column or false] = nil
    return row[column]
  end
  ---@return function
  function class.__pairs()
    self.unread[source] = {}
    return lists.pairs(row)
  end
  return setmetatable({}, class)
end

---Last year's table may not have been brought up to date.
---@param state private.State
---@param source table
local function note_lapse(state, source)
  local last
  for _, index in ipairs(source.by_country[state.country] or source.by_country[""] or {}) do
    last = math.max(last or 0, source.rows[index].last_year or source.rows[index].year or 0)
  end
  if last and last < state.year then
    local text = "the rows for %s end in %d, so later years are not adjusted; add theirs, or give the adjustment years"
    table.insert(state.notices, { kind = "table_ends", place = source.name, text = text:format(state.country, last) })
  end
end

---Notes which rows an adjustment took. An amount with no country or year should not serve several.
---@param state private.State
---@param source table
---@param rows table[]
function Slips:note_rows(state, source, rows)
  if not self.use[source] then
    self.use[source], self.sources[#self.sources + 1] = {}, source
    self.unread[source] = telling_columns(state, source)
  end
  if not rows[1] then
    note_lapse(state, source)
  end
  for _, row in ipairs(rows) do
    local first = self.use[source][row] or { country = state.country, year = state.year }
    self.use[source][row] = first
    for _, column in ipairs { "country", "year" } do
      local is_amount = core.is_quantity(row.amount) and row.amount:describe().base_unit:find("^[^/]+$")
      if not row[column] and first[column] ~= state[column] and is_amount then
        local text = ("this amount has no %s, so it counts in every %s of the run; add the column"):format(
          column,
          column
        )
        table.insert(state.notices, { kind = "amount_repeated", place = row.place, text = text })
      end
    end
  end
end

---Tells of the years that an inventory names, and that the run does not have.
---@param inventory private.Inventory
---@param present table<integer, true> the data's years
---@param is_world boolean the run is over the countries that the data has, several of them
function Slips.note_years(inventory, present, is_world)
  local absent = {}
  for year in lists.pairs(is_world and inventory.years or {}) do
    absent[#absent + 1] = not present[year] and year or nil
  end
  if absent[1] then
    local text = ("no country has data for %s, which the run asks for"):format(table.concat(absent, ", "))
    workspace.current:notice { kind = "no_rows", text = text }
  end
  for _, step in ipairs(inventory.narrowed and {} or inventory.adjust) do
    local runs = not step.years
    for year in pairs(step.years or {}) do
      runs = runs or (inventory.years or present)[year]
    end
    if not runs then
      local text = ("%s is limited to years that the run does not have, so it changes nothing"):format(step.name)
      workspace.current:notice { kind = "unused_adjustment", place = step.place, text = text }
    end
  end
end

---Tells where --basis changes what a row means, and not only how energy is shown.
---@param state private.State
function Slips.note_basis(state)
  local own = state.session.inventory.own_basis
  for _, row in ipairs(own and lists.extend(state.raw:entries(), state.raw:factors()) or {}) do
    local node = (row.amount or row.value):describe()
    if node.op == "input" and not node.basis and node.value ~= 0 and node.base_unit:find("TJ") then
      local text = "the inventory is %s, but with --basis this row and others that state none are taken as %s; \z
        give them a basis column"
      text = text:format(own, state.basis)
      return table.insert(state.notices, { kind = "basis_assumed", place = row.place, text = text })
    end
  end
end

---Tells of the adjustments' tables and columns that changed nothing.
---@param is_narrowed? boolean the run is for only some of the inventory's countries or years
function Slips:note_unused(is_narrowed)
  for _, source in ipairs(self.sources) do
    self:note_countries(source.rows)
    if not next(self.use[source]) and not is_narrowed then
      local text = "no row is for a country and year of this run, so the table changes nothing; check its columns"
      workspace.current:notice { kind = "unused_rows", place = source.name, text = text }
    end
    for column in lists.pairs(next(self.use[source]) and not source.is_read_whole and self.unread[source] or {}) do
      local text =
        'no adjustment reads the column "%s", so it changes nothing; rename it as the script asks, or remove it'
      workspace.current:notice { kind = "column_left_out", place = source.header.place, text = text:format(column) }
    end
  end
end

---@param stored table<string, table<integer, table>>
---@param dataset table
---@return private.Slips
local function new(stored, dataset)
  note_misspelt(stored, dataset)
  return setmetatable({ stored = stored, sources = {}, use = {}, unread = {} }, Slips)
end

return { new = new }

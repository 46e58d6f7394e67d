-- Follows which rows and columns of their tables the adjustments take, to tell of those that miss their aim.
local core = require "core"
local lists = require "lua.lists"
local slips = require "lua.slips"
local tables = require "lua.tables"
local workspace = require "lua.workspace"

---@class private.TableUse
---@field sources table[] the tables that adjustments took rows from
---@field use table<table, table> for each of their rows, where it was first used
---@field unread table<table, table<string, boolean>> whether each of their telling columns has yet to be read
local TableUse = {}
TableUse.__index = TableUse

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
function TableUse:watched(source, row)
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
function TableUse:note_rows(state, source, rows)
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

---Tells of the adjustments' tables and columns that changed nothing.
---@param session private.Session
function TableUse:note_unused(session)
  for _, source in ipairs(self.sources) do
    slips.note_countries(session, source.rows)
    if not next(self.use[source]) and not session.inventory.narrowed then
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

---@return private.TableUse
local function new()
  return setmetatable({ sources = {}, use = {}, unread = {} }, TableUse)
end

return { new = new }

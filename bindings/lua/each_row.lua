-- balance:each_row: the rows of an adjustment's table for one country and year, held to the rules of a data table.
local core = require "core"
local lists = require "lua.lists"
local sandbox = require "lua.sandbox"
local strict = require "lua.strict"
local tables = require "lua.tables"
local workspace = require "lua.workspace"

---The columns that do not tell one row from another.
local not_of_key =
  lists.set { "value", "unit", "amount", "basis", "uncertainty", "share", "source", "place", "file", "sheet", "line" }

---@param state private.State
---@param source table
---@return table[]
local function rows_for(state, source)
  if not source.by_country then
    source.by_country = {}
    for i, row in ipairs(source.rows) do
      table.insert(lists.branch(source.by_country, row.country or ""), i)
    end
  end
  local numbers, rows = lists.extend(lists.extend({}, source.by_country[""]), source.by_country[state.country]), {}
  for _, i in ipairs(lists.sort(numbers)) do
    local row = source.rows[i]
    if not row.year or (row.year <= state.year and state.year <= (row.last_year or row.year)) then
      rows[#rows + 1] = row
    end
  end
  return rows
end

---@param source table
---@param row table
---@param needed string[] a column with "?" need be filled only if the table has it
---@return string? problem
local function check_cells(source, row, needed)
  for _, name in ipairs(needed) do
    local column, is_optional = name:gsub("%?$", "")
    if row[column] == nil and source.header.columns[column] then
      return ("the row has no %s; fill it in, or remove the row"):format(column)
    elseif row[column] == nil and is_optional == 0 then
      local near = core.nearest(column, source.header)
      return ('no column is named "%s"%s; add it'):format(column, near and (' (is "%s" meant?)'):format(near) or "")
    end
  end
end

---@param row table
---@param seen table<string, string> the place of each key so far
---@return string? problem
local function check_duplicate(row, seen)
  local parts = {}
  for column, value in lists.pairs(row) do
    parts[#parts + 1] = not not_of_key[column] and column .. "=" .. core.fold(tostring(value)) or nil
  end
  local key = table.concat(parts, " ")
  if seen[key] and row.amount then
    return ('duplicate row: it is also at %s; remove one, or give each its own "detail" so that they add up'):format(
      seen[key]
    )
  end
  seen[key] = row.place
end

---@param row table
---@return string? label if it names the row as a sum
local function total_label(row)
  for _, column in ipairs { "fuel", "flow", "detail" } do
    if row[column] and core.is_total(row[column]) and #core.fold(row[column]) <= #"grandtotal" then
      return row[column]
    end
  end
end

---@param visit function
---@param row table
---@return string? problem
local function try(visit, row)
  local ok, raised = pcall(visit, row)
  local place, text = tostring(raised):match("^(.-%.lua:%d+): (.*)$")
  return not ok and (place and ("%s (in %s)"):format(text, place) or tostring(raised)) or nil
end

---@param state private.State
---@param path any
---@param needed any the columns that each row must fill; may be left out
---@param visit any
return function(state, path, needed, visit)
  if visit == nil then
    needed, visit = {}, needed
  end
  if type(visit) ~= "function" or type(needed) ~= "table" then
    strict.fail("balance:each_row takes a file's name, the columns that it needs, and a function of the row")
  end
  local source, seen = tables.read(sandbox.resolve(path)), {}
  local rows, errors = rows_for(state, source), {}
  if #source.rows == 0 then
    errors[1] = { place = source.header.place, text = "the table is empty; give it at least one row" }
  end
  state.session.table_use:note_rows(state, source, rows)
  for _, row in ipairs(rows) do
    local total = #rows > 1 and total_label(row)
    if total then
      local text = ('"%s" is left out, as a sum of other rows'):format(total)
      table.insert(state.notices, { kind = "total_left_out", place = row.place, text = text })
    else
      local problem = check_cells(source, row, needed)
        or check_duplicate(row, seen)
        or try(visit, state.session.table_use:watched(source, tables.copy_row(source, row)))
      errors[#errors + 1] = problem and { place = row.place, text = problem }
    end
  end
  workspace.current:settle(errors)
end

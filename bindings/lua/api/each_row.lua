-- balance:each_row: the rows of an adjustment's table for one country and year, held to the rules of a data table.
local core = require "core"
local countries = require "lua.api.countries"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local scripts = require "lua.sandbox.scripts"
local strict = require "lua.sandbox.strict"
local tables = require "lua.api.tables"
local total_rows = require "lua.api.total_rows"

---The columns that do not tell one row from another.
local not_of_key =
  lists.set { "value", "unit", "amount", "basis", "uncertainty", "share", "source", "place", "file", "sheet", "line" }

---@param year private.Year
---@param source private.Table
---@return table[]
local function rows_for(year, source)
  if not source.by_country then
    source.by_country = {}
    for i, row in ipairs(source.rows) do
      row.country = row.country and countries.code(year.owner.context, row.country)
      table.insert(lists.table_at(source.by_country, row.country or ""), i)
    end
  end
  local numbers, rows = lists.join(source.by_country[""], source.by_country[year.country]), {}
  table.sort(numbers)
  for _, i in ipairs(numbers) do
    local row = source.rows[i]
    if not row.year or (row.year <= year.year and year.year <= (row.last_year or row.year)) then
      rows[#rows + 1] = row
    end
  end
  return rows
end

---@param source private.Table
---@param row table
---@param needed string[] a column with "?" need be filled only if the table has it
---@return string? problem
local function check_cells(source, row, needed)
  for _, name in ipairs(needed) do
    local column, is_optional = name:gsub("%?$", "")
    column = source.header.own_names[column] or column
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
  for column, value in pairs(row) do
    if not not_of_key[column] then
      parts[#parts + 1] = column .. "=" .. core.normalise(tostring(value))
    end
  end
  table.sort(parts)
  local key = table.concat(parts, " ")
  if seen[key] and row.amount then
    return ('duplicate row: it is also at %s; remove one, or give each its own "detail" so that they add up'):format(
      seen[key]
    )
  end
  seen[key] = row.place
end

---The row's place is to stand first, so the script's line moves to the end of its error.
---@param raised any
---@return string
local function with_line_last(raised)
  local text = tostring(raised)
  for level = 2, 200 do
    local frame = debug.getinfo(level, "Sl")
    local line = frame and ("%s:%d"):format(frame.source:sub(2), frame.currentline)
    if not line then
      break
    elseif text:sub(1, #line + 2) == line .. ": " then
      return ("%s (in %s)"):format(text:sub(#line + 3), line)
    end
  end
  return text
end

---@param year private.Year
---@param row table
---@param label string
local function leave_out(year, row, label)
  local text = ('"%s" is left out, as a sum of other rows'):format(label)
  year:tell { kind = "total_left_out", subject = label, place = row.place, text = text }
end

---@param year private.Year
---@param path any
---@param needed any the columns that each row must fill; may be left out
---@param visit any
return function(year, path, needed, visit)
  if visit == nil then
    needed, visit = {}, needed
  end
  if type(visit) ~= "function" or type(needed) ~= "table" then
    strict.fail("balance:each_row takes a file's name, the columns that it needs, and a function of the row")
  end
  local context = core.caller() or year.owner.context
  local options = { translates = true, needs_value = lists.set(needed).value }
  local source = tables.read(context, scripts.resolve(context, path), options)
  if #source.rows == 0 then
    messages.raise { { place = source.header.place, text = "the table is empty; give it at least one row" } }
  end
  local rows, errors, seen = rows_for(year, source), {}, {}
  local watched = year.owner.table_use:note_rows(year, source, rows)
  local verdicts = total_rows.by_detail(year, rows, source.header.columns.fuel ~= nil)

  ---@param row table
  ---@return string? problem
  local function take(row)
    local label, is_sure = total_rows.by_name(year, row)
    if verdicts[row] == "wrong_sum" then
      return ('"%s" is not the sum of the other rows; keep the total or its parts'):format(row.detail)
    elseif verdicts[row] == "sum" or (is_sure and #rows > 1) then
      return leave_out(year, row, label or row.detail)
    end
    local problem = check_cells(source, row, needed) or check_duplicate(row, seen)
    if problem then
      return problem
    end
    local is_done, raised = xpcall(visit, with_line_last, watched(tables.copy_row(source, row)))
    if not is_done and label and #rows > 1 and total_rows.by_name(year, row) then
      return leave_out(year, row, label)
    elseif not is_done then
      return raised
    end
  end

  for _, row in ipairs(rows) do
    local problem = take(row)
    if problem then
      errors[#errors + 1] = { place = row.place, text = problem }
    end
  end
  messages.raise(errors)
end

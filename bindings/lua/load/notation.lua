-- The statements of notation keys, from the inventory, its tables and the importers.
local core = require "core"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local notation = require "lua.api.notation"
local spare = require "lua.api.spare"
local tables = require "lua.api.tables"

local narrowing = lists.set { "country", "year", "years" }

---@param row table
---@return table<integer, true>?
---@return string? problem
local function years_of(row)
  local first, last, problem = row.year, row.last_year or row.year, nil
  if row.years then
    first, last, problem = core.years(tostring(row.years))
    problem = problem or not first and ('"%s" is not a year; write 2019 or 1990-2019'):format(row.years) or nil
  end
  local years = first and {}
  for year = first or 1, last or 0 do
    years[year] = true
  end
  return years, problem
end

---@param context private.Context
---@param path string
---@return private.Statement[]
local function read_table(context, path)
  local source, list, errors, left = tables.read(context, path), {}, {}, {}
  if not source.header.columns.key then
    error(source.header.place .. ': a table of notation needs the column "key"; add it, with keys such as NO', 0)
  end
  for name, heading in lists.pairs(source.header.columns) do
    if not (notation.shape[name] or narrowing[name] or core.is_harmless(heading)) then
      left[#left + 1] = { place = source.header.place, heading = heading }
    end
  end
  spare.offer_columns(context, left)
  for i, row in ipairs(source.rows) do
    local statement, problem = notation.statement(row)
    local years, bad_years = years_of(row)
    statement.years, statement.countries, statement.place = years, row.country and { [row.country] = true }, row.place
    list[i] = statement
    if problem or bad_years then
      errors[#errors + 1] = messages.about_row(row, problem or bad_years --[[@as string]])
    end
  end
  messages.raise(errors)
  return list
end

---@param inputs private.Inputs
---@return private.Statement[] statements the inventory's last, so that they win
return function(inputs)
  local list = lists.join(inputs.imported_notation)
  for _, path in ipairs(inputs.notation_files) do
    lists.extend(list, read_table(inputs.context, path))
  end
  for _, entry in ipairs(inputs.inventory.notation) do
    lists.extend(list, entry.path and read_table(inputs.context, entry.path) or { entry })
  end
  return list
end

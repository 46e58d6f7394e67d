-- Finds the rows of an adjustment's table that sum others, by the engine's rule for data tables.
local core = require "core"
local lists = require "lua.sandbox.lists"

local total_rows = {}

---@param year private.Year
---@param method "fuel"|"flow"
---@param name? string
---@return string
local function id_of(year, method, name)
  local known = name and year.raw:is_known(name) and year.raw[method](year.raw, name)
  year.raw:messages()
  return known and known.id or core.normalise(name or "")
end

---@param row table
---@return number
local function figure_of(row)
  return row.amount and core.value(row.amount) or tonumber(row.value or row.share) or 0
end

---The count and sum of the rows that are not named as totals: by fuel, then by flow and for any flow.
---@param year private.Year
---@param rows table[]
---@return table<string, table<string, {count: integer, sum: number}>>
local function parts_of(year, rows)
  local parts = {}
  for _, row in ipairs(rows) do
    if not (row.detail and core.is_total(row.detail)) then
      local of_fuel = lists.table_at(parts, id_of(year, "fuel", row.fuel))
      for flow in pairs { [""] = true, [id_of(year, "flow", row.flow)] = true } do
        local so_far = of_fuel[flow] or { count = 0, sum = 0 }
        of_fuel[flow] = { count = so_far.count + 1, sum = so_far.sum + figure_of(row) }
      end
    end
  end
  return parts
end

---A fuel or flow such as "Total liquids" names a sum, unless the balance knows it.
---@param year private.Year
---@param row table
---@return string? label
---@return boolean? is_sure it says nothing else, so no script will define it
function total_rows.by_name(year, row)
  for _, column in ipairs { "fuel", "flow" } do
    local is_total, says_nothing_else = core.is_total(row[column] or "")
    if is_total and not year.raw:is_known(row[column]) then
      return row[column], says_nothing_else
    end
  end
end

---@param year private.Year
---@param rows table[]
---@param has_fuels boolean the table has that column
---@return table<table, "sum"|"wrong_sum"|"part"> by row, for those whose `detail` may name a sum
function total_rows.by_detail(year, rows, has_fuels)
  local verdicts, parts = {}, nil
  for _, row in ipairs(rows) do
    if row.detail and core.is_total(row.detail) then
      parts = parts or parts_of(year, rows)
      local own = (parts[id_of(year, "fuel", row.fuel)] or {})[id_of(year, "flow", row.flow)] or { count = 0, sum = 0 }
      if has_fuels and not row.fuel and #rows > 1 then
        verdicts[row] = "sum"
      else
        verdicts[row] = core.judge_total(row.detail, figure_of(row), own.count, own.sum)
      end
    end
  end
  return verdicts
end

return total_rows

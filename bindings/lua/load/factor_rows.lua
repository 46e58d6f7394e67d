-- Puts a factor row into the one form that the engine takes.
local core = require "core"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local strict = require "lua.sandbox.strict"
local tables = require "lua.api.tables"

local factor_rows = {}

local fuel_factors = lists.join(core.factors, { "co2" })

---@param row table
---@return string? problem
local function spell(row)
  if not (row.fuel or row.activity) then
    return "the row names no fuel; give a fuel or a group, or an activity"
  end
  return tables.spell(row, "factor", row.activity and core.activity_factors or fuel_factors)
    or row.method and tables.spell(row, "method", core.tiers)
    or tables.spell_basis(row)
end

---A range that begins at zero has no geometric mean, so it keeps its midpoint, and the notice.
---@param row table
---@param choice? string
---@return table
local function in_range(row, choice)
  local points = { lower = row.lower, upper = row.upper, midpoint = (row.lower + row.upper) / 2 }
  if row.lower > 0 then
    points.geometric = math.max(row.lower, math.min(row.upper, math.sqrt(row.lower * row.upper)))
  end
  return lists.merge(row, { value = points[choice] or points.midpoint, is_midpoint = not points[choice] })
end

---A fuel's CO2 factor is its carbon content, in a unit of CO2.
---@param row table
---@return table
local function as_carbon_content(row)
  local top, bottom = (row.unit or ""):gsub(" per ", "/"):match("^(.-)%s*(/.*)$")
  local node = top and core.input(nil, { value = 1, unit = top })
  local is_bare = node and node:describe().base_unit == "kt" and not core.is_of_gas(node)
  return lists.merge(row, { factor = "carbon_content", unit = is_bare and top .. " CO2" .. bottom or row.unit })
end

---@param context private.Context
---@param store table a library or an annex
---@param set {is_edition: boolean?, is_default: boolean?}
---@param row table
---@param ranges? string the inventory's choice
---@param country? string the only one that the set is for
---@return private.Message? error with the row's `country`
function factor_rows.add(context, store, set, row, ranges, country)
  local problem, own = spell(row), row.country
  if problem then
    return lists.merge(messages.about_row(row, problem), { country = own })
  elseif country and (own or country) ~= country then
    return nil
  end
  if country then
    row = lists.merge(row, { country = country, country_is_implied = not own })
  end
  if row.value == nil and type(row.lower) == "number" and type(row.upper) == "number" then
    row = in_range(row, ranges)
  end
  if row.factor == "co2" and not row.activity then
    row = as_carbon_content(row)
  end
  local errors = store:add_factor(row, context.units, set)
  return errors and lists.merge(errors[1], { country = own })
end

---Whether each column means here what we mean by it, judged by one of its cells.
---@type table<string, fun(cell: string, row: table, dataset: table): any>
local is_ours = {
  ---@param cell string
  ---@param dataset table
  ---@return any
  category = function(cell, _, dataset)
    return cell:find("^%d") or dataset:category(cell)
  end,
  ---@param cell string
  ---@return any
  method = function(cell)
    return (strict.match("method", cell, core.tiers))
  end,
  ---@param row table
  ---@return boolean
  activity = function(_, row)
    return not row.fuel
  end,
}

---A table of fuels' factors may have a column of remarks under one of these names. It is left out, with a notice.
---@param rows table[]
---@param dataset table
---@return private.Message[]
function factor_rows.drop_remarks(rows, dataset)
  local notices = {}
  for column, fits in lists.pairs(is_ours) do
    local is_used = {}
    for _, row in ipairs(rows) do
      if row[column] and row.file and (not row.fuel or fits(row[column], row, dataset)) then
        is_used[row.file] = true
      end
    end
    for _, row in ipairs(rows) do
      if row[column] and row.file and is_used[row.file] == nil then
        local text = ('the column "%s" is left out, as "%s" is no %s of ours; correct it, or name the column "notes"')
        text = text:format(column, row[column], column)
        table.insert(notices, lists.merge(messages.about_row(row, text), { kind = "column_left_out" }))
        is_used[row.file] = false
      end
      if is_used[row.file] == false then
        row[column] = nil
      end
    end
  end
  return notices
end

return factor_rows

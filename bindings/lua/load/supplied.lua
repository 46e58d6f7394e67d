-- The sectoral figures that an inventory supplies, or that came with its data.
local core = require "core"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local strict = require "lua.sandbox.strict"
local tables = require "lua.api.tables"

local supplied = {}

local groups = lists.extend({ "fossil" }, core.groups)

---@param plan private.Plan
---@param row table
---@param filled table<string, true> the columns that some row of its file fills
---@return string? problem
local function complete(plan, row, filled)
  local label = (row.group or ""):lower():gsub("%s+fuels?$", "")
  local group, problem = strict.match("group", row.group and label, groups)
  if not group and core.is_total(label) then
    group, problem = strict.match("group", label:gsub("totals?", ""):gsub("fuels?", ""), groups) or "fossil", nil
  end
  row.group = group
  local inventory, is_single = plan.inventory, #plan.codes == 1
  local defaults = { country = lists.only_key(inventory.countries) or is_single and plan.codes[1] }
  defaults.year = lists.only_key(inventory.years) or is_single and lists.only_key(plan.dataset:years(plan.codes[1]))
  for column, default in pairs(defaults) do
    row[column] = row[column] or not (filled[row.file .. column] or (inventory.unsettled or {})[column]) and default
  end
  local unit = row.unit and core.input(plan.context.units, { value = 1, unit = row.unit })
  local node = unit and unit:describe() or {}
  if
    row.unit
    and (
      unit and core.is_of_gas(unit)
      or not (node.base_value == 1 and (node.base_unit == "kt" or node.base_unit == "kt CO2"))
    )
  then
    return ('sectoral figures are in kt CO2, not "%s"; convert them'):format(row.unit)
  end
  if problem or not (row.country and row.year) or row.last_year then
    return problem or ("the row is for no one %s; give it in a column"):format(row.country and "year" or "country")
  elseif row.co2_kt == nil then
    return "co2_kt is empty; give a number, or a notation key"
  end
  return tables.spell_basis(row)
end

---@param plan private.Plan
---@param rows table[]
---@return table<string, table<integer, table>>
local function index(plan, rows)
  local found, errors, filled = {}, {}, {}
  for _, row in ipairs(rows) do
    row.file = row.file or tostring(row.place)
    for _, column in ipairs { "country", "year" } do
      filled[row.file .. column] = row[column] and true or filled[row.file .. column]
    end
  end
  for _, row in ipairs(rows) do
    local problem = complete(plan, row, filled)
    local year = not problem and lists.table_at(lists.table_at(found, row.country), row.year)
    if year and year[row.group] then
      problem = ("duplicate row: %s (%s, %d) is also at %s; remove one"):format(
        row.group,
        row.country,
        row.year,
        year[row.group].place
      )
    elseif year then
      year[row.group] = row
    end
    if problem then
      errors[#errors + 1] = messages.about_row(row, problem)
    end
  end
  messages.raise(errors)
  return found
end

---The rows by country, year and group. For a country and year, the user's own replace an imported file's.
---@param plan private.Plan
---@param inputs private.Inputs
---@return table<string, table<integer, table>>
function supplied.index(plan, inputs)
  local found = index(plan, inputs.imported_sectoral)
  for country, years in pairs(index(plan, inputs.sectoral)) do
    found[country] = lists.merge(found[country], years)
  end
  return found
end

return supplied

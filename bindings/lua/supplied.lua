-- The sectoral figures that an inventory supplies, or that came with its data.
local core = require "core"
local inputs = require "lua.inputs"
local lists = require "lua.lists"
local quantity = require "lua.quantity"
local strict = require "lua.strict"
local tables = require "lua.tables"
local workspace = require "lua.workspace"

local supplied = {}

local groups = lists.extend({ "fossil" }, core.groups)

---@param session private.Session
---@param row table
---@param filled table<string, true> the columns that some row of its file fills
---@return string? problem
local function complete(session, row, filled)
  local label = (row.group or ""):lower():gsub("%s+fuels?$", "")
  local group, problem = strict.match("group", row.group and label, groups)
  if not group and core.is_total(label) then
    group, problem = strict.match("group", label:gsub("totals?", ""):gsub("fuels?", ""), groups) or "fossil", nil
  end
  row.group = group
  local inventory, is_single = session.inventory, #session.codes == 1
  local defaults = { country = inputs.only(inventory.countries) or is_single and session.codes[1] }
  defaults.year = inputs.only(inventory.years) or is_single and inputs.only(session.stored[session.codes[1]])
  for column, default in pairs(defaults) do
    row[column] = row[column] or not (filled[row.file .. column] or (inventory.unsettled or {})[column]) and default
  end
  local unit = row.unit and core.input { value = 1, unit = row.unit }
  local node = unit and unit:describe() or {}
  if row.unit and not (node.base_value == 1 and (node.base_unit == "kt" or node.base_unit == "kt CO2")) then
    return ('sectoral figures are in kt CO2, not "%s"; convert them'):format(row.unit)
  end
  if problem or not (row.country and row.year) or row.last_year then
    return problem or ("the row is for no one %s; give it in a column"):format(row.country and "year" or "country")
  elseif row.co2_kt == nil then
    return "co2_kt is empty; give a number, or a notation key"
  end
  return tables.spell_basis(row)
end

---@param session private.Session
---@param rows table[]
---@return table<string, table<integer, table>>
local function index(session, rows)
  local found, errors, filled = {}, {}, {}
  for _, row in ipairs(rows) do
    row.file = row.file or row.place
    for _, column in ipairs { "country", "year" } do
      filled[row.file .. column] = row[column] and true or filled[row.file .. column]
    end
  end
  for _, row in ipairs(rows) do
    local problem = complete(session, row, filled)
    local year = not problem and lists.branch(lists.branch(found, row.country), row.year)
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
    errors[#errors + 1] = problem and tables.message(row, problem)
  end
  workspace.current:settle(errors)
  return found
end

---The rows by country, year and group. For a country and year, the user's own replace an imported file's.
---@param session private.Session
---@return table<string, table<integer, table>>
function supplied.index(session)
  local found = index(session, session.inputs.imported_sectoral)
  for country, years in pairs(index(session, session.inputs.sectoral)) do
    found[country] = lists.merge(found[country], years)
  end
  return found
end

---A country and year's figures by group, with the total as "fossil"; nil if there are none.
---@param state private.State
---@return table<string, {co2: rc.Quantity, energy: number?}>?
function supplied.figures(state)
  local rows = (state.session.sectoral[state.country] or {})[state.year]
  if not rows then
    return nil
  end
  local figures, sum = {}, { energy = 0.0 }
  for _, group in ipairs(groups) do
    local row = rows[group]
    if row and group ~= "biomass" then
      ---@type number?
      local energy = row.energy_tj and (tonumber(row.energy_tj) or 0.0)
      if energy and row.basis and row.basis ~= state.basis then
        energy = nil
        local text = ("the sectoral energy is %s and the run is %s, so the two are not compared; \z
          run with --basis %s"):format(row.basis, state.basis, row.basis)
        table.insert(state.notices, { kind = "sectoral_basis", place = row.file, text = text })
      end
      figures[group] = {
        co2 = core.input({ value = row.co2_kt, unit = "kt CO2", place = row.place, source = row.source }, true),
        energy = energy,
      }
      if group ~= "fossil" then
        sum = {
          co2 = sum.co2 and sum.co2 + figures[group].co2 or figures[group].co2,
          energy = energy and sum.energy and sum.energy + energy,
        }
      end
    end
  end
  local whole, parts = quantity.value(figures.fossil and figures.fossil.co2), quantity.value(sum.co2)
  if figures.fossil and sum.co2 and math.abs(whole - parts) > 0.005 * math.abs(whole) then
    local text = ("this total is used, though its fossil groups add up to %.1f kt; \z
      check that it has no biomass"):format(
      parts
    )
    table.insert(state.notices, { kind = "sectoral_total", place = rows.fossil.place, text = text })
  end
  figures.fossil = figures.fossil or sum.co2 and sum
  return figures.fossil and figures or nil
end

return supplied

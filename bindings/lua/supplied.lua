-- The sectoral figures that an inventory supplies, or that came with its data.
local core = require "core"
local inputs = require "lua.inputs"
local lists = require "lua.lists"
local strict = require "lua.strict"
local tables = require "lua.tables"
local workspace = require "lua.workspace"

local supplied = {}

local groups = lists.extend({ "fossil" }, core.groups)

---@param session private.Session
---@param row table
---@return string? problem
local function complete(session, row)
  local label = (row.group or ""):lower():gsub("%s+fuels?$", "")
  local group, problem = strict.match("group", row.group and label, groups)
  if not group and core.is_total(label) then
    group, problem = strict.match("group", label:gsub("totals?", ""):gsub("fuels?", ""), groups) or "fossil", nil
  end
  row.group = group
  row.country = row.country or inputs.only(session.inventory.countries) or #session.codes == 1 and session.codes[1]
  row.year = row.year
    or inputs.only(session.inventory.years)
    or #session.codes == 1 and inputs.only(session.stored[row.country])
  if problem or not (row.country and row.year) or row.last_year then
    return problem or ("the row is for no one %s; give it in a column"):format(row.country and "year" or "country")
  elseif row.co2_kt == nil then
    return "co2_kt is empty; give a number, or a notation key"
  end
  return tables.spell(row, "basis", core.bases)
end

---@param session private.Session
---@param rows table[]
---@return table<string, table<integer, table>>
local function index(session, rows)
  local found, errors = {}, {}
  for _, row in ipairs(rows) do
    local problem = complete(session, row)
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
  figures.fossil = figures.fossil or sum.co2 and sum
  return figures.fossil and figures or nil
end

return supplied

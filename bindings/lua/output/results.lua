-- The Reference Approach's result as text, CSV and JSON.
local core = require "core"
local format = require "lua.output.format"
local lists = require "lua.sandbox.lists"
local views = require "lua.api.result"

local results = {}

results.columns = {
  "country",
  "year",
  "level",
  "id",
  "energy_tj",
  "carbon_kt",
  "excluded_carbon_kt",
  "net_carbon_kt",
  "fraction_oxidised",
  "co2_kt",
  "notation",
}
local line_columns =
  lists.extend({ "level", "id", "name", "group" }, table.move(results.columns, 5, #results.columns, 1, {}))
local number = format.number

---@param label string
---@param line rc.Line
---@return string[]
local function line_row(label, line)
  local oxidised = line.fraction_oxidised and number(line.fraction_oxidised, 3) or ""
  return {
    label,
    number(line.energy_tj),
    number(line.carbon_kt),
    number(line.excluded_carbon_kt),
    number(line.net_carbon_kt),
    oxidised,
    number(line.co2_kt),
    line.notation,
  }
end

---@param rows table[]
---@param result rc.Result
---@param group string
local function add_fuels(rows, result, group)
  for _, line in ipairs(result.lines) do
    if line.group == group then
      rows[#rows + 1] = line_row("  " .. line.name, line)
    end
  end
end

---@param result rc.Result
---@return string
local function adjustments_text(result)
  local list = result:adjustments()
  if #list == 0 then
    return ""
  end
  local rows = {
    "",
    { "Adjustments, kt CO2", "Fossil total", "Biomass memo", "Bunkers memo" },
    { "  before any", number(list.unadjusted_co2_kt) },
  }
  for _, step in ipairs(list) do
    rows[#rows + 1] = { "  " .. step.name, number(step.co2_kt, 1, true) }
    for i, change in ipairs { step.biomass_co2_kt, step.bunkers_co2_kt } do
      rows[#rows][2 + i] = change ~= 0 and number(change, 1, true) or ""
    end
  end
  rows[#rows + 1] = { "  after all", number(result.total.co2_kt) }
  return format.table("lrrr", rows)
end

---@param result rc.Result
---@return string
local function text(result)
  local rows = {
    ("%s: CO2 by the Reference Approach, %s basis"):format(format.heading(result), result.basis),
    "",
    { "", "Energy", "Carbon", "Excluded", "Net carbon", "Fraction", "CO2" },
    { "", "TJ", "kt C", "kt C", "kt C", "oxidised", "kt" },
  }
  for _, line in ipairs(result.lines) do
    if line.level == "group" then
      rows[#rows + 1] = line_row(format.groups[line.id], line)
      add_fuels(rows, result, line.id)
    end
  end
  lists.extend(rows, {
    line_row(format.groups.fossil .. (result.incomplete and " (incomplete)" or ""), result.total),
    "",
    "Memo items, not in the total",
    line_row("International bunkers", result.memo.bunkers),
    line_row("Biomass", result.memo.biomass),
  })
  add_fuels(rows, result, "biomass")
  return format.table("lrrrrrrl", rows) .. adjustments_text(result)
end

---@param notices rc.Notice[]
---@return table[] for JSON
function results.notices(notices)
  local list = {}
  for i, notice in ipairs(notices) do
    list[i] = format.object({ "kind", "place", "text", notice.accepted and "accepted" }, notice)
  end
  return list
end

---@param result rc.Result
---@return table
local function json(result)
  local adjustments = result:adjustments()
  return format.object(
    { "country", "year", "basis", "co2_kt", "incomplete", "rows", "unadjusted_co2_kt", "adjustments", "notices" },
    {
      country = result.country,
      year = result.year,
      basis = result.basis,
      co2_kt = result.total.co2_kt,
      incomplete = result.incomplete,
      rows = format.objects(line_columns, result.lines),
      unadjusted_co2_kt = adjustments.unadjusted_co2_kt,
      adjustments = format.objects({ "name", "co2_kt", "biomass_co2_kt", "bunkers_co2_kt" }, adjustments),
      notices = results.notices(result:notices()),
    }
  )
end

---@param year private.Year
---@param style string
---@return string
function results.show(year, style)
  if style == "csv" then
    return year.raw:csv(core.csv_prefix(year.country, year.year))
  elseif style == "json" then
    return format.json_item(json(views.view(year)))
  end
  return text(views.view(year))
end

---What to tell of a country and year that has supply data only.
---@param year private.Year
---@return string
function results.lacks_demand(year)
  local ids = { burnt = {}, between = {} }
  for _, flow in ipairs(year.raw:flows()) do
    table.insert(lists.table_at(ids, flow.role), flow.id)
  end
  return ("%s, %d has supply data only; add the fuel burnt in these flows:\n%sand, for the causes of the \z
    gap, these:\n%s"):format(
    year.country,
    year.year,
    format.wrap(table.concat(ids.burnt, ", "), "    "),
    format.wrap(table.concat(ids.between, ", "), "    "):sub(1, -2)
  )
end

return results

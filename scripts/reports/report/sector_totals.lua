-- The energy sector's total, and its charts by category and by gas.
local html = require "./html"
local optional = require "../lib/optional"
local stacks = require "./stacks"
local words = require "../lib/words"
local years = require "../lib/years"

---@class report.SectorYear
---@field year integer
---@field result rc.Result
---@field partial string|false
---@field incomplete? boolean some of it is NE or C
---@field total number kt CO2e, as are the rest
---@field categories table<string, number>
---@field gases table<string, number>

local sector = { gwp = "AR5" }

local unit, rest, rounding = "kt CO₂e", "rest", 1e-9
local by_category = { name = "CO₂e by category", heading = "Category", total = "1 Energy", unit = unit, parts = {} }
for i, part in ipairs {
  { "1.A.1", "Energy industries", "#0072B2" },
  { "1.A.2", "Manufacturing", "#56B4E9" },
  { "1.A.3", "Transport", "#E69F00" },
  { "1.A.4", "Other sectors", "#009E73" },
  { "1.A.5", "Other combustion", "#F0E442" },
  { "1.B.1", "Fugitive, solid fuels", "#444444" },
  { "1.B.2", "Fugitive, oil and gas", "#D55E00" },
  { "1.C", "CO₂ transport and storage", "#CC79A7" },
} do
  by_category.parts[i] = { id = part[1], heading = part[1], name = part[1] .. " " .. part[2], colour = part[3] }
end
table.insert(by_category.parts, { id = rest, name = "In none of these", colour = "#9AA5B1" })

local gases = {
  { id = "CO2", name = "CO₂", colour = "#17375E" },
  { id = "CH4", name = "CH₄", colour = "#E69F00" },
  { id = "N2O", name = "N₂O", colour = "#CC79A7" },
}
local by_gas = { name = "CO₂e by gas", heading = "Gas", total = "1 Energy", unit = unit, parts = gases }
local minor =
  { name = "CH₄ and N₂O by gas", heading = "Gas", total = "Both", unit = unit, parts = { gases[2], gases[3] } }
local least_visible = 0.1 -- of the total; smaller gases get a chart of their own

---@param result rc.Result
---@return report.SectorYear? year nil if the sector has no figure
---@return string? problem
function sector.year(result)
  if result.supply_only then
    return nil
  end
  local rows, problem = optional(result, "emissions", { gwp = sector.gwp, depth = 3, level = "total" })
  local year = { year = result.year, result = result, partial = result.partial, categories = {}, gases = {} }
  for _, row in ipairs(rows or {}) do
    if row.gas == "CO2e" then
      year.categories[row.category] = row.emissions_kt
      year.incomplete = year.incomplete or row.category == "1" and row.notation ~= nil
    elseif row.category == "1" then
      year.gases[row.gas] = row.co2e_kt
    end
  end
  year.total = year.categories["1"]
  local left = year.total or 0
  for _, part in ipairs(by_category.parts) do
    left = left - (year.categories[part.id] or 0)
  end
  year.categories[rest] = math.abs(left) > rounding * math.abs(year.total or 0) and left or nil
  return year.total and year or nil, problem
end

---@param results rc.Result[]
---@return report.SectorYear[] years those with a figure; none unless the latest complete year is among them
---@return string[] problems why the others have none, where it is an error
function sector.years(results)
  local latest, all, problems, has_latest = years.latest(results), {}, {}, false
  for _, result in ipairs(results) do
    local year, problem = sector.year(result)
    all[#all + 1], problems[#problems + 1] = year, problem
    has_latest = has_latest or year ~= nil and result == latest
  end
  return has_latest and all or {}, problems
end

---@param year report.SectorYear
---@return string? what its total lacks
function sector.lacking(year)
  return not year.categories["1.A"] and "without fuel combustion (1.A)"
    or not year.categories["1.B"] and "without fugitive emissions (1.B)"
    or year.incomplete and "some of it is NE or C"
    or nil
end

---@param all report.SectorYear[]
---@param field "categories"|"gases"
---@param less? string a part to leave out of the total
---@return report.Stack[]
local function stacks_of(all, field, less)
  local list = {}
  for i, year in ipairs(all) do
    local total = year.total - (year[field][less] or 0)
    list[i] =
      { year = year.year, values = year[field], total = total, partial = year.partial, incomplete = year.partial }
  end
  return list
end

---@param all report.SectorYear[]
---@return report.Markup
function sector.by_category(all)
  local whole = years.complete(all)
  local first, last, lead = whole[1], whole[#whole], nil
  if first ~= last and first.total > 0 and not last.partial then
    local change = words.change(first.total, last.total)
    lead = ("From %d to %d the total changes by %s."):format(first.year, last.year, change)
    for _, code in ipairs { "1.A", "1.B" } do
      if (first.categories[code] == nil) ~= (last.categories[code] == nil) then
        lead = ("%s But %s has a figure in only one of those years."):format(lead, code)
      end
    end
  end
  return html.section("Emissions by category", lead, stacks(by_category, stacks_of(all, "categories")))
end

---@param all report.SectorYear[]
---@return report.Markup
function sector.by_gas(all)
  local last = years.latest(all)
  local is_minor = all[2] and math.abs(last.total - (last.gases.CO2 or 0)) < least_visible * math.abs(last.total)
  local alone = is_minor and stacks(minor, stacks_of(all, "gases", "CO2"))
  return html.section(
    "Emissions by gas",
    ("In CO₂ equivalent, by the warming potentials of %s. The CO₂ of biomass is not counted."):format(sector.gwp),
    stacks(by_gas, stacks_of(all, "gases")),
    alone and { html.fill("<h3>CH₄ and N₂O alone</h3>\n"), alone }
  )
end

return sector

local approaches = require "lua.api.approaches"
local arguments = require "cli.arguments"
local format = require "lua.output.format"
local lists = require "lua.sandbox.lists"
local results = require "lua.output.results"
local views = require "lua.api.result"

local columns = { "country", "year", "category", "fuel", "gas", "energy_tj", "emissions_kt", "notation" }

---@param result rc.Result
---@param row rc.Emission
---@return string
local function label_of(result, row)
  if row.level == "fuel" then
    local is_fuel, fuel = pcall(result.balance.fuel, result.balance, row.fuel) -- it may be an activity
    return "  " .. (is_fuel and fuel.name or row.fuel)
  end
  local total = "1.A Fuel combustion" .. (result.partial and " (incomplete)" or "")
  local labels = { total = total, memo = "Memo: CO2 from biomass" }
  return labels[row.level] or ("%s %s"):format(row.category, (row.flow or ""):gsub("_", " "):gsub("^.", string.upper))
end

---@param result rc.Result
---@param emissions rc.Emission[]
---@param gwp string
---@param is_tier_1 boolean
---@return string
local function text(result, emissions, gwp, is_tier_1)
  local names, units, column_of, by_key, lines, first_of_category = { "", "Energy" }, { "", "TJ" }, {}, {}, {}, 1
  for _, row in ipairs(emissions) do
    if row.level == "fuel" and not column_of[row.gas] then
      column_of[row.gas], names[#names + 1], units[#units + 1] = #names + 1, row.gas, "kt"
    end
  end
  for _, row in ipairs(emissions) do
    local key = row.category .. " " .. row.fuel
    if not by_key[key] then
      by_key[key] = { label_of(result, row) }
      for i = 2, #names do
        by_key[key][i] = ""
      end
      -- A category's total comes after its fuels, and is shown above them.
      table.insert(lines, row.level == "category" and first_of_category or #lines + 1, by_key[key])
      first_of_category = row.level == "category" and #lines + 1 or first_of_category
    end
    local shown = format.number(row.emissions_kt, row.gas:find("^CO2") and 1 or 3)
    by_key[key][column_of[row.gas]] = row.gas == "CO2" and row.group == "biomass" and ("(%s)"):format(shown) or shown
    by_key[key][2] = format.number(row.energy_tj)
  end
  local heading = ("%s: the %ssectoral approach, %s basis, CO2e by %s"):format(
    format.heading(result),
    is_tier_1 and "Tier 1 " or "",
    result.basis,
    gwp
  )
  return format.table("l" .. ("r"):rep(#names), lists.extend({ heading, "", names, units }, lines))
    .. "\nThe CO2 of biomass, in brackets, is in no total; its other gases are.\n"
end

---@param year private.Year
---@param missing {count: integer, fuel: string, flow: string, gas: string}
local function note_missing(year, missing)
  local factor = missing.gas == "SO2" and "sulphur_content,<value>,%" or missing.gas:lower() .. ",<value>,kg/TJ"
  local said = "%s, %d: %d of the figures have no factor, show as NE and are missing from the totals; \z
    add rows such as\n    %s,%s,%s"
  said = said:format(year.country, year.year, missing.count, missing.fuel, factor, missing.flow)
  year.owner.context.tell(
    year:notice { kind = "not_estimated", subject = missing.fuel, size = missing.count, text = said }
  )
end

---@param year private.Year
---@param given private.Arguments
---@return string
local function show(year, given)
  local compute = given.format == "csv" and approaches.sectoral_csv or approaches.sectoral
  local emissions, missing = compute(year, given.gwp)
  if not emissions then
    error(results.lacks_demand(year), 0)
  elseif missing then
    note_missing(year, missing)
  end
  if type(emissions) == "string" then
    return emissions
  elseif given.format == "text" then
    return text(views.view(year), emissions, given.gwp, not year.raw:needs_sources())
  end
  local rows = {}
  for _, row in ipairs(emissions) do
    if row.level ~= "category" then
      rows[#rows + 1] = row
    end
  end
  return format.rows("json", columns, year, rows, { basis = year.basis, gwp = given.gwp })
end

---@type private.Command
return {
  rank = 30,
  summary = "compute CO2, CH4 and N2O of the fuel burnt, by sector and fuel",
  usage = "PATH... [--gwp AR5|AR4|AR6|SAR] [OPTION]...",
  example = "balance.csv --gwp AR4",
  options = arguments.for_path("gwp"),
  paths = { least = 1 },
  columns = columns,
  show = show,
}

-- Table 3.2 of the 2006 Guidelines, Volume 1: uncertainty by Approach 1. Its columns have their letters there.
local Sheet = require "../sheet"
local potentials = require "../../lib/potentials"
local uncertainty_table = require "refcarbon.lib.uncertainty_table"
local words = require "../../lib/words"

local first = 4
local C, D, H, M = 3, 4, 8, 13

---The derived columns from G on. In a formula, # is the row and @ that of the totals.
local derived = {
  { "combined_pct", "SQRT(E#^2+F#^2)", "Combined uncertainty (%)" },
  { "variance", "(G#*D#)^2/D$@^2", "Contribution to variance" },
  { "sensitivity_a", "ABS(((0.01*D#+D$@)/(0.01*C#+C$@)-D$@/C$@)*100)", "Type A sensitivity (%)" },
  { "sensitivity_b", "ABS(D#/C$@)", "Type B sensitivity (%)" },
  { "trend_factor_pct", "I#*F#", "Uncertainty in the trend from the factor (%)" },
  { "trend_activity_pct", "J#*E#*SQRT(2)", "Uncertainty in the trend from the activity data (%)" },
  { "trend_variance", "K#^2+L#^2", "Contribution to the trend's variance" },
}

---@param found table
---@param country string
---@return tables.Sheet
local function new_sheet(found, country)
  local columns = {
    { "IPCC category", 62 },
    { "Gas", 8 },
    { ("%s (kt CO2 eq)"):format(found.base_year or "Base year"), 15 },
    { ("%d (kt CO2 eq)"):format(found.year), 15 },
    { "Activity data uncertainty (%)", 14 },
    { "Emission factor uncertainty (%)", 14 },
  }
  for _, column in ipairs(derived) do
    columns[#columns + 1] = { column[3], 15 }
  end
  local sheet = Sheet.list(
    "Table3.2",
    ("%s: uncertainty of the energy sector by Approach 1 (2006 Guidelines, Volume 1, Table 3.2)"):format(country),
    "Change a blue figure, and the rest follows. Variances are in percent squared.",
    columns
  )
  sheet.described.heights[3] = 64
  return sheet
end

---@param sheet tables.Sheet
---@param given table
---@param totals integer their row
local function add_row(sheet, given, totals)
  local row = sheet:add({ given.category .. " " .. given.name, given.gas }, M)
  for i, field in ipairs { "base_co2e_kt", "co2e_kt", "activity_pct", "factor_pct" } do
    if given[field] then
      sheet:set(row, C + i - 1, given[field], "rounded_input")
    end
  end
  for i, column in ipairs(derived) do
    if given[column[1]] then
      local text = column[2]:gsub("#", row):gsub("@", totals)
      sheet:set(row, 6 + i, given[column[1]], i == 1 and "amount" or "factor", text)
    end
  end
end

---@param sheet tables.Sheet
---@param found table
local function add_totals(sheet, found)
  local row = sheet:add({ "Total" }, M, "total")
  for column, field in pairs { [C] = "base_co2e_kt", [D] = "co2e_kt", [H] = "variance", [M] = "trend_variance" } do
    local letter = Sheet.letters(column)
    if found[field] then
      sheet:set(row, column, found[field], "total", ("SUM(%s%d:%s%d)"):format(letter, first, letter, row - 1))
    end
  end
  sheet:add({ "Uncertainty of the total (%), and of the trend (percentage points)" }, M, "total")
  for column, field in pairs { [H] = "uncertainty_pct", [M] = "trend_uncertainty_points" } do
    if found[field] then
      sheet:set(row + 1, column, found[field], "total", ("SQRT(%s%d)"):format(Sheet.letters(column), row))
    end
  end
end

---@param years overview.Years
---@return tables.Sheet?
return function(years)
  local found = uncertainty_table(years.results, { gwp = potentials.gwp })
  if not (found and found.rows[1]) then
    return nil
  end
  local sheet = new_sheet(found, years.latest.result.country_name)
  for _, given in ipairs(found.rows) do
    add_row(sheet, given, first + #found.rows)
  end
  add_totals(sheet, found)
  local note = "The table takes its rows as independent. The command uncertainty --by category knows that rows share \z
    factors, so its total differs."
  sheet:paragraph(sheet.last + 2, note, 1, H)
  for _, notice in ipairs(found.notices) do
    sheet:paragraph(sheet.last + 1, words.sentence(notice), 1, H)
  end
  return sheet
end

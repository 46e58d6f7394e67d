-- Table 10: the emissions of each year, by category and gas.
local crt = require "../crt"
local formula = require "../formulas"
local layout = require "../sector/crt_layout"
local potentials = require "../../lib/potentials"
local words = require "../../lib/words"

local first_year = 5 -- the column, as in the CRT
local sheets = { { "CO2e", "GHG CO2 eq emissions" }, { "CO2" }, { "CH4" }, { "N2O" } }
local labels = { ["1.A"] = "1.A. Fuel combustion", ["1.D"] = "Memo items:" }

---@param years overview.Years
---@return tables.Category[] those that have a row, in any year
local function categories(years)
  local list, seen = { years[1].tree["1"] }, {}
  ---@param parent string
  local function add_children(parent)
    for _, year in ipairs(years) do
      for _, category in ipairs(year.tree[parent] and year.tree[parent].children or {}) do
        if not seen[category.code] and layout.is_in_trends(category) then
          seen[category.code], list[#list + 1] = true, category
          add_children(category.code)
        end
      end
    end
  end
  add_children("1")
  return list
end

---@param years overview.Years
---@param context rc.Context
---@param number integer
---@param subject string
---@param unit string
---@return tables.Sheet
local function new_sheet(years, context, number, subject, unit)
  local widths, last = { 1, 70, 13, 11 }, first_year + #years
  for column = first_year, last do
    widths[column] = column < last and 13 or 18
  end
  local titles = { "TABLE 10  EMISSION TRENDS", subject, ("(Sheet %d of 6)"):format(number) }
  local sheet = crt.sheet("Table10s" .. number, titles, widths, "C10", years.latest.result, context)
  local corner = number < 6 and "GREENHOUSE GAS SOURCE AND SINK CATEGORIES" or "GREENHOUSE GAS EMISSIONS"
  crt.headings(sheet, 8, { "B8:B9 " .. corner, "C8 Reference year/period for NDC", "D8 Base year" })
  for i, year in ipairs(years) do
    sheet:write(8, first_year + i - 1, tostring(year.result.year), "heading")
  end
  sheet:write(8, last, ("Change from %d to %d"):format(years.first.result.year, years.latest.result.year), "heading")
  sheet:write(9, 3, unit, "heading", math.min(last - 3, 256))
  sheet:write(9, last, "%", "heading")
  sheet.described.heights[8] = 48
  return sheet
end

---@param sheet tables.Sheet
---@param years overview.Years
---@param row integer
---@param style string
local function put_change(sheet, years, row, style)
  local from, to =
    sheet:get(row, first_year + years.first.index - 1), sheet:get(row, first_year + years.latest.index - 1)
  if from and to and type(from.value) == "number" and type(to.value) == "number" then
    sheet:put(row, sheet.width, formula.gap(to, from), style)
  end
end

---@param year overview.Year
---@param code string
---@param gas string
---@return number|string|nil
local function figure(year, code, gas)
  local category = year.rows[1] and year.tree[code]
  if not category or layout.only_co2[code] and not (gas:find("CO2") or category.gases[gas]) then
    return nil
  elseif category.totals.CO2e then
    return category.totals[gas] and (category.totals[gas].emissions_kt or category.totals[gas].notation)
  end
  return year.stated(code, nil, gas ~= "CO2e" and gas or nil, category.is_undivided and "statements" or nil)
end

---@param sheet tables.Sheet
---@param years overview.Years
---@param category tables.Category
---@param gas string
local function add_row(sheet, years, category, gas)
  local code, is_total = category.code, category.depth <= 2
  local row =
    sheet:labelled(labels[code] or layout.name(category), is_total and "section" or "wrapped", category.depth - 1)
  local is_small = gas == "CH4" or gas == "N2O"
  local style = is_total and (is_small and "small_total" or "total") or is_small and "factor" or "amount"
  for i, year in ipairs(code ~= "1.D" and years or {}) do
    local shown = figure(year, code, gas)
    if shown then
      sheet:put(row, first_year + i - 1, shown, style)
    end
  end
  put_change(sheet, years, row, is_total and "total" or "amount")
end

---@param years overview.Years
---@param context rc.Context
---@return tables.Sheet
local function by_gas(years, context)
  local sheet = new_sheet(years, context, 6, "SUMMARY", "CO2 equivalents (kt)")
  for _, gas in ipairs { "CO2", "CH4", "N2O" } do
    local row = sheet:labelled(gas .. " emissions", "wrapped", 0)
    for i, year in ipairs(years) do
      local total = year.tree["1"].totals[gas]
      if total then
        local shown = total.emissions_kt and total.emissions_kt * (gas == "CO2" and 1 or potentials.rows[gas].value)
        sheet:put(row, first_year + i - 1, shown or total.notation or "", "amount")
      end
    end
    put_change(sheet, years, row, "amount")
  end
  local row = sheet:labelled("Total Energy", "section", 0)
  for column = first_year, sheet.width - 1 do
    local sum = sheet:sum({ { row - 3, row - 1 } }, column)
    if sum then
      sheet:put(row, column, sum, "total")
    end
  end
  put_change(sheet, years, row, "total")
  return sheet
end

---@param years overview.Years
---@return string[]
local function notes(years)
  local texts, incomplete = {}, {}
  for _, year in ipairs(years) do
    local total, number = year.tree["1"].totals.CO2e, year.result.year
    incomplete[#incomplete + 1] = total and (total.notation or ""):find("NE") and number or nil
    if year.result.partial then
      texts[#texts + 1] = ("%d is incomplete: the source has %s."):format(number, year.result.partial)
    end
  end
  if incomplete[1] then
    texts[#texts + 1] = ("What is NE counts as zero in the total of %s; see Table 9."):format(words.years(incomplete))
  end
  table.insert(texts, 1, "The energy sector alone. Each year's tables and inputs are in tables-<year>.xlsx.")
  return texts
end

---@param years overview.Years
---@param context rc.Context
---@return tables.Sheet[]
return function(years, context)
  local list, shown = {}, categories(years)
  for number, about in ipairs(sheets) do
    list[number] =
      new_sheet(years, context, number, about[2] or about[1], about[2] and "CO2 equivalents (kt)" or "(kt)")
    for _, category in ipairs(shown) do
      add_row(list[number], years, category, about[1])
    end
  end
  list[#list + 1] = by_gas(years, context)
  for _, sheet in ipairs(list) do
    crt.documentation(sheet, notes(years))
  end
  return list
end

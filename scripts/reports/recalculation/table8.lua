-- Table 8 of the Common Reporting Tables, for the energy sector and one year.
local changes = require "./changes"
local crt = require "../tables/crt"
local formula = require "../tables/formulas"

local gases = { "CO2", "CH4", "N2O" }
local headings = {
  "Previous submission",
  "Latest submission",
  "Difference",
  "Difference",
  "Impact of recalculation on total emissions without LULUCF",
  "Impact of recalculation on total emissions with LULUCF",
}

local sector = {
  { "1", "Energy" },
  { "1.A", "Fuel combustion" },
  { "1.A.1", "Energy industries" },
  { "1.A.2", "Manufacturing industries and construction" },
  { "1.A.3", "Transport" },
  { "1.A.4", "Other sectors" },
  { "1.A.5", "Other" },
  { "1.B", "Fugitive emissions from fuels" },
  { "1.B.1", "Solid fuels" },
  { "1.B.2", "Oil and natural gas and other emissions from energy production" },
  { "1.C", "CO2 transport and storage", only_co2 = true },
}
local memo_items = {
  { "1.D.1", "International bunkers" },
  { "1.D.1.a", "Aviation" },
  { "1.D.1.b", "Navigation" },
  { "1.D.2", "Multilateral operations" },
  { "1.D.3", "CO2 emissions from biomass", only_co2 = true },
  { "1.D.4", "CO2 captured", only_co2 = true },
}

-- The rows of the sector are where the CRT has them.
local national_row, first_row = 10, 11
local memo_row = first_row + #sector + 1
local totals_row = memo_row + #memo_items + 2
local last_column = 2 + #gases * #headings

---@param sheet tables.Sheet
local function header(sheet)
  sheet:write(7, 2, "GREENHOUSE GAS SOURCE AND SINK CATEGORIES", "heading", 1, 3)
  for i, gas in ipairs(gases) do
    local first = 3 + (i - 1) * #headings
    sheet:write(7, first, gas, "heading", #headings)
    for n, heading in ipairs(headings) do
      sheet:write(8, first + n - 1, heading, "heading")
    end
    sheet:write(9, first, "CO2 equivalents (kt)", "heading", 3)
    sheet:write(9, first + 3, "(%)", "heading", 3)
  end
  sheet.described.heights[7], sheet.described.heights[8] = 15, 92
end

---A row with its label, shaded until something is put in it.
---@param sheet tables.Sheet
---@param row integer
---@param label string
---@param style string the label's
local function begin_row(sheet, row, label, style)
  sheet:write(row, 2, label, style)
  sheet:fit(row, label, 2, 2)
  for column = 3, last_column do
    sheet:write(row, column, nil, "unused")
  end
end

---The energy sector does not know the nation's totals, so the reader enters them.
---@param sheet tables.Sheet
---@return tables.Formula[] without LULUCF, and with it
local function national_totals(sheet)
  local cells = {}
  for i, which in ipairs { "without", "with" } do
    local label = ("Latest national total %s LULUCF, kt CO2 equivalents (enter it for the impacts)"):format(which)
    sheet:write(totals_row + i - 1, 2, label, "wrapped")
    sheet:fit(totals_row + i - 1, label, 2, 2)
    cells[i] = formula.new(sheet:refer(totals_row + i - 1, 3, nil, "input").text, "")
  end
  return cells
end

---@param sheet tables.Sheet
---@param row integer
---@param first integer the column
---@param change recalculation.Change
---@param style string
---@param totals tables.Formula[] none for a memo item
local function put_figures(sheet, row, first, change, style, totals)
  local hundredfold = changes.put(sheet, row, first, change, style, change.gwp or 1)
  for i, total in ipairs(totals) do
    local impact = formula.new(('IF(%s=0,"",%s/%s)'):format(total.text, hundredfold.text, total.text), "")
    sheet:write(row, first + 3 + i, impact, style)
  end
end

---@param sheet tables.Sheet
---@param found table<string, recalculation.Change> by category and gas
---@param first integer the row
---@param lines table[]
---@param totals tables.Formula[]
local function put_lines(sheet, found, first, lines, totals)
  for i, line in ipairs(lines) do
    local row, code = first + i - 1, line[1]
    local is_sum = #code <= #"1.A"
    begin_row(sheet, row, ("%s. %s"):format(code, line[2]), is_sum and "section" or "wrapped")
    for n, gas in ipairs(line.only_co2 and { "CO2" } or gases) do
      local change = found[code .. " " .. gas]
      if change then
        put_figures(sheet, row, 3 + (n - 1) * #headings, change, is_sum and "total" or "amount", totals)
      end
    end
  end
end

---@param compared recalculation.Country
---@param year recalculation.Year
---@return tables.Sheet
return function(compared, year)
  local widths, found = { 2, 52 }, {}
  for _, change in ipairs(year.categories) do
    found[change.category .. " " .. change.gas] = change
  end
  for column = 3, last_column do
    widths[column] = 13
  end
  local titles = { "TABLE 8  RECALCULATION - RECALCULATED DATA", ("Recalculated year: %d"):format(year.year) }
  local subject = { year = year.year, country_name = compared.country_name }
  local sheet = crt.sheet(("Table8 %d"):format(year.year), titles, widths, "C10", subject, {} --[[@as any]])
  header(sheet)
  begin_row(sheet, national_row, "Total national emissions and removals", "section")
  local totals = national_totals(sheet)
  put_lines(sheet, found, first_row, sector, totals)
  begin_row(sheet, memo_row, "Memo items:", "section")
  put_lines(sheet, found, memo_row + 1, memo_items, {})
  local notes = {
    ("Previous submission: %s. Latest submission: %s."):format(compared.old, compared.new),
    ("CO2 equivalents are by the warming potentials of %s. A difference is in percent of the previous figure, and an \z
      impact in percent of the latest national total. A shaded cell has no figure in either run."):format(
      compared.gwp
    ),
    'The sheet "Categories" splits each difference into its parts, and "Inputs" lists what changed.',
  }
  local caveat = changes.caveat(year, year.categories.total)
  if caveat then
    table.insert(notes, 1, ("%d: %s."):format(year.year, caveat))
  end
  crt.documentation(sheet, notes)
  return sheet
end

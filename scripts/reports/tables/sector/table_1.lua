-- Table 1: the sector's emissions of each gas.
local Sheet = require "../sheet"
local crt = require "../crt"
local layout = require "./crt_layout"
local notes = require "./notes"
local rows = require "./table_rows"

local gases = { "CO2", "CH4", "N2O", "NOx", "CO", "NMVOC", "SO2" }
local columns = { CO2 = 3, CH4 = 4, N2O = 5, NOx = 6, CO = 7, NMVOC = 8, SO2 = 9, CO2e = 10 }
local labels = { ["1"] = "Total Energy", ["1.D"] = "1.D. Memo items:" }

---@param category tables.Category
---@return boolean
local function is_shown(category)
  if category.is_own then
    return category.totals.CO2e ~= nil and category.depth <= 4 and not layout.is_specified(category)
  end
  return category.depth <= (category.code:find("^1%.C") and 3 or 4)
end

---@param category tables.Category
---@param sheet tables.Sheet
---@param placed tables.Row[] takes the rows, each after its children
---@return tables.Row
local function place(category, sheet, placed)
  local row = rows.new(category, table.move(category.sources, 1, #category.sources, 1, {}))
  row.has_figures, row.is_total = category.has_figures, category.depth <= 3
  if is_shown(category) then
    rows.place(row, sheet, columns, labels[category.code] or layout.label(category), math.max(category.depth - 2, 0))
  end
  for _, child in ipairs(category.children) do
    if is_shown(child) or child.totals.CO2e then
      local below = place(child, sheet, placed)
      row.parts[#row.parts + 1] = child.code ~= "1.D" and below or nil
      row.has_rows_below = row.has_rows_below or below.sheet ~= nil
    end
  end
  placed[#placed + 1] = row.sheet and category.code ~= "1.D" and row or nil
  return row
end

---@param self tables.Sector
---@param row tables.Row
local function put_equivalent(self, row)
  local total, terms = row.category.totals.CO2e, {}
  for i = 1, 3 do
    local gas = gases[i]
    if type(row.values[gas]) == "number" then
      terms[#terms + 1] = Sheet.letters(columns[gas]) .. row.row .. (i > 1 and "*" .. self.potentials[gas].text or "")
    end
  end
  local shown = total and (terms[1] and total.emissions_kt or total.notation or total.emissions_kt)
    or rows.stated(self, row)
  if shown then
    local text = type(shown) == "number" and terms[1] and table.concat(terms, "+") or nil
    row.sheet:set(row.row, columns.CO2e, shown, rows.style(row), text)
  end
end

---@param self tables.Sector
---@return tables.Sheet
return function(self)
  local titles = { "TABLE 1  SECTORAL REPORT FOR ENERGY", "(Sheet 1 of 1)", "" }
  local widths = { 1, 74, 15, 13, 13, 13, 13, 13, 13, 21 }
  local sheet, placed = crt.sheet("Table1", titles, widths, "C10", self.result, self.context), {}
  crt.headings(sheet, 8, {
    "B8:B9 GREENHOUSE GAS SOURCE AND SINK CATEGORIES",
    "C8 CO2",
    "D8 CH4",
    "E8 N2O",
    "F8 NOX",
    "G8 CO",
    "H8 NMVOC",
    "I8 SOX",
    "J8 Total GHG emissions",
    "C9:I9 (kt)",
    "J9 CO2 equivalents (kt)",
  })
  local undivided = {}
  place(self.tree["1"], sheet, placed)
  for _, row in ipairs(placed) do
    local category = row.category
    local background = not row.has_rows_below and category.background
    for _, gas in ipairs(gases) do
      if gas == "CO2" or category.totals[gas] or not layout.only_co2[category.code] then
        rows.put(self, row, gas, background and background.columns[gas] and { background } or nil)
      end
    end
    put_equivalent(self, row)
    undivided[#undivided + 1] = row.has_rows_below and category.has_own_amounts and category.code or nil
  end
  table.sort(undivided)
  notes.write_summary(self, sheet, undivided)
  return sheet
end

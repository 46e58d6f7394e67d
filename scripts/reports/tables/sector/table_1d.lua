-- Table 1.D: international bunkers and multilateral operations.
local combustion = require "./combustion"
local crt = require "../crt"
local formula = require "../formulas"
local notes = require "./notes"
local rows = require "./table_rows"

local columns = combustion.columns(4)
local K, L, M = 11, 12, 13
local elsewhere = { ["1.D.3"] = true, ["1.D.4"] = true }

---@param self tables.Sector
---@param sheet tables.Sheet
---@param row integer
---@param label string
---@param codes string[] the domestic category, and the international
local function put_shares(self, sheet, row, label, codes)
  local home = rows.reference(self.tree[codes[1]].background, "energy")
  local abroad = rows.reference(self.tree[codes[2]].background, "energy")
  sheet:write(row, K, label, "text")
  sheet:write(row, L, nil, "unused")
  sheet:write(row, M, nil, "unused")
  if home and abroad and type(home.value) == "number" and type(abroad.value) == "number" then
    for column, part in pairs { [L] = home, [M] = abroad } do
      sheet:write(row, column, formula.ratio(formula.times(part, 100), formula.plus(home, abroad)), "amount")
    end
  end
end

---@param self tables.Sector
---@return tables.Sheet
return function(self)
  local titles = {
    "TABLE 1.D  SECTORAL BACKGROUND DATA FOR ENERGY",
    "International aviation and international navigation (international bunkers) and multilateral operations",
  }
  local widths = { 1, 56, 16, 12, 12, 12, 14, 12, 12, 3, 14, 14, 14 }
  local sheet, shown = crt.sheet("Table1.D", titles, widths, "C10", self.result, self.context), {}
  sheet.width = 9
  crt.headings(sheet, 7, {
    "B7:B9 GREENHOUSE GAS SOURCE AND SINK CATEGORIES",
    "C7 ACTIVITY DATA",
    "D7:F7 IMPLIED EMISSION FACTORS",
    "G7:I7 EMISSIONS",
    "K7:K8 Fuel consumption",
    "L7:M7 Distribution (per cent)",
    "C8 Consumption",
    "D8 CO2",
    "E8 CH4",
    "F8 N2O",
    "G8 CO2",
    "H8 CH4",
    "I8 N2O",
    "L8 Domestic",
    "M8 International",
    "C9 (TJ)",
    "D9 (t/TJ)",
    "E9:F9 (kg/TJ)",
    "G9:I9 (kt)",
  })
  for _, category in ipairs(self.tree["1.D"].children) do
    if not elsewhere[category.code] and (category.totals.CO2e or not category.is_own) then
      local block = combustion.block(category, self.has_statements)
      local is_shown = category.code ~= "1.D.1" or category.sources[1]
      for _, top in ipairs(is_shown and { block } or block.blocks) do
        combustion.place_all(self, top, sheet, columns, 0)
      end
      combustion.fill(self, block)
      shown[#shown + 1] = category
    end
  end
  put_shares(self, sheet, 9, "Aviation", { "1.A.3.a", "1.D.1.a" })
  put_shares(self, sheet, 10, "Marine", { "1.A.3.d", "1.D.1.b" })
  notes.write(self, sheet, shown, {}, { "These are memo items, and are not in the national total." })
  return sheet
end

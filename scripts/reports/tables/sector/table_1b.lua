-- Tables 1.B.1 and 1.B.2: fugitive emissions from solid fuels, and from oil and gas.
local crt = require "../crt"
local formula = require "../formulas"
local fugitive = require "./fugitive_rows"
local notes = require "./notes"
local rows = require "./table_rows"

local solid = { CH4 = 6, CO2 = 7, ["recovered CH4"] = 8, ["recovered CO2"] = 9 }
local oil_and_gas = { CO2 = 9, CH4 = 10, N2O = 11, ["recovered CO2"] = 12 }
local C, D, E, F = 3, 4, 5, 6

---The coal that is mined stands on the kind of mine, and serves the mining and what comes after it.
local mined_on = {
  ["1.B.1.a.i"] = "1.B.1.a.i",
  ["1.B.1.a.i.1"] = "1.B.1.a.i",
  ["1.B.1.a.i.2"] = "1.B.1.a.i",
  ["1.B.1.a.ii"] = "1.B.1.a.ii",
  ["1.B.1.a.ii.1"] = "1.B.1.a.ii",
  ["1.B.1.a.ii.2"] = "1.B.1.a.ii",
}

---@param self tables.Sector
---@param row tables.Row a kind of mine's
---@return tables.Formula? megatonnes
---@return string? keys
local function coal_mined(self, row)
  local code, keys = row.category.code, nil
  for _, where in ipairs { code, code .. ".1", code .. ".2" } do
    local activity, blank = fugitive.activity(self.cells, self.tree[where], "kt")
    if activity then
      return formula.over(activity.amount, 1000)
    end
    keys = keys or blank
  end
  return nil, keys
end

---@param self tables.Sector
---@param row tables.Row
---@param remarks string[]
---@return tables.Formula? amount in Mt if it is a mass
---@return string? keys
local function solid_amount(self, row, remarks)
  local code = row.category.code
  if mined_on[code] then
    return coal_mined(self, row)
  end
  local activity, keys = fugitive.activity(self.cells, row.category)
  row.activity = activity and activity.id
  if activity and activity.node.base_unit == "kt" then
    return formula.over(activity.amount, 1000)
  elseif activity then
    local text = "%s: the activity is %s, in %s, and the implied factors are kt for each of these."
    remarks[#remarks + 1] = text:format(code, activity.name:lower(), activity.node.base_unit)
    return activity.amount
  elseif code == "1.B.1.a" then
    local sheet, kinds = row.sheet, {}
    for i, kind in ipairs { "1.B.1.a.i", "1.B.1.a.ii" } do
      kinds[i] = { self.tree[kind].background.row, self.tree[kind].background.row }
    end
    local sum = sheet:sum(kinds, C)
    return sum and type(sum.value) == "number" and sum or nil, sum and type(sum.value) == "string" and sum.value or keys
  end
  return nil, keys
end

---@param self tables.Sector
---@return tables.Sheet
local function solid_fuels(self)
  local titles = { "TABLE 1.B.1  SECTORAL BACKGROUND DATA FOR ENERGY", "Solid fuels" }
  local sheet = crt.sheet("Table1.B.1", titles, { 1, 72, 18, 14, 14, 14, 14, 14, 14 }, "C10", self.result, self.context)
  crt.headings(sheet, 7, {
    "B7:B9 GREENHOUSE GAS SOURCE AND SINK CATEGORIES",
    "C7 ACTIVITY DATA",
    "D7:E7 IMPLIED EMISSION FACTORS",
    "F7:G7 EMISSIONS",
    "H7:I7 RECOVERY/FLARING",
    "C8 Amount of fuel produced",
    "D8 CH4",
    "E8 CO2",
    "F8 CH4",
    "G8 CO2",
    "H8 CH4",
    "I8 CO2",
    "C9 (Mt)",
    "D9:E9 (kg/t)",
    "F9:G9 (kt)",
    "H9:I9 (kt)",
  })
  local placed = {}
  local remarks = { "Emissions are net of what is recovered, and the implied factors are before that." }
  fugitive.place(self.tree["1.B.1"], sheet, solid, placed)
  for _, row in ipairs(placed) do
    local code = row.category.code
    for _, measure in ipairs { "CH4", "CO2", "recovered CH4", "recovered CO2" } do
      rows.put(self, row, measure)
    end
    if (mined_on[code] or code) == code and (mined_on[code] or code == "1.B.1.a" or not row.category.children[1]) then
      fugitive.put_amount(self, row, C, solid_amount(self, row, remarks))
    end
  end
  for _, row in ipairs(placed) do
    local code = row.category.code
    local at = mined_on[code] and self.tree[mined_on[code]].background.row or row.row
    local amount = code ~= "1.B.1.a" and sheet:get(at, C)
    if amount then
      rows.put_implied(self, row, D, "CH4", amount.value, "C" .. at)
      rows.put_implied(self, row, E, "CO2", amount.value, "C" .. at)
    end
  end
  notes.write(self, sheet, { self.tree["1.B.1"] }, {}, remarks)
  return sheet
end

---@param self tables.Sector
---@param row tables.Row
local function put_activity(self, row)
  local activity, keys = fugitive.activity(self.cells, row.category)
  local amount = activity and activity.amount
  row.activity = activity and activity.id
  if activity then
    local node = activity.node
    amount = node.scale == 1 and amount or formula.over(activity.amount, node.scale)
    row.sheet:write(row.row, C, activity.name, "wrapped")
    row.sheet:fit(row.row, activity.name, C, C)
    row.sheet:write(row.row, D, node.unit, "centred")
  end
  local shown = fugitive.put_amount(self, row, E, amount, keys)
  for i, gas in ipairs { "CO2", "CH4", "N2O" } do
    rows.put_implied(self, row, F + i - 1, gas, shown, "E" .. row.row, 1000000)
  end
end

---@param self tables.Sector
---@return tables.Sheet
local function oil_and_natural_gas(self)
  local titles = {
    "TABLE 1.B.2  SECTORAL BACKGROUND DATA FOR ENERGY",
    "Oil, natural gas and other emissions from energy production",
  }
  local widths = { 1, 48, 30, 13, 17, 15, 15, 13, 14, 14, 12, 13 }
  local sheet, placed, shown = crt.sheet("Table1.B.2", titles, widths, "C10", self.result, self.context), {}, {}
  crt.headings(sheet, 7, {
    "B7:B9 GREENHOUSE GAS SOURCE AND SINK CATEGORIES",
    "C7:E7 ACTIVITY DATA",
    "F7:H7 IMPLIED EMISSION FACTORS",
    "I7:K7 EMISSIONS",
    "L7 RECOVERY",
    "C8:C9 Description",
    "D8:D9 Unit",
    "E8:E9 Value",
    "F8 CO2",
    "G8 CH4",
    "H8 N2O",
    "I8 CO2",
    "J8 CH4",
    "K8 N2O",
    "L8 CO2",
    "F9:H9 (kg/unit)",
    "I9:K9 (kt)",
    "L9 (kt)",
  })
  for _, category in ipairs(self.tree["1.B"].children) do
    if category.code == "1.B.2" or category.is_own and category.totals.CO2e then
      fugitive.place(category, sheet, oil_and_gas, placed)
      shown[#shown + 1] = category
    end
  end
  for _, row in ipairs(placed) do
    for _, measure in ipairs { "CO2", "CH4", "N2O", "recovered CO2" } do
      rows.put(self, row, measure)
    end
    if row.category.sources[1] or not row.category.children[1] then
      put_activity(self, row)
    end
  end
  notes.write(
    self,
    sheet,
    shown,
    {},
    { "Emissions are net of what is recovered, and the implied factors are before that." }
  )
  return sheet
end

return { solid_fuels = solid_fuels, oil_and_natural_gas = oil_and_natural_gas }

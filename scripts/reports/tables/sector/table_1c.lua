-- Table 1.C: the transport and storage of CO2.
local crt = require "../crt"
local formula = require "../formulas"
local fugitive = require "./fugitive_rows"
local notes = require "./notes"
local rows = require "./table_rows"

local C, D, E = 3, 4, 5

---@param self tables.Sector
---@param code string
---@return tables.Formula|string|nil
local function co2_of(self, code)
  local category = self.tree[code]
  local total = category.totals.CO2
  return total and (total.emissions_kt and self.cells:of(total.emissions) or total.notation)
    or self.stated(code, nil, nil, category.is_undivided and "statements" or nil)
end

---@param sheet tables.Sheet
---@param label string
---@param figure tables.Formula|string|nil
---@param is_total? boolean
---@return integer row
local function put_item(sheet, label, figure, is_total)
  local row = sheet:labelled(not is_total and label or "", "wrapped", 1)
  if is_total then
    sheet:write(row, D, label, "section")
  end
  if figure then
    sheet:put(row, E, figure, is_total and "total" or "amount")
  end
  return row
end

---The balance of what is captured and what becomes of it. The inventory knows of no imports or operational use.
---@param self tables.Sector
---@param sheet tables.Sheet
local function put_balance(self, sheet)
  sheet:labelled("Information item (kt CO2)", "section", 0)
  local first = put_item(sheet, "Total amount captured for storage", co2_of(self, "1.D.4"))
  put_item(sheet, "Total amount of imports for storage", self.stated())
  local a = put_item(sheet, "Total A", sheet:sum({ { first, first + 1 } }, E), true)
  put_item(sheet, "Total amount of exports for storage", co2_of(self, "1.D.4.b"))
  put_item(sheet, "Total amount of CO2 injected at storage sites", sheet:get(self.tree["1.C.2.a"].background.row, C))
  put_item(sheet, "CO2 injected for operational usage", self.stated())
  put_item(sheet, "Total leakage from transport, injection and storage", co2_of(self, "1.C"))
  local b = put_item(sheet, "Total B", sheet:sum({ { a + 1, a + 4 } }, E), true)
  local into, out = sheet:get(a, E), sheet:get(b, E)
  local keys = into and out and type(into.value) == "string" and into.value == out.value and into.value or nil
  put_item(sheet, "Difference (A-B)", into and out and formula.keyed(formula.minus(into, out), keys), true)
end

---@param self tables.Sector
---@return tables.Sheet
return function(self)
  local titles = { "TABLE 1.C  SECTORAL BACKGROUND DATA FOR ENERGY", "CO2 Transport and storage" }
  local sheet, placed = crt.sheet("Table1.C", titles, { 1, 56, 28, 28, 20 }, "C10", self.result, self.context), {}
  crt.headings(sheet, 7, {
    "B7:B9 GREENHOUSE GAS SOURCE AND SINK CATEGORIES",
    "C7 ACTIVITY DATA",
    "D7 IMPLIED EMISSION FACTORS",
    "E7 EMISSIONS",
    "C8 CO2 transported or injected",
    "D8 CO2",
    "E8 CO2",
    "C9 (kt)",
    "D9 (kg/kt)",
    "E9 (kt)",
  })
  fugitive.place(self.tree["1.C"], sheet, { CO2 = E }, placed)
  for _, row in ipairs(placed) do
    rows.put(self, row, "CO2")
    if row.category.sources[1] or not row.category.children[1] then
      local activity, keys = fugitive.activity(self.cells, row.category, "kt")
      activity = activity or fugitive.activity(self.cells, row.category, "kt CO2")
      local shown = fugitive.put_amount(self, row, C, activity and activity.amount, keys)
      rows.put_implied(self, row, D, "CO2", shown, "C" .. row.row, 1000000)
    end
  end
  put_balance(self, sheet)
  notes.write(self, sheet, { self.tree["1.C"] }, {}, {
    "The information item sets the CO2 that is captured, the memo item 1.D.4, against what becomes of it.",
  })
  return sheet
end

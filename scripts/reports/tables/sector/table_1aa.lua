-- The four sheets of Table 1.A(a), the sectoral approach.
local combustion = require "./combustion"
local crt = require "../crt"
local notes = require "./notes"
local rows = require "./table_rows"

local widths = { 1, 62, 17, 10, 13, 13, 13, 15, 13, 13, 15 }
local with_capture, without_capture = combustion.columns(5, 4, 11), combustion.columns(5, 4)
local sheet_of = { ["1.A.1"] = 1, ["1.A.2"] = 2, ["1.A.3"] = 3 }
local wastes = {
  { "Biomass", "biomass", { municipal_wastes_biomass = true } },
  { "Fossil fuels", "other_fossil", { municipal_wastes_non_biomass = true, industrial_wastes = true } },
}

---@param self tables.Sector
---@param number integer
---@param has_capture boolean
---@return tables.Sheet
local function new_sheet(self, number, has_capture)
  local titles = {
    "TABLE 1.A(a)  SECTORAL BACKGROUND DATA FOR ENERGY",
    "Fuel combustion activities - sectoral approach",
    ("(Sheet %d of 4)"):format(number),
  }
  local own_widths = table.move(widths, 1, has_capture and 11 or 10, 1, {})
  local sheet = crt.sheet("Table1.A(a)s" .. number, titles, own_widths, "C10", self.result, self.context)
  crt.headings(sheet, 7, {
    "B7:B9 GREENHOUSE GAS SOURCE AND SINK CATEGORIES",
    "C7:D7 AGGREGATE ACTIVITY DATA",
    "E7:G7 IMPLIED EMISSION FACTORS",
    "H7:J7 EMISSIONS",
    "C8:D8 Consumption",
    "E8 CO2",
    "F8 CH4",
    "G8 N2O",
    "H8 CO2",
    "I8 CH4",
    "J8 N2O",
    "C9 (TJ)",
    "D9 NCV/GCV",
    "E9 (t/TJ)",
    "F9:G9 (kg/TJ)",
    "H9:J9 (kt)",
  })
  if has_capture then
    crt.headings(sheet, 7, { "K7 AMOUNT CAPTURED", "K8 CO2", "K9 (kt)" })
  end
  return sheet
end

---@param category tables.Category
---@param fits fun(row: rc.EmissionRow): boolean?
---@param found tables.Source[]
---@return tables.Source[] found those in and below the category that fit
local function sources_in(category, fits, found)
  for _, source in ipairs(category.sources) do
    found[#found + 1] = fits(source.first) and source or nil
  end
  for _, child in ipairs(category.children) do
    sources_in(child, fits, found)
  end
  return found
end

---A submission does not say which of its fuels are waste, so its own figures for that stand as they are.
---@param self tables.Sector
---@param line tables.Row
---@return boolean is_given
local function put_given_waste(self, line)
  for _, given in ipairs(self.context.information) do
    if given.item == "waste" and given.year == self.result.year and given.fuel == line.fuel then
      line.values = { energy = given.energy_tj, ["any CO2"] = given.co2_kt, CH4 = given.ch4_kt, N2O = given.n2o_kt }
      line.shown = line.values
      for measure, value in pairs(line.values) do
        line.sheet:set(line.row, line.columns[measure], value, rows.style(line, measure))
      end
      combustion.put_implied(self, line, with_capture)
      return true
    end
  end
  return false
end

---@param self tables.Sector
---@param sheet tables.Sheet
local function put_wastes(self, sheet)
  sheet:labelled("Information item:", "section", 0)
  sheet:labelled("Waste incineration with energy recovery included as:", "section", 0)
  for _, waste in ipairs(wastes) do
    ---@param row rc.EmissionRow
    ---@return boolean?
    local line = rows.new(self.tree["1.A"], sources_in(self.tree["1.A"], function(row)
      return waste[3][row.fuel]
    end, {}))
    line.fuel = waste[2]
    for _, source in ipairs(line.parts) do
      line.has_figures = line.has_figures or source.has_figures
    end
    rows.place(line, sheet, with_capture.memo, waste[1], 1)
    if not put_given_waste(self, line) then
      combustion.fill_row(self, line, with_capture, true)
    end
  end
end

---@param row rc.EmissionRow
---@return boolean
local function is_captured(row)
  return row.kind == "recovered" and row.emissions_kt ~= nil
end

---@param self tables.Sector
---@return tables.Sheet[]
return function(self)
  local whole = combustion.block(self.tree["1.A"], self.has_statements)
  local sheets, columns, shown = {}, {}, { {}, {}, {}, {} }
  for number = 1, 4 do
    local has_capture = number ~= 3 or sources_in(self.tree["1.A.3"], is_captured, {})[1] ~= nil
    sheets[number] = new_sheet(self, number, has_capture)
    columns[number] = has_capture and with_capture or without_capture
  end
  combustion.place(self, whole, sheets[1], columns[1], 0)
  for _, block in ipairs(whole.blocks) do
    local number = sheet_of[block.category.code] or 4
    combustion.place_all(self, block, sheets[number], columns[number], 0)
    table.insert(shown[number], block.category)
  end
  combustion.fill(self, whole)
  put_wastes(self, sheets[4])
  for number, sheet in ipairs(sheets) do
    notes.write(self, sheet, shown[number], number == 1 and { whole.category } or {}, {
      "A category's consumption includes biomass, and its CO2 does not. CO2 is net of what is captured, and the \z
        implied factor is before that.",
    })
  end
  return sheets
end

-- recalculation.xlsx: the totals by year, each change with its parts, the inputs that changed, and Table 8.
local Sheet = require "../tables/sheet"
local changes = require "./changes"
local table8 = require "./table8"
local words = require "../lib/words"

local change_columns = {
  { "Year", 7 },
  { "Figure", 52 },
  { "Gas", 8 },
  { "Previous, kt", 16 },
  { "Latest, kt", 16 },
  { "Difference, kt", 16 },
  { "Difference, %", 12 },
  { "From data, kt", 16 },
  { "From factors, kt", 16 },
  { "From adjustments, kt", 16 },
  { "Note", 40 },
}

local input_columns = {
  { "Years", 12 },
  { "Input", 52 },
  { "Kind", 14 },
  { "Previous", 16 },
  { "Unit", 14 },
  { "Latest", 16 },
  { "Unit", 14 },
  { "Previous origin", 40 },
  { "Latest origin", 40 },
}

---@param sheet tables.Sheet
---@param year recalculation.Year
---@param change recalculation.Change
---@param name string
---@param style string
local function add_change(sheet, year, change, name, style)
  local cells = { tostring(year.year), name, change.gas, [#change_columns] = changes.caveat(year, change) }
  for i, part in ipairs(changes.parts) do
    cells[7 + i] = change[part.field]
  end
  changes.put(sheet, sheet:add(cells, #change_columns, style), 4, change, style, 1)
end

---@param compared recalculation.Country
---@return tables.Sheet
local function totals(compared)
  local note = ("Previous: %s. Latest: %s. CO2e is by %s. %s"):format(
    compared.old,
    compared.new,
    compared.gwp,
    compared.note or ""
  )
  local sheet = Sheet.list("Totals", "Recalculation of " .. compared.country_name, note, change_columns)
  for _, field in ipairs { "categories", "reference" } do
    for _, year in ipairs(compared.years) do
      local total = year[field] and year[field].total
      if total then
        local name = field == "reference" and "Reference Approach, fossil total" or total.name
        add_change(sheet, year, total, name, "amount")
      end
    end
  end
  return sheet
end

---@param compared recalculation.Country
---@param field "categories"|"reference"
---@param name string
---@param title string
---@return tables.Sheet
local function details(compared, field, name, title)
  local sheet = Sheet.list(name, title, "What did not change is left out. " .. changes.order, change_columns)
  for _, year in ipairs(compared.years) do
    for _, change in ipairs(changes.changed(year[field])) do
      add_change(sheet, year, change, changes.name(change), change.gas:find("^CO2") and "amount" or "figure")
    end
  end
  return sheet
end

---@param compared recalculation.Country
---@return tables.Sheet
local function inputs(compared)
  local note = "A run that has no value lacks that input, or does not use it. Years that only one run has are left out."
  local sheet = Sheet.list("Inputs", "The inputs that changed", note, input_columns)
  for _, input in ipairs(compared.inputs) do
    local old, new, kind = input.old or {}, input.new or {}, words.spelt(input.part)
    local cells = { input.years, input.name, kind, old.value, old.unit, new.value, new.unit, old.origin, new.origin }
    sheet:add(cells, #input_columns, "figure")
  end
  return sheet
end

---@param compared recalculation.Country
---@return tables.Sheet
local function keys(compared)
  local columns = { { "Years", 12 }, { "Category", 52 }, { "Gases", 18 }, { "Previous", 16 }, { "Latest", 16 } }
  local sheet = Sheet.list("Keys", "The notation keys that changed", "Neither run has a figure for these.", columns)
  for _, key in ipairs(compared.keys) do
    sheet:add({ key.years, key.name, key.gases, key.old, key.new }, #columns)
  end
  return sheet
end

---@param compared recalculation.Country
---@return rc.WorkbookSheet[]
return function(compared)
  local described = { totals(compared).described }
  for _, sheet in ipairs {
    details(compared, "categories", "Categories", "The changes by category and gas"),
    details(compared, "reference", "Reference Approach", "The changes in the Reference Approach"),
    inputs(compared),
    keys(compared),
  } do
    if not sheet.is_empty then
      described[#described + 1] = sheet.described
    end
  end
  for _, year in ipairs(compared.years) do
    if year.categories then
      described[#described + 1] = table8(compared, year).described
    end
  end
  return described
end

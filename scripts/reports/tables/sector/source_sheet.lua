-- The sheet Sources: each fuel, activity and measured figure in its category. The tables are sums of its cells.
local Sheet = require "../sheet"
local words = require "../../lib/words"

local amount_column, first_gas = 4, 6
local all_gases = { "CO2", "CH4", "N2O", "NOx", "CO", "NMVOC", "SO2" }

local sources = {}

---@param cells tables.Graph
---@param row rc.EmissionRow a source's
---@return string
function sources.name(cells, row)
  if row.kind == "recovered" then
    return "Recovered" .. (row.fuel and " from " .. cells:fuel_name(row.fuel) or "")
  end
  return row.fuel and cells:fuel_name(row.fuel) or words.spelt(row.id)
end

---Puts a quantity in a cell, to which whatever is made from it will refer.
---@param cells tables.Graph
---@param sheet tables.Sheet
---@param row integer
---@param column integer
---@param q rc.Quantity
---@param style string
local function put(cells, sheet, row, column, q, style)
  local figure = cells.formulas[q]
  if not figure then
    local node = cells:describe(q)
    figure = cells:of(node.op == "label" and not node.reason and node.left or q)
  end
  cells.formulas[q] = sheet:refer(row, column, figure, style)
end

---@param cells tables.Graph
---@param sheet tables.Sheet
---@param source tables.Source
---@param columns table<string, integer>
---@param gases string[]
local function add(cells, sheet, source, columns, gases)
  local first, name = source.first, sources.name(cells, source.first)
  local technology = first.kind ~= "recovered" and first.technology or nil
  local unit = first.activity and cells:describe(first.amount).base_unit
  local note = first.biomass and "Its CO2 is a memo item" or nil
  local row =
    sheet:add({ first.category, name, technology, nil, unit, [first_gas + #gases] = note }, first_gas + #gases)
  if first.activity then
    put(cells, sheet, row, amount_column, first.amount, "amount")
  end
  for _, gas in ipairs(gases) do
    local given = source.gases[gas]
    if given and given.emissions_kt then
      if given.factor and not cells.names[given.factor] then
        cells.names[given.factor] = { name, gas, technology or first.category }
      end
      put(cells, sheet, row, columns[gas], given.emissions, gas == "CO2" and "amount" or "factor")
    elseif given then
      sheet:write(row, columns[gas], given.notation, "amount")
    end
  end
  source.sheet, source.row = sheet, row
end

---@param cells tables.Graph
---@param source tables.Source
local function take_values(cells, source)
  local first, values = source.first, source.values
  for _, gas in ipairs(all_gases) do
    local given = source.gases[gas]
    values[gas] = given and (given.emissions_kt or given.notation)
  end
  values["any CO2"] = values.CO2
  if first.kind == "recovered" then
    values["recovered CO2"], values["recovered CH4"] = values.CO2, values.CH4
  elseif first.fuel and first.amount then
    local node = cells:describe(first.amount)
    values.energy = first.activity and node.base_value or node.keys
  elseif first.fuel and first.stated and source.gases.CO2 and source.gases.CH4 then
    values.energy = first.notation
  end
  if first.biomass then
    values.CO2 = nil
  end
end

---@param cells tables.Graph
---@param root tables.Category
---@param memo tables.Category
---@return tables.Sheet
function sources.sheet(cells, root, memo)
  local gases, columns = {}, { energy = amount_column }
  local headings =
    { { "Category", 16 }, { "Fuel or activity", 36 }, { "Technology", 30 }, { "Amount", 16 }, { "Unit", 12 } }
  for i, gas in ipairs(all_gases) do
    if i <= 3 or root.gases[gas] or memo.gases[gas] then
      columns[gas], gases[#gases + 1], headings[#headings + 1] = #headings + 1, gas, { gas .. " (kt)", 14 }
    end
  end
  headings[#headings + 1] = { "Note", 26 }
  columns["any CO2"], columns["recovered CO2"], columns["recovered CH4"] = columns.CO2, columns.CO2, columns.CH4
  local sheet = Sheet.list(
    "Sources",
    ("%s, %d: each source of emissions"):format(cells.result.country_name, cells.result.year),
    "An emission is an amount times its factors, or is measured. The tables add up these rows.",
    headings
  )
  ---@param category tables.Category
  local function visit(category)
    for _, source in ipairs(category.sources) do
      source.columns = columns
      take_values(cells, source)
      if source.has_figures then
        add(cells, sheet, source, columns, gases)
      end
    end
    for _, child in ipairs(category.children) do
      visit(child)
    end
  end
  visit(root)
  return sheet
end

return sources

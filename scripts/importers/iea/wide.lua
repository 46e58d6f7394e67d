-- An IEA balance of one country and year, with products across and flows down.
local rc = require "refcarbon"
local grid = require "../lib/grid"
local labels = require "./labels"
local units = require "../lib/units"

local wide = {}

local products = { crudeoil = true, oilproducts = true, naturalgas = true, cokingcoal = true }
local our_columns = { country = true, year = true, unit = true, fuel = true }
local headings = { country = "country", time = "year", year = "year", unit = "unit", units = "unit" }

---@param row rc.SheetRow
---@return boolean
local function is_header(row)
  for index = 2, #row do
    if products[rc.key((units.in_heading(row[index])))] then
      return true
    end
  end
  return false
end

---Row numbers may stand before the flows' labels.
---@param rows rc.SheetRow[]
---@return integer
local function label_column(rows)
  for _, row in ipairs(rows) do
    if rc.key(row[2]) == "imports" and row[1]:find("^%d+$") then
      return 2
    end
  end
  return 1
end

---@param sheet rc.Sheet
---@return rc.SheetRow? header
---@return boolean is_sure it is not a user's own table, with positive exports
function wide.find_header(sheet)
  local rows, header, has_supply, has_negative = grid.top(sheet, 20), nil, false, false
  local at = label_column(rows)
  for i, row in ipairs(rows) do
    local label = rc.key((units.in_heading(row[at])))
    if not header and is_header(row) then
      header = row
      if grid.find(row, our_columns) then
        return header, false
      elseif
        grid.find(row, labels.own_products)
        or label == "product" and rows[i + 1] and rc.key(rows[i + 1][at]) == "flow"
      then
        return header, true
      end
    end
    has_supply = has_supply or labels.supply[label] or false
    for column = at + 1, label == "exports" and #row or 0 do
      has_negative = has_negative or labels.is_negative(row[column])
    end
  end
  return header, header ~= nil and has_supply and has_negative
end

---@param row rc.SheetRow
---@param column integer
---@return number|string|nil
local function value(row, column)
  local figure = labels.keys[row[column]] or row:value(column)
  return type(figure) == "number" and math.abs(figure) < labels.least and 0 or figure
end

---Each column's unit, from its heading or from a row of units.
---@param header rc.SheetRow
---@param row? rc.SheetRow
---@return table<integer, string> by column
---@return string[] all
local function units_of(header, row)
  local by_column, all = {}, {}
  for column = 2, #header do
    by_column[column] = row and units.of_energy(row[column]) or select(2, units.in_heading(header[column]))
    all[#all + 1] = by_column[column]
  end
  return by_column, all
end

---@param file rc.File
---@param sheet rc.Sheet
---@param header rc.SheetRow
---@param collector importers.Collector
function wide.read(file, sheet, header, collector)
  local stated, named, first = sheet:titles(header.line), {}, header.line + 1
  local top = grid.top(sheet, 20)
  local at = label_column(top)
  for _, row in ipairs(top) do
    local field = headings[rc.key(row[at])]
    if field and row.line <= first and row.line ~= header.line then
      named[field], first = row, math.max(first, row.line + 1)
    end
  end
  local by_column, all = units_of(header, named.unit)
  local layout = { header = header, labels = at, value = value, units = by_column }
  collector:check_unit(all, (named.unit or header):place())
  layout.unit = all[1] or stated.unit or units.of_energy(header[at])
  layout.country = stated.country or named.country and named.country[at + 1]
  layout.year = stated.year or named.year and math.tointeger(tonumber(named.year[at + 1]))
  collector:demand(file, layout)
  collector:take_basis(stated.basis, header:place())
  local seen, is_output = {}, false
  for row in sheet:rows(first) do
    local label = rc.key(row[at])
    -- Output is power and heat, not fuel. The summary balance repeats the plants' labels below it.
    is_output = (label:find("^electricityoutput") or label:find("^elec%a*generated") or label:find("^heatoutput"))
        ~= nil
      or is_output and seen[label] and label:find("plants$") ~= nil
    seen[label] = true
    if not is_output then
      grid.take(layout, row, collector)
    end
  end
end

return wide

-- A balance in the layout of the IEA's, extended or summary: exports, bunkers and inputs are
-- negative, and a stock draw is positive. It states no country, year or unit.
local rc = require "refcarbon"
local grid = require "./lib/grid"
local new_collector = require "./lib/collector"

local products = { crudeoil = true, oilproducts = true, naturalgas = true, cokingcoal = true }
local own_products = { hardcoalifnodetail = true, crudenglfeedstocksifnodetail = true, memorenewables = true }
local our_columns = { country = true, year = true, unit = true, fuel = true }
local supply = { totalenergysupply = true, totalprimaryenergysupply = true, tes = true, tpes = true }
local keys = { x = 0, c = "C" } -- not applicable, and confidential

local collector ---@type importers.Collector

---@param sheet rc.Sheet
---@return rc.SheetRow? header
---@return boolean is_sure it is not a user's own table, with positive exports
local function find_header(sheet)
  local rows, header, has_supply, has_negative = grid.top(sheet, 20), nil, false, false
  for i, row in ipairs(rows) do
    local label = rc.key(row[1])
    if not header and grid.find(row, products) then
      header = row
      if grid.find(row, our_columns) then
        return header, false
      elseif
        grid.find(row, own_products) or label == "product" and rows[i + 1] and rc.key(rows[i + 1][1]) == "flow"
      then
        return header, true
      end
    end
    has_supply = has_supply or supply[label] or false
    for column = 2, label == "exports" and #row or 0 do
      has_negative = has_negative or row[column]:find("^%-[%d.]") ~= nil or row[column]:find("^\u{2212}") ~= nil
    end
  end
  return header, header ~= nil and has_supply and has_negative
end

---@param file rc.File
---@return boolean
local function recognise(file)
  return (select(2, find_header(file:sheet())))
end

---@param row rc.SheetRow
---@param column integer
---@return number|string|nil
local function value(row, column)
  local figure = keys[row[column]] or row:value(column)
  return type(figure) == "number" and math.abs(figure) < 1e-9 and 0 or figure -- what a formula leaves of zero
end

---@param file rc.File
---@param out rc.Out
---@param options table
local function read(file, out, options)
  collector = collector or new_collector("iea", options)
  for index = 2, options.sheet and 0 or #file.sheets do
    if select(2, find_header(file:sheet(index))) then
      local text = '%s: the sheet "%s" holds a balance too; choose one with --sheet, or list each in the inventory'
      error(text:format(file.name, file.sheets[index]), 0)
    end
  end
  local sheet = file:sheet(options.sheet)
  local header = find_header(sheet)
  if not header then
    error(file.name .. ': no row at the top names products such as "Crude oil"; put them across, and flows down', 0)
  end
  collector:demand(file, {})
  local layout = { header = header, labels = 1, value = value }
  layout.country, layout.year, layout.unit = options.country, collector.options.year, options.unit
  local seen, is_output = {}, false
  for row in sheet:rows(header.line + 1) do
    local label = rc.key(row[1])
    -- Output is power and heat, not fuel. The summary balance repeats the plants' labels below it.
    is_output = (label:find("^electricityoutput") or label:find("^elec%a*generated") or label:find("^heatoutput"))
        ~= nil
      or is_output and seen[label] and label:find("plants$") ~= nil
    seen[label] = true
    if not (is_output or label:find("^memo") or label:find("^ofwhich")) then
      grid.take(layout, row, collector, out)
    end
  end
end

---@param out rc.Out
local function finish(out)
  collector:finish(out, grid.inspect)
end

return { recognise = recognise, read = read, finish = finish }

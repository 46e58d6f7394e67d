-- Reads a balance that has its flows down the side and its products across the top.
local rc = require "refcarbon"
local check_complete = require "./completeness"
local rounding = require "./rounding"

local grid = {}

---The rows that the files have, by country and year.
---@type table<string, table<importers.Flow, true>>
local flows_of = {}

---The first rows of a sheet.
---@param sheet rc.Sheet
---@param count integer
---@return rc.SheetRow[]
function grid.top(sheet, count)
  local rows = {}
  for row in sheet:rows() do
    rows[#rows + 1] = row
    if #rows == count then
      break
    end
  end
  return rows
end

---The first column of a row whose cell has one of these keys.
---@param row rc.SheetRow
---@param keys table<string, true>
---@return integer?
function grid.find(row, keys)
  for index = 1, #row do
    if keys[rc.key(row[index])] then
      return index
    end
  end
end

---@class importers.Grid
---@field header rc.SheetRow
---@field labels integer the column that names the flows; the products follow it
---@field unit string
---@field value fun(row: rc.SheetRow, column: integer): number|string|nil
---@field country? string
---@field year? integer
---@field above? importers.Flow that of the last row

---A total above the sum of all other columns shows that one is missing.
---@param self importers.Grid
---@param row rc.SheetRow
---@param collector importers.Collector
---@param out rc.Out
local function check_columns(self, row, collector, out)
  local figures, short, place = {}, 0, nil
  for column = self.labels + 1, #row do
    local product = collector.mapping:product(self.header[column])
    local is_total = product and product.fuel == "aggregate" and not product.children[1]
    local is_read, value = pcall(self.value, row, column)
    if is_read and type(value) == "number" and not rc.key(self.header[column]):find("^memo") then
      figures[#figures + 1], short = value, short + (is_total and value or -value)
      place = is_total and row:place(column) or place
    elseif is_read and type(value) == "string" then
      return
    end
  end
  if place and short > 2 * rounding(figures) and short > 1e-3 * math.max(table.unpack(figures)) then
    local text = 'the total of "%s" is %.10g %s more than its columns add up to; add the products that are missing'
    text = text:format(row[self.labels], short, self.unit)
    out:notice { kind = "missing_products", country = self.country, year = self.year, place = place, text = text }
  end
end

---Takes one row of figures.
---@param self importers.Grid
---@param row rc.SheetRow
---@param collector importers.Collector
---@param out rc.Out
function grid.take(self, row, collector, out)
  local cell = { country = rc.country(self.country), year = self.year, unit = self.unit, flow_label = row[self.labels] }
  cell.flow = collector.mapping:flow(cell.flow_label, self.above)
  self.above = cell.flow and cell.flow.flow ~= "skip" and cell.flow or self.above
  if not out:wants(cell.country) then
    return
  elseif cell.flow then
    local key = cell.country .. " " .. cell.year
    flows_of[key] = flows_of[key] or {}
    flows_of[key][cell.flow] = true
    if cell.flow.flow == "production" or cell.flow.flow == "imports" then
      check_columns(self, row, collector, out)
    end
  end
  for column = self.labels + 1, #row do
    cell.product_label = self.header[column]
    cell.product = collector.mapping:product(cell.product_label)
    local is_figure = cell.product and cell.flow or row[column]:find("^[^%a]*%d") -- else a remark, or a heading
    local value = is_figure and collector.needs(cell.product, cell.flow) and self.value(row, column)
    if value then
      collector:put(cell, value, row, column, out)
    end
  end
end

---@param year importers.Year
function grid.inspect(year)
  check_complete(year, flows_of[year.country .. " " .. year.year])
end

return grid

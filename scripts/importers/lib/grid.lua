-- Reads a balance that has its flows down the side and its products across the top.
local rc = require "refcarbon"
local rounding = require "./rounding"
local units = require "./units"

local grid = {}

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
---@field units? table<integer, string> those that columns state for themselves
---@field value fun(row: rc.SheetRow, column: integer): number|string|nil
---@field country? string
---@field year? integer
---@field years? integer the column that gives each row's
---@field products? (rc.Meaning|false)[]
---@field above? importers.Flow that of the last row

---A total above the sum of all other columns shows that one is missing.
---@param self importers.Grid
---@param row rc.SheetRow
---@param collector importers.Collector
local function check_columns(self, row, collector)
  local figures, short, place = {}, 0, nil
  for column = self.labels + 1, #row do
    local product = collector.mapping:product((units.in_heading(self.header[column])))
    local is_total = product and product.fuel == "aggregate" and not product.children[1]
    local is_read, value = pcall(self.value, row, column)
    if self.units and (self.units[column] or self.unit) ~= self.unit then
      return
    elseif is_read and type(value) == "number" and not rc.key(self.header[column]):find("^memo") then
      figures[#figures + 1], short = value, short + (is_total and value or -value)
      place = is_total and row:place(column) or place
    elseif is_read and type(value) == "string" then
      return
    end
  end
  if place and short > 2 * rounding(figures) and short > 1e-3 * math.max(table.unpack(figures)) then
    local text = 'the total of "%s" is %.10g %s more than its columns add up to; add the products that are missing'
    text = text:format(row[self.labels], short, self.unit)
    local message = { kind = "missing_products", country = self.country, year = self.year, place = place, text = text }
    collector.out:notice(message)
  end
end

---What each column's heading means.
---@param self importers.Grid
---@param collector importers.Collector
---@return table<integer, rc.Meaning|false>
local function products_of(self, collector)
  self.products = self.products or {}
  for column = self.labels + 1 + #self.products, #self.header do
    local label = units.in_heading(self.header[column])
    table.insert(self.products, collector:meaning("product", label, collector.mapping:product(label)))
  end
  return self.products
end

---Takes one row of figures.
---@param self importers.Grid
---@param row rc.SheetRow
---@param collector importers.Collector
function grid.take(self, row, collector)
  local label, unit = units.in_heading(row[self.labels])
  local flow = collector.mapping:flow(label, self.above)
  local of_flow, of = collector:meaning("flow", label, flow), collector:country(self.country)
  self.above = of_flow and flow or self.above
  if not (of and of_flow) then
    return
  elseif flow and (flow.flow == "production" or flow.flow == "imports") then
    check_columns(self, row, collector)
  end
  of.year, of.flow = self.year, of_flow.flow
  local products = products_of(self, collector)
  for column = self.labels + 1, math.max(#row, #self.header) do
    local product = products[column - self.labels]
    if product == nil then
      product = collector:meaning("product", "")
    end
    -- Where a label has no mapping, a text is a remark or a heading.
    if product and (flow and product.product > 0 or row[column]:find("^[^%a]*%d")) then
      of.product, of.unit = product.product, unit or self.units and self.units[column] or self.unit
      collector:put(of, self.value(row, column), row, column)
    end
  end
end

return grid

-- Reads a balance that has its flows down the side and its products across the top.
local rc = require "refcarbon"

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
---@field value fun(row: rc.SheetRow, column: integer): number|string|nil
---@field country? string
---@field year? integer
---@field above? importers.Flow that of the last row

---Takes one row of figures.
---@param self importers.Grid
---@param row rc.SheetRow
---@param ledger importers.Ledger
---@param out rc.Out
function grid.take(self, row, ledger, out)
  local cell = { country = rc.country(self.country), year = self.year, unit = self.unit, flow_label = row[self.labels] }
  cell.flow = ledger.mapping:flow(cell.flow_label, self.above)
  self.above = cell.flow and cell.flow.flow ~= "skip" and cell.flow or self.above
  for column = self.labels + 1, out:wants(cell.country) and #row or 0 do
    cell.product_label = self.header[column]
    cell.product = ledger.mapping:product(cell.product_label)
    local is_figure = cell.product and cell.flow or row[column]:find("^[^%a]*%d") -- else a remark, or a heading
    local value = is_figure and ledger.needs(cell.product, cell.flow) and self.value(row, column)
    if value then
      ledger:put(cell, value, row, column, out)
    end
  end
end

return grid

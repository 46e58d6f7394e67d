-- One year of a balance, as products by items: a sheet with either along its top, or cells gathered from anywhere.
local rc = require "refcarbon"

---A product or an item. Its index counts along its own side.
---@class matrix.Heading
---@field index integer
---@field label string
---@field rule? matrix.Rule
---@field unit? string that which a gathered product's cells state
---@field after? integer an item's figures lie beyond this index

---@class matrix.Grid
---@field name string
---@field rows rc.SheetRow[]
---@field cells? table<integer, {row: rc.SheetRow, column: integer, text: string?}>[] by item and product, if gathered
---@field is_turned boolean the products run down
---@field header integer the index, among the items, of the products' labels
---@field products matrix.Heading[]
---@field items matrix.Heading[]
local Grid = {}
Grid.__index = Grid

---@param item integer
---@param product integer
---@return rc.SheetRow row
---@return integer column
function Grid:cell(item, product)
  if self.cells then
    local cells = self.cells[item] or {}
    local label = cells[1] or self.cells[2][1]
    local cell = cells[product] or { row = label.row, column = #label.row + 1 }
    return cell.row, cell.column
  elseif self.is_turned then
    return self.rows[product], item
  end
  return self.rows[item], product
end

---@param item integer
---@param product integer
---@return string
function Grid:text(item, product)
  local row, column = self:cell(item, product)
  local cell = self.cells and self.cells[item] and self.cells[item][product]
  return cell and cell.text or row and column > 0 and row[column] or ""
end

---@param item integer
---@param product integer
---@return string
function Grid:place(item, product)
  local row, column = self:cell(item, product)
  return row:place(column)
end

---@param item integer
---@param product integer
---@return boolean
function Grid:has_amount(item, product)
  local row, column = self:cell(item, product)
  local ok, value = pcall(row.value, row, column)
  if not ok then
    return row[column]:find("[1-9]") ~= nil and not row[column]:find("%a")
  end
  return type(value) == "number" and value ~= 0
end

---The header is the row, or else the column, with the most products of the mapping.
---@param rows rc.SheetRow[]
---@param mapping matrix.Mapping
---@return integer? index
---@return boolean is_turned
local function find_header(rows, mapping)
  local most, header, is_turned, down = 0, nil, false, {}
  for i, row in ipairs(rows) do
    local across = 0
    for column = 1, #row do
      local text = row[column]
      if text ~= "" and not tonumber(text) and mapping.labels[rc.key(text)] then
        across, down[column] = across + 1, (down[column] or 0) + 1
        if across > most then
          most, header, is_turned = across, i, false
        elseif down[column] > most then
          most, header, is_turned = down[column], column, true
        end
      end
    end
  end
  return header, is_turned
end

---A product's heading stands before the header, and reaches as far as the next one, as a merged cell does.
---@param mapping matrix.Mapping
---@param count integer
function Grid:find_products(mapping, count)
  local heading = ""
  for index = 1, count do
    local own, above = self:text(self.header, index), self:text(self.header - 1, index)
    heading = above ~= "" and above or heading
    local label = own ~= "" and own or above
    local rule = mapping.products[rc.key(heading) .. ">" .. rc.key(label)] or mapping.products[rc.key(label)]
    self.products[index] = { index = index, label = label:gsub("%s+", " "), rule = rule }
  end
end

---An item's label is in any cell before the first product. "Heading > Label" is the first such after the heading.
---@param mapping matrix.Mapping
---@param count integer
---@param first integer the index of the first product
function Grid:find_items(mapping, count, first)
  local headings, used = {}, {}
  for index = self.header + 1, count do
    local item = { index = index, label = "", after = first - 1 }
    for at = 1, first - 1 do
      local text = self:text(index, at)
      local key, rule = rc.key(text), nil
      for _, heading in ipairs(headings) do
        local below = mapping.items[heading .. ">" .. key]
        rule = not used[below or false] and below or rule
      end
      rule = rule or mapping.items[key]
      if not item.rule and key ~= "" and (rule or not tonumber(text)) then
        item.label, item.rule, item.after, used[rule or false] = text:gsub("%s+", " "), rule, at, true
      end
      headings[#headings + 1] = mapping.headings[key] and key
    end
    self.items[#self.items + 1] = item
  end
end

---@param name string
---@param rows rc.SheetRow[]
---@param mapping matrix.Mapping
---@return matrix.Grid
function Grid.of_sheet(name, rows, mapping)
  local width, first = 0, 1
  for _, row in ipairs(rows) do
    width = math.max(width, #row)
  end
  local header, is_turned = find_header(rows, mapping)
  local grid =
    setmetatable({ name = name, rows = rows, header = header, is_turned = is_turned, products = {}, items = {} }, Grid)
  if header then
    grid:find_products(mapping, is_turned and #rows or width)
    while grid.products[first] and not grid.products[first].rule do
      first = first + 1
    end
    grid:find_items(mapping, is_turned and width or #rows, first)
  end
  return grid
end

---@param name string
---@param cells table[] by item and product. The first of each list is the label
---@param products matrix.Heading[]
---@param mapping matrix.Mapping
---@return matrix.Grid
function Grid.of_cells(name, cells, products, mapping)
  local grid = { name = name, rows = {}, cells = cells, header = 1, is_turned = false, products = products, items = {} }
  setmetatable(grid, Grid):find_items(mapping, #cells, 2)
  return grid
end

return Grid

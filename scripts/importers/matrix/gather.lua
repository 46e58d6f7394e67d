-- Gathers cells from anywhere in a file into one grid for each country and year.
local Grid = require "./grid"
local labels = require "./labels"
local rc = require "refcarbon"

---@class matrix.Gathered
---@field country? string
---@field year? integer
---@field cells table<table, table<table, matrix.Cell>> by item and product

---@class matrix.Gather
---@field mapping matrix.Mapping
---@field options table
---@field products table<any, any> in the order met, and by key
---@field items table<any, any> the same; a label that comes again is another item
---@field years table<any, matrix.Gathered> the same
---@field under_heading table<string, true> the items that the mapping tells apart by a heading
---@field unit? matrix.Label the first that the file states for a product without its own
---@field undated? matrix.Label the first label, in the place of a year, that is none
local Gather = {}
Gather.__index = Gather

---@type table<string, string>
local key_of = setmetatable({}, {
  ---@param keys table<string, string>
  ---@param text string
  ---@return string
  __index = function(keys, text)
    keys[text] = rc.key(text)
    return keys[text]
  end,
})

---@param list table<any, any>
---@param key string
---@param new table
---@return table entry the one with this key, which is `new` if there was none
local function entry(list, key, new)
  if not list[key] then
    list[key], list[#list + 1] = new, new
  end
  return list[key]
end

---@param label matrix.Label
---@return string
local function place_of(label)
  return label.row:place(label.column)
end

---@param rule? matrix.Rule
---@return boolean
local function is_read(rule)
  return rule ~= nil and (rule.fuel or rule.flow) ~= "skip"
end

---@param cell matrix.Cell
---@param rule matrix.Rule that of its product
function Gather:check_unit(cell, rule)
  local stated = cell.unit --[[@as matrix.Label]]
  self.unit = self.unit or not rule.unit and stated or nil
  local unit = rule.unit or self.options.unit or self.unit.text
  if stated.text ~= unit and (labels.unit_size(stated.text) or stated.text) ~= labels.unit_size(unit) then
    local text = '%s: the sheet gives "%s" in %s, not %s; put its unit in a column "unit" of the mapping'
    error(text:format(place_of(stated), cell.product.text, stated.text, unit), 0)
  end
end

---@param cell matrix.Cell
---@return matrix.Gathered?
function Gather:year_of(cell)
  local year, is_fiscal = self.options.year, false
  if cell.year then
    year, is_fiscal = labels.year(cell.year.text)
  end
  if is_fiscal then
    local text = '%s: "%s" is a fiscal year; write the calendar year that it is to be reported as'
    error(text:format(place_of(cell.year), cell.year.text), 0)
  elseif cell.year and not year then
    self.undated = self.undated or cell.column and labels.is_figure(cell.row[cell.column]) and cell.year or nil
    return nil
  end
  local country = cell.country
  return entry(self.years, ("%s %s"):format(country, year), { country = country, year = year, cells = {} })
end

---@param cell matrix.Cell
function Gather:take(cell)
  local gathered, mapping = self:year_of(cell), self.mapping
  if not gathered then
    return
  end
  local label = cell.product --[[@as matrix.Label]]
  local product_key, key = key_of[label.text], key_of[cell.item.text]
  local below = label.heading and key_of[label.heading] .. ">" .. product_key
  product_key = mapping.products[below or ""] and below or product_key
  local product = entry(self.products, product_key, { label = label, rule = mapping.products[product_key] })
  product.unit = product.unit or cell.column and cell.unit and cell.unit.text
  if cell.unit and cell.column and is_read(product.rule) then
    self:check_unit(cell, product.rule)
  end
  if cell.basis and is_read(product.rule) and not (product.rule.basis or self.options.basis) then
    if cell.basis ~= (product.basis or cell.basis) then
      local text = '%s: the titles give "%s" as %s here, and as %s before; read each part apart, with --sheet'
      error(text:format(cell.row:place(cell.column), label.text, cell.basis, product.basis), 0)
    end
    product.basis = cell.basis
  end
  for occurrence = 1, math.maxinteger do
    local item = entry(self.items, key .. "#" .. occurrence, { label = cell.item })
    local cells = gathered.cells[item] or {}
    local earlier = cells[product]
    gathered.cells[item] = cells
    if not (earlier and earlier.column) then
      cells[product] = cell
      return
    elseif not cell.column or product.rule == nil and occurrence > 20 then
      return
    elseif is_read(product.rule) and is_read(mapping.items[key]) and not self.under_heading[key] then
      local text = '%s: "%s" of "%s" is also at %s, for the same year; remove one, choose a sheet with --sheet, \z
        or name the one that is meant in the mapping, as "<its heading> > %s"'
      local at, item_text = cell.row:place(cell.column), cell.item.text
      error(text:format(at, item_text, label.text, earlier.row:place(earlier.column), item_text), 0)
    end
  end
end

---The rows of a long table may come in any order, so the supply total is put first, where it covers all supply.
function Gather:put_supply_first()
  for i, item in ipairs(self.items) do
    local rule = self.mapping.items[key_of[item.label.text]]
    if rule and rule.flow == "supply" then
      table.insert(self.items, 1, table.remove(self.items, i))
    end
  end
end

---@return rc.Basis? basis that which the titles give for every fuel
function Gather:common_basis()
  local basis
  for _, product in ipairs(self.products) do
    if is_read(product.rule) then
      if not product.basis or product.basis ~= (basis or product.basis) then
        return nil
      end
      basis = product.basis
    end
  end
  return basis
end

---@param gathered matrix.Gathered
---@param name string
---@return matrix.Grid
function Gather:grid(gathered, name)
  local cells, products = { {} }, { { index = 1, label = "" } }
  for i, product in ipairs(self.products) do
    local label = product.label.text:gsub("%s+", " ")
    cells[1][i + 1] = product.label
    local rule = product.basis and setmetatable({ basis = product.basis }, { __index = product.rule }) or product.rule
    products[i + 1] = { index = i + 1, label = label, rule = rule, unit = product.unit }
  end
  for i, item in ipairs(self.items) do
    cells[i + 1] = { item.label }
    for j, product in ipairs(self.products) do
      local cell = gathered.cells[item] and gathered.cells[item][product]
      cells[i + 1][j + 1] = cell and cell.column and cell or nil
    end
  end
  return Grid.of_cells(name, cells, products, self.mapping)
end

---@param mapping matrix.Mapping
---@param options table
---@return matrix.Gather
return function(mapping, options)
  local self = { mapping = mapping, options = options, products = {}, items = {}, years = {}, under_heading = {} }
  for key in pairs(mapping.items) do
    self.under_heading[key:match(">(.*)") or ">"] = true
  end
  return setmetatable(self, Gather)
end

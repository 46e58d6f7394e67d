-- What the labels of a balance mean: rows of product,item,fuel,flow,sign,unit,basis,notice.
local rc = require "refcarbon"

---@class matrix.Rule
---@field product? string
---@field item? string
---@field fuel? string
---@field flow? string
---@field sign? integer
---@field unit? string
---@field basis? string
---@field notice? string
---@field place string
---@field key? string

---@class matrix.Mapping
---@field products table<string, matrix.Rule> by key
---@field items table<string, matrix.Rule> by key
---@field cells table<string, matrix.Rule> the exceptions, by the keys of a product and an item
---@field labels table<string, true> the products' keys, without their headings
---@field rest string the key of the item that stands for those not named
---@field headings table<string, true> the keys of the items' headings
local Mapping = { rest = rc.key "all other items" }
Mapping.__index = Mapping

---"Heading > Label" tells apart a label that occurs twice.
---@param label string
---@return string
function Mapping.key(label)
  local heading, rest = label:match("^(.-) > (.*)$")
  return heading and rc.key(heading) .. ">" .. rc.key(rest) or rc.key(label)
end

---A table gives its numbers as floats, and a label such as 2100 has no ".0".
---@param cell any
---@return any
local function whole(cell)
  return type(cell) == "number" and math.tointeger(cell) or cell
end

---@param rule matrix.Rule
---@return string? problem
local function check(rule)
  if rule.sign and rule.sign ~= 1 and rule.sign ~= -1 then
    return ('the sign is "%s"; write -1 to change the sign of the figures, or leave it empty'):format(rule.sign)
  elseif not rule.product and not rule.item then
    return "the row names no product and no item; give one of them"
  elseif not rule.item and (not rule.fuel or rule.flow or rule.sign) then
    return ('the product "%s" needs a fuel, or "skip", and takes no flow or sign'):format(rule.product)
  elseif not rule.item and rule.fuel ~= "skip" and rc.key(rule.product) == "total" then
    return '"Total" would count every product twice; give it the fuel "skip"'
  elseif not rule.product and (not rule.flow or rule.fuel) then
    return ('the item "%s" needs a flow, or "skip", and takes no fuel'):format(rule.item)
  elseif rule.item and (rule.unit or rule.basis) then
    return ('the item "%s" takes no unit or basis; give them in the row of a product'):format(rule.item)
  elseif rule.item and rc.key(rule.item) == Mapping.rest and rule.flow ~= "skip" then
    return '"all other items" can only be skipped; give it the flow "skip"'
  end
end

---Adds a table's rows, which replace those of an earlier table.
---@param rows table[]
function Mapping:add(rows)
  local own = {}
  for i, row in ipairs(rows) do
    local rule = { place = row.place or ("row %d of the mapping"):format(i), sign = whole(row.sign) }
    for _, column in ipairs { "product", "item", "fuel", "flow", "unit", "basis", "notice" } do
      rule[column] = row[column] and tostring(whole(row[column]))
    end
    rule.flow = rule.flow and rule.flow:lower():gsub("[ -]", "_")
    rule.fuel = rule.fuel and rule.fuel:lower() == "skip" and "skip" or rule.fuel
    local product, item = rule.product and self.key(rule.product), rule.item and self.key(rule.item)
    local key = (product or "") .. "/" .. (item or "")
    local problem = check(rule) or own[key] and ("the label is also mapped at %s; remove one row"):format(own[key])
    if problem then
      error(("%s: %s"):format(rule.place, problem), 0)
    elseif product and item then
      self.cells[key] = rule
    elseif product then
      rule.key, self.products[product], self.labels[product:match("[^>]*$")] = product, rule, true
    elseif item then
      rule.key, self.items[item], self.headings[item:match("^(.*)>") or ">"] = item, rule, true
    end
    own[key] = rule.place
  end
  for _, rule in pairs(self.cells) do
    if not (self.products[self.key(rule.product)] and self.items[self.key(rule.item)]) then
      error(("%s: an exception needs rows for its product and its item, spelt alike; add them"):format(rule.place), 0)
    end
  end
end

---@param product matrix.Rule
---@param item matrix.Rule
---@return matrix.Rule?
function Mapping:exception(product, item)
  return self.cells[product.key .. "/" .. item.key]
end

---@return matrix.Mapping
function Mapping.new()
  return setmetatable({ products = {}, items = {}, cells = {}, labels = {}, headings = {} }, Mapping)
end

return Mapping

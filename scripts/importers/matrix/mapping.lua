-- What the labels of a balance mean: docs/workbooks.md has the columns.
local rc = require "refcarbon"
local flows = require "../lib/flows"
local mappings = require "../lib/mapping"

---@class matrix.Rule
---@field product? string
---@field item? string
---@field fuel? string
---@field flow? string
---@field category? string
---@field parent? string the item that includes this one
---@field sign? integer|string
---@field share? number|string
---@field parts? importers.Part[] of a product that is split
---@field reductant? string
---@field why? string what a draft says of its guess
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

---A draft has "?" where it could not tell, alone or after what it proposes.
---@param cell any
---@return boolean
local function is_marked(cell)
  return type(cell) == "string" and cell:find("?", 1, true) ~= nil
end

---@param rule matrix.Rule
---@return string? problem
local function check(rule)
  if rule.sign and rule.sign ~= 1 and rule.sign ~= -1 and not is_marked(rule.sign) then
    return ('the sign is "%s"; write -1 to change the sign of the figures, or leave it empty'):format(rule.sign)
  elseif not rule.product and not rule.item then
    return "the row names no product and no item; give one of them"
  elseif not rule.item and (not rule.fuel or rule.flow or rule.sign) then
    return ('the product "%s" needs a fuel, or "skip", and takes no flow or sign'):format(rule.product)
  elseif not rule.item and rule.fuel ~= "skip" and not is_marked(rule.fuel) and rc.key(rule.product) == "total" then
    return '"Total" would count every product twice; give it the fuel "skip"'
  elseif not rule.product and (not (rule.flow or rule.parent) or rule.fuel) then
    return ('the item "%s" needs a flow, or "skip", and takes no fuel'):format(rule.item)
  elseif rule.parent and (rule.flow or rule.sign) then
    return ('the item "%s" has the flow and sign of its parent; give it only a category'):format(rule.item)
  elseif rule.product and rule.reductant then
    return ('the product "%s" takes no reductant; name its fuel in the row of an item'):format(rule.product)
  elseif rule.product and (rule.parent or rule.category and not rule.item) then
    return ('the product "%s" takes no category or parent; give them in the row of an item'):format(rule.product)
  elseif rule.item and rule.share then
    return ('the item "%s" takes no share; give shares in the rows of a product'):format(rule.item)
  elseif rule.item and (rule.unit or rule.basis) then
    return ('the item "%s" takes no unit or basis; give them in the row of a product'):format(rule.item)
  elseif rule.item and rc.key(rule.item) == Mapping.rest and rule.flow ~= "skip" and not is_marked(rule.flow) then
    return '"all other items" can only be skipped; give it the flow "skip"'
  end
end

---Makes a row one more share of a product, which is as its first row has it.
---@param first matrix.Rule
---@param rule matrix.Rule
local function add_share(first, rule)
  for _, column in ipairs { "unit", "basis" } do
    if rule[column] and first[column] and rule[column] ~= first[column] then
      error(('%s: the shares of "%s" differ in their %s; make them alike'):format(rule.place, rule.product, column), 0)
    end
    first[column] = first[column] or rule[column]
  end
  first.notice, first.parts = first.notice or rule.notice, first.parts or {}
  table.insert(first.parts, mappings.part(rule, rule.place))
end

local columns =
  { "product", "item", "fuel", "flow", "category", "parent", "unit", "basis", "notice", "share", "reductant" }

---Adds a table's rows, which replace those of an earlier table.
---@param rows table[]
function Mapping:add(rows)
  local own = {}
  for i, row in ipairs(rows) do
    local rule = { place = row.place or ("row %d of the mapping"):format(i), sign = whole(row.sign), why = row.why }
    for _, column in ipairs(columns) do
      rule[column] = row[column] and tostring(whole(row[column]))
    end
    if flows.of_category(rule.flow) then
      rule.flow, rule.category = flows.of_category(rule.flow), rule.flow
    end
    rule.flow = rule.flow and rule.flow:lower():gsub("[ -]", "_")
    rule.fuel = rule.fuel and rule.fuel:lower() == "skip" and "skip" or rule.fuel
    local product, item = rule.product and self.key(rule.product), rule.item and self.key(rule.item)
    local key = (product or "") .. "/" .. (item or "")
    local first = own[key]
    local problem = check(rule)
    if first and not (first.share and rule.share) then
      problem = problem or ("the label is also mapped at %s; remove one row"):format(first.place)
    end
    if problem then
      error(("%s: %s"):format(rule.place, problem), 0)
    elseif first then
      add_share(first, rule)
    elseif product and item then
      self.cells[key] = rule
    elseif product then
      rule.key, self.products[product], self.labels[product:match("[^>]*$")] = product, rule, true
    elseif item then
      rule.key, self.items[item], self.headings[item:match("^(.*)>") or ">"] = item, rule, true
    end
    if rule.share and not first then
      add_share(rule, rule)
    end
    own[key] = first or rule
  end
  for _, rule in pairs(own) do
    rule.fuel = rule.parts and mappings.check_parts(rule.parts, rule.product, rule.place) or rule.fuel
  end
  for _, rule in pairs(self.items) do
    local parent = rule.parent and self.items[self.key(rule.parent)]
    if rule.parent and (not parent or parent.parent) then
      local text = '%s: the parent "%s" must be an item of the mapping that has no parent itself; correct it'
      error(text:format(rule.place, rule.parent), 0)
    elseif parent then
      rule.flow, rule.sign = parent.flow, parent.sign
    end
  end
  for _, rule in pairs(self.cells) do
    if not (self.products[self.key(rule.product)] and self.items[self.key(rule.item)]) then
      error(("%s: an exception needs rows for its product and its item, spelt alike; add them"):format(rule.place), 0)
    end
  end
end

---@param rule matrix.Rule
---@return string? column the first that holds a "?"
local function marked_column(rule)
  for _, part in ipairs(rule.parts or { rule }) do
    if is_marked(part.fuel) then
      return "fuel"
    end
  end
  return is_marked(rule.flow) and "flow" or is_marked(rule.sign) and "sign" or nil
end

---@param a {place: string}
---@param b {place: string}
---@return boolean
local function by_line(a, b)
  return #a.place < #b.place or #a.place == #b.place and a.place < b.place
end

---Raises one error that names all rows with a mark.
---@param file rc.File
function Mapping:refuse_marks(file)
  local marked, lines = {}, {}
  for _, rules in ipairs { self.products, self.items, self.cells } do
    for _, rule in pairs(rules) do
      if marked_column(rule) then
        marked[#marked + 1] = rule
      end
    end
  end
  table.sort(marked, by_line)
  for i, rule in ipairs(marked) do
    local column = marked_column(rule)
    local way_out = column == "sign" and "1 or -1" or ('a %s, or "skip"'):format(column)
    local label = rule.product and rule.item and rule.product .. ": " .. rule.item or rule.product or rule.item
    lines[i] = ('%s: the %s of "%s" is still marked "?"; write %s'):format(rule.place, column, label, way_out)
    local guess = tostring(rule[column]):match("^%s*%?[%s_]*([^%s_].*)") -- a flow has "_" for its spaces
    local into, may_skip = { place = rule.place }, column ~= "sign"
    file:ask { asks = column, label = label, guess = guess, why = rule.why, may_skip = may_skip, into = into }
  end
  if lines[1] then
    error(table.concat(lines, "\n"), 0)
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

-- A source's products and flows: the shipped tables, with the user's own rows over them.
-- docs/importers.md describes the columns.
local rc = require "refcarbon"

---@class importers.Item
---@field label string
---@field parent? importers.Item
---@field children importers.Item[]
---@field aliases? string
---@field place string

---@class importers.Product: importers.Item
---@field fuel string an id, "aggregate" or "skip"
---@field children importers.Product[]
---@field made_by? string the flow that its production goes to, if it is made from other fuels
---@field blended_in? importers.Product the product whose figures include it
---@field basis? string
---@field main? string the main fuel that it stands for
---@field shares_fuel boolean an earlier product has the same fuel

---@class importers.Flow: importers.Item
---@field flow string an id, "autoproducers", "supply", "aggregate" or "skip"
---@field parent? importers.Flow
---@field children importers.Flow[]
---@field root importers.Flow
---@field sign number
---@field reductant table<string, true> the fuels that are process carbon in this flow

---@class importers.Mapping
---@field products importers.Product[]
---@field roots importers.Flow[] the flows that are part of no other
---@field flows importers.Flow[]
---@field names table<string, table<string, table[]>> by table and key
local Mapping = {}
Mapping.__index = Mapping

local columns = {
  products = { "fuel", "parent", "made_by", "blended_in", "basis", "main", "aliases" },
  flows = { "flow", "sign", "parent", "reductant", "aliases" },
}

---@param names table<string, table[]>
---@param item table
---@param list string? names parted by semicolons
local function name(names, item, list)
  for text in tostring(list or ""):gmatch("[^;]+") do
    local key = rc.key(text)
    names[key] = names[key] or {}
    table.insert(names[key], item)
  end
end

---A user's row changes the cells that it fills of the row with its label, or else is a new row.
---@param which "products"|"flows"
---@param shipped string
---@param own? string
---@return table[] items
---@return table<string, table[]> names
local function read(which, shipped, own)
  local items, names, needed = {}, {}, columns[which][1]
  for _, path in ipairs { shipped, own } do
    for _, row in ipairs(rc.read(path)) do
      if not (rawget(row, "label") and rawget(row, needed)) then
        error(("%s: a row of %s needs the columns label and %s; fill them in"):format(row.place, which, needed), 0)
      end
      local label = type(row.label) == "number" and ("%.14g"):format(row.label) or row.label
      local item = path ~= shipped and (names[rc.key(label)] or {})[1] or nil
      if item and rc.key(item.label) ~= rc.key(label) and item.fuel == "skip" then
        item, names[rc.key(label)] = nil, nil -- one of several that a row skips
      end
      if not item then
        item = { label = label, children = {} }
        items[#items + 1] = item
        name(names, item, label)
      end
      for _, column in ipairs(columns[which]) do
        item[column] = rawget(row, column) or item[column]
      end
      item.place = row.place
      name(names, item, rawget(row, "aliases"))
    end
  end
  return items, names
end

---Replaces the label in one of an item's cells by the item that it names.
---@param item table
---@param column string
---@param names table<string, table[]>
local function link(item, column, names)
  local label = item[column]
  item[column] = label and (names[rc.key(tostring(label))] or {})[1]
  if label and not item[column] then
    error(('%s: no row has the label "%s"; correct the %s'):format(item.place, label, column), 0)
  end
end

---@param items table[]
---@param names table<string, table[]>
local function plant_tree(items, names)
  for _, item in ipairs(items) do
    link(item, "parent", names)
    if item.parent then
      table.insert(item.parent.children, item)
    end
  end
  for _, item in ipairs(items) do
    item.root = item
    for _ = 1, #items do
      item.root = item.root.parent or item.root
    end
    if item.root.parent then
      error(('%s: the parents of "%s" go round in a circle; correct them'):format(item.place, item.label), 0)
    end
  end
end

---@param label string
---@return importers.Product?
function Mapping:product(label)
  return (self.names.products[rc.key(label)] or {})[1]
end

---@param label string
---@param above? importers.Flow the row before, whose section decides on a label that stands in two
---@return importers.Flow?
function Mapping:flow(label, above)
  local found = self.names.flows[rc.key(label)] or {}
  for _, flow in ipairs(found) do
    if above and flow.root == above.root then
      return flow
    end
  end
  return found[1]
end

---@param importer string the name of a shipped one
---@param options {products: string?, flows: string?}
---@return importers.Mapping
return function(importer, options)
  local self, taken = setmetatable({ names = {}, roots = {} }, Mapping), {}
  for _, which in ipairs { "products", "flows" } do
    self[which], self.names[which] = read(which, ("../%s/%s.csv"):format(importer, which), options[which])
    plant_tree(self[which], self.names[which])
  end
  for _, product in ipairs(self.products) do
    link(product, "blended_in", self.names.products)
    product.shares_fuel = taken[product.fuel] or #product.children > 0
    taken[product.fuel] = taken[product.fuel] or #product.children == 0
  end
  for _, flow in ipairs(self.flows) do
    local fuels = tostring(flow.reductant or "")
    flow.sign, flow.reductant = flow.sign or 1, {}
    if flow.sign ~= 1 and flow.sign ~= -1 then
      error(('%s: "%s" is no sign; write 1 or -1'):format(flow.place, flow.sign), 0)
    end
    for fuel in fuels:gmatch("[^;%s]+") do
      flow.reductant[fuel] = true
    end
    self.roots[#self.roots + 1] = not flow.parent and flow or nil
  end
  return self
end

-- A source's products and flows: the shipped tables, with the user's own rows over them.
-- docs/importers.md describes the columns.
local rc = require "refcarbon"
local exclusions = require "./exclusions"
local flows = require "./flows"

local mappings = {}

---@class importers.Item
---@field label string
---@field number integer its place in the mapping
---@field notice? string
---@field heading? matrix.Heading where a grid has it
---@field parent? importers.Item
---@field children importers.Item[]
---@field aliases? string
---@field place string

---@alias importers.Part {fuel: string, share: number}

---@class importers.Product: importers.Item
---@field fuel string an id, "aggregate" or "skip"
---@field parts importers.Part[] the fuels that it is split into; most have one
---@field children importers.Product[]
---@field made_by? string the flow that its production goes to, if it is made from other fuels
---@field blended_in? importers.Product the product whose figures include it
---@field basis? string
---@field main? string the main fuel that it stands for
---@field shares_fuel boolean an earlier product has the same fuel

---@class importers.Flow: importers.Item
---@field flow string an id, "autoproducers", "supply", "aggregate" or "skip"
---@field category? string the part of that flow that it is
---@field parent? importers.Flow
---@field children importers.Flow[]
---@field root importers.Flow
---@field sign number
---@field reductant table<string, true> the fuels that are process carbon in this flow
---@field is_in_total boolean the source's supply total covers it
---@field exceptions table<importers.Product, matrix.Rule>

---@class importers.Mapping
---@field products importers.Product[]
---@field roots importers.Flow[] the flows that are part of no other
---@field flows importers.Flow[]
---@field names table<string, table<string, table[]>> by table and key
---@field by_id table<string, importers.Flow[]>
---@field supply_flows importers.Flow[]
---@field final_uses importers.Flow[]
---@field coke_flows importers.Flow[]
---@field as_written? boolean it is made for this very table: signs and keys stay, and each row keeps its labels
local Mapping = {}
Mapping.__index = Mapping

local columns = {
  products = { "fuel", "parent", "made_by", "blended_in", "basis", "main", "aliases" },
  flows = { "flow", "category", "sign", "parent", "reductant", "aliases" },
}

---@param names table<string, table[]>
---@param item table
---@param list string? names parted by semicolons
local function name(names, item, list)
  for text in tostring(list or ""):gmatch("[^;]+") do
    local key = rc.key(text) .. (text:match("%*$") or "")
    names[key] = names[key] or {}
    table.insert(names[key], item)
  end
end

---@param text string
---@return string
function mappings.as_cell(text)
  return text:find('[,"]') and '"' .. text:gsub('"', '""') .. '"' or text
end

---@param row table with a fuel, and a share as a fraction or a percentage
---@param place string
---@return importers.Part
function mappings.part(row, place)
  local percent = tostring(row.share):match("^([%d.]+)%s*%%$")
  local share = percent and (tonumber(percent) or 0) / 100 or tonumber(row.share)
  if not share or share <= 0 or share > 1 then
    error(('%s: the share is "%s"; write a fraction above 0 and up to 1, such as 0.45'):format(place, row.share), 0)
  end
  return { fuel = row.fuel, share = share }
end

---@param parts importers.Part[]
---@param label string
---@param place string
---@return string fuel the first that is not skipped
function mappings.check_parts(parts, label, place)
  local sum, seen, first = 0, {}, nil
  for _, part in ipairs(parts) do
    if seen[part.fuel] then
      error(('%s: "%s" has two shares of %s; join them in one row'):format(place, label, part.fuel), 0)
    end
    sum, seen[part.fuel], first = sum + part.share, true, first or part.fuel ~= "skip" and part.fuel
  end
  if math.abs(sum - 1) > 1e-6 then
    error(('%s: the shares of "%s" add up to %.10g; make them add up to 1'):format(place, label, sum), 0)
  end
  return first or "skip"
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
      if rawget(row, "flow") and row.flow ~= item.flow then
        item.category = nil
      end
      for _, column in ipairs(columns[which]) do
        item[column] = rawget(row, column) or item[column]
      end
      item.place = row.place
      if rawget(row, "share") and which == "products" then
        item.parts = item.parts or {}
        table.insert(item.parts, mappings.part(row, row.place))
      end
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

---A name that ends in "*" stands for all that begin so.
---@param names table<string, table[]>
---@param label string
---@return table[]
local function find(names, label)
  local key = rc.key(label)
  local found = names[key]
  for length = found and 0 or math.min(#key, 60), 1, -1 do
    found = found or names[key:sub(1, length) .. "*"]
  end
  return found or {}
end

---@param label string
---@return importers.Product?
function Mapping:product(label)
  return find(self.names.products, label)[1]
end

---@param label string
---@param above? importers.Flow the row before, whose section decides on a label that stands in two
---@return importers.Flow?
function Mapping:flow(label, above)
  local found = find(self.names.flows, label)
  for _, flow in ipairs(found) do
    if above and flow.root == above.root then
      return flow
    end
  end
  return found[1]
end

---Makes a mapping of lists whose parents are linked.
---@param self {products: table[], flows: table[]}
---@return importers.Mapping
function mappings.new(self)
  local taken = {}
  for number, product in ipairs(self.products) do
    product.number, product.parts = number, product.parts or { { fuel = product.fuel, share = 1 } }
    product.fuel = mappings.check_parts(product.parts, product.label, product.place)
    product.shares_fuel = taken[product.fuel] or #product.children > 0 or #product.parts > 1
    taken[product.fuel] = taken[product.fuel] or #product.children == 0
  end
  local lists = { roots = {}, supply_flows = {}, coke_flows = {}, final_uses = {}, by_id = {} }
  for number, flow in ipairs(self.flows) do
    local fuels = tostring(flow.reductant or "")
    flow.number, flow.sign, flow.reductant, flow.exceptions = number, flow.sign or 1, {}, flow.exceptions or {}
    if flow.sign ~= 1 and flow.sign ~= -1 then
      error(('%s: "%s" is no sign; write 1 or -1'):format(flow.place, flow.sign), 0)
    end
    if flows.of_category(flow.flow) then
      flow.flow, flow.category = flows.of_category(flow.flow), flow.flow
    end
    for fuel in fuels:gmatch("[^;%s]+") do
      flow.reductant[fuel] = true
    end
    local is_supply = not flow.parent and flows.is_supply(flow.flow)
    if flow.is_in_total == nil then
      flow.is_in_total = is_supply
    end
    local is_in = { roots = not flow.parent, supply_flows = is_supply, coke_flows = flow.reductant[exclusions.coke] }
    is_in.final_uses = flows.is_final_use[flow.flow]
    for list, belongs in pairs(is_in) do
      if belongs then
        table.insert(lists[list], flow)
      end
    end
    lists.by_id[flow.flow] = lists.by_id[flow.flow] or {}
    table.insert(lists.by_id[flow.flow], flow)
  end
  for field, list in pairs(lists) do
    self[field] = list
  end
  return setmetatable(self, Mapping) --[[@as importers.Mapping]]
end

---@param importer string the name of a shipped one
---@param options {products: string?, flows: string?}
---@return importers.Mapping
function mappings.read(importer, options)
  local self = { names = {} }
  for _, which in ipairs { "products", "flows" } do
    self[which], self.names[which] = read(which, ("../%s/%s.csv"):format(importer, which), options[which])
    plant_tree(self[which], self.names[which])
  end
  for _, product in ipairs(self.products) do
    link(product, "blended_in", self.names.products)
  end
  return mappings.new(self)
end

return mappings

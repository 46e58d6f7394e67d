-- The labels of a balance's products and items, each with its figures over the years.
local labels = require "../importers/matrix/labels"
local rc = require "refcarbon"

---@class draft.Entry a product or an item
---@field label string
---@field key string
---@field is_repeat? boolean an earlier one has the same label
---@field heading? string the text above a product
---@field unit? string what the sheet gives beside a product's label
---@field years integer how many have it
---@field figures table<draft.Entry, table<integer, number>> by the entry of the other side, and the table
---@field products draft.Entry[] those that an item has figures of
---@field vector number[] the same, in one list for each side
---@field has_figures? boolean
---@field parts? draft.Entry[] those that it is the sum of
---@field parent? draft.Entry
---@field is_clear? boolean the figures leave no doubt that it is that sum
---@field is_named? boolean its very label is known
---@field is_settled? boolean
---@field means? string
---@field doubt? string
---@field why? string
---@field sign? integer
---@field sign_doubt? string

local most_years = 12

---@param list table<any, draft.Entry>
---@param seen table<string, integer> how often this year has had each label
---@param label string
---@param after? draft.Entry the one before it in this year
---@return draft.Entry
local function entry_of(list, seen, label, after)
  local key = rc.key(label)
  seen[key] = (seen[key] or 0) + 1
  local id = key .. "#" .. seen[key]
  if not list[id] then
    local at = after and #list + 1 or 1
    for i, entry in ipairs(list) do
      at = entry == after and i + 1 or at
    end
    list[id] = { label = label:match("^%s*(.-)%s*$"), key = key, years = 0, figures = {}, products = {}, vector = {} }
    list[id].is_repeat = seen[key] > 1
    table.insert(list, at, list[id])
  end
  list[id].years = list[id].years + 1
  return list[id]
end

---The unit in a product's label, or in a row between that and the figures. Other text there may be an unknown one.
---@param grid matrix.Grid
---@param product matrix.Heading
---@return string? unit
local function unit_beside(grid, product)
  local unit, other = product.unit or labels.unit_in(product.label:match("%b()") or ""), nil
  for _, item in ipairs(grid.items) do
    local text = grid:text(item.index, product.index)
    if labels.is_figure(text) or item.rule and item.label ~= "" and not rc.key(item.label):find("^uni") then
      break
    elseif text:find("%a") and text ~= grid:text(grid.header, product.index) then
      unit, other = unit or labels.unit_in(text), text
    end
  end
  return unit or other
end

---@param grid matrix.Grid
---@param products table<any, draft.Entry>
---@return {index: integer, product: draft.Entry}[]
local function products_of(grid, products)
  local found, seen, last, heading = {}, {}, nil, ""
  for _, product in ipairs(grid.products) do
    local above = grid:text(grid.header - 1, product.index)
    heading = above ~= "" and above or heading
    if (product.rule or last or grid.cells) and rc.key(product.label) ~= "" then
      last = entry_of(products, seen, product.label, last)
      last.heading, last.unit = heading:gsub("%s+", " "):match("^ ?(.-) ?$"), last.unit or unit_beside(grid, product)
      found[#found + 1] = { index = product.index, product = last }
    end
  end
  return found
end

---@param entries draft.Entry[]
---@param others draft.Entry[]
---@param count integer of the tables
local function make_vectors(entries, others, count)
  for _, entry in ipairs(entries) do
    for _, other in ipairs(others) do
      for year = 1, count, math.ceil(count / most_years) do
        entry.vector[#entry.vector + 1] = entry.figures[other] and entry.figures[other][year] or 0
      end
    end
  end
end

---@param found matrix.Table[]
---@return draft.Entry[] products
---@return draft.Entry[] items
return function(found)
  local products, items = {}, {}
  for year, one in ipairs(found) do
    local grid, seen, item = one.grid, {}, nil
    local columns = products_of(grid, products)
    for _, heading in ipairs(grid.items) do
      item = heading.label ~= "" and entry_of(items, seen, heading.label, item) or item
      for _, met in ipairs(heading.label ~= "" and columns or {}) do
        local product, row, column = met.product, grid:cell(heading.index, met.index)
        local is_read, value = pcall(row.value, row, column)
        if is_read and type(value) == "number" and value ~= 0 then
          local by_year = item.figures[product] or {}
          if not item.figures[product] then
            table.insert(item.products, product)
          end
          item.figures[product], product.figures[item], by_year[year] = by_year, by_year, value
          item.has_figures, product.has_figures = true, true
        end
      end
    end
  end
  make_vectors(products, items, #found)
  make_vectors(items, products, #found)
  return products, items
end

-- Finds a balance that has no mapping yet: its labels, which the matrix importer then finds the layout by.
local Mapping = require "../importers/matrix/mapping"
local find_layout = require "../importers/matrix/layout"
local labels = require "../importers/matrix/labels"
local rc = require "refcarbon"
local tables = require "../importers/matrix/tables"

---@param layout matrix.Layout
---@param index integer
---@return boolean
local function has_figures(layout, index)
  return layout.figures[index] > 0 or layout.years[index] > 0 and not (layout.lines.year or {}).is_across
end

---@param layout matrix.Layout
---@param column integer
---@param first integer
---@return boolean
local function is_column_of_figures(layout, column, first)
  local year, more = layout.lines.year, 0
  for index = first, #layout.rows do
    if labels.is_figure(layout.rows[index][column]) then
      more = more + 1
    elseif layout.keys[index][column] and has_figures(layout, index) then
      more = more - 1
    end
  end
  return more > 0 and column > 1 and not (year and not year.is_across and year.at == column)
end

---The labels of a row, which stand above figures, or of a column, which stand beside them.
---@param layout matrix.Layout
---@param line {at: integer, is_across: boolean}
---@return string[]
local function labels_of(layout, line)
  local found, seen = {}, { [""] = true }
  for along = 1, line.is_across and layout.width or #layout.rows do
    local index, column = line.is_across and line.at or along, line.is_across and along or line.at
    local key = layout.keys[index][column] or ""
    if not seen[key] then
      if line.is_across and is_column_of_figures(layout, column, index + 1) or has_figures(layout, index) then
        seen[key], found[#found + 1] = true, layout.rows[index][column]
      end
    end
  end
  return found
end

---Where a side's labels may be if none of them is known: above the figures, or else beside them.
---@param layout matrix.Layout
---@param other? matrix.Line that of the other side
---@return {at: integer, is_across: boolean}?
local function line_by_shape(layout, other)
  local first, best, most = 1, nil, 1
  while layout.rows[first] and layout.figures[first] == 0 do
    first = first + 1
  end
  local is_wide = (layout.figures[first] or 0) > 2 or not other or not layout.lines.year
  for index = first - 1, is_wide and not (other and other.is_across) and math.max(first - 3, 1) or first, -1 do
    local count = #labels_of(layout, { at = index, is_across = true })
    if other and count > most then
      best, most = { at = index, is_across = true }, count
    end
  end
  for column = 1, best and 0 or layout.width do
    local count = #labels_of(layout, { at = column, is_across = false })
    if count > most and not (other and not other.is_across and other.at == column) then
      best, most = { at = column, is_across = false }, count
    end
  end
  return best
end

---@param text string
---@param side "product"|"item"
---@param vocabulary draft.Vocabulary
---@return string? label the part of a title that is known, or else all of it if it resembles that side
local function label_in(text, side, vocabulary)
  for part in text:gsub(" %- ", ","):gmatch("[^,;:()]+") do
    if vocabulary:exact(side, part) then
      return part:match("^%s*(.-)%s*$")
    end
  end
  return vocabulary:side_of(text) == side and text or nil
end

---The labels of a side that runs neither down nor across: the title of each block, or else the sheet's name.
---@param layout matrix.Layout
---@param side "product"|"item"
---@param vocabulary draft.Vocabulary
---@return string[]
local function titles_of(layout, side, vocabulary)
  local found, is_above = {}, true
  for index, row in ipairs(layout.rows) do
    is_above = is_above and layout.figures[index] == 0
    local is_title = layout.figures[index] == 0 and (is_above or layout.headers[index] or layout.headers[index + 1])
    local label = is_title and label_in(row[1], side, vocabulary)
    if label then
      found[#found + 1] = label
    end
  end
  return found[1] and found or { label_in(layout.sheet.name, side, vocabulary) }
end

---@param sheet rc.Sheet
---@param vocabulary draft.Vocabulary
---@return table<string, string[]>? labels by side
local function labels_in(sheet, vocabulary)
  local known = { product = {}, item = {} }
  for row in sheet:rows() do
    for column = 1, #row do
      local text = row[column]
      local side = text ~= "" and not labels.is_figure(text) and vocabulary:side_of(text)
      if side then
        known[side][rc.key(text)] = true
      end
    end
  end
  local layout = find_layout(sheet, known)
  local lines, found = { product = layout.lines.product, item = layout.lines.item }, {}
  local product, item = lines.product, lines.item
  if product and item and product.is_across == item.is_across and product.at == item.at then
    lines[product.count > item.count and "item" or "product"] = nil
  end
  for _, side in ipairs { "item", "product" } do
    local other = lines[side == "item" and "product" or "item"]
    if not (lines[side] and lines[side].count > 1) then
      lines[side] = line_by_shape(layout, other) or lines[side]
    end
    found[side] = lines[side] and labels_of(layout, lines[side]) or titles_of(layout, side, vocabulary)
  end
  local count = (lines.product and 1 or 0) + (lines.item and 1 or 0) + (layout.lines.year and 1 or 0)
  return count > 1 and found or nil
end

---@param file rc.File
---@param options table
---@param vocabulary draft.Vocabulary
---@return matrix.Table[]
return function(file, options, vocabulary)
  local rows, seen = {}, {}
  for _, name in ipairs((tables.sheets(file, options))) do
    for side, list in pairs(labels_in(file:sheet(name), vocabulary) or {}) do
      for _, label in ipairs(list) do
        if not seen[side .. Mapping.key(label)] then
          seen[side .. Mapping.key(label)] = true
          rows[#rows + 1] = { [side] = label, [side == "item" and "flow" or "fuel"] = "skip" }
        end
      end
    end
  end
  if not rows[1] then
    return {}
  end
  local mapping = Mapping.new()
  mapping:add(rows)
  return (tables.find(file, mapping, options))
end

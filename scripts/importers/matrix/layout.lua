-- Finds where a sheet has its products, items and years, from where the mapping's labels stand.
local labels = require "./labels"
local rc = require "refcarbon"

---@alias matrix.Side "product"|"item"|"year"

---@class matrix.Line a row or a column of labels
---@field at integer its index
---@field is_across boolean it is a row
---@field count integer of different labels
---@field first integer the index, along the line, of its first label
---@field seen table<any, true>

---@class matrix.Layout
---@field sheet rc.Sheet
---@field rows rc.SheetRow[]
---@field width integer
---@field keys table<integer, string>[] by row and column, the keys of the cells that hold words
---@field figures integer[] by row, how many figures it has that cannot be years
---@field years integer[] by row, how many cells it has that may be years
---@field known table<matrix.Side, table<string, true>> the keys of the mapping's labels
---@field lines table<matrix.Side, matrix.Line> a side without a line is in the titles or the sheet's name
---@field headers table<integer, true> the rows that repeat the header, and start a new block
local Layout = {}
Layout.__index = Layout

---@type table<string, string>
local key_of = {}

function Layout:scan()
  for row in self.sheet:rows() do
    local keys, figures, years = {}, 0, 0
    for column = 1, #row do
      local text = row[column]
      if #text >= 4 and text:find("^%s*[12][09]%d%d") and labels.year(text) then
        years = years + 1
      elseif labels.is_figure(text) then
        figures = figures + 1
      elseif text ~= "" then
        key_of[text] = key_of[text] or rc.key(text)
        keys[column] = key_of[text]
      end
    end
    local index = #self.rows + 1
    self.rows[index], self.keys[index], self.figures[index], self.years[index] = row, keys, figures, years
    self.width = math.max(self.width, #row)
  end
end

---@param lines table<integer, matrix.Line>
---@param at integer
---@param is_across boolean
---@param along integer
---@param label any
---@return matrix.Line
local function count(lines, at, is_across, along, label)
  local line = lines[at] or { at = at, is_across = is_across, count = 0, first = along, seen = {} }
  lines[at] = line
  if not line.seen[label] then
    line.seen[label], line.count = true, line.count + 1
  end
  return line
end

---The row or column with the most labels of a side. A label on a row without figures is a title, not a column's.
---@param side matrix.Side
---@param other matrix.Side a label of both sides, as "Total" may be, shows nothing
---@return matrix.Line?
function Layout:best_line(side, other)
  local across, down, best = {}, {}, nil
  for index, keys in ipairs(self.keys) do
    local has_figures = self.figures[index] + self.years[index] > 0
    for column = 1, self.width do
      local key = keys[column]
      if key and self.known[side][key] and not self.known[other][key] then
        local line = has_figures and count(down, column, false, index, key)
        if line and line.count > (best and best.count or 0) then
          best = line
        end
        line = count(across, index, true, column, key)
        if line.count > (best and best.count or 0) and (line.count > 1 or not has_figures) then
          best = line
        end
      end
    end
  end
  return best
end

---@param index integer
---@param line matrix.Line? a column of labels
---@param side matrix.Side
---@return boolean
function Layout:has_label(index, line, side)
  return line ~= nil and not line.is_across and self.known[side][self.keys[index][line.at] or ""] or false
end

---A row of years has no other figures, and stands above the labels that run down.
---@return matrix.Line?
function Layout:years_across()
  local product, item = self.lines.product, self.lines.item
  for index, row in ipairs(self.rows) do
    if self.figures[index] == 0 and self.years[index] > 0 then
      local lines = {}
      for column = 1, #row do
        local year = labels.year(row[column])
        if year then
          count(lines, index, true, column, year)
        end
      end
      local is_data = self:has_label(index, item, "item") and item.count > 1
        or self:has_label(index, product, "product") and product.count > 1
      if not is_data and lines[index].first > 1 then
        return lines[index]
      end
    end
    if
      self.figures[index] > 0 and (self:has_label(index, item, "item") or self:has_label(index, product, "product"))
    then
      return nil
    end
  end
end

local year_headings = { year = true, annee = true, ano = true, anio = true, time = true, timeperiod = true }

---A column of years has no other figures, and stands before the labels that run across.
---@return matrix.Line?
function Layout:years_down()
  local top, last, found = 1, self.width, {}
  for _, line in pairs(self.lines) do
    if line.is_across and line.count > 1 then
      top, last = math.max(top, line.at + 1), math.min(last, line.first - 1)
    end
  end
  for column = 1, last do
    local lines, is_sound, is_named = {}, true, false
    for index = top, #self.rows do
      local text = self.rows[index][column]
      local year = labels.year(text)
      is_sound = year ~= nil or not labels.is_figure(text)
      is_named = is_named or year_headings[self.keys[index][column] or ""]
      if not is_sound then
        break
      elseif year and self.figures[index] + self.years[index] + (next(self.keys[index]) and 1 or 0) > 1 then
        count(lines, column, false, index, year)
      end
    end
    if is_sound and lines[column] and is_named then
      return lines[column]
    elseif is_sound then
      found[#found + 1] = lines[column]
    end
  end
  if found[2] then
    local text = '%s: this column and column %d could each hold the years; head the right one "year"'
    error(text:format(self.rows[found[2].first]:place(found[2].at), found[1].at), 0)
  end
  return found[1]
end

---@param index integer
---@param side matrix.Side
---@return boolean
function Layout:is_header(index, side)
  local labelled = side == "year" and self.years[index] or 0
  for _, key in pairs(side ~= "year" and self.keys[index] or {}) do
    labelled = labelled + (self.known[side][key] and 1 or 0)
  end
  local is_data = self:has_label(index, self.lines.item, "item") or self:has_label(index, self.lines.product, "product")
  return labelled >= math.min(2, self.lines[side].count) and self.figures[index] == 0 and not is_data
end

---A header counts where labels of the mapping follow it, so that a table of other things starts no block.
---@param side matrix.Side that of the lowest row of labels
---@return integer first
function Layout:find_headers(side)
  local first, last = nil, nil
  for index = 1, #self.rows do
    if index == self.lines[side].at or self:is_header(index, side) then
      last = index
    elseif last then
      local year = self.lines.year
      if
        self:has_label(index, self.lines.item, "item")
        or self:has_label(index, self.lines.product, "product")
        or year and not year.is_across and labels.year(self.rows[index][year.at])
      then
        first, self.headers[last] = first or last, true
      end
    end
  end
  return first or self.lines[side].at
end

---@param index integer
---@param first integer the first column of figures
---@return boolean whether the row has several different words there, and no figures
function Layout:looks_like_header(index, first)
  local seen, words = {}, 0
  for column = first, self.figures[index] + self.years[index] == 0 and self.width or 0 do
    local key = self.keys[index][column] or ""
    if #key > 2 and not seen[key] and not labels.unit_in(self.rows[index][column]) then
      seen[key], words = true, words + 1
    end
  end
  return words > 1
end

---Figures of the mapping's labels that stand above the header, or below another that is not known.
---@return {place: string, text: string}?
function Layout:stray_block()
  local across, has_begun, header = self:sides(true), false, nil
  local line = self.lines[across[#across]]
  for index = 1, line and #self.rows or 0 do
    local is_data = self:has_label(index, self.lines.item, "item")
      or self:has_label(index, self.lines.product, "product")
    if is_data and self.figures[index] > 0 and index < line.at then
      local text = "these figures stand above the header, and are not read; give them a header with two of the \z
        mapping's labels, or a sheet of their own"
      return { place = self.rows[index]:place(), text = text }
    elseif is_data and self.figures[index] > 0 and header then
      local text = "this looks like a second header, but the figures below it are read by the first; \z
        if its columns differ, give it the labels of the mapping"
      return { place = self.rows[header]:place(), text = text }
    elseif self.headers[index] then
      header = nil
    elseif has_begun and not is_data and self:looks_like_header(index, line.first) then
      header = index
    end
    has_begun = has_begun or is_data and self.figures[index] > 0
  end
end

---The sides that run across, from the top, or those that run down, from the left.
---@param is_across boolean
---@return matrix.Side[]
function Layout:sides(is_across)
  local sides = {}
  for _, side in ipairs { "year", "product", "item" } do
    if self.lines[side] and self.lines[side].is_across == is_across then
      sides[#sides + 1] = side
    end
  end
  ---@param a matrix.Side
  ---@param b matrix.Side
  ---@return boolean
  table.sort(sides, function(a, b)
    return self.lines[a].at < self.lines[b].at
  end)
  return sides
end

---A lone label above the table names the whole of it.
function Layout:drop_titles()
  for _, side in ipairs { "product", "item" } do
    local line, other = self.lines[side], self.lines[side == "item" and "product" or "item"]
    local year = self.lines.year
    if line and line.count == 1 then
      local is_in_corner = year and year.is_across and line.first == year.at and not line.is_across
      local shares_line = other and other.count > 1 and other.is_across == line.is_across and other.at == line.at
      local is_above = line.is_across
        and (other and other.is_across and other.count > 1 or year and year.is_across or line.first == 1)
      if is_in_corner or shares_line or is_above then
        self.lines[side] = nil
      end
    end
  end
end

---Whether the header comes again only as on a new page: the same, and with no year or unit of its own.
---@param first integer
---@return boolean
function Layout:is_one_block(first)
  for index in pairs(self.headers) do
    for column = 1, index > first and self.width or 0 do
      if self.rows[index][column] ~= self.rows[first][column] then
        return false
      end
    end
    for above = index - 1, first + 1, -1 do
      if self.figures[above] > 0 then
        break
      end
      for column = 1, #self.rows[above] do
        if labels.year_in(self.rows[above][column]) or labels.unit_in(self.rows[above][column]) then
          return false
        end
      end
    end
  end
  return true
end

---@param sheet rc.Sheet
---@param known table<matrix.Side, table<string, true>>
---@return matrix.Layout layout
---@return "plain"|"spread"|nil form plain: products by items, for one year. nil: no balance was found
return function(sheet, known)
  local self = { sheet = sheet, known = known, width = 0, rows = {}, keys = {}, figures = {}, years = {}, headers = {} }
  setmetatable(self, Layout):scan()
  self.lines = { product = self:best_line("product", "item"), item = self:best_line("item", "product") }
  if not next(self.lines) then
    return self, nil
  end
  local across = self:years_across()
  local down = not (across and across.count > 1) and self:years_down()
  local product, item = self.lines.product, self.lines.item
  local is_crossed = product and item and product.is_across ~= item.is_across
  if across and across.count == 1 and (down or is_crossed and math.min(product.count, item.count) > 1) then
    across = nil
  end
  self.lines.year = across or down or nil
  self:drop_titles()
  product, item = self.lines.product, self.lines.item
  local sides = self:sides(true)
  local first = sides[1] and self:find_headers(sides[#sides])
  if sides[2] then
    self.headers = {}
  elseif first then
    self.lines[sides[1]].at = first
  end
  if self.lines.year or product and item and product.is_across == item.is_across then
    return self, "spread"
  elseif product and item and first then
    return self, self:is_one_block(first) and "plain" or "spread"
  end
  return self, product and product.count > 1 and "plain" or nil
end

-- Goes through a sheet whose layout is known, and gives each cell of its table with all its labels.
local labels = require "./labels"
local rc = require "refcarbon"

---@class matrix.Label
---@field text string
---@field row rc.SheetRow
---@field column integer
---@field heading? string the text above a product
---@field unit? matrix.Label the unit below a label that runs across

---@class matrix.Cell
---@field row rc.SheetRow
---@field column? integer none for an item that is only a heading
---@field product? matrix.Label
---@field item? matrix.Label
---@field year? matrix.Label
---@field unit? matrix.Label
---@field country? string
---@field basis? string

---@class matrix.Walk
---@field layout matrix.Layout
---@field options table
---@field take fun(cell: matrix.Cell)
---@field across matrix.Side[]
---@field down matrix.Side[]
---@field header integer the index of the row with the headings
---@field beside table<string, integer> the columns that give each row's unit and country
---@field columns table<string, any>[] those with figures, each with the labels above it
---@field current table<string, matrix.Label> what the titles and the rows above say
---@field named table<string, matrix.Label> what the sheet's name says
---@field titles table<string, matrix.Label> what the titles since the last figures say; `any` is the last of them,
---and `only_year` the last that is a year and no more
---@field stated table what the titles above the first header state
---@field has_blocks boolean the header comes again
---@field by_block table<string, true> the sides that change only with a new header, not with any row of text
local Walk = {}
Walk.__index = Walk

local all_sides = { "product", "item", "year" }

---@type table<string, string>
local field_of = {}
for field, headings in pairs {
  unit = "unit units unite unites unidad unidades unidade",
  country = "country pays pais geo",
  value = "value values obsvalue quantity amount valeur quantite valor cantidad quantidade",
} do
  for key in headings:gmatch("%S+") do
    field_of[key] = field
  end
end

---@param row rc.SheetRow
---@param column integer
---@param text? string
---@return matrix.Label?
local function label_at(row, column, text)
  text = text or row[column]
  return text:find("%S") and { text = text, row = row, column = column } or nil
end

---The label of a side that a title gives, alone or as one of its parts: "Table 3: Natural gas (TJ)".
---@param side matrix.Side
---@param text string
---@return string?
function Walk:label_in(side, text)
  local known = self.layout.known[side]
  if side == "year" then
    return labels.year_in(text) and tostring(labels.year_in(text))
  elseif known[rc.key(text)] then
    return text
  end
  for part in text:gsub(" %- ", ","):gmatch("[^,;:()]+") do
    if known[rc.key(part)] then
      return part:match("^%s*(.-)%s*$")
    end
  end
end

---@param row rc.SheetRow
---@param last integer the last column to look at
function Walk:read_title(row, last)
  for column = 1, last do
    local text = row[column]
    for _, side in ipairs(text ~= "" and all_sides or {}) do
      local found = not self.layout.lines[side] and self:label_in(side, text)
      self.titles[side] = found and label_at(row, column, found) or self.titles[side]
    end
    self.titles.only_year = labels.year(text) and label_at(row, column) or self.titles.only_year
    self.titles.basis = labels.basis_in(text) and label_at(row, column, labels.basis_in(text)) or self.titles.basis
    local unit = labels.unit_in(text)
    self.current.unit = unit and label_at(row, column, unit) or self.current.unit
  end
end

---The one column of figures of a long table.
---@param taken table<integer, true>
---@return integer
function Walk:value_column(taken)
  local rows, found, named = self.layout.rows, {}, {}
  local header = rows[math.max(self.header, 1)]
  for column = 1, self.layout.width do
    local has_figures, counts_rows = false, #rows > self.header + 2
    for index = self.header + 1, taken[column] and 0 or #rows do
      local text, start = rows[index][column], tonumber(rows[self.header + 1][column])
      has_figures = has_figures or labels.is_figure(text)
      counts_rows = counts_rows and (start == 0 or start == 1) and tonumber(text) == start + index - self.header - 1
    end
    local unit = self.options.unit and labels.unit_in(header[column])
    if has_figures and field_of[rc.key(header[column])] == "value" then
      named[#named + 1] = column
    elseif has_figures and unit and labels.unit_size(unit) == labels.unit_size(self.options.unit) then
      named[#named + 1] = column
    elseif has_figures and not counts_rows then
      found[#found + 1] = column
    end
  end
  found = named[1] and named or found
  if found[2] then
    local text = '%s: both "%s" and "%s" have figures, so the layout is in doubt; head the one to read "value"'
    error(text:format(header:place(found[2]), header[found[1]], header[found[2]]), 0)
  elseif not found[1] then
    error(("%s: the table has no column of figures; check the file"):format(header:place()), 0)
  end
  return found[1]
end

---The labels of a row, by column. One with another row of labels below it reaches as far as the next.
---@param index integer
---@param first integer
---@param reaches boolean
---@return table<integer, matrix.Label>
function Walk:labels_across(index, first, reaches)
  local found, row, above, heading = {}, self.layout.rows[index], self.layout.rows[index - 1], nil
  for column = first, self.layout.width do
    heading = above and above[column] ~= "" and above[column] or heading
    found[column] = label_at(row, column) or reaches and found[column - 1] or nil
    if found[column] then
      found[column].heading = heading
    end
  end
  return found
end

---@param index integer
function Walk:read_header(index)
  local lines, row, used, taken, first = self.layout.lines, self.layout.rows[math.max(index, 1)], {}, {}, 1
  self.header, self.columns, self.beside = index, {}, {}
  for _, side in ipairs(self.down) do
    taken[lines[side].at], first = true, math.max(first, lines[side].at + 1)
  end
  for column = 1, #row do
    local field = field_of[rc.key(row[column])]
    if (field == "unit" or field == "country") and not taken[column] then
      self.beside[field], taken[column] = column, true
    end
  end
  if self.across[1] then
    self:read_title(row, first - 1)
    local found = {}
    for i, side in ipairs(self.across) do
      found[side] = self:labels_across(self.across[i + 1] and lines[side].at or index, first, i < #self.across)
    end
    for column = first, self.layout.width do
      local entry = { column = column }
      for side, by_column in pairs(found) do
        entry[side] = by_column[column] or { text = "", row = row, column = column }
      end
      if not taken[column] and (not entry.year or labels.year(entry.year.text)) then
        self.columns[#self.columns + 1] = entry
      end
    end
  else
    local column = self:value_column(taken)
    local unit = labels.unit_in(row[column])
    self.columns[1] = { column = column, unit = unit and label_at(row, column, unit) }
  end
  for _, entry in ipairs(self.columns) do
    taken[entry.column] = true
  end
  for column in pairs(taken) do
    used[#used + 1] = column
  end
  if index > 0 then
    self.layout.sheet:use_columns(row, used)
  end
end

---Whether a row has cells below the header's labels. A row of units is noted, and has none.
---@param index integer
---@return boolean
function Walk:has_cells(index)
  local row, has_cells = self.layout.rows[index], false
  local innermost = self.layout.lines[self.down[#self.down]]
  for _, entry in ipairs(self.columns) do
    local text = row[entry.column]
    local unit = self.layout.keys[index][entry.column] and self.layout.figures[index] == 0 and labels.unit_in(text)
    if unit and text ~= row[1] then
      entry.unit = label_at(row, entry.column, unit)
    elseif text ~= "" and (labels.is_figure(text) or innermost and row[innermost.at] ~= "" and text ~= row[1]) then
      has_cells = true
    end
  end
  return has_cells
end

---@param index integer
function Walk:read_row(index)
  local row, lines, current = self.layout.rows[index], self.layout.lines, self.current
  local has_cells = self:has_cells(index)
  if has_cells then
    for _, side in ipairs(all_sides) do
      local title = self.titles[side == "year" and "only_year" or side]
      current[side] = not (self.by_block[side] or lines[side]) and title or current[side]
    end
    self.titles = {}
  else
    self:read_title(row, #row)
    self.titles.any = label_at(row, 1) or self.titles.any
  end
  for i, side in ipairs(self.down) do
    local label = label_at(row, lines[side].at)
    local is_innermost = i == #self.down
    current[side] = label or not is_innermost and current[side] or { text = "", row = row, column = lines[side].at }
  end
  for field, column in pairs(self.beside) do
    current[field] = label_at(row, column) or current[field]
  end
  local is_heading = not has_cells and lines.item and not lines.item.is_across and row[lines.item.at] ~= ""
  for _, entry in ipairs((has_cells or is_heading) and self.columns or {}) do
    local cell = { row = row, column = has_cells and entry.column or nil }
    for _, field in ipairs { "product", "item", "year", "unit" } do
      cell[field] = entry[field] or current[field] or self.named[field]
    end
    cell.country = current.country and current.country.text or self.stated.country
    if has_cells then
      local name = { text = self.layout.sheet.name, row = row, column = entry.column }
      cell.basis = current.basis and current.basis.text or not self.has_blocks and self.stated.basis or nil
      cell.product, cell.item = cell.product or name, cell.item or name
    end
    if has_cells or cell.product then
      self.take(cell)
    end
  end
end

---@return integer index that of the first row of headings, or 0
function Walk:first_header()
  local lines, first = self.layout.lines, #self.layout.rows + 1
  if self.across[1] then
    return lines[self.across[#self.across]].at
  end
  for _, line in pairs(lines) do
    first = math.min(first, line.first)
  end
  while first > 1 and (self.layout.figures[first - 1] > 0 or self.layout.years[first - 1] > 0 and lines.year) do
    first = first - 1
  end
  return first - 1
end

---A side that has no row or column is named by the title, or by the sheet.
---@param side matrix.Side
function Walk:name_first_block(side)
  local layout, titled = self.layout, self.titles[side]
  local text = self.options.is_workbook and self:label_in(side, layout.sheet.name)
  local is_one_block = not self.has_blocks
  if text and titled and rc.key(text) ~= rc.key(titled.text) and is_one_block and side ~= "year" then
    local form = '%s: the title says "%s", and the name of the sheet "%s"; correct one, or map only one of them'
    error(form:format(titled.row:place(titled.column), titled.text, text), 0)
  end
  if side == "year" and is_one_block and not (text or self.titles.only_year) then
    local year = self.stated.year
    titled = year and { text = ("%d"):format(year), row = layout.rows[1], column = 1 }
  end
  self.named[side] = text and { text = text, row = layout.rows[1], column = 1 } or nil
  self.current[side] = not (text and is_one_block) and titled or nil
  self.by_block[side] = (text or titled) and true or nil
end

---A block whose title is not in the mapping is not more of the block before it.
---@param side matrix.Side
function Walk:name_next_block(side)
  local unknown = side ~= "year" and not self.named[side] and self.titles.any
  self.current[side] = self.titles[side] or unknown or self.current[side]
end

---@param layout matrix.Layout
---@param options table
---@param take fun(cell: matrix.Cell)
return function(layout, options, take)
  local self = { layout = layout, options = options, take = take, current = {}, named = {}, titles = {}, by_block = {} }
  self.has_blocks = next(layout.headers, (next(layout.headers))) ~= nil
  self.across, self.down = layout:sides(true), layout:sides(false)
  local header, rows = setmetatable(self, Walk):first_header(), layout.rows
  self.stated = header > 0 and layout.sheet:titles(rows[header].line) or {}
  for index = 1, header - math.max(#self.across, 1) do
    self:read_title(rows[index], #rows[index])
  end
  for index = header, #rows do
    if index == header or layout.headers[index] then
      self:read_header(index)
      for _, side in ipairs(all_sides) do
        if not layout.lines[side] then
          (index == header and self.name_first_block or self.name_next_block)(self, side)
        end
      end
      self.current.basis = self.titles.basis or not self.by_block.product and self.current.basis or nil
      self.titles = {}
    else
      self:read_row(index)
    end
  end
end

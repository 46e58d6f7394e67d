-- A sheet that is being laid out. What is put in a cell comes back as a formula that refers to it.
local formula = require "./formulas"

---@class tables.Sheet
---@field described rc.WorkbookSheet
---@field references table<integer, table<integer, tables.Formula>> to what was put, by column and row
---@field texts table<string, table<string, rc.Cell>> the cells of a list, by style and text
---@field prefix string before the address of a cell
---@field own string a pattern for that, since a formula on this sheet leaves it out
---@field last integer the last row so far
---@field width integer the last column of its table
---@field is_empty? boolean a list that has no rows
local Sheet = {}
Sheet.__index = Sheet

local ipairs, type, ceil, max, min = ipairs, type, math.ceil, math.max, math.min -- a global is slow to reach
local longest_text = 32767 -- Excel's limit
local rule, amount = "#BFC7CF", "#,##0.00"

---@type table<string, rc.Style>
local styles = {
  title = { bold = true, color = "#17375E" },
  right = { align = "right", bold = true },
  note = { color = "#555555", wrap = true },
  heading = { bold = true, wrap = true, align = "center", color = "#FFFFFF", fill = "#17375E", border = rule },
  section = { bold = true, fill = "#DCE6F1", border = rule },
  text = { border = rule },
  wrapped = { border = rule, wrap = true },
  centred = { border = rule, align = "center" },
  centred_total = { border = rule, align = "center", bold = true, fill = "#DCE6F1" },
  unused = { border = rule, fill = "#F2F2F2" },
  amount = { border = rule, align = "right", format = amount },
  factor = { border = rule, align = "right", format = "#,##0.0000" },
  figure = { border = rule, align = "right", format = "#,##0.00#####" },
  total = { border = rule, align = "right", format = amount, bold = true, fill = "#DCE6F1" },
  input = { border = rule, align = "right", format = "#,##0.00#####", color = "#0000FF", fill = "#FFF9DB" },
  small_total = { border = rule, align = "right", format = "#,##0.0000", bold = true, fill = "#DCE6F1" },
  rounded_input = { border = rule, align = "right", format = amount, color = "#0000FF", fill = "#FFF9DB" },
  fixed = { border = rule, align = "right", format = amount, color = "#666666", fill = "#F2F2F2" },
}

---In place of these, for a figure that they would show as zero.
local tiny = { factor = "tiny", small_total = "tiny_total" }
for name, smaller in pairs(tiny) do
  local plain = styles[name]
  styles[smaller] = { border = rule, align = "right", format = "0.00E+00", bold = plain.bold, fill = plain.fill }
end

local deepest_indent = 6
for _, name in ipairs { "section", "wrapped" } do
  for indent = 0, deepest_indent do
    local plain = styles[name]
    styles[name .. indent] = { border = rule, wrap = true, bold = plain.bold, fill = plain.fill, indent = indent }
  end
end

---The cell with nothing in it, in each style.
---@type table<string, rc.Cell>
local blanks = {}
for name, style in pairs(styles) do
  blanks[name] = { style = style }
end

local alphabet = {}
for letter in ("ABCDEFGHIJKLMNOPQRSTUVWXYZ"):gmatch(".") do
  alphabet[#alphabet + 1] = letter
end

---@param column integer
---@return string
local function letters(column)
  return alphabet[column] or letters((column - 1) // 26) .. alphabet[(column - 1) % 26 + 1]
end

Sheet.letters = letters

---@param text string
---@return string
local function shortened(text)
  local ending = " [The rest is too long for a cell.]"
  return text:sub(1, utf8.offset(text, 0, longest_text - #ending) - 1) .. ending
end

---@param name string
---@param widths number[]
---@param freeze? string
---@return tables.Sheet
function Sheet.new(name, widths, freeze)
  local prefix = (name:find("%A") and "'" .. name .. "'" or name) .. "!"
  return setmetatable({
    described = { name = name, rows = {}, widths = widths, heights = {}, freeze = freeze },
    references = {},
    texts = { section = {}, wrapped = {} },
    prefix = prefix,
    own = prefix:gsub("%p", "%%%0"),
    last = 0,
    width = #widths,
  }, Sheet)
end

---@param row integer
---@param column integer
---@param content? tables.Formula|string|number
---@param style string
---@param across? integer
---@param down? integer
---@return rc.Cell
function Sheet:write(row, column, content, style, across, down)
  local kind, cell = type(content), blanks[style]
  if kind == "table" then
    ---@cast content tables.Formula
    local text = content.text
    if text:find(self.prefix, 1, true) then
      text = text:gsub(self.own, "")
    end
    cell = { value = content.value, formula = text, style = cell.style }
  elseif content or across or down then
    ---@cast content string|number|nil
    local is_too_long = kind == "string" and #content > longest_text
    cell = { value = is_too_long and shortened(content --[[@as string]]) or content, style = cell.style }
  end
  if across or down then
    cell.across, cell.down = across, down
  end
  local rows = self.described.rows
  if not rows[row] then
    rows[row], self.last = {}, row > self.last and row or self.last
  end
  rows[row][column] = cell
  return cell
end

---The quick way to fill a cell of a row that is there.
---@param row integer
---@param column integer
---@param value number|string no user's text
---@param style string
---@param text? string its formula
function Sheet:set(row, column, value, style, text)
  if tiny[style] and type(value) == "number" and value > 0 and value < 0.001 then
    style = tiny[style]
  end
  self.described.rows[row][column] = { value = value, style = styles[style], formula = text }
end

---Adds a row to a table, with its label in column B and the rest shaded.
---@param label string
---@param style "section"|"wrapped"
---@param indent integer
---@return integer row
function Sheet:labelled(label, style, indent)
  local row, blank = self.last + 1, blanks[style == "section" and style or "unused"]
  local cells = { false, blank, blank, blank, blank, blank, blank, blank, blank, blank, blank, blank }
  for column = #cells + 1, self.width do
    cells[column] = blank
  end
  for column = self.width + 1, #cells do
    cells[column] = nil
  end
  self.described.rows[row], self.last = cells, row
  self:write(row, 2, label, style .. min(indent, deepest_indent))
  if #label + 2 * indent > self.described.widths[2] then
    self:fit(row, label .. ("  "):rep(indent), 2, 2)
  end
  return row
end

---Writes a cell, and gives a formula that refers to it. Unlike `put`, the sheet does not keep that for `get`.
---@param row integer
---@param column integer
---@param content? tables.Formula|string|number
---@param style string
---@return tables.Formula
function Sheet:refer(row, column, content, style)
  return formula.new(self.prefix .. letters(column) .. row, self:write(row, column, content, style).value)
end

---@param row integer
---@param column integer
---@param content tables.Formula|string|number
---@param style string
---@return tables.Formula
function Sheet:put(row, column, content, style)
  local reference, in_column = self:refer(row, column, content, style), self.references[column] or {}
  self.references[column], in_column[row] = in_column, reference
  return reference
end

---@param row integer
---@param column integer
---@return tables.Formula?
function Sheet:get(row, column)
  local in_column = self.references[column]
  return in_column and in_column[row]
end

---@param ranges integer[][] each the first row and column, then the last
---@return tables.Formula sum
---@return string? keys if the cells hold only notation keys
---@return boolean is_empty
function Sheet:total(ranges)
  local texts, keys, sum = {}, {}, nil
  for i, range in ipairs(ranges) do
    local first, last = letters(range[2]) .. range[1], letters(range[4]) .. range[3]
    texts[i] = self.prefix .. (first == last and first or first .. ":" .. last)
    for row = range[1], range[3] do
      for column = range[2], range[4] do
        local cell = self:get(row, column)
        if cell and type(cell.value) == "string" then
          keys[#keys + 1] = cell.value
        elseif cell then
          sum = (sum or 0) + cell.value
        end
      end
    end
  end
  local total = formula.new("SUM(" .. table.concat(texts, ",") .. ")", sum or 0.0)
  return total, not sum and formula.keys(keys) or nil, not (sum or keys[1])
end

---The sum of cells in a column, or their notation keys; nil if they are all empty.
---@param runs integer[][] each a first and a last row
---@param column integer
---@return tables.Formula?
function Sheet:sum(runs, column)
  local ranges = {}
  for i, run in ipairs(runs) do
    ranges[i] = { run[1], column, run[2], column }
  end
  local total, keys, is_empty = self:total(ranges)
  return not is_empty and formula.keyed(total, keys) or nil
end

---Makes a row high enough for wrapped text.
---@param row integer
---@param text string
---@param first integer
---@param last integer
function Sheet:fit(row, text, first, last)
  local width, heights = 0, self.described.heights --[[@as table]]
  for column = first, last do
    width = width + self.described.widths[column]
  end
  heights[row] = max(heights[row] or 15, min(15 * ceil(#text / width), 405))
end

---@param row integer
---@param text string
---@param first integer
---@param last integer
---@param style? string
function Sheet:paragraph(row, text, first, last, style)
  self:write(row, first, text, style or "note", last - first + 1)
  self:fit(row, text, first, last)
end

---@param row integer
---@param headings string[]
function Sheet:header(row, headings)
  for column, heading in ipairs(headings) do
    self:write(row, column, heading, "heading")
  end
  self.described.heights[row] = 32
end

---A sheet with a title, a note, and a header that stays in view.
---@param name string
---@param title string
---@param note string
---@param columns table[] each a heading and a width
---@return tables.Sheet
function Sheet.list(name, title, note, columns)
  local headings, widths = {}, {}
  for i, column in ipairs(columns) do
    headings[i], widths[i] = column[1], column[2]
  end
  local self = Sheet.new(name, widths, "B4")
  self:write(1, 1, title, "title")
  self:paragraph(2, note, 1, math.min(#columns, 7))
  self:header(3, headings)
  self.is_empty = true
  return self
end

---Adds a row to a list.
---@param cells table the contents by column, which become the row's cells; text is set to the left
---@param count integer of columns
---@param style? string of the figures
---@return integer row
function Sheet:add(cells, count, style)
  local row, has_text, sheet = self.last + 1, false, self.described
  local text_style = style == "total" and "section" or "wrapped"
  local texts, widths = self.texts[text_style], sheet.widths --[[@as table]]
  sheet.rows[row], self.last = cells, row
  for column = 1, count do
    local content = cells[column]
    if not content then
      cells[column] = blanks[style or "text"]
    elseif type(content) == "string" then
      -- Fuels, units and sources recur in row after row, and share a cell.
      cells[column] = texts[content] or self:write(row, column, content, text_style)
      texts[content], has_text = cells[column], true
      if #content > widths[column] then
        self:fit(row, content, column, column)
      end
    else
      self:write(row, column, content, style or "amount")
    end
  end
  if has_text then
    sheet.heights[row] = sheet.heights[row] or 15
  end
  self.is_empty = false
  return row
end

return Sheet

-- A sheet that is being laid out. What is put in a cell comes back as a formula that refers to it.
local formula = require "./formula"

---@class tables.Sheet
---@field described rc.WorkbookSheet
---@field cells table<string, tables.Formula> by address
---@field prefix string before the address of a cell
---@field own string a pattern for that, since a formula on this sheet leaves it out
---@field last integer the last row so far
---@field is_empty? boolean a list that has no rows
local Sheet = {}
Sheet.__index = Sheet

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
  unused = { border = rule, fill = "#F2F2F2" },
  amount = { border = rule, align = "right", format = amount },
  factor = { border = rule, align = "right", format = "#,##0.0000" },
  figure = { border = rule, align = "right", format = "#,##0.00#####" },
  total = { border = rule, align = "right", format = amount, bold = true, fill = "#DCE6F1" },
  input = { border = rule, align = "right", format = "#,##0.00#####", color = "#0000FF", fill = "#FFF9DB" },
  fixed = { border = rule, align = "right", format = amount, color = "#666666", fill = "#F2F2F2" },
}

---@param column integer
---@return string
local function letters(column)
  return column > 0 and letters((column - 1) // 26) .. string.char(65 + (column - 1) % 26) or ""
end

---@param name string
---@param widths number[]
---@param freeze? string
---@return tables.Sheet
function Sheet.new(name, widths, freeze)
  local prefix = (name:find("%A") and "'" .. name .. "'" or name) .. "!"
  return setmetatable({
    described = { name = name, rows = {}, widths = widths, heights = {}, freeze = freeze },
    cells = {},
    prefix = prefix,
    own = prefix:gsub("%p", "%%%0"),
    last = 0,
  }, Sheet)
end

---@param row integer
---@param column integer
---@param content? tables.Formula|string|number
---@param style string
---@param across? integer
---@param down? integer
function Sheet:write(row, column, content, style, across, down)
  local rows, cell = self.described.rows, { value = content, style = styles[style], across = across, down = down }
  if type(content) == "table" then
    cell.value, cell.formula = content.value, content.text:gsub(self.own, "")
  end
  rows[row], self.last = rows[row] or {}, math.max(self.last, row)
  rows[row][column] = cell
end

---@param row integer
---@param column integer
---@param content tables.Formula|string|number
---@param style string
---@return tables.Formula
function Sheet:put(row, column, content, style)
  self:write(row, column, content, style)
  local address = letters(column) .. row
  self.cells[address] = formula.new(self.prefix .. address, self.described.rows[row][column].value)
  return self.cells[address]
end

---@param row integer
---@param column integer
---@return tables.Formula?
function Sheet:get(row, column)
  return self.cells[letters(column) .. row]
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
        local value = (self:get(row, column) or {}).value
        keys[#keys + 1] = type(value) == "string" and value or nil
        sum = type(value) == "number" and (sum or 0) + value or sum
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
  heights[row] = math.max(heights[row] or 15, math.min(15 * math.ceil(#text / width), 405))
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
---@param contents table by column; text is set to the left, and the rest is an amount
---@param count integer of columns
---@param style? string of the figures
---@return integer row
function Sheet:add(contents, count, style)
  local row = self.last + 1
  for column = 1, count do
    local content = contents[column]
    if type(content) == "string" then
      self:write(row, column, content, style == "total" and "section" or "wrapped")
      self:fit(row, content, column, column)
    elseif content then
      self:put(row, column, content, style or "amount")
    else
      self:write(row, column, nil, style or "text")
    end
  end
  self.is_empty = false
  return row
end

return Sheet

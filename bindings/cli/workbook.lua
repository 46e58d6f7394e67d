-- Turns a report's plain description of a workbook into the bytes of an xlsx file.
local core = require "core"
local lists = require "lua.lists"
local strict = require "lua.strict"

local workbook = {}

local most_rows, most_columns, most_spanned, most_characters = 1048576, 16384, 256, 32767
local sheet_shape = { name = "string", rows = "table", widths = "table?", heights = "table?", freeze = "string?" }
local cell_shape =
  { value = "number|string?", formula = "string?", style = "table?", across = "number?", down = "number?" }
local style_shape = {
  bold = "boolean?",
  wrap = "boolean?",
  align = "string?",
  format = "string?",
  color = "string?",
  fill = "string?",
  border = "string?",
}
local sides = { "left", "center", "right" }

---@param text string
---@return string text that a cell can hold
local function held(text)
  if #text <= most_characters and text:find("^[ -~]*$") then
    return text
  end
  text = (utf8.len(text) and text or text:gsub("[\128-\255]", "?")):gsub("[\0-\8\11-\31]", " ")
  text = text:gsub("\xEF\xBF[\xBE\xBF]", "?") -- no characters of XML
  return #text <= most_characters and text or text:sub(1, utf8.offset(text, 0, most_characters) - 1)
end

---@param number any
---@param most integer
---@return number
local function position(number, most)
  return type(number) == "number" and number >= 1 and number <= most and number % 1 == 0 and number
    or strict.fail('"%s" is no row or column of a sheet; count them from 1 to %d', number, most)
end

---@param book table
---@param given table
---@return lightuserdata
local function new_style(book, given)
  local style = lists.merge(strict.fields(given, style_shape, "a style"))
  style.align = style.align and strict.choose("align", style.align, sides)
  style.format = style.format and held(style.format)
  for _, field in ipairs { "color", "fill", "border" } do
    style[field] = style[field]
      and tonumber(
        style[field]:match("^#(%x%x%x%x%x%x)$")
          or strict.fail('"%s" is no colour; write one such as "#1F4E79"', style[field]),
        16
      )
  end
  return book:style(style)
end

---@param book table
---@param styles table<table, lightuserdata>
---@param row number
---@param column number
---@param given any
local function write_cell(book, styles, row, column, given)
  local cell = strict.fields(type(given) == "table" and given or { value = given }, cell_shape, "a cell")
  local value = cell.value or ""
  if type(value) == "number" and value - value ~= 0 then
    strict.fail("row %d, column %d is not a finite number; give a number or text", row, column)
  elseif cell.formula and not cell.value then
    strict.fail(
      "the formula in row %d, column %d has no value; give it, for programs that do not calculate",
      row,
      column
    )
  elseif cell.style and not styles[cell.style] then
    styles[cell.style] = new_style(book, cell.style)
  end
  if (cell.across or 1) ~= 1 or (cell.down or 1) ~= 1 then
    local across, down = position(cell.across or 1, most_spanned), position(cell.down or 1, most_spanned)
    local last_row, last_column = position(row + down - 1, most_rows), position(column + across - 1, most_columns)
    book:merge(row, column, styles[cell.style], last_row, last_column)
  end
  local formula = cell.formula and held(cell.formula)
  book:write(row, column, styles[cell.style], type(value) == "string" and held(value) or value, formula)
end

---@param book table
---@param styles table<table, lightuserdata>
---@param sheet rc.WorkbookSheet
local function write_sheet(book, styles, sheet)
  strict.fields(sheet, sheet_shape, "a sheet")
  local letter, number = (sheet.freeze or "A1"):match("^(%u)([1-9]%d?)$")
  if not letter then
    strict.fail('cannot freeze at "%s"; name the first cell that scrolls, such as "B2"', sheet.freeze)
  elseif not pcall(book.sheet, book, held(sheet.name), tonumber(number) - 1, letter:byte() - 65) then
    strict.fail('"%s" cannot name a sheet; give each its own name, of 1 to 31 characters without []:*?/\\', sheet.name)
  end
  for method, most in lists.pairs { width = most_columns, height = most_rows } do
    for at, size in lists.pairs(sheet[method .. "s"] or {}) do
      if type(size) ~= "number" or not (size >= 0 and size <= 409) then
        strict.fail('"%s" is no %s; give a number from 0 to 409', size, method)
      end
      book[method](book, position(at, most), size)
    end
  end
  for row, cells in lists.pairs(sheet.rows) do
    local line = position(row, most_rows)
    for column, cell in lists.pairs(type(cells) == "table" and cells or { cells }) do
      if cell ~= false then
        write_cell(book, styles, line, position(column, most_columns), cell)
      end
    end
  end
end

---Reads a script's tables, so call it under the limits.
---@param sheets rc.WorkbookSheet[]
---@param folder private.Folder where the library may keep its files meanwhile
---@return fun(): string save gives the bytes
function workbook.fill(sheets, folder)
  local path = folder.staging .. "/.workbook"
  local book, styles = core.workbook(path, folder.staging), {}
  if sheets[1] == nil then
    strict.fail('a workbook is a list of sheets, as in { { name = "Totals", rows = { { "CO2", 12.5 } } } }')
  end
  for _, sheet in ipairs(sheets) do
    write_sheet(book, styles, sheet)
  end
  ---@return string
  return function()
    folder:check(book:save(path), "a workbook could not be saved in full")
    local file <close> = folder:check(io.open(path, "rb"))
    local bytes = folder:check(file:read("a"))
    folder:check(os.remove(path))
    return bytes
  end
end

return workbook

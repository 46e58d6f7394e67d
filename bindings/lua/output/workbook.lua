-- Turns a report's plain description of a workbook into the bytes of an xlsx file. What Excel would not open
-- is refused. Nothing is shared between two workbooks, so threads may write them side by side.
local core = require "core"
local lists = require "lua.sandbox.lists"
local strict = require "lua.sandbox.strict"

local workbook = {}

local most_rows, most_columns, most_styles = 1048576, 16384, 64000
local most_sheets, longest_format = 65535, 127 -- libxlsxwriter's limits
local sheet_shape = { name = "string", rows = "table", widths = "table?", heights = "table?", freeze = "string?" }
local cell_shape =
  { value = "number|string?", formula = "string?", style = "table?", across = "number?", down = "number?" }
local style_shape = {
  bold = "boolean?",
  wrap = "boolean?",
  align = "string?",
  indent = "number?",
  format = "string?",
  color = "string?",
  fill = "string?",
  border = "string?",
}
local sides = { "left", "center", "right" }

local sizes = {
  { name = "width", field = "widths", of = "column", count = most_columns, largest = 255 },
  { name = "height", field = "heights", of = "row", count = most_rows, largest = 409 },
}

---A table with no metatable, and what `pairs` finds in the given one.
---@param given table
---@return table
local function plain(given)
  return getmetatable(given) == nil and given or lists.merge(given)
end

---A table's keys in order, each of which must be a row or column.
---@param given table
---@param most integer
---@param place string
---@return integer[]
local function positions(given, most, place)
  local keys = {}
  for key in next, given do
    keys[#keys + 1] = key
  end
  ---@param key any
  ---@return boolean
  local function is_position(key)
    return math.type(key) == "integer" and key >= 1 and key <= most
  end
  for _, key in ipairs(keys) do
    if not is_position(key) then
      for _, first in ipairs(lists.keys(given)) do -- the same one in every run
        if not is_position(first) then
          strict.fail('%s: "%s" is no row or column of a sheet; count them from 1 to %d', place, first, most)
        end
      end
    end
  end
  table.sort(keys)
  return keys
end

---@param given any
---@param shape table<string, string>
---@param what string
---@return table copy
local function checked_fields(given, shape, what)
  local copy = {}
  strict.fields(given, shape, what)
  for field in pairs(shape) do
    copy[field] = given[field]
  end
  return copy
end

---@param given any
---@param place string
---@return table
local function plain_cell(given, place)
  return checked_fields(type(given) == "table" and given or { value = given }, cell_shape, place)
end

---@param given table
---@param place string
---@return table style with its colours as numbers
local function checked_style(given, place)
  local style = checked_fields(given, style_shape, "the style of " .. place)
  if style.align then
    local side, problem = strict.match("align", style.align, sides)
    style.align = side or strict.fail("%s: %s", place, problem)
  end
  if style.indent and not (math.tointeger(style.indent) and style.indent >= 0 and style.indent <= 250) then
    strict.fail('%s: "%s" is no indent; give a whole number from 0 to 250', place, style.indent)
  end
  if style.format and #style.format > longest_format then
    strict.fail("%s: the format is longer than %d bytes; shorten it", place, longest_format)
  elseif style.format and style.format:gsub("[\\_*].", ""):gsub('%b""', ""):gsub("%b[]", ""):find('["[]') then
    strict.fail("%s: a quote or bracket in the format is not closed; close it", place)
  end
  for _, field in ipairs { "color", "fill", "border" } do
    if style[field] then
      local digits = style[field]:match("^#(%x%x%x%x%x%x)$")
        or strict.fail('%s: "%s" is no colour; write one such as "#1F4E79"', place, style[field])
      style[field] = tonumber(digits, 16)
    end
  end
  return style
end

---@param book table
---@return table<table, lightuserdata> styles those made so far, by the script's table
---@return fun(given: table, place: string): lightuserdata new_style
local function style_maker(book)
  local styles, by_content, count = {}, {}, 0
  ---@param given table
  ---@param place string
  ---@return lightuserdata
  local function new_style(given, place)
    local s = checked_style(given, place)
    local content =
      ("%s %s %s %s %s %s %s %q"):format(s.bold, s.wrap, s.align, s.indent, s.color, s.fill, s.border, s.format)
    if not by_content[content] then
      count = count + 1
      if count > most_styles then
        strict.fail("%s: the workbook has more than Excel's 64,000 different styles; use fewer", place)
      end
      by_content[content] = book:style(s)
    end
    styles[given] = by_content[content]
    return by_content[content]
  end
  return styles, new_style
end

---@param book table
---@param sheet rc.WorkbookSheet
---@param place string
local function set_sizes(book, sheet, place)
  for _, kind in ipairs(sizes) do
    local given = plain(sheet[kind.field] or {})
    for _, at in ipairs(positions(given, kind.count, place)) do
      local size = given[at]
      if type(size) ~= "number" or not (size >= 0 and size <= kind.largest) then
        local text = '%s, %s %d: "%s" is no %s; give a number from 0 to %d'
        strict.fail(text, place, kind.of, at, size, kind.name, kind.largest)
      end
      book[kind.name](book, at, size)
    end
  end
end

---@param book table
---@param sheet rc.WorkbookSheet
---@param styles table<table, lightuserdata>
---@param new_style function
local function write_sheet(book, sheet, styles, new_style)
  local place = ('sheet "%s"'):format(sheet.name)
  local letter, number = (sheet.freeze or "A1"):match("^(%u)([1-9]%d?)$")
  if not letter then
    strict.fail('%s: cannot freeze at "%s"; name the first cell that scrolls, such as "B2"', place, sheet.freeze)
  end
  book:sheet(sheet.name, tonumber(number), letter:byte() - 64)
  set_sizes(book, sheet, place)
  local rows = plain(sheet.rows)
  for _, row in ipairs(positions(rows, most_rows, place)) do
    local cells = type(rows[row]) == "table" and plain(rows[row]) or { rows[row] }
    if not book:row(row, cells, styles, new_style, plain_cell) then
      positions(cells, most_columns, ("%s, row %d"):format(place, row)) -- names the key at fault
    end
  end
end

---Reads a script's tables, so call it under the limits.
---@param sheets rc.WorkbookSheet[]
---@param scratch string a folder, which holds a file while `save` runs
---@return fun(): string?, string? save call it once: it gives the bytes, or nil and the reason
function workbook.fill(sheets, scratch)
  local book, count = core.workbook(), 0
  local styles, new_style = style_maker(book)
  for i, sheet in ipairs(sheets) do
    if i > most_sheets then
      strict.fail("a workbook has at most %d sheets; write several workbooks", most_sheets)
    end
    write_sheet(book, checked_fields(sheet, sheet_shape, "sheet " .. i), styles, new_style)
    count = i
  end
  if count == 0 then
    strict.fail('a workbook is a list of sheets, as in { { name = "Totals", rows = { { "CO2", 12.5 } } } }')
  end
  ---@return string?
  ---@return string?
  return function()
    local bytes, reason = book:save(scratch)
    return bytes, reason and ("a workbook could not be saved in full (%s)"):format(reason)
  end
end

return workbook

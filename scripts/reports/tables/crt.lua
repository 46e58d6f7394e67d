-- What the tables of the CRT layout have in common: heading, labels, totals and documentation box.
local Sheet = require "./sheet"
local formula = require "./formulas"

local crt = {}

---@param name string
---@param titles string[] the first two or three rows
---@param widths number[]
---@param freeze? string
---@param result rc.Result
---@param context rc.Context
---@return tables.Sheet
function crt.sheet(name, titles, widths, freeze, result, context)
  local sheet = Sheet.new(name, widths, freeze)
  for row, text in ipairs { tostring(result.year), context.title or "", result.country_name } do
    sheet:write(row, 2, titles[row] or "(Sheet 1 of 1)", "title")
    sheet:write(row, #widths, text, "right")
  end
  for row = 4, 7 do
    sheet.described.heights[row] = 3
  end
  return sheet
end

---@param sheet tables.Sheet
---@param first integer
---@param headings string[][] each a name and a unit
function crt.header(sheet, first, headings)
  for i, heading in ipairs(headings) do
    sheet:write(8, first + i - 1, heading[1], "heading", 1, not heading[2] and 2 or 1)
    if heading[2] then
      sheet:write(9, first + i - 1, heading[2], "heading")
    end
  end
  sheet.described.heights[8] = 48
end

---@param sheet tables.Sheet
---@param top integer the first row of the header
---@param headings string[] each its cells and its text, as "C7:D7 ACTIVITY DATA"
function crt.headings(sheet, top, headings)
  for _, heading in ipairs(headings) do
    local left, first, right, last, text = heading:match("^(%u)(%d+):?(%u?)(%d*) (.*)$")
    local row = math.tointeger(first) --[[@as integer]]
    local column = left:byte() - 64
    local across, down = (right:byte() or left:byte()) - 63 - column, (tonumber(last) or row) - row + 1
    sheet:write(row, column, text, "heading", across, down)
  end
  for row = top, sheet.last do
    sheet.described.heights[row] = row == sheet.last and 18 or 32
  end
end

---Writes the labels, and shades every cell until something is put in it.
---@param sheet tables.Sheet
---@param lines tables.Line[]
function crt.labels(sheet, lines)
  sheet:write(8, 2, "FUEL TYPES", "heading", 3, 2)
  for _, line in ipairs(lines) do
    local is_section = line.role ~= "fuel"
    for column = 2, #sheet.described.widths do
      sheet:write(line.row, column, nil, is_section and "section" or column < 5 and "text" or "unused")
    end
    sheet:write(
      line.row,
      line.column,
      line.label,
      is_section and "section" or "wrapped",
      line.also and 1 or 5 - line.column
    )
    sheet:fit(line.row, line.label, line.column, 4)
    if line.also then
      sheet:write(line.row, 3, line.also, "section", 2)
    end
  end
end

---@param sheet tables.Sheet
---@param lines tables.Line[]
---@param columns integer[]
function crt.sums(sheet, lines, columns)
  for _, line in ipairs(lines) do
    for _, column in ipairs(line.parts and columns or {}) do
      local sum = sheet:sum(line.parts, column)
      if sum then
        sheet:put(line.row, column, sum, "total")
      end
    end
  end
end

---Writes the stated keys in the cells that have no data. A sum that has none shows the keys of its parts.
---@param sheet tables.Sheet
---@param lines tables.Line[]
---@param stated tables.Stated
---@param columns_of fun(line: tables.Line): integer[]
---@return table<integer, string> keys by row
function crt.keys(sheet, lines, stated, columns_of)
  local keys = {}
  ---@param line tables.Line
  ---@return string?
  local function key_of(line)
    local below = {}
    for _, run in ipairs(line.parts or {}) do
      for row = run[1], run[2] do
        below[#below + 1] = key_of(lines[row - lines[1].row + 1])
      end
    end
    return line.role == "fuel" and stated(nil, line.fuels[1] and line.fuels[1].id or line.subject)
      or formula.keys(below)
  end
  for _, line in ipairs(lines) do
    keys[line.row] = key_of(line)
    for _, column in ipairs(keys[line.row] and columns_of(line) or {}) do
      if not sheet.described.rows[line.row][column].value then
        sheet:write(line.row, column, keys[line.row], line.parts and "total" or "amount")
      end
    end
  end
  return keys
end

---@param sheet tables.Sheet
---@param notes string[]
function crt.documentation(sheet, notes)
  local last = sheet.width <= 12 and sheet.width or 11
  sheet:write(sheet.last + 2, 2, "Documentation box:", "section", last - 1)
  for _, note in ipairs(notes) do
    sheet:paragraph(sheet.last + 1, note, 2, last, "wrapped")
  end
end

return crt

-- cells.lua FILE SHEET HEADINGS FIRST LAST: some rows of a table or workbook as refcarbon reads them, in JSON.
-- The first few rows come too, as they tell what the columns are.
local rc = require "refcarbon"

local path, wanted = arg[1], arg[2]:sub(2)
local headings, first, last = tonumber(arg[3]), tonumber(arg[4]), tonumber(arg[5])
local most_columns = 200

---@param character string
---@return string
local function escape(character)
  return ("\\u%04x"):format(character:byte())
end

---@param texts table<integer, string>
---@return string
local function strings(texts)
  local quoted = {}
  for i = 1, math.min(#texts, most_columns) do
    quoted[i] = '"' .. texts[i]:gsub('[%c"\\]', escape) .. '"'
  end
  return table.concat(quoted, ",")
end

local found

---@param file rc.File
local function read(file)
  local sheet, rows, more = file:sheet(wanted ~= "" and wanted or nil), {}, false
  for row in sheet:rows() do
    more = row.line > last
    if more then
      break
    elseif row.line >= first or #rows < headings then
      rows[#rows + 1] = ('{"line":%d,"cells":[%s]}'):format(row.line, strings(row))
    end
  end
  local form = '{"results":[{"sheets":[%s],"sheet":%s,"rows":[%s],"more":%s}]}'
  found = form:format(strings(file.sheets), strings { sheet.name }, table.concat(rows, ","), more)
end

-- The run has no result, since the importer hands on nothing.
local _, problem = pcall(rc.run, { data = { { path, importer = { read = read } } } })
print(found or error(problem, 0))

-- Reads the tables that --out wrote.
local core = require "core"

local stored = {}

local numeric = {
  year = math.tointeger,
  layer = math.tointeger,
  serial = math.tointeger,
  of_year = math.tointeger,
  value = tonumber,
  base_value = tonumber,
}

---@param column string
---@param text string
---@return any
local function typed(column, text)
  local number = (numeric[column] or column:find("_kt$") or column:find("_tj$") or column:find("^fraction"))
    and tonumber(text)
  return number and (numeric[column] or tonumber)(number + 0.0) or text ~= "" and text or nil
end

---Calls `visit` with each row, by column name.
---@param path string
---@param shown string
---@param visit fun(row: table)
function stored.each_row(path, shown, visit)
  if core.kind_of(path) ~= "file" then
    error(('cannot find "%s"; write the folder again with `refcarbon run --out`'):format(shown), 0)
  end
  local book = core.read(path, shown)
  local sheet = book:open()[1]
  local header, offset, line = sheet:next()
  local columns = {}
  for i = 1, header and #header or 0 do
    columns[i] = header[i]
  end
  while header do
    local cells
    cells, offset, line = sheet:next(offset, line)
    if not cells then
      break
    end
    local row = {}
    for i, column in ipairs(columns) do
      row[column] = typed(column, cells[i])
    end
    visit(row)
  end
  book:close()
end

return stored

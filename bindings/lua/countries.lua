-- Countries by code, name or a label of the user's own.
local core = require "core"
local paths = require "lua.paths"
local workspace = require "lua.workspace"

local countries = {}

---@return {rows: table[], names: table<string, string>, own: table<string, string>, codes: table?}
local function known()
  local space = workspace.current
  if not space.cache.countries then
    local book = space:read(paths.home .. "/factors/countries.csv")
    local rows, names, sheet = {}, {}, book:open()[1]
    local row, offset, line = sheet:next(select(2, sheet:next()))
    while row do
      rows[#rows + 1], names[row[1]] = row, row[3]
      row, offset, line = sheet:next(offset, line)
    end
    book:close()
    space.cache.countries = { rows = rows, names = names, own = {} }
  end
  return space.cache.countries
end

---@param rows table[]
---@return table<string, string> codes by every name
local function index(rows)
  local codes = {}
  for _, row in ipairs(rows) do
    for label in table.concat({ row[1], row[2], row[3], row[4] }, ";"):gmatch("[^;]+") do
      codes[core.fold(label)] = row[1]
    end
  end
  return codes
end

---A known country's alpha-3 code and name; for any other label, the way it was first spelt.
---@param label string
---@return string code
---@return string? name
function countries.code(label)
  local list = known()
  if list.names[label] then
    return label, list.names[label]
  end
  list.codes = list.codes or index(list.rows)
  local key = core.fold(label)
  local code = not label:find("^[=+@-]") and (list.codes[key] or list.codes[core.fold(label, true)])
  if code then
    return code, list.names[code]
  elseif key == "" then
    return label
  end
  key = key .. label:gsub("%D+", "."):gsub("^%.", ""):gsub("%.$", "") -- "1.1" is not "11"
  list.own[key] = list.own[key] or label
  return list.own[key]
end

return countries

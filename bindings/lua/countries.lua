-- Countries by code, name or a label of the user's own.
local core = require "core"
local paths = require "lua.paths"
local workspace = require "lua.workspace"

local countries = {}

---@return {codes: table<string, string>, names: table<string, string>, own: table<string, string>}
local function known()
  local space = workspace.current
  if not space.cache.countries then
    local book = space:read(paths.home .. "/factors/countries.csv")
    local codes, names, sheet = {}, {}, book:open()[1]
    local row, offset, line = sheet:next(select(2, sheet:next()))
    while row do
      local code = row[1]
      names[code] = row[3]
      for label in table.concat({ code, row[2], row[3], row[4] }, ";"):gmatch("[^;]+") do
        codes[core.fold(label)] = code
      end
      row, offset, line = sheet:next(offset, line)
    end
    book:close()
    space.cache.countries = { codes = codes, names = names, own = {} }
  end
  return space.cache.countries
end

---A known country's alpha-3 code and name; for any other label, the way it was first spelt.
---@param label string
---@return string code
---@return string? name
function countries.code(label)
  local list, key = known(), core.fold(label)
  local code = label:find("^[=+@-]") == nil and (list.codes[key] or list.codes[core.fold(label, true)])
  if code then
    return code, list.names[code]
  elseif key == "" then
    return label
  end
  list.own[key] = list.own[key] or label
  return list.own[key]
end

return countries

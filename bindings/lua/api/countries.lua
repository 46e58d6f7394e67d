-- Countries by code, name or a label of the user's own.
local core = require "core"
local paths = require "lua.sandbox.paths"

local countries = {}

---@param context private.Context
---@return {rows: table[], names: table<string, string>, codes: table?}
local function known(context)
  local space = context.space
  if not space.cache.countries then
    local book = context:read(paths.home .. "/factors/countries.csv")
    local rows, names, sheet = {}, {}, book:open()[1]
    local row, offset, line = sheet:next(select(2, sheet:next()))
    while row do
      rows[#rows + 1], names[row[1]] = row, row[3]
      row, offset, line = sheet:next(offset, line)
    end
    book:close()
    space.cache.countries = { rows = rows, names = names }
  end
  return space.cache.countries
end

---@param rows table[]
---@return table<string, string> codes by every name
local function index(rows)
  local codes = {}
  for _, row in ipairs(rows) do
    for label in table.concat({ row[1], row[2], row[3], row[4] }, ";"):gmatch("[^;]+") do
      codes[core.normalise(label)] = row[1]
    end
  end
  return codes
end

---What the spellings of a label of the user's own have in common.
---@param label string
---@return string
local function key_of(label)
  local key = core.normalise(label)
  if key == "" then
    return label
  end
  return key .. label:gsub("%D+", "."):gsub("^%.", ""):gsub("%.$", "") -- "1.1" is not "11"
end

---A known country's alpha-3 code and name; for any other label, the way it was first registered.
---@param context private.Context
---@param label string
---@return string code
---@return string? name
function countries.code(context, label)
  local list = known(context)
  if list.names[label] then
    return label, list.names[label]
  end
  list.codes = list.codes or index(list.rows)
  local code = not label:find("^[=+@-]")
    and (list.codes[core.normalise(label)] or list.codes[core.normalise(label, true)])
  if code then
    return code, list.names[code]
  end
  return context.space.labels[key_of(label)] or label
end

---The same, for a label that the loader meets. Later spellings of it get this one.
---@param context private.Context
---@param label string
---@return string code
function countries.register(context, label)
  local code, name = countries.code(context, label)
  if not name then
    context.space.labels[key_of(code)] = code
  end
  return code
end

---@param context private.Context
---@param code string
---@return string? name if it is a known country
function countries.name(context, code)
  return known(context).names[code]
end

return countries

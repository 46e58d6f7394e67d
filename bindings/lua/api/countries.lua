-- Countries by code, name or a label of the user's own.
local core = require "core"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"

local countries = { translations = paths.home .. "/factors/country-names.csv" }

---@param context private.Context
---@return {rows: table[], names: table<string, string>, codes: table?, by_number: table?, translations: any}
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

---@param label string
---@return integer? number of a label such as "4", "004" or "4.0"
local function number_in(label)
  return tonumber(label:match("^(%d+)%.0$") or label:match("^%d+$") or "")
end

---@param context private.Context
---@param number integer
---@return string? code
local function with_number(context, number)
  local list = known(context)
  if not list.by_number then
    list.by_number = {}
    for _, row in ipairs(list.rows) do
      if row[5] ~= "" then
        list.by_number[tonumber(row[5])] = row[1]
      end
    end
  end
  return list.by_number[number]
end

---The country that a label names by its number or in another language. It might also be a region of the user's.
---@param context private.Context
---@param label string
---@return string? code
local function assumed_code(context, label)
  local list, number = known(context), number_in(label)
  if number then
    return not context.space.guesses.has_own_numbers and with_number(context, number) or nil
  elseif not list.translations then
    local book = context:read(countries.translations)
    list.translations = core.vocabulary(book:open()[1])
    book:close()
  end
  return core.translate("country", label, list.translations)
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
    and (
      list.codes[core.normalise(label)]
      or list.codes[core.normalise(label, true)]
      or context.space.guesses.assumed[label]
      or assumed_code(context, label)
    )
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
  elseif code ~= label and assumed_code(context, label) then
    context.space.guesses.assumed[label] = code
  end
  return code
end

---Call this with a list's labels before registering them. Regions numbered 1 to 12 are not Afghanistan, Albania and
---so on: where most numbers are no ISO code, none is taken for one.
---@param context private.Context
---@param labels any[]
function countries.judge_numbers(context, labels)
  local lead = 0 -- of those that are codes over those that are not
  for _, label in ipairs(labels) do
    local number = type(label) == "string" and number_in(label)
    if number then
      lead = lead + (with_number(context, number) and 1 or -1)
    end
  end
  if lead < 0 then
    context.space.guesses.has_own_numbers = true
  end
end

---Tells of the numbers that were taken for countries; and of translated names, where most labels are the user's own.
---@param context private.Context
---@param codes string[] all that the data has
function countries.tell_assumed(context, codes)
  local own, present, told = 0, lists.set(codes), {}
  for _, code in ipairs(codes) do
    own = own + (countries.name(context, code) and 0 or 1)
  end
  for label, code in lists.pairs(context.space.guesses.assumed) do
    if present[code] and (number_in(label) or 2 * own > #codes) then
      told[#told + 1] = ('"%s" as %s'):format(label, countries.name(context, code))
    end
  end
  if told[1] then
    local text = 'labels are read as countries: %s%s; give a region of your own another label, such as "region 4", \z
      or write a country\'s three-letter code'
    local more = #told > 3 and (" and %d more"):format(#told - 3) or ""
    context.tell { kind = "country_assumed", text = text:format(table.concat(told, ", ", 1, math.min(#told, 3)), more) }
  end
end

---@param context private.Context
---@param code string
---@return string? name if it is a known country
function countries.name(context, code)
  return known(context).names[code]
end

---Tells of a row whose country is not in the data, unless it is a known one.
---@param context private.Context
---@param row {country: string, place: any}
function countries.note_unknown(context, row)
  if not countries.name(context, row.country) then
    local text = '"%s" is no known country and is not in the data, so this is not used; check its spelling'
    context.tell { kind = "unknown_country", place = tostring(row.place), text = text:format(row.country) }
  end
end

return countries

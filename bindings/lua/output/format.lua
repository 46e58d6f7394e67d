-- CSV, JSON and aligned text.
local core = require "core"
local lists = require "lua.sandbox.lists"

local format = {}

---@param columns string[]
---@return string
function format.csv_header(columns)
  return table.concat(columns, ",") .. "\n"
end

local order = {}

---A JSON object with these fields of a row, in this order. A missing one is null.
---@param columns string[]
---@param row table
---@return table
function format.object(columns, row)
  return { [order] = columns, row }
end

---@param columns string[]
---@param rows table[]
---@return table[]
function format.objects(columns, rows)
  local list = {}
  for i, row in ipairs(rows) do
    list[i] = format.object(columns, row)
  end
  return list
end

local escapes = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n" }

---@param character string
---@return string
local function escape(character)
  return escapes[character] or ("\\u%04x"):format(character:byte())
end

---A list is an array. Any other table is an object, by its keys in order.
---@param value any
---@param indent? string
---@return string
function format.json(value, indent)
  if type(value) == "string" then
    local text = utf8.len(value) and value or value:gsub("[\128-\255]", "?")
    return '"' .. text:gsub('[%c"\\]', escape) .. '"'
  elseif type(value) ~= "table" then
    return value == nil and "null" or type(value) == "number" and core.digits(value) or tostring(value)
  end
  local inner, items, is_nested = (indent or "") .. "  ", {}, false
  local keys, row = value[order], value
  if keys then
    row = value[1]
  elseif next(value) ~= nil and value[1] == nil then
    keys = lists.keys(value)
  end
  for i, key in ipairs(keys or value) do
    local item = row[keys and key or i]
    items[i] = (keys and format.json(key) .. ": " or "") .. format.json(item, inner)
    is_nested = is_nested or type(item) == "table" and next(item) ~= nil
  end
  local open, close = keys and "{" or "[", keys and "}" or "]"
  if is_nested or (not value[order] and #items > 4) then
    return open .. "\n" .. inner .. table.concat(items, ",\n" .. inner) .. "\n" .. (indent or "") .. close
  end
  return open .. table.concat(items, ", ") .. close
end

---With commas between the thousands. Text, such as a notation key, stays as it is.
---@param value? number|string
---@param decimals? integer 1 if not given
---@param signed? boolean
---@return string
function format.number(value, decimals, signed)
  if type(value) ~= "number" then
    return value or ""
  end
  local whole, rest = ("%." .. (decimals or 1) .. "f"):format(math.abs(value)):match("^(%d*)(.*)$")
  local sign = not (whole .. rest):find("[1-9]") and "" or value < 0 and "-" or signed and "+" or ""
  return sign .. whole:reverse():gsub("%d%d%d", "%0,"):gsub(",$", ""):reverse() .. rest
end

---Rows as columns of text. A row that is a string is a line of its own.
---@param align string a letter for each column: "l" or "r"
---@param rows (string[]|string)[]
---@return string
function format.table(align, rows)
  local widths, lines = {}, {}
  for _, row in ipairs(rows) do
    for i, cell in ipairs(type(row) == "table" and row or {}) do
      widths[i] = math.max(widths[i] or 0, core.width(cell))
    end
  end
  for n, row in ipairs(rows) do
    local cells = type(row) == "string" and { row } or {}
    for i, cell in ipairs(type(row) == "table" and row or {}) do
      local padding = (" "):rep(widths[i] - core.width(cell))
      cells[i] = align:sub(i, i) == "r" and padding .. cell or cell .. padding
    end
    lines[n] = table.concat(cells, "  "):gsub("%c", " "):gsub(" +$", "") .. "\n"
  end
  return table.concat(lines)
end

---A paragraph in lines of at most 100 characters.
---@param text string
---@param indent string
---@return string
function format.wrap(text, indent)
  local lines = {}
  for word in text:gmatch("[^%s%c]+") do
    local joined = lines[1] and lines[#lines] .. " " .. word
    if joined and core.width(joined) <= 100 then
      lines[#lines] = joined
    else
      lines[#lines + 1] = indent .. word
    end
  end
  return table.concat(lines, "\n") .. "\n"
end

format.groups = {
  liquid = "Liquid fuels",
  solid = "Solid fuels",
  gaseous = "Gaseous fuels",
  other_fossil = "Other fossil fuels",
  peat = "Peat",
  biomass = "Biomass",
  fossil = "Fossil total",
}

---@param result rc.Result
---@return string such as "Ireland (IRL), 2019"
function format.heading(result)
  local name = result.country_name == result.country and result.country
    or ("%s (%s)"):format(result.country_name, result.country)
  return ("%s, %d"):format(name:gsub("%c", " "), result.year)
end

---One of the results in the JSON of a command.
---@param value table
---@return string
function format.json_item(value)
  return format.json(value, "    ")
end

---A country and year's rows as CSV or JSON.
---@param style string
---@param columns string[] beginning with the country and year
---@param place {country: string, year: integer}
---@param rows table[]
---@param more? table further fields for JSON
---@return string
function format.rows(style, columns, place, rows, more)
  local own = table.move(columns, 3, #columns, 1, {})
  if style == "csv" then
    return core.csv(own, rows, core.csv_prefix(place.country, place.year))
  end
  local keys = lists.join({ "country", "year" }, lists.keys(more or {}), { "rows" })
  local object = lists.merge(more, { country = place.country, year = place.year, rows = format.objects(own, rows) })
  return format.json_item(format.object(keys, object))
end

return format

-- CSV, JSON and aligned text.
local core = require "core"
local lists = require "lua.lists"

local format = {}

---@param value any
---@return string
local function csv_cell(value)
  return value == nil and "" or type(value) == "number" and core.digits(value) or core.csv_text(tostring(value))
end

---@param columns string[]
---@param row? table the header, without one
---@return string
function format.csv(columns, row)
  local cells = {}
  for i, column in ipairs(columns) do
    cells[i] = row and csv_cell(row[column]) or column
  end
  return table.concat(cells, ",") .. "\n"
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

---Prints one item after another in a format. Nothing is printed before the first.
---@class private.Printer
---@field write fun(...: string)
---@field style string "text", "csv" or "json"
---@field columns string[]
---@field count integer
local Printer = {}
Printer.__index = Printer

---@param style string
---@param columns string[] of the CSV
---@param write fun(...: string)
---@return private.Printer
function format.printer(style, columns, write)
  return setmetatable({ style = style, columns = columns, write = write, count = 0 }, Printer)
end

---@param item any text; CSV rows as text; or a value for JSON
function Printer:print(item)
  self.count = self.count + 1
  if self.style == "json" then
    self.write(self.count == 1 and '{\n  "results": [\n    ' or ",\n    ", format.json(item, "    "))
  else
    local lead = self.count > 1 and (self.style == "text" and "\n" or "")
      or (self.style == "csv" and format.csv(self.columns) or "")
    self.write(lead, item)
  end
end

---Prints a country and year's rows as CSV or JSON. The columns begin with the country and year.
---@param place {country: string, year: integer}
---@param rows table[]
---@param more? table further fields for JSON
function Printer:rows(place, rows, more)
  local items, own = {}, table.move(self.columns, 3, #self.columns, 1, {})
  local prefix = format.csv({ "country", "year" }, place):sub(1, -2) .. ","
  for i, row in ipairs(rows) do
    items[i] = self.style == "csv" and prefix .. format.csv(own, row) or format.object(own, row)
  end
  local keys = lists.extend(lists.extend({ "country", "year" }, lists.keys(more or {})), { "rows" })
  local object = lists.merge(more, { country = place.country, year = place.year, rows = items })
  self:print(self.style == "csv" and table.concat(items) or format.object(keys, object))
end

function Printer:finish()
  if self.style == "json" and self.count > 0 then
    self.write("\n  ]\n}\n")
  end
end

return format

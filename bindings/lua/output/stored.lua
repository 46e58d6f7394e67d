-- Reads the tables that --out wrote, one country and year at a time.
local core = require "core"
local lists = require "lua.sandbox.lists"

---@class private.StoredTable plain data
---@field path string
---@field shown string
---@field header string
---@field blocks table<string, table<integer, {start: integer, length: integer}[]>> by country and year

local stored = {}

local whole_numbers = lists.set { "year", "layer", "serial", "of_year" }

---@param column string
---@return boolean
local function holds_figures(column)
  local is_named = column == "value" or column == "base_value"
  return is_named or (column:find("_kt$") or column:find("_tj$") or column:find("^fraction")) ~= nil
end

---@param cells string[]
---@param columns string[]
---@param is_figure boolean[]
---@return table
local function row_of(cells, columns, is_figure)
  local row = {}
  for i = 1, #cells do
    local cell, column = cells[i], columns[i] or ""
    local number = (is_figure[i] or whole_numbers[column]) and tonumber(cell)
    if number then
      row[column] = is_figure[i] and number + 0.0 or math.tointeger(number)
    elseif cell ~= "" then
      row[column] = cell
    end
  end
  return row
end

---@param text string a header and some lines
---@param shown string
---@param level? string
---@return table[] rows by column name
local function rows_of(text, shown, level)
  local book, rows, columns, is_figure = core.read(nil, shown, nil, text), {}, {}, {}
  local sheet = book:open()[1]
  local cells, offset, line = sheet:next()
  for i = 1, #cells do
    columns[i], columns[cells[i]], is_figure[i] = cells[i], i, holds_figures(cells[i])
  end
  cells, offset, line = sheet:next(offset, line)
  while cells do
    if not level or cells[columns.level] == level then
      rows[#rows + 1] = row_of(cells, columns, is_figure)
    end
    cells, offset, line = sheet:next(offset, line)
  end
  book:close()
  return rows
end

---@param file file*
---@param start integer
---@param length integer
---@return string
local function read_at(file, start, length)
  file:seek("set", start)
  return file:read(length) or ""
end

---@param path string
---@param shown string
---@return file*
local function open(path, shown)
  return core.kind_of(path) == "file" and io.open(path, "rb")
    or error(('cannot find "%s"; write the folder again with `refcarbon run --out`'):format(shown), 0)
end

---@param path string
---@param shown string
---@return private.StoredTable
function stored.index(path, shown)
  local file <close> = open(path, shown)
  local found, size = core.find_blocks(file), file:seek("end")
  local damaged = ("%s is damaged; restore it, or write the folder again"):format(shown)
  if not (found and found[1]) then
    error(damaged, 0)
  end
  local index = { path = path, shown = shown, header = read_at(file, 0, found[1].first_length), blocks = {} }
  for i = 2, #found do
    local start = found[i].start
    local first = rows_of(index.header .. read_at(file, start, found[i].first_length), shown)[1]
    if not (first and first.country and math.type(first.year) == "integer") then
      error(damaged, 0)
    end
    local block = { start = start, length = (found[i + 1] and found[i + 1].start or size) - start }
    table.insert(lists.table_at(lists.table_at(index.blocks, first.country), first.year), block)
  end
  return index
end

---@param index private.StoredTable
---@param country string
---@param year integer
---@param level? string only the rows of this level
---@return table[]
function stored.rows(index, country, year, level)
  local file <close> = open(index.path, index.shown)
  local parts = { index.header }
  for i, block in ipairs((index.blocks[country] or {})[year] or {}) do
    parts[i + 1] = read_at(file, block.start, block.length)
  end
  return rows_of(table.concat(parts), index.shown, level)
end

---The results that results.json marks as incomplete. It is read one result at a time, by its lines.
---@param path string
---@param shown string
---@return table<string, {partial: boolean}> by country and year, as in "IRL 2019"
function stored.incomplete_years(path, shown)
  local file <close> = open(path, shown)
  local years, lines, is_incomplete = {}, {}, false
  for line in file:lines() do
    if line == "    {" then
      lines, is_incomplete = {}, false
    elseif is_incomplete and line:find("^    }") then
      local result, kinds = assert(core.parse_json("{" .. table.concat(lines) .. "}")), {}
      for _, notice in ipairs(result.notices) do
        kinds[notice.kind] = true
      end
      years[("%s %d"):format(result.country, result.year)] = { partial = kinds.partial_year or false }
    else
      lines[#lines + 1], is_incomplete = line, is_incomplete or line == '      "incomplete": true,'
    end
  end
  return years
end

---Every country and year that any of some runs has, in order.
---@param ... table<string, table<integer, any>> by country and year
---@return {country: string, years: integer[]}[]
function stored.countries_and_years(...)
  local all, list = {}, {}
  for _, by_country in ipairs { ... } do
    for country, years in pairs(by_country) do
      all[country] = lists.merge(all[country], years)
    end
  end
  for country, years in lists.pairs(all) do
    list[#list + 1] = { country = country, years = lists.keys(years) }
  end
  return list
end

return stored

-- Notices for rows that miss the country or year that they were meant for.
local countries = require "lua.countries"
local lists = require "lua.lists"
local strict = require "lua.strict"
local workspace = require "lua.workspace"

---@class private.Slips
---@field stored table<string, table<integer, table>> what the data has, by country and year
---@field sources table[] the tables that adjustments took rows from
---@field use table<table, table> for each of their rows, where it was first used
local Slips = {}
Slips.__index = Slips

---@param code string
---@return string?
local function name_of(code)
  return (select(2, countries.code(code)))
end

---Tells of a label with few rows that is one slip from another in the data. Labels that are numbered differ on purpose.
---@param stored table<string, table<integer, table>>
---@param dataset table
local function note_misspelt(stored, dataset)
  local rows, names, most = {}, {}, 0
  for code, years in pairs(stored) do
    rows[code] = 0
    for _, year in pairs(years) do
      rows[code] = rows[code] + year.rows
    end
    most = math.max(most, rows[code])
  end
  for code, count in lists.pairs(rows) do
    names[#names + 1] = name_of(code) or 4 * count > most and code or nil
  end
  for code, count in lists.pairs(rows) do
    local near = count > 0 and not name_of(code) and not code:find("%d") and strict.slip(code, names)
    local first = near and near ~= code and dataset:rows(code, lists.keys(stored[code])[1])[1]
    if first then
      local text = ('"%s" is taken as a country of its own; did you mean "%s"?'):format(code, near)
      workspace.current:notice { kind = "unknown_country", place = first.place, text = text }
    end
  end
end

---Tells of rows for a country that is neither known nor in the data.
---@param rows table[]
function Slips:note_countries(rows)
  for _, row in ipairs(rows) do
    if row.country and not self.stored[row.country] and not name_of(row.country) then
      local text = '"%s" is no known country and is not in the data, so this is not used; check its spelling'
      workspace.current:notice { kind = "unknown_country", place = row.place, text = text:format(row.country) }
    end
  end
end

---Notes which rows an adjustment took. An amount with no country or year should not serve several.
---@param state private.State
---@param source table
---@param rows table[]
function Slips:note_rows(state, source, rows)
  if not self.use[source] then
    self.use[source], self.sources[#self.sources + 1] = {}, source
  end
  for _, row in ipairs(rows) do
    local first = self.use[source][row] or { country = state.country, year = state.year }
    self.use[source][row] = first
    for _, column in ipairs { "country", "year" } do
      local is_amount = row.amount and row.amount:describe().base_unit:find("^[^/]+$")
      if not row[column] and first[column] ~= state[column] and is_amount then
        local text = ("this amount has no %s, so it counts in every %s of the run; add the column"):format(
          column,
          column
        )
        table.insert(state.notices, { kind = "amount_repeated", place = row.place, text = text })
      end
    end
  end
end

---Tells of the adjustments' tables that changed nothing.
---@param is_narrowed? boolean the run is for only some of the inventory's countries or years
function Slips:note_unused(is_narrowed)
  for _, source in ipairs(self.sources) do
    self:note_countries(source.rows)
    if not next(self.use[source]) and not is_narrowed then
      local text = "no row is for a country and year of this run, so the table changes nothing; check its columns"
      workspace.current:notice { kind = "unused_rows", place = source.name, text = text }
    end
  end
end

---@param stored table<string, table<integer, table>>
---@param dataset table
---@return private.Slips
local function new(stored, dataset)
  note_misspelt(stored, dataset)
  return setmetatable({ stored = stored, sources = {}, use = {} }, Slips)
end

return { new = new }

-- Follows which rows and columns of their tables one country's adjustments take. What misses its aim in the whole
-- run is told when the outcomes are merged.
local core = require "core"
local countries = require "lua.api.countries"
local lists = require "lua.sandbox.lists"
local tables = require "lua.api.tables"

---@class private.UsedTable what one country did with a table, as plain data
---@field name string
---@field header_place string
---@field is_used boolean some row was for it
---@field data_columns table<string, true> those that hold figures, fuels or flows, and so are hardly remarks
---@field read_columns table<string, true>
---@field amounts_for_all string[] the places of the amounts that it took, and that name no country
---@field unknown_countries {country: string, place: string}[] rows for one that is not known, nor in the data

---@class private.TableUse
---@field used private.UsedTable[]
---@field by_source table<private.Table, {used: private.UsedTable, first_year: table<table, integer>}>
local TableUse = {}
TableUse.__index = TableUse

---@return private.TableUse
function TableUse.new()
  return setmetatable({ used = {}, by_source = {} }, TableUse)
end

---The fields of a row that refcarbon reads or fills itself.
local own_fields = lists.set {
  "country",
  "year",
  "value",
  "unit",
  "basis",
  "uncertainty",
  "lower",
  "upper",
  "detail",
  "source",
  "amount",
  "place",
  "file",
  "sheet",
  "line",
}

---@param year private.Year
---@return table<string, true> the normalised names of its fuels, and of the flows of supply
local function names_in(year)
  local items = year.raw:fuels()
  for _, flow in ipairs(year.raw:flows()) do
    if flow.sign ~= 0 and not flow.is_own and flow.id ~= "adjustment" then
      items[#items + 1] = flow
    end
  end
  return tables.names(items)
end

---@param used private.UsedTable
---@param year private.Year
---@param source private.Table
---@param rows table[]
local function note_data_columns(used, year, source, rows)
  local names
  for column in pairs(source.header.columns) do
    if not (own_fields[column] or source.header.remarks[column] or used.read_columns[column]) then
      names = names or names_in(year)
      for _, row in ipairs(rows) do
        local cell = row[column]
        if cell and (type(cell) == "number" or names[core.normalise(cell)]) then
          used.data_columns[column] = true
          break
        end
      end
    end
  end
end

---@param owner private.Country
---@param source private.Table
---@return {country: string, place: string}[]
local function unknown_countries(owner, source)
  local found = {}
  for country, numbers in lists.pairs(source.by_country) do
    if country ~= "" and not owner.plan.rows[country] and not countries.name(owner.context, country) then
      for _, i in ipairs(numbers) do
        found[#found + 1] = { country = country, place = source.rows[i].place }
      end
    end
  end
  return found
end

---Last year's table may not have been brought up to date.
---@param year private.Year
---@param source private.Table
local function note_lapse(year, source)
  local last
  for _, i in ipairs(source.by_country[year.country] or source.by_country[""] or {}) do
    last = math.max(last or 0, source.rows[i].last_year or source.rows[i].year or 0)
  end
  if last and last < year.year then
    local text = "the rows for %s end in %d, so later years are not adjusted; add theirs, or give the adjustment years"
    text = text:format(year.country, last)
    year:tell { kind = "table_ends", subject = source.name, place = source.name, text = text }
  end
end

---@param row table
---@return boolean
local function has_amount(row)
  return core.is_quantity(row.amount) and row.amount:describe().base_unit:find("^[^/]+$") ~= nil
end

---@param used private.UsedTable
---@return fun(row: table): table watched gives a row that notes the columns which a script reads
local function watcher(used)
  local read = used.read_columns
  ---@param row table
  ---@return table
  return function(row)
    local class = { __metatable = "row", __newindex = row }
    ---@param _ table
    ---@param column any
    ---@return any
    function class.__index(_, column)
      if type(column) == "string" then
        read[column] = true
      end
      return row[column]
    end
    ---@return function
    function class.__pairs()
      for column in pairs(used.data_columns) do
        read[column] = true
      end
      return lists.pairs(row)
    end
    return setmetatable({}, class)
  end
end

---Notes the rows that an adjustment takes. An amount with no country or year should not serve several.
---@param year private.Year
---@param source private.Table
---@param rows table[]
---@return fun(row: table): table watched
function TableUse:note_rows(year, source, rows)
  if not self.by_source[source] then
    table.insert(self.used, {
      name = source.name,
      header_place = source.header.place,
      is_used = false,
      data_columns = {},
      read_columns = {},
      amounts_for_all = {},
      unknown_countries = unknown_countries(year.owner, source),
    })
    self.by_source[source] = { used = self.used[#self.used], first_year = {} }
  end
  local used, first_year = self.by_source[source].used, self.by_source[source].first_year
  if rows[1] then
    used.is_used = true
    note_data_columns(used, year, source, rows)
  else
    note_lapse(year, source)
  end
  for _, row in ipairs(rows) do
    if not first_year[row] then
      first_year[row] = year.year
      if not row.country and year.owner.plan.codes[2] and has_amount(row) then
        table.insert(used.amounts_for_all, row.place)
      end
    elseif not row.year and first_year[row] ~= year.year and has_amount(row) then
      local text = "this amount has no year, so it counts in every year of the run; add the column"
      year:tell { kind = "amount_repeated", subject = row.place, place = row.place, text = text }
    end
  end
  return watcher(used)
end

return TableUse

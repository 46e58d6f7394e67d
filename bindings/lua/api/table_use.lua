-- Follows which rows and columns of their tables one country's adjustments take.
local account = require "lua.sandbox.account"
local core = require "core"
local countries = require "lua.api.countries"
local lists = require "lua.sandbox.lists"
local spare = require "lua.api.spare"
local tables = require "lua.api.tables"

---@class private.TableUse
---@field amounts_for_all string[] the places of the amounts that it took, and that name no country
---@field first_years table<private.Table, table<table, integer>> in which each row was taken
local TableUse = {}
TableUse.__index = TableUse

---@return private.TableUse
function TableUse.new()
  return setmetatable({ amounts_for_all = {}, first_years = {} }, TableUse)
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

---Offers a row's columns that are no remarks, until a script reads them.
---@param context private.Context
---@param source private.Table
---@param row table
local function offer_columns(context, source, row)
  local header, advice = source.header, "no adjustment reads it, so rename it as the script asks, or remove it"
  for _, column in ipairs(source.spare) do
    if rawget(row, column) then
      local id = spare.column_id(header.place, header.columns[column])
      account.offer(
        context.account,
        { kind = "column", id = id, place = header.place, name = header.columns[column], advice = advice }
      )
    end
  end
end

---@param header private.Header
---@return string[] those that only a script can use
local function spare_columns(header)
  local columns = {}
  for column in lists.pairs(header.columns) do
    columns[#columns + 1] = not (own_fields[column] or header.remarks[column]) and column or nil
  end
  return columns
end

---@param owner private.Country
---@param source private.Table
local function offer_table(owner, source)
  source.spare = source.spare or spare_columns(source.header)
  if not owner.plan.inventory.narrowed then
    account.offer(owner.context.account, { kind = "table", id = source.header.place, place = source.name })
  end
  for country, numbers in lists.pairs(source.by_country) do
    if country ~= "" and not owner.plan.rows[country] then
      for _, i in ipairs(numbers) do
        countries.note_unknown(owner.context, source.rows[i])
      end
    end
  end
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

---@param context private.Context
---@param source private.Table
---@return fun(row: table): table watched gives a row that marks the columns which a script reads
local function watcher(context, source)
  local header, is_marked = source.header, {}
  ---@param row table
  ---@return table
  return function(row)
    local class = { __metatable = "row", __newindex = row }
    ---@param _ table
    ---@param column any
    ---@return any
    function class.__index(_, column)
      if header.columns[column] and not is_marked[column] then
        is_marked[column] = true
        account.use(context.account, "column", spare.column_id(header.place, header.columns[column]))
      end
      return row[column]
    end
    ---@return function
    function class.__pairs()
      tables.use_columns(context, source)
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
  local context = year.owner.context
  if not self.first_years[source] then
    self.first_years[source] = {}
    offer_table(year.owner, source)
  end
  local first_year = self.first_years[source]
  if rows[1] then
    account.use(context.account, "table", source.header.place)
  else
    note_lapse(year, source)
  end
  for _, row in ipairs(rows) do
    if not first_year[row] then
      first_year[row] = year.year
      offer_columns(context, source, row)
      if not row.country and year.owner.plan.codes[2] and has_amount(row) then
        table.insert(self.amounts_for_all, row.place)
      end
    elseif not row.year and first_year[row] ~= year.year and has_amount(row) then
      local text = "this amount has no year, so it counts in every year of the run; add the column"
      year:tell { kind = "amount_repeated", subject = row.place, place = row.place, text = text }
    end
  end
  return watcher(context, source)
end

return TableUse

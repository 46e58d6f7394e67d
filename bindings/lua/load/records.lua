-- The rows of activities and of measured gases, from tables and importers. They are few, and stay Lua tables.
local core = require "core"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local tables = require "lua.api.tables"

---@class private.Record
---@field country string
---@field year integer
---@field kind "activity"|"measured"|"recovered"
---@field category string
---@field activity? string
---@field technology? string
---@field gas? string
---@field fuel? string
---@field method? string
---@field value number|string
---@field unit? string
---@field detail? string
---@field place rc.Origin
---@field is_imported? boolean
---@field replaces? boolean

local records = {}

local kinds = { "measured", "recovered" }
local synonyms = { captured = "recovered", emitted = "measured" }

---@param context private.Context
---@param row table
---@param table_kind string
---@return string? problem
local function check(context, row, table_kind)
  local subject = table_kind == "activities" and "activity" or "gas"
  if not (row.category and row[subject]) then
    return ("the row names no %s; fill in every row's own"):format(row.category and subject or "category")
  elseif row.last_year then
    return "the row is for several years; give each its own"
  end
  local problem = tables.spell_basis(row) or select(2, core.input(context.units, row))
  if subject == "activity" then
    row.kind = "activity"
    row.fuel = row.activity == "bunkers_burnt" and row.technology or nil -- a column "fuel" would make it a data table
    return problem
  end
  if core.normalise(row.gas):find("^co2e") then
    return ('"%s" rests on warming potentials; give each gas a row, with its own mass'):format(row.gas)
  end
  row.kind = synonyms[(row.kind or ""):lower()] or row.kind or "measured"
  return problem
    or tables.spell(row, "gas", core.gases)
    or tables.spell(row, "kind", kinds)
    or row.method and tables.spell(row, "method", core.methods)
end

---@param inputs private.Inputs
---@param row table with its country's code and its year
---@param table_kind "activities"|"measured"
function records.add(inputs, row, table_kind)
  local problem = check(inputs.context, row, table_kind)
  if problem then
    inputs:tell(lists.merge(messages.about_row(row, problem), { country = row.country, year = row.year }))
  else
    inputs.dataset:mark(row.country, row.year)
    table.insert(lists.table_at(lists.table_at(inputs.records, row.country), row.year), row)
  end
end

---@param dataset table
---@param row private.Record
---@return string what it is a figure of
local function key_of(dataset, row)
  local parts = { row.kind, dataset:category(row.category) or row.category, row.gas or "", row.activity or "" }
  lists.extend(parts, { row.technology or "", row.fuel and dataset:fuel(row.fuel) or row.fuel or "" })
  for i, part in ipairs(parts) do
    parts[i] = core.normalise(part)
  end
  return table.concat(parts, " ")
end

---@param inputs private.Inputs
---@param rows private.Record[] of one country and year
---@return private.Record[] kept
---@return private.Replaced[] dropped
local function correct(inputs, rows)
  local replaced, imported, kept, dropped, is_mixed = {}, {}, {}, {}, false
  for _, row in ipairs(rows) do
    is_mixed = is_mixed or row.replaces or row.is_imported ~= rows[1].is_imported
  end
  for _, row in ipairs(is_mixed and rows or {}) do
    local key = key_of(inputs.dataset, row)
    replaced[key], imported[key] = replaced[key] or row.replaces and row, imported[key] or row.is_imported and row
  end
  for _, row in ipairs(rows) do
    local key = is_mixed and key_of(inputs.dataset, row)
    if row.replaces or not replaced[key] then
      table.insert(kept, row)
    else
      table.insert(dropped, lists.merge(row, { place = tostring(row.place), by = tostring(replaced[key].place) }))
    end
    if imported[key] and not (replaced[key] or row.is_imported or row.detail) then
      local text = "this row is added to the imported one at %s; to have it replace that, list its file with \z
        replace = true, or give --replace FILE; if it is a further amount, give it a detail of its own"
      local notice = messages.about_row(row, text:format(imported[key].place))
      inputs:tell(lists.merge(notice, { kind = "added_to_import", country = row.country, year = row.year }))
    end
  end
  return kept, dropped
end

---Call it once the library is filled. A row that is listed with `replace` takes the place of other files' figures.
---@param inputs private.Inputs
---@param replaced table<string, table<integer, private.Replaced[]>> takes the rows that no longer count
---@return table<string, table<integer, private.Record[]>> by country and year
function records.correct(inputs, replaced)
  for country, years in lists.pairs(inputs.records) do
    for year, rows in lists.pairs(years) do
      local dropped
      years[year], dropped = correct(inputs, rows)
      if dropped[1] then
        lists.extend(lists.table_at(lists.table_at(replaced, country), year), dropped)
      end
    end
  end
  return inputs.records
end

return records

-- The tables that look over the whole sector and all its years.
local completeness = require "./overview/completeness"
local emissions = require "./sector/emissions"
local key_categories = require "./overview/key_categories"
local methods = require "./overview/methods"
local stated = require "./stated"
local tree = require "./sector/tree"
local trends = require "./overview/trends"
local uncertainty = require "./overview/uncertainty"
local years_of = require "../lib/years"

---@class overview.Year
---@field result rc.Result
---@field index integer
---@field partial string|false
---@field rows rc.EmissionRow[]
---@field tree table<string|integer, tables.Category>
---@field stated tables.Stated

---@class overview.Years
---@field results rc.Result[] of those that have rows
---@field first overview.Year the first that is complete
---@field latest overview.Year the last such
---@field [integer] overview.Year

---@param results rc.Result[]
---@param context rc.Context
---@return tables.Sheet[]
return function(results, context)
  local years, with_sources = { results = {} }, {}
  for i, result in ipairs(results) do
    local rows = emissions(result) or {}
    years[i] = { result = result, index = i, partial = result.partial, rows = rows, stated = stated(result) }
    years[i].tree, with_sources[#with_sources + 1] = tree(result.balance, rows), rows[1] and years[i]
    years.results[#years.results + 1] = rows[1] and result
  end
  if not with_sources[1] then
    return {}
  end
  years.first, years.latest = years_of.complete(with_sources)[1], years_of.latest(with_sources)
  local sheets = years[2] and trends(years, context) or {}
  for _, make in ipairs { methods, key_categories, completeness, uncertainty } do
    sheets[#sheets + 1] = make(years, context)
  end
  return sheets
end

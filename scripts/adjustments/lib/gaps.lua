-- Finds the gaps of one year, each with what the other years know of its series.
local series = require "refcarbon.adjustments.lib.series"

---@class gaps.Gap
---@field name string
---@field keys table[] the rows that say NE or C in its place
---@field known table<integer, table[]> the series' rows in the years that have it

local gaps = {}

local detail = { "detail" }

---The chosen rows of each other year that has a figure among them.
---@param kind series.Kind
---@param balance rc.Balance
---@param options table
---@param ... string[] the fields to group them by
---@return table<integer, table<string, table[]>>
local function other_years(kind, balance, options, ...)
  local years = {}
  for _, year in ipairs(balance:years()) do
    local other = year ~= balance.year and balance:in_year(year)
    local rows = other and series.rows(kind, other, options) or {}
    if series.has_figure(rows) then
      years[year] = series.group(rows, ...)
    end
  end
  return years
end

---@param name string
---@param years table<integer, table<string, table[]>>
---@param keys? table[]
---@param absent_is_zero? boolean
---@return gaps.Gap
local function gap_in(name, years, keys, absent_is_zero)
  local known = {}
  for year, groups in pairs(years) do
    if series.has_figure(groups[name]) or absent_is_zero and not groups[name] then
      known[year] = groups[name] or {}
    end
  end
  return { name = name, keys = series.data(keys or {}), known = known }
end

---For a year that lacks all that was chosen: each series of the years next to it. A balance leaves out what is zero,
---but an activity or a measured figure that a year leaves out is unknown.
---@param kind series.Kind
---@param balance rc.Balance
---@param options table
---@return gaps.Gap[]
function gaps.missing(kind, balance, options)
  local years, before, after = other_years(kind, balance, options, kind.key), nil, nil
  for year in pairs(years) do -- in order
    before, after = year < balance.year and year or before, after or year > balance.year and year or nil
  end
  local here, found, list = series.group(series.rows(kind, balance, options), kind.key), {}, {}
  for _, groups in ipairs { here, years[before] or {}, years[after] or {} } do
    for name in pairs(groups) do
      if not (found[name] or series.has_figure(here[name])) then
        found[name] = true
        table.insert(list, gap_in(name, years, here[name], kind.name == "fuel" and not here[name]))
      end
    end
  end
  return list
end

---The series that had a figure last year, have no row now, and come back. They may well be zero.
---@param kind series.Kind
---@param balance rc.Balance
---@param options table
---@param ... string[] the fields that tell them apart
---@return string[] names each with the year in which it comes back
function gaps.left_out(kind, balance, options, ...)
  local fields, by_year = { ... }, {}
  ---@param year integer
  ---@return table<string, table[]>
  local function groups_in(year)
    if not by_year[year] then
      local other = year == balance.year and balance or balance:in_year(year)
      by_year[year] = series.group(other and series.rows(kind, other, options) or {}, table.unpack(fields))
    end
    return by_year[year]
  end
  local years, here, names = balance:years(), groups_in(balance.year), {}
  for name, rows in pairs(groups_in(balance.year - 1)) do
    for year = balance.year + 1, not here[name] and series.has_amount(rows) and years[#years] or 0 do
      if series.has_amount(groups_in(year)[name]) then
        table.insert(names, ("%s (back in %d)"):format(name, year))
        break
      end
    end
  end
  return names
end

---The rows that say NE.
---@param kind series.Kind
---@param balance rc.Balance
---@param options table
---@return gaps.Gap[]
function gaps.not_estimated(kind, balance, options)
  local rows, list, whole, by_part = series.rows(kind, balance, options), {}, nil, nil
  for name, group in pairs(series.group(rows, kind.key)) do
    for part, cell in pairs(series.group(group, kind.key, kind.part, detail)) do
      local is_gap = not series.has_figure(cell) and (cell[1].amount:describe().keys or ""):find("NE")
      if is_gap and not series.has_figure(group) then
        whole = whole or other_years(kind, balance, options, kind.key)
        table.insert(list, gap_in(name, whole, group))
        break
      elseif is_gap then
        by_part = by_part or other_years(kind, balance, options, kind.key, kind.part, detail)
        table.insert(list, gap_in(part, by_part, cell))
      end
    end
  end
  return list
end

return gaps

-- The four ways to close a gap: 2006 Guidelines, Volume 1, section 5.3.3.
-- Each gives the missing year as a weighted sum of known years; or nil, and what it lacks.
local rc = require "refcarbon"

---@class splicing.Gap
---@field name string
---@field year integer
---@field known table<integer, table[]> the series' rows in the years that have it
---@field total fun(year: integer): rc.Quantity their sum
---@field guide fun(year: integer): rc.Quantity? the indicator, or the estimate by the old method

local splicing = {}

local longest_extrapolation, widest_ratio = 5, 0.2

---The known years on one side of the gap, nearest first.
---@param gap splicing.Gap
---@param side 1|-1|0 later, earlier or both
---@return integer[]
local function nearest(gap, side)
  local years = {}
  for year in pairs(gap.known) do
    if (year - gap.year) * side >= 0 then
      table.insert(years, year)
    end
  end
  table.sort(years, function(a, b)
    return math.abs(a - gap.year) < math.abs(b - gap.year)
  end)
  return years
end

---@param gap splicing.Gap
---@return table<integer, rc.Quantity|number>? weights
---@return string? lack
function splicing.interpolation(gap)
  local before, after = nearest(gap, -1)[1], nearest(gap, 1)[1]
  if not (before and after) then
    return nil, "a figure before it and one after it"
  end
  return { [before] = (after - gap.year) / (after - before), [after] = (gap.year - before) / (after - before) }
end

---The line through the two nearest years, split as the nearest is.
---@param gap splicing.Gap
---@return table<integer, rc.Quantity|number>? weights
---@return string? lack
function splicing.extrapolation(gap)
  local side, later = nearest(gap, -1), nearest(gap, 1)
  if later[2] and (not side[2] or later[1] - gap.year < gap.year - side[1]) then
    side = later
  end
  local last, previous = side[1], side[2]
  if not previous then
    return nil, "two figures on one side of it"
  elseif math.abs(gap.year - last) > longest_extrapolation then
    rc.notice(("%s is extrapolated from as far as %d; a surrogate would be safer"):format(gap.name, last))
  end
  local latest = gap.total(last)
  if latest:describe().value == 0 then
    return { [last] = 1 }
  end
  local weight = 1 + (1 - gap.total(previous) / latest) * (gap.year - last) / (last - previous)
  if weight < 0 then
    rc.notice(("the trend of %s passes zero, so it is held there; use another method"):format(gap.name))
  end
  return { [last] = rc.max(weight, 0) }
end

---The known years that the guide has too, nearest first.
---@param gap splicing.Gap
---@return integer[]
local function guided(gap)
  local years = {}
  for _, year in ipairs(gap.guide(gap.year) and nearest(gap, 0) or {}) do
    local guide = gap.guide(year)
    if guide and guide:describe().value ~= 0 then
      table.insert(years, year)
    end
  end
  return years
end

---Equation 5.2.
---@param gap splicing.Gap
---@return table<integer, rc.Quantity|number>? weights
---@return string? lack
function splicing.surrogate(gap)
  local year = guided(gap)[1]
  if not year then
    return nil, "the indicator for this year and for a year with a figure"
  end
  return { [year] = gap.guide(gap.year) / gap.guide(year) }
end

---Equation 5.1: the old estimate times the mean of the yearly ratios of new to old.
---@param gap splicing.Gap
---@return table<integer, rc.Quantity|number>? weights
---@return string? lack
function splicing.overlap(gap)
  local years, weights, least, most = guided(gap), {}, math.huge, 0
  if not years[1] then
    return nil, "the old estimate for this year and for a year with a figure"
  end
  for _, year in ipairs(years) do
    weights[year] = gap.guide(gap.year) / gap.guide(year) / #years
    local ratio = math.abs(gap.total(year):describe().base_value / gap.guide(year):describe().base_value)
    least, most = math.min(least, ratio), math.max(most, ratio)
  end
  if most > least * (1 + widest_ratio) then
    rc.notice(("%s keeps no steady ratio to the old estimate, so overlap may not suit it"):format(gap.name))
  end
  return weights
end

return splicing

-- Closes gaps in series by the methods of the 2006 Guidelines, Volume 1, chapter 5. List it before other adjustments.
--
--   "fill_gaps"
--   { "fill_gaps", fuel = "lignite", flow = "production", method = "extrapolation" }
--   { "fill_gaps", activity = "coal_production", method = "surrogate", data = "output-index.csv" }
--
-- The method is interpolation, extrapolation, surrogate or overlap. For the last two, the table has year and value:
-- the indicator, or the estimate by the old method. The options fuel, flow, category, activity, gas, technology and
-- detail choose series. A gap is an NE among them, or a year in which none of them has a figure.
local rc = require "refcarbon"
local gaps = require "refcarbon.adjustments.lib.gaps"
local series = require "refcarbon.adjustments.lib.series"
local splicing = require "refcarbon.adjustments.lib.splicing"

local needs_table = { interpolation = false, extrapolation = false, surrogate = true, overlap = true }

---@param kind series.Kind
---@param balance rc.Balance
---@param known table<integer, table[]>
---@return fun(year: integer): rc.Quantity total as given, or as energy where a fuel's units are of several kinds
local function totals(kind, balance, known)
  local unit, is_mixed = nil, false
  for _, rows in pairs(known) do
    for _, row in ipairs(rows) do
      local node = row.amount:describe()
      if node.value ~= 0 and kind.name == "fuel" then
        unit = unit or node.base_unit .. tostring(node.basis)
        is_mixed = is_mixed or unit ~= node.base_unit .. tostring(node.basis)
      end
    end
  end
  return function(year)
    local total = rc.quantity "NO"
    for _, row in ipairs(known[year]) do
      total = total + (is_mixed and balance:to_energy(row.fuel, row.flow, row.amount) or row.amount)
    end
    return total
  end
end

---@param balance rc.Balance
---@param path string
---@return fun(year: integer): rc.Quantity? guide the table's value for a year
local function guide_in(balance, path)
  return function(year)
    local value
    local of_year = year == balance.year and balance or assert(balance:in_year(year))
    ---@param row rc.Row
    of_year:each_row(path, { "year", "value" }, function(row)
      value = value and value + row.amount or row.amount
    end)
    return value
  end
end

---@param kind series.Kind
---@param balance rc.Balance
---@param gap gaps.Gap
---@param options table
---@return string? lack what the method needs, if the gap stays
local function fill(kind, balance, gap, options)
  local method = options.method or "interpolation"
  local weights, lack = splicing[method] {
    name = gap.name,
    year = balance.year,
    known = gap.known,
    total = totals(kind, balance, gap.known),
    guide = guide_in(balance, options.data),
  }
  local terms, years = {}, {}
  for year, weight in pairs(weights or {}) do
    table.insert(terms, { rows = gap.known[year], weight = weight })
    table.insert(years, year)
  end
  local reason = ("%s from %s"):format(method, table.concat(years, ", "))
  for _, row in ipairs(weights and gap.keys or {}) do
    reason = ("%s; for the %s at %s"):format(reason, row.amount:describe().keys, row.place)
    balance:close_gap(row)
  end
  series.add(kind, balance, terms, { reason = reason, filled = method })
  return lack
end

---@param balance rc.Balance
---@param options table
return function(balance, options)
  series.check_options(options, { method = "string?", data = "string?" })
  local method = options.method or "interpolation"
  if needs_table[method] == nil then
    error(('there is no method "%s"; write interpolation, extrapolation, surrogate or overlap'):format(method))
  elseif needs_table[method] ~= (options.data ~= nil) then
    error('surrogate and overlap take a table of year and value, as in data = "index.csv"; the other methods take none')
  end
  local kinds, has_fuel, has_filled, left, lack = series.kinds(options), false, false, {}, nil
  for _, kind in ipairs(kinds) do
    local has_figure = series.has_figure(series.data(series.rows(kind, balance, options), true))
    has_fuel = has_fuel or has_figure and kind.name == "fuel"
    local is_missing = not (has_figure or has_fuel)
    local found = (is_missing and gaps.missing or gaps.not_estimated)(kind, balance, options)
    if is_missing and #kinds == 1 and not (found[1] or series.has_figure(series.rows(kind, balance, options))) then
      rc.notice("no year has the series that fill_gaps is to fill; check its options")
    end
    for _, gap in ipairs(found) do
      local needed = fill(kind, balance, gap, options)
      if needed then
        lack = needed
        table.insert(left, gap.name)
      else
        has_filled = true
      end
    end
    local absent = gaps.left_out(kind, balance, options, kind.key, is_missing and kind.part or {})
    if absent[1] then
      local text = "nothing is filled for %s, which last year has and this one leaves out; to fill such a gap, give \z
        it a row with NE in each year, or choose it by the options"
      rc.notice(series.about(balance, text, series.some(absent)))
    end
  end
  local earlier = has_filled and series.earlier_adjustment(balance)
  if earlier then
    rc.notice(("%s ran before the gaps were filled, and missed those figures; list fill_gaps first"):format(earlier))
  end
  if lack then
    rc.notice(series.about(balance, "the gap in %s stays, since %s needs %s", series.some(left), method, lack))
  end
end

-- Methane from abandoned underground coal mines that are not flooded (1.B.1.a.i.3), by Equations 4.1.10 to 4.1.12.
--
--   { "abandoned_mines", data = "mines.csv" }
--
-- The table has closed (a year, or years as 1951-1975) and mines, and may have gassy_share, country and year. A row
-- with a rank is Tier 2, and may have rate: the million m3 of methane that a mine gave off in its last year.
local rc = require "refcarbon"
local Estimate = require "refcarbon.lib.fugitive.estimate"
local overlaps = require "refcarbon.lib.fugitive.overlaps"

local category, activity = "1.B.1.a.i.3", "gassy_unflooded_abandoned_mines"
local ranks = { anthracite = true, bituminous = true, sub_bituminous = true }

---@param text string
---@param year integer the inventory's
---@return integer first
---@return integer last
local function years_of(text, year)
  local from, to = text:gsub("present", year):match "^(%d%d%d%d)%D*(%d*)$"
  local first, last = math.tointeger(from), math.tointeger(to) or math.tointeger(from)
  if not (first and last) or last < first and not text:find "present" then
    error(('closed is "%s"; write a year, or years as 1951-1975 or 2001-present'):format(text), 0)
  end
  return first, math.min(year, last)
end

---The period of Tables 4.1.5 and 4.1.6. The Refinement ends the last one of 2006 in 2025.
---@param estimate fugitive.Estimate
---@param first integer
---@param last integer
---@return string
local function period_of(estimate, first, last)
  local start = math.max(1901, first - (first - 1) % 25)
  if first < 1900 or last > start + 24 then
    error("no one period of Table 4.1.6 has these years; split the row by 1901-1925, 1926-1950, and so on", 0)
  end
  return start == 2001 and estimate.edition == 2006 and "2001-present" or ("%d-%d"):format(start, start + 24)
end

---Equation 4.1.12: the rate at closure, on the decline curve of the coal's rank.
---@param estimate fugitive.Estimate
---@param row rc.Row
---@param age number
---@return rc.Quantity
local function declined_rate(estimate, row, age)
  local rank = row.rank:lower():gsub("[ -]", "_")
  assert(ranks[rank], ('the rank cannot be "%s"; write anthracite, bituminous or sub_bituminous'):format(row.rank))
  local a = estimate:parameter(category, "abandoned_mines_tier2", rank .. "_a"):number()
  local b = estimate:parameter(category, "abandoned_mines_tier2", rank .. "_b"):number()
  local rate = row.rate and rc.quantity(row.rate, "1e6 m3/mine", { source = row.place })
    or estimate:parameter(category, "abandoned_mines_tier2", "rate_before_closure")
  assert(estimate.central(rate) >= 0, "the rate is negative; give the million m3 of methane from one mine in a year")
  return rate * rc.quantity((1 + a * age) ^ b, "1", { source = ("(1 + %g x %g) ^ %g"):format(a, age, b) })
end

---@param estimate fugitive.Estimate
---@param row rc.Row
local function add(estimate, row)
  local balance = estimate.balance
  local closed = tostring(math.tointeger(row.closed) or row.closed)
  local first, last = years_of(closed, balance.year)
  if first > balance.year then
    return
  end
  local mines = rc.quantity(row.mines, "mine", { source = row.place })
  local share = row.gassy_share or estimate.options.gassy_share and estimate:assume("gassy_share", "fraction")
  if not share then
    share = estimate:parameter(category, "abandoned_mines_gassy_share", period_of(estimate, first, last))
    estimate:note(("gassy_share = %s for the mines closed in %s (Table 4.1.5)"):format(share, closed))
  end
  share = rc.quantity(share)
  local fraction = estimate.central(share)
  assert(fraction >= 0 and fraction <= 1, "gassy_share is not between 0 and 1; write 0.1 for 10%")
  assert(mines >= 0, "the number of mines is negative; correct it")
  assert(row.rank or not row.rate, "a rate needs the coal's rank, for its decline; add the column rank")
  local source = { category = category, activity = activity, factor = "ch4" }
  if row.rank then
    source.technology = ("abandoned_mines/%s/%s/%s"):format(closed, row.rank, row.rate or "default")
    source.value, source.method = declined_rate(estimate, row, balance.year - (first + last) / 2), "T2"
    source.reason = "the rate at closure, on its decline curve"
    balance:set_factor(source)
    source.factor, source.value, source.reason = "n2o", "NA", "mines give off no N2O"
    balance:set_factor(source)
  else
    source.technology = "abandoned_mines/" .. period_of(estimate, first, last)
    local text = "Table 4.1.6 has no factor for %d in these factor sets; that of ipcc2019 runs from 1990 to 2050, and \z
      a row with a rank serves any year"
    assert(balance:activity_factor(source), text:format(balance.year))
  end
  balance:add_activity {
    category = category,
    activity = activity,
    technology = source.technology,
    amount = mines * share,
    reason = ("the gassy share of the mines closed in %s"):format(closed),
  }
end

---@param balance rc.Balance
---@param options table
return function(balance, options)
  options = rc.options(options, { data = "string", gassy_share = "quantity|number|string?" })
  if overlaps.has_run(balance, options, "abandoned_mines", category) then
    return
  end
  local estimate = Estimate.new(balance, options, "abandoned_mines", category)
  local earlier = balance:activities({ category = category, activity = activity })[1]
  if earlier then
    error(("abandoned mines are also given at %s, and would count twice; keep one"):format(earlier.place))
  end
  ---@param row rc.Row
  balance:each_row(options.data, { "closed", "mines" }, function(row)
    add(estimate, row)
  end)
  overlaps.tell_of_sources(estimate, { { category = category } }, {})
  local assumptions = estimate:assumptions()
  if assumptions then
    rc.notice(assumptions)
  end
end

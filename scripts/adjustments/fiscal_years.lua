-- Turns statistics by fiscal year into calendar years, month for month. List it before other adjustments but fill_gaps.
--
--   { "fiscal_years", starts = "July", named_by = "end" }
--
-- There, the data's 2020 is July 2019 to June 2020, so the calendar year 2020 is half of it and half of 2021.
-- With named_by = "start" it would be July 2020 to June 2021. The options fuel, flow, category, activity, gas,
-- technology and detail limit it to some series.
local rc = require "refcarbon"
local series = require "refcarbon.adjustments.lib.series"

local months = "january february march april may june july august september october november december"
local notices = {
  zero = "the data of %d has no row for %s, which is zero in those months; if that is a gap, write NE there",
  interpolated = "the data of %d has no figure for %s, so those months are interpolated",
  stays = "the data of %d lacks %s, which stays by fiscal year; add that year, or leave this one out",
}

---@param given string|number
---@return integer
local function month_number(given)
  local number = 0
  for name in months:gmatch("%a+") do
    number = number + 1
    if given == number or type(given) == "string" and #given >= 3 and name:sub(1, #given) == given:lower() then
      return number
    end
  end
  error(('a fiscal year cannot start in "%s"; give a month, such as "April" or 4'):format(given))
end

---A balance leaves out what is zero. An activity or a measured figure that a year leaves out is unknown.
---@param kind series.Kind
---@param balance? rc.Balance
---@param options table
---@return table<string, table[]> rows by series
---@return boolean absent_is_zero
local function series_in(kind, balance, options)
  if not balance then
    return {}, false
  end
  local groups = series.group(series.data(series.rows(kind, balance, options)), kind.key)
  return groups, kind.name == "fuel" and series.has_figure(series.data(balance:entries(), true))
end

---Moves some months of each series of one kind. Where the other year is a gap, they are on the line to the next
---year with a figure, as fill_gaps would have them.
---@param kind series.Kind
---@param balance rc.Balance
---@param options table
---@param moved {count: integer, side: 1|-1} how many are of another fiscal year, and on which side it lies
---@return table<string, string[]> names of the series to tell of, by the key of their text
local function shift(kind, balance, options, moved)
  local left, may_add_series = series_in(kind, balance, options)
  local years, told = balance:years(), { zero = {}, interpolated = {}, stays = {} }
  for year = balance.year + moved.side, years[moved.side > 0 and #years or 1] or balance.year, moved.side do
    local others, absent_is_zero = series_in(kind, balance:in_year(year), options)
    local distance = math.abs(year - balance.year)
    for name in pairs(may_add_series and absent_is_zero and others or {}) do -- zero in this year, and not in that
      left[name] = left[name] or {}
    end
    local weight, filled = moved.count / 12 / distance, distance > 1 and "interpolation" or nil
    local reason = ("%d months are those of fiscal year %d"):format(moved.count, balance.year + moved.side)
    for name, rows in pairs(left) do
      if series.has_figure(others[name]) or absent_is_zero and not others[name] then
        local terms = { { rows = rows, weight = -weight }, { rows = others[name] or {}, weight = weight } }
        series.add(kind, balance, terms, { reason = reason, filled = filled })
        left[name] = nil
        if filled or not others[name] and series.has_amount(rows) then
          table.insert(filled and told.interpolated or told.zero, name)
        end
      end
    end
    may_add_series = may_add_series and not absent_is_zero
    if not (next(left) or may_add_series) then
      break
    end
  end
  for name in pairs(left) do
    table.insert(told.stays, name)
  end
  return told
end

---@param balance rc.Balance
---@param options table
return function(balance, options)
  series.check_options(options, { starts = "string|number", named_by = "string" })
  local first = month_number(options.starts)
  if options.named_by ~= "start" and options.named_by ~= "end" then
    error('say which year names a fiscal year: named_by = "start" if 2019/20 is 2019 in the data, "end" if it is 2020')
  elseif first == 1 then
    return
  end
  local earlier = series.earlier_adjustment(balance, "fiscal_years")
  if earlier then
    rc.notice(("%s ran before fiscal_years, so its figures stay by fiscal year; list it later"):format(earlier))
  end
  local moved = options.named_by == "end" and { count = 13 - first, side = 1 } or { count = first - 1, side = -1 }
  for _, kind in ipairs(series.kinds(options)) do
    for _, row in ipairs(series.rows(kind, balance, options)) do
      if row.adjustment == "fiscal_years" then
        local text = "%s is by calendar year already; let fiscal_years reach each series once"
        error(text:format(series.name(row, kind.key)))
      end
    end
    for key, names in pairs(shift(kind, balance, options, moved)) do
      if names[1] then
        rc.notice(series.about(balance, notices[key], balance.year + moved.side, series.some(names)))
      end
    end
  end
end

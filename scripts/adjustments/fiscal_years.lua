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

---@param kind series.Kind
---@param own table[]
---@param others table[]
---@param year integer that of the others
local function tell_of_absent(kind, own, others, year)
  local other_groups, absent = series.group(others, kind.key), {}
  for name, rows in pairs(series.group(own, kind.key)) do
    if series.has_amount(rows) and not series.has_figure(other_groups[name]) then
      table.insert(absent, name)
    end
  end
  if absent[1] then
    rc.notice(("%s has no figure in the data of %d, so it is zero in those months"):format(series.some(absent), year))
  end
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
  local year, count = balance.year - 1, first - 1
  if options.named_by == "end" then
    year, count = balance.year + 1, 13 - first
  end
  local other, reason = balance:in_year(year), ("%d months are those of fiscal year %d"):format(count, year)
  for _, kind in ipairs(series.kinds(options)) do
    local own = series.data(series.rows(kind, balance, options))
    local others = other and series.rows(kind, other, options) or {}
    -- A balance leaves out what is zero. An activity or a measured figure that a year leaves out is unknown.
    local fields = kind.name == "fuel" and {} or kind.key
    local other_groups = series.group(others, fields)
    for name, rows in pairs(series.group(own, fields)) do
      if series.has_figure(other_groups[name]) then
        local terms = { { rows = rows, weight = -count / 12 }, { rows = other_groups[name], weight = count / 12 } }
        series.add(kind, balance, terms, { reason = reason })
        tell_of_absent(kind, rows, other_groups[name], year)
      else
        local text = "%s stays by fiscal year, since the data lacks it in %d; add that year, or leave this one out"
        rc.notice(text:format(name == "" and "the fuel" or name, year))
      end
    end
  end
end

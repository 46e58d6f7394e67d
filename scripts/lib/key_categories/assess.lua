-- Level and trend, by Volume 1, Chapter 4 of the 2006 Guidelines. `result:key_categories` calls this.
local grouping = require "./grouping"

local abs = math.abs
local thresholds = { 0.95, 0.9 } -- by approach
local rounding = 1e-12
local most_on_defaults = 0.5 -- of a category; with more, it rests on them

---Gives each row its uncertainty.
---@param result rc.Result
---@param rows key_categories.Row[]
---@return rc.Notice[]
local function add_uncertainties(result, rows)
  local sums = {}
  for i, row in ipairs(rows) do
    for _, part in ipairs(row.parts) do
      sums[i] = sums[i] and sums[i] + part or part
    end
  end
  local found = assert(result:uncertainty { of = sums })
  for i, row in ipairs(rows) do
    row.interval = found.lines[i] --[[@as rc.QuantityInterval]]
  end
  return found.notices
end

---@param result rc.Result
---@param settings rc.KeyCategoryOptions
---@return key_categories.Row[]? rows
---@return rc.Notice[]? notices
local function rows_of(result, settings)
  local rows = grouping(result, settings)
  if rows and settings.other_sectors then
    local others = require "./other_sectors"(result, settings)
    table.move(others, 1, #others, #rows + 1, rows)
  end
  return rows, rows and rows[1] and settings.approach == 2 and add_uncertainties(result, rows) or {}
end

---@param now? key_categories.Row
---@param base? key_categories.Row
---@param has_base_year boolean
---@return rc.KeyCategory
local function paired(now, base, has_base_year)
  local own, methods = now or base, {} ---@cast own key_categories.Row
  for method in pairs(now and now.methods or {}) do
    methods[#methods + 1] = method
  end
  local interval = now and now.co2e_kt ~= 0 and now.interval or base and base.interval or {}
  return {
    category = own.category,
    title = own.title,
    id = own.id,
    name = own.name,
    gas = own.gas,
    is_energy = own.is_energy,
    order = own.rank,
    base_co2e_kt = has_base_year and (base and base.co2e_kt or 0) or nil,
    co2e_kt = now and now.co2e_kt or 0,
    tier1_co2e_kt = now and now.tier1_co2e_kt or 0,
    on_defaults = now ~= nil and abs(now.tier1_co2e_kt) > most_on_defaults * now.gross_co2e_kt,
    method = table.concat(methods, ","),
    uncertainty_pct = interval.uncertainty_pct,
    base_uncertainty_pct = base and base.interval and base.interval.uncertainty_pct,
    activity_pct = interval.activity_pct,
    factor_pct = interval.factor_pct,
  }
end

---The rows of both years, in the order of the tree. One that is zero in both is left out.
---@param now key_categories.Row[]
---@param base? key_categories.Row[]
---@return rc.KeyCategory[]
local function joined(now, base)
  local pairs_by_key, list, rows = {}, {}, {}
  for side, year in ipairs { now, base } do
    for _, row in ipairs(year) do
      local key = ("%s\n%s\n%s"):format(row.category, row.id, row.gas)
      if not pairs_by_key[key] then
        pairs_by_key[key] = {}
        list[#list + 1] = pairs_by_key[key]
      end
      pairs_by_key[key][side] = row
    end
  end
  for _, pair in ipairs(list) do
    local row = paired(pair[1], pair[2], base ~= nil)
    if row.co2e_kt ~= 0 or (row.base_co2e_kt or 0) ~= 0 then
      rows[#rows + 1] = row
    end
  end
  ---@param a rc.KeyCategory
  ---@param b rc.KeyCategory
  ---@return boolean
  table.sort(rows, function(a, b)
    return a.order < b.order
  end)
  for i, row in ipairs(rows) do
    row.order = i
  end
  return rows
end

---@param rows rc.KeyCategory[]
---@param field string
---@return number net
---@return number gross with removals as positive
local function totals(rows, field)
  local net, gross = 0, 0
  for _, row in ipairs(rows) do
    net, gross = net + row[field], gross + abs(row[field])
  end
  return net, gross
end

---Sets each row's share of the weights, and whether it is key: up to and including the row that
---takes the sum over the threshold.
---@param rows rc.KeyCategory[]
---@param test "level"|"base_level"|"trend"
---@param threshold number
---@param weigh fun(row: rc.KeyCategory): number
---@return rc.KeyCategory[] ranked
local function rank(rows, test, threshold, weigh)
  local ranked, weights, whole, sum = table.move(rows, 1, #rows, 1, {}), {}, 0, 0
  for _, row in ipairs(rows) do
    weights[row] = weigh(row)
    whole = whole + weights[row]
  end
  ---@param a rc.KeyCategory
  ---@param b rc.KeyCategory
  ---@return boolean
  table.sort(ranked, function(a, b)
    return weights[a] > weights[b]
  end)
  for _, row in ipairs(ranked) do
    local share = whole > 0 and weights[row] / whole or 0
    row["by_" .. test] = share > 0 and sum < threshold - rounding
    sum = sum + share
    row[test .. "_share"] = share
  end
  return ranked
end

---Each gives a row's weight in the trend, and the divisor that makes it the printed score.
local trend_equations = {
  ---Equation 4.2, with E0 multiplied in, so that Equation 4.3 is its case of E0 = 0.
  ---@param row rc.KeyCategory
  ---@param base number
  ---@param now number
  ---@param base_gross number
  ---@return number, number
  ["2006"] = function(row, base, now, base_gross)
    local change, expected = row.co2e_kt - row.base_co2e_kt, abs(row.base_co2e_kt) * (now - base) / abs(base)
    return abs(change - expected) > rounding * base_gross and abs(change - expected) or 0, base_gross
  end,
  ---@param row rc.KeyCategory
  ---@param base number
  ---@param now number
  ---@return number, number
  ["2019"] = function(row, base, now)
    return abs(row.co2e_kt - row.base_co2e_kt), abs(now - base)
  end,
}

---Equations 4.4 and 4.5 multiply by the uncertainty.
---@param answer rc.KeyCategories
---@param percent? number
---@return number
local function weight_of(answer, percent)
  return answer.approach == 1 and 1 or (percent or 0) / 100
end

---@param answer rc.KeyCategories
---@param country string
local function assess_trend(answer, country)
  local rows, equation = answer.rows, trend_equations[answer.trend]
  local base, base_gross = totals(rows, "base_co2e_kt")
  answer.base_co2e_kt = base
  ---@param row rc.KeyCategory
  ---@return number
  rank(rows, "base_level", answer.threshold, function(row)
    return abs(row.base_co2e_kt) * weight_of(answer, row.base_uncertainty_pct)
  end)
  if answer.trend == "2006" and abs(base) <= rounding * base_gross then
    local text = "%s, %d: the total is zero, so the 2006 equation gives no trend from it; use that of 2019"
    table.insert(answer.notices, { kind = "zero_total", text = text:format(country, answer.base_year) })
    return
  end
  ---@param row rc.KeyCategory
  ---@return number
  rank(rows, "trend", answer.threshold, function(row)
    local weight, divisor = equation(row, base, answer.co2e_kt, base_gross)
    weight = weight * weight_of(answer, row.uncertainty_pct)
    row.trend = divisor > 0 and weight / divisor or nil
    return weight
  end)
end

---@param result rc.Result
---@param since? rc.Result
---@param settings rc.KeyCategoryOptions
---@return rc.KeyCategories?
return function(result, since, settings)
  local now, notices = rows_of(result, settings)
  if not now then
    return nil
  end
  local base = since and rows_of(since, settings)
  local answer = {
    base_year = base and since and since.year,
    year = result.year,
    approach = settings.approach,
    trend = settings.trend,
    gwp = settings.gwp,
    threshold = thresholds[settings.approach],
    is_national = false,
    notices = notices,
    rows = joined(now, base),
  }
  answer.co2e_kt = totals(answer.rows, "co2e_kt")
  if base then
    assess_trend(answer, result.country)
  end
  ---@param row rc.KeyCategory
  ---@return number
  answer.rows = rank(answer.rows, "level", answer.threshold, function(row)
    return abs(row.co2e_kt) * weight_of(answer, row.uncertainty_pct)
  end)
  for _, row in ipairs(answer.rows) do
    row.key = row.by_level and (row.by_trend and "level,trend" or "level") or row.by_trend and "trend" or ""
    answer.is_national = answer.is_national or not row.is_energy
  end
  return answer
end

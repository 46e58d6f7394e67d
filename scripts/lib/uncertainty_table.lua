-- The worksheet of Approach 1 for the energy sector: Table 3.2 in Volume 1 of the 2006 Guidelines. Its rows are those
-- of the key categories, and it takes them as independent.
local key_categories = require "refcarbon.lib.key_categories"

---@class uncertainty_table.Row
---@field category string
---@field id string
---@field name string
---@field gas string
---@field base_co2e_kt? number column C; without a base year it is nil, as are I to M
---@field co2e_kt number D
---@field activity_pct number E
---@field factor_pct number F
---@field combined_pct number G
---@field variance? number H, in percent squared; nil if the total is zero
---@field sensitivity_a? number I
---@field sensitivity_b? number J
---@field trend_factor_pct? number K
---@field trend_activity_pct? number L
---@field trend_variance? number M

---@class uncertainty_table.Table
---@field base_year? integer
---@field year integer
---@field gwp string
---@field notices rc.Notice[]
---@field rows uncertainty_table.Row[]
---@field base_co2e_kt? number
---@field co2e_kt number
---@field variance? number
---@field trend_variance? number
---@field uncertainty_pct? number
---@field trend_uncertainty_points? number

---@param row uncertainty_table.Row
---@param base number the sum of column C
---@param now number that of D
local function add_trend(row, base, now)
  local raised = (0.01 * row.co2e_kt + now) / (0.01 * row.base_co2e_kt + base)
  row.sensitivity_a, row.sensitivity_b = 100 * math.abs(raised - now / base), math.abs(row.co2e_kt / base)
  row.trend_factor_pct = row.sensitivity_a * row.factor_pct
  row.trend_activity_pct = row.sensitivity_b * row.activity_pct * math.sqrt(2)
  row.trend_variance = row.trend_factor_pct ^ 2 + row.trend_activity_pct ^ 2
end

---@param rows table[]
---@param field string
---@return number? sum nil if no row has the field
local function sum(rows, field)
  local total
  for _, row in ipairs(rows) do
    total = row[field] and (total or 0) + row[field] or total
  end
  return total
end

---@param assessed rc.KeyCategories
---@return uncertainty_table.Row[]
local function energy_rows(assessed)
  local by_order, rows = {}, {}
  for _, row in ipairs(assessed.rows) do
    by_order[row.order] = row
  end
  for _, row in ipairs(by_order) do
    if row.is_energy then
      local activity, factor = row.activity_pct or 0, row.factor_pct or 0
      rows[#rows + 1] = {
        category = row.category,
        id = row.id,
        name = row.name,
        gas = row.gas,
        base_co2e_kt = row.base_co2e_kt,
        co2e_kt = row.co2e_kt,
        activity_pct = activity,
        factor_pct = factor,
        combined_pct = math.sqrt(activity ^ 2 + factor ^ 2),
      }
    end
  end
  return rows
end

---@param results rc.Result[]
---@param options? {gwp: string?}
---@return uncertainty_table.Table? table nil if nothing has a category
return function(results, options)
  local assessed =
    key_categories.latest(results, { approach = 2, other_sectors = false, gwp = options and options.gwp })
  if not assessed then
    return nil
  end
  local rows = energy_rows(assessed)
  local base, now = sum(rows, "base_co2e_kt"), sum(rows, "co2e_kt") or 0
  for _, row in ipairs(rows) do
    row.variance = now ~= 0 and (row.combined_pct * row.co2e_kt / now) ^ 2 or nil
    if base and base ~= 0 then
      add_trend(row, base, now)
    end
  end
  local variance, trend_variance = sum(rows, "variance"), sum(rows, "trend_variance")
  return {
    base_year = assessed.base_year,
    year = assessed.year,
    gwp = assessed.gwp,
    notices = assessed.notices,
    rows = rows,
    base_co2e_kt = base,
    co2e_kt = now,
    variance = variance,
    trend_variance = trend_variance,
    uncertainty_pct = variance and math.sqrt(variance),
    trend_uncertainty_points = trend_variance and math.sqrt(trend_variance),
  }
end

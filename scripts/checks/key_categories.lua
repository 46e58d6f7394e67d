-- Key categories that rest on Tier 1 defaults, where good practice asks for a higher tier.
-- A bare energy balance is all Tier 1, as whoever runs it knows. So this looks only at an inventory that sets
-- key_categories, or that goes beyond the balance with an activity, a measured figure or a technology.
local common = require "./lib/common"
local key_categories = require "refcarbon.lib.key_categories"
local words = require "refcarbon.reports.lib.words"
local years = require "refcarbon.reports.lib.years"

local tests = { level = "level", trend = "trend", ["level,trend"] = "level and trend" }

---@param row rc.KeyCategory
---@param year integer
---@return rc.Finding
local function finding(row, year)
  return {
    id = "key_category_tier1",
    year = year,
    category = row.category,
    group = words.group(row.id) and row.id or nil,
    gas = row.gas,
    co2_kt = row.tier1_co2e_kt,
    text = ("%s %s: its %s is a key category by %s, and rests on Tier 1 defaults."):format(
      row.category,
      row.name,
      row.gas,
      tests[row.key]
    ),
    advice = "Give it factors of the country's own or measured figures, or accept this with the reason why not.",
  }
end

---@param results rc.Result[]
---@param options {always: boolean?}
---@return rc.Finding[]
return function(results, options)
  local last, findings = years.latest(results), {}
  local is_wanted = options.always or common.goes_beyond_the_balance(last.balance)
  local assessed = is_wanted and not last.partial and key_categories.latest(results)
  for i, row in ipairs(assessed and key_categories.on_defaults(assessed) or {}) do
    findings[i] = finding(row, last.year)
  end
  return findings
end

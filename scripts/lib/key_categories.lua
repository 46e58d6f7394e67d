-- The key categories of a country's run: those of its last complete year, with the trend from its base year.
local years = require "refcarbon.reports.lib.years"

local key_categories = {}

---@param results rc.Result[]
---@param options? rc.KeyCategoryOptions
---@return rc.KeyCategories? assessment nil if nothing has a category
function key_categories.latest(results, options)
  local own = { since = results }
  for name, value in pairs(options or {}) do
    own[name] = value
  end
  return years.latest(results):key_categories(own)
end

---@param assessed rc.KeyCategories
---@return rc.KeyCategory[] those that are key in the latest year, and rest on Tier 1 defaults
function key_categories.on_defaults(assessed)
  local rows = {}
  for _, row in ipairs(assessed.rows) do
    rows[#rows + 1] = row.key ~= "" and row.on_defaults and row or nil
  end
  return rows
end

return key_categories

-- A reviewer's questions on the sector's tables, for a submitted workbook and for an inventory of our own alike.
--
--   checks = { { "sector", percent = 5 } }
local rc = require "refcarbon"
local years = require "refcarbon.reports.lib.years"

---@param results rc.Result[]
---@param options {percent: number?} by how much an implied factor for CO2 may move in a year
---@return rc.Finding[]
return function(results, options)
  rc.options(options, { percent = "number?" })
  local findings, before = {}, nil
  for _, result in ipairs(years.complete(results)) do
    local year = not result.supply_only and require("./sector/year").of(result, findings) or nil
    if year then
      require "./sector/comparison"(year)
      require "./sector/undivided"(year)
      require "./sector/implied_range"(year)
      require "./sector/activity"(year)
      require "./sector/keys"(year)
    end
    if year and before and before.result.year == result.year - 1 then
      require "./sector/implied_jump"(before, year, options.percent or 10)
    end
    before = year
  end
  return findings
end

-- Deducts fuel whose carbon is reported under industrial processes, so that it counts only there.
--
--   { "feedstocks", data = "feedstocks.csv" }
--
-- The table has fuel, value and unit, and may have country, year and reason.
-- burnt_in names the flow that has this fuel as burnt, to take it out there too.
local rc = require "refcarbon"
local burnt_in = require "refcarbon.adjustments.lib.burnt_in"

---@param balance rc.Balance
---@param options {data: string, burnt_in: string|false?}
return function(balance, options)
  rc.options(options, { data = "string", burnt_in = "string|boolean?" })
  local use_of = burnt_in(balance, options)
  ---@param row rc.Row
  balance:each_row(options.data, { "fuel", "value" }, function(row)
    local reason = row.reason or "feedstock, reported under industrial processes"
    local use = use_of(row.fuel, row)
    balance:deduct { fuel = row.fuel, amount = row.amount, reason = reason }
    if use then
      balance:deduct { fuel = row.fuel, flow = use, amount = row.amount, reason = reason }
    end
  end)
end

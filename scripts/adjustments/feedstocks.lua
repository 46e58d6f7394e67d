-- Deducts fuel whose carbon is reported under industrial processes, so that it counts only there.
--
--   { "feedstocks", data = "feedstocks.csv" }
--
-- The table has fuel, value and unit, and may have country, year and reason.
local rc = require "refcarbon"

---@param balance rc.Balance
---@param options {data: string}
return function(balance, options)
  rc.options(options, { data = "string" })
  ---@param row rc.Row
  balance:each_row(options.data, { "fuel", "value" }, function(row)
    balance:deduct {
      fuel = row.fuel,
      amount = row.amount,
      reason = row.reason or "feedstock, reported under industrial processes",
    }
  end)
end

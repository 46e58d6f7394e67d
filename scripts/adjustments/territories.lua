-- Adds the consumption of territories that the national statistics leave out.
--
--   { "territories", data = "territories.csv" }
--
-- The table has fuel, value and unit, and may have country, year and detail (the territory).
local rc = require "refcarbon"

---@param balance rc.Balance
---@param options {data: string}
return function(balance, options)
  rc.options(options, { data = "string" })
  balance:define_flow { id = "territories", sign = 1 }
  ---@param row rc.Row
  balance:each_row(options.data, { "fuel", "value" }, function(row)
    balance:add {
      fuel = row.fuel,
      flow = "territories",
      amount = row.amount,
      reason = row.reason or ("consumed in %s, outside the national statistics"):format(row.detail or "territories"),
    }
  end)
end

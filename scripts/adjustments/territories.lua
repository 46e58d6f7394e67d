-- Adds the consumption of territories that the national statistics leave out.
--
--   { "territories", data = "territories.csv" }
--
-- The table has fuel, value and unit, and may have country, year and detail (the territory).
-- burnt_in names the flow to add this fuel to as burnt.
local rc = require "refcarbon"
local burnt_in = require "refcarbon.adjustments.lib.burnt_in"

---@param balance rc.Balance
---@param options {data: string, burnt_in: string|false?}
return function(balance, options)
  rc.options(options, { data = "string", burnt_in = "string|boolean?" })
  balance:define_flow { id = "territories", sign = 1 }
  local use_of = burnt_in(balance, options)
  ---@param row rc.Row
  balance:each_row(options.data, { "fuel", "value" }, function(row)
    local reason = row.reason or ("consumed in %s, outside the national statistics"):format(row.detail or "territories")
    local use = use_of(row.fuel, row)
    balance:add { fuel = row.fuel, flow = "territories", amount = row.amount, reason = reason }
    if use then
      balance:add { fuel = row.fuel, flow = use, amount = row.amount, reason = reason }
    end
  end)
end

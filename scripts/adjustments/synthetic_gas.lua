-- Gas made from coal is in the statistics twice: as the coal, and as natural gas. This removes one.
--
--   { "synthetic_gas", data = "synthetic-gas.csv", side = "gas" }
--
-- The table has value and unit, and may have country and year. Say which side goes: by a fuel
-- column (the coal that was gasified, or the gas), or by side = "gas", or by side = "coal" with
-- coal = "lignite". An amount in energy serves for either side.
-- burnt_in names the flow that has this side as burnt, to take it out there too.
local rc = require "refcarbon"
local burnt_in = require "refcarbon.adjustments.lib.burnt_in"

---@param balance rc.Balance
---@param options {data: string, side: string?, coal: string?, burnt_in: string|false?}
return function(balance, options)
  rc.options(options, { data = "string", side = "string?", coal = "string?", burnt_in = "string|boolean?" })
  local sides = { gas = "natural_gas", coal = options.coal or false }
  if options.side and sides[options.side] == nil then
    error(('the side cannot be "%s"; write "coal" or "gas"'):format(options.side))
  end
  local use_of = burnt_in(balance, options)
  ---@param row rc.Row
  balance:each_row(options.data, { "value" }, function(row)
    local name = row.fuel or sides[options.side]
    if not name then
      error('say which side goes: add a fuel column, or side = "gas", or side = "coal" with coal = "lignite"')
    end
    local fuel = balance:fuel(name)
    if options.side and (options.side == "gas") ~= (fuel.group == "gaseous") then
      error(("%s is not on the %s side; correct the row, or the option"):format(fuel.id, options.side))
    end
    local reason = row.reason or "synthetic gas, counted both as coal and as natural gas"
    local use = use_of(fuel, row)
    balance:deduct { fuel = fuel, amount = row.amount, reason = reason }
    if use then
      balance:deduct { fuel = fuel, flow = use, amount = row.amount, reason = reason }
    end
  end)
end

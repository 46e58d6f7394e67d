-- Gas made from coal is in the statistics twice: as the coal, and as natural gas. This removes one.
--
--   { "synthetic_gas", data = "synthetic-gas.csv", side = "gas" }
--
-- The table has value and unit, and may have country and year. Say which side goes: by a fuel
-- column (the coal that was gasified, or the gas), or by side = "gas", or by side = "coal" with
-- coal = "lignite". An amount in energy serves for either side.
local rc = require "refcarbon"

---@param balance rc.Balance
---@param options {data: string, side: string?, coal: string?}
return function(balance, options)
  rc.options(options, { data = "string", side = "string?", coal = "string?" })
  local sides = { gas = "natural_gas", coal = options.coal or false }
  if options.side and sides[options.side] == nil then
    error(('the side cannot be "%s"; write "coal" or "gas"'):format(options.side))
  end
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
    balance:deduct {
      fuel = fuel,
      amount = row.amount,
      reason = row.reason or "synthetic gas, counted both as coal and as natural gas",
    }
  end)
end

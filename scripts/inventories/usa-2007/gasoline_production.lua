-- The method ignores the production of a secondary fuel. The annex prints one for motor gasoline and
-- counts it, so it is added here, in the open.
local rc = require "refcarbon"

---@param balance rc.Balance
return function(balance)
  balance:define_flow { id = "counted_production", sign = 1 }
  balance:add {
    fuel = "motor_gasoline",
    flow = "counted_production",
    amount = rc.quantity(229736, "thousand barrels", {
      source = "US EPA Inventory 1990-2007 Annex 4 Table A-231",
    }),
    reason = "the annex counts this production of a secondary fuel in its total",
  }
end

local rc = require "refcarbon"
local moisture = { [2018] = 0.50, [2020] = 0.55 }

return function(balance)
  local wet = moisture[balance.year] or error("no moisture for " .. balance.year)
  balance:set_factor {
    fuel = "lignite",
    factor = "heat_content",
    value = (1 - wet) * rc.quantity "20 TJ/kt" - wet * rc.quantity "2.44 TJ/kt",
    reason = "dry coal's value, less the heat to evaporate its water",
  }
end

-- Whether a year gets the sector's tables. Where its sources cannot be summed, it keeps the Reference Approach's.
local optional = require "./optional"

---@param result rc.Result
---@return boolean
return function(result)
  return not result.supply_only and optional(result, "emissions", { depth = 1, level = "total" }) ~= nil
end

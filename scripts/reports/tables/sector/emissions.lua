-- The rows that a year's tables of the sector are made from. With supply alone, or where the sources cannot be summed,
-- there are none, and the year keeps the tables of the Reference Approach.
local optional = require "../../lib/optional"
local potentials = require "../../lib/potentials"

---@param result rc.Result
---@return rc.EmissionRow[]?
return function(result)
  local options = { gwp = potentials.gwp, level = { "total", "source" } }
  return not result.supply_only and optional(result, "emissions", options) or nil
end

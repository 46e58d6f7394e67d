-- What a node measures. Nodes of one dimension have one base unit, however the engine spells it.
local rc = require "refcarbon"

---@param unit string
---@return string
local function base_of(unit)
  return rc.quantity(1, unit):describe().base_unit
end

return {
  energy = base_of("TJ"),
  carbon = base_of("kt C"),
  co2 = base_of("kt CO2"),
  heat_content = base_of("TJ/kt"),
  carbon_content = base_of("t C/TJ"),
}

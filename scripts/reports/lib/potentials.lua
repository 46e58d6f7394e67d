-- The global warming potentials of the tables: those of the Fifth Assessment Report, as the CRT requires.
local rc = require "refcarbon"

local potentials = { gwp = "AR5", rows = {}, by_gas = { CO2 = 1 } }
for _, row in ipairs(rc.read("../../../factors/gwp.csv")) do
  if row.assessment == potentials.gwp then
    potentials.rows[row.gas], potentials.by_gas[row.gas] = row, row.value
  end
end

return potentials

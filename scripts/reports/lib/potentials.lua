-- The global warming potentials of the tables: those of the Fifth Assessment Report, as the CRT requires.
local rc = require "refcarbon"

local potentials = { gwp = "AR5", rows = {} }
for _, row in ipairs(rc.read("../../../factors/gwp.csv")) do
  potentials.rows[row.gas] = row.assessment == potentials.gwp and row or potentials.rows[row.gas]
end

return potentials

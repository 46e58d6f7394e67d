-- The rows of Table 1.A(b), and the one that each fuel belongs in.
local rc = require "refcarbon"

local list, by_fuel = rc.read("../../importers/unfccc.csv"), {}
for _, row in ipairs(list) do
  for id in (row.fuel .. ";" .. (row.includes or "")):gmatch("[^;]+") do
    by_fuel[id] = row
  end
end

return { list = list, by_fuel = by_fuel }

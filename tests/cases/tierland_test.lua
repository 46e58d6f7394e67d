-- The made-up inventory of the whole sector, against figures worked out by hand from its tables.
local t = require "tests.support"

local path = "scripts/inventories/tierland"
local rows = t.csv(t.ok("emissions --year 2020 --format csv " .. path).out)

local function kt(category, gas)
  return t.row(rows, { category = category, gas = gas, level = "total" }).emissions_kt
end

t.test("the power station has its measured CO2, and the chemical works its own less what is captured", function()
  t.near(kt("1.A.1.a.i.1", "CO2"), 4851)
  t.near(kt("1.A.2.c", "CO2"), 13.8 * 56.1 - 110)
  t.near(kt("1.D.4", "CO2"), 110)
end)

t.test("technologies come from the data and from shares", function()
  t.near(kt("1.A.1.a.ii", "N2O"), 590 * 25.8 * 61e-6) -- Table 2.6: a circulating fluidised bed
  t.near(kt("1.A.4.c.ii", "N2O"), 0.85 * 142 * 43 * 28.6e-6)
end)

t.test("the road has no CO2 from ethanol, and its motorcycles go by distance", function()
  t.near(kt("1.A.3.b", "CO2"), ((480 * 44.3 - 850) * 18.9 + 900 * 43 * 20.2) * 44 / 12 / 1000)
  t.near(kt("1.A.3.b.iv", "CH4"), 850 * (53 + 33 / 12) * 1e-6)
end)

t.test("the missing year of steam is interpolated, and coal mining follows production", function()
  t.near(kt("1.B.2.d", "CO2"), (2400 + 2700) / 2 * 0.018)
  t.near(kt("1.B.1.a.i.1", "CH4"), 460e3 * 18 * 0.67e-6)
end)

t.test("the two approaches agree within 1% in every year, and a stored run verifies", function()
  local compared = t.csv(t.ok("compare --format csv " .. path).out)
  for year = 2019, 2021 do
    assert(math.abs(t.row(compared, { year = year, group = "fossil" }).co2_difference_pct) < 1)
  end
  local out = t.folder() .. "/out"
  t.ok(("run %s --out %s"):format(path, out))
  t.ok("verify " .. out)
end)

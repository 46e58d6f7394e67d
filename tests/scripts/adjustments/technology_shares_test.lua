local t = require "tests.support"
local support = require "tests.scripts.adjustments.support"

local gas = "fuel,flow,value,unit\nnatural_gas,1.A.1.a.i,800,TJ\nnatural_gas,1.A.1.b,200,TJ\n"

local function inventory(shares, data, factors)
  local header = shares:find "^category" and "" or "category,fuel,technology,share\n"
  local files = { ["data.csv"] = data or gas, ["s.csv"] = header .. shares, ["factors.csv"] = factors }
  return support.inventory('{ "technology_shares", data = "s.csv" }', files)
end

t.test("shares split the fuel in and below a category, and leave its CO2 alone", function()
  local rows = support.emissions(inventory "1.A.1,natural_gas,Gas turbine over 3MW,60%\n1.A.1,natural_gas,boiler,0.4\n")
  -- Table 2.6: turbines 4 and 1 kg/TJ, boilers 1 and 1
  t.near(support.tonnes(rows, "1.A.1", "CH4"), 0.6 * 4 + 0.4 * 1)
  t.near(support.tonnes(rows, "1.A.1.b", "N2O"), 0.2)
  t.near(support.tonnes(rows, "1", "CO2"), 56100)
  t.equal(support.total(rows, "1.A.1", "CH4").method, "T3")
  t.equal(support.total(rows, "1.A.1", "CO2").method, "T1")
  t.near(t.row(rows, { category = "1.A.1.a.i", technology = "gas_turbine_over_3mw", gas = "CH4" }).activity, 480)
end)

t.test("the deepest shares win, and a row without a technology keeps the default", function()
  local shares = "1.A.1,natural_gas,gas_turbine_over_3mw,1\n1.A.1.b,natural_gas,boiler,0.5\n1.A.1.b,natural_gas,,0.5\n"
  local rows = support.emissions(inventory(shares))
  t.near(support.tonnes(rows, "1.A.1.a", "CH4"), 0.8 * 4)
  t.near(support.tonnes(rows, "1.A.1.b", "N2O"), 0.1 * 1 + 0.1 * 0.1)
  t.equal(support.total(rows, "1.A.1.b", "N2O").method, "T1,T3")
end)

t.test("fuel that has a technology keeps it, and rounded shares lose no fuel", function()
  local data = "fuel,flow,technology,value,unit\nnatural_gas,1.A.1,boiler,100,TJ\nnatural_gas,1.A.1,,20,kt\n"
  local shares = ("1.A.1,natural_gas,%s,0.333\n"):rep(3):format("boiler", "combined_cycle", "gas_turbine_over_3mw")
  local rows = support.emissions(inventory(shares, data))
  t.near(support.tonnes(rows, "1", "CO2"), (100 + 20 * 48) * 56.1)
  t.near(t.row(rows, { technology = "boiler", gas = "CH4" }).activity, 100 + 320)
end)

t.test("moved_to moves a share to off-road machines, and leaves fishing alone", function()
  local data = "fuel,flow,value,unit\ndiesel,agriculture,1000,TJ\ndiesel,1.A.4.c.iii,500,TJ\n"
  local shares = "category,fuel,technology,share,moved_to\n\z
    1.A.4.c,diesel,off_road_agriculture,0.8,1.A.4.c.ii\n1.A.4.c,diesel,,0.2,1.A.4.c.i\n"
  local rows = support.emissions(inventory(shares, data))
  t.near(support.tonnes(rows, "1.A.4.c.ii", "N2O"), 0.8 * 28.6)
  t.near(support.tonnes(rows, "1.A.4.c.iii", "CO2"), 500 * 20.2 * 44 / 12)
  shares = shares:gsub("1.A.4.c.i\n", "1.A.2\n")
  t.refused("emissions .", inventory(shares, data), "s.csv:3", "not in the same flow")
end)

t.test("a technology may be the user's own", function()
  local factors = "fuel,category,technology,factor,value,unit\nnatural_gas,1.A.1,fuel_cell,ch4,7,kg/TJ\n"
  local rows = support.emissions(inventory("1.A.1,natural_gas,fuel_cell,1\n", nil, factors))
  t.near(support.tonnes(rows, "1", "CH4"), 7)
end)

t.test("shares that do not sum to one are refused", function()
  local shares = "1.A.1,natural_gas,boiler,0.6\n1.A.1,natural_gas,combined_cycle,0.39\n"
  t.refused("emissions .", inventory(shares), "s.csv:2: the shares of natural_gas in 1.A.1 sum to 0.99, not to 1")
  t.refused("emissions .", inventory "1.A.1,natural_gas,boiler,100\n", "s.csv:2: the share 100 is not between 0 and 1")
end)

t.test("a technology must have a factor for that fuel in that category", function()
  t.refused("emissions .", inventory "1.A.1,natural_gas,boilr,1\n", 's.csv:2: unknown technology "boilr"', "boiler, ")
  t.refused("emissions .", inventory "1.A.1,natural_gas,cyclone_furnace,1\n", "unknown technology")
  t.refused("emissions .", inventory "1.A.1,natural_gas,boiler_or_furnace,1\n", "unknown technology")
end)

t.test("shares with no fuel to split are told", function()
  local _, notices = support.emissions(inventory "1.A.2,natural_gas,boiler,1\n")
  t.contains(notices, "there is no natural_gas in 1.A.2 for the shares at s.csv:2")
end)

t.test("fuel that is all split leaves no source behind, not even by rounding", function()
  local data = "fuel,flow,value,unit,detail\nnatural_gas,1.A.1,0.1,TJ,a\nnatural_gas,1.A.1,0.2,TJ,b\nnatural_gas,1.A.1,0.7,kt,c\n"
  local folder = inventory("1.A.1,natural_gas,boiler,1\n", data)
  t.equal(t.row(support.emissions(folder), { level = "source", gas = "CH4" }).technology, "boiler")
  t.lacks(t.ok("uncertainty . --by category", folder).err, "exactly zero")
end)

local t = require "tests.support"
local support = require "tests.scripts.adjustments.support"

local function inventory(columns, fleet, options, data)
  local files = {
    ["data.csv"] = "fuel,flow,value,unit\n" .. (data or "motor_gasoline,road,2500,TJ\n"),
    ["f.csv"] = ("fuel,vehicle,technology,value,unit%s\n%s"):format(columns, fleet),
  }
  return support.inventory(('{ "road_distance", data = "f.csv", %s }'):format(options or ""), files)
end

-- Table 3.2.3: 39 mg CH4/km and 34 mg a start; 26 and 92 mg of N2O.
local cars = "motor_gasoline,car,early_three_way_catalyst,1000,million km"

t.test("distance and cold starts replace the CH4 and N2O of the fuel, and CO2 follows the fuel sold", function()
  local data = "motor_gasoline,road,2500,TJ\ndiesel,road,1000,TJ\n"
  local rows, notices = support.emissions(inventory(",starts,consumption", cars .. ",80000000,2.45\n", nil, data))
  t.near(support.tonnes(rows, "1.A.3.b.i", "CH4"), 39 + 0.08 * 34)
  t.near(support.tonnes(rows, "1.A.3.b", "N2O"), 26 + 0.08 * 92 + 3.9)
  t.near(support.tonnes(rows, "1.A.3.b.i", "CO2"), 2500 * 69.3)
  t.equal(support.total(rows, "1.A.3.b.i", "CH4").method, "T3")
  t.lacks(notices, "were sold")
  t.lacks(notices, "uncontrolled")
end)

t.test("starts may come from the length of a trip, and are never left out", function()
  local rows, notices = support.emissions(inventory("", cars .. "\n", 'trip_length = "12.5 km"'))
  t.near(support.tonnes(rows, "1", "CH4"), 39 + 0.08 * 34)
  t.contains(notices, "comes to 2.5 MJ for each km")
  t.refused("emissions .", inventory("", cars .. "\n"), "f.csv:2", "give its starts, or a trip_length")
  local short = inventory(",trip_length", "diesel,car,advanced,1,million km,2\n", nil, "diesel,road,2,TJ\n")
  t.refused("emissions .", short, "f.csv:2: the CH4 of gas_diesel_oil/car/advanced is negative")
end)

t.test("a cold factor replaces the hot one over its distance", function()
  -- Table 3.2.5, Euro 2 petrol cars: 94, 17, 13 and 11 mg CH4/km
  local fleet = ("motor_gasoline,car,Euro 2,%d,million km,%s\n"):rep(2):format(200, "urban_cold", 800, "urban_hot")
  t.near(support.tonnes(support.emissions(inventory(",mode", fleet)), "1", "CH4"), 0.2 * 94 + 0.8 * 17)
  local rows, notices = support.emissions(inventory("", "motor_gasoline,car,euro_2,1000,million km\n"))
  t.near(support.tonnes(rows, "1", "CH4"), 0.3 * 94 + 0.1 * 17 + 0.3 * 13 + 0.3 * 11)
  t.contains(notices, "typical split")
  local vans = inventory("", "motor_gasoline,light_duty_truck,euro_2,1000,million km\n")
  t.refused("emissions .", vans, "a row for each of urban_cold, urban_hot, rural, highway")
end)

t.test("the fleet is checked against the fuel sold, and may be fitted to it", function()
  local fleet = cars .. ",0,1.6\nmotor_gasoline,motorcycle,uncontrolled,400,million km,0,1\n"
  local rows, notices = support.emissions(inventory(",starts,consumption", fleet))
  t.contains(notices, "take 2000 TJ of motor_gasoline, and 2500 TJ were sold (-20.0%)")
  t.near(support.tonnes(rows, "1", "CH4"), 39 + 0.4 * 53)
  t.near(support.tonnes(rows, "1.A.3.b.iv", "CO2"), 500 * 69.3)
  rows, notices = support.emissions(inventory(",starts,consumption", fleet, "fit = true"))
  t.lacks(notices, "were sold")
  t.near(support.tonnes(rows, "1", "CH4"), (39 + 0.4 * 53) * 1.25)
  t.near(support.tonnes(rows, "1", "CO2"), 2500 * 69.3)
end)

t.test("consumption may be a mass, and blended biofuel counts as sold", function()
  local data = "motor_gasoline,road,2000,TJ\nbiogasoline,road,215,TJ\n"
  local folder = inventory(",starts,consumption,consumption_unit", cars .. ",0,50,g/km\n", "tolerance = 1e-6", data)
  local rows, notices = support.emissions(folder)
  t.lacks(notices, "were sold")
  t.near(support.tonnes(rows, "1.A.3.b", "CH4"), 39)
  t.lacks(support.total(rows, "1.A.3.b", "CH4").notation, "NE")
end)

t.test("a gas that one vehicle has no factor for is NE", function()
  local fleet = "natural_gas,heavy_duty,cng_pre_euro_4,1,million km\nnatural_gas,bus,cng,1,million km\n"
  local rows = support.emissions(inventory("", fleet, nil, "natural_gas,road,30,TJ\n"))
  t.near(support.tonnes(rows, "1.A.3.b", "N2O"), 0.101)
  t.contains(support.total(rows, "1.A.3.b", "N2O").notation, "NE")
end)

t.test("an unknown technology, a fuel that was not sold and a missing consumption are refused", function()
  local unknown = inventory("", "motor_gasoline,car,euro_6,1,km\n")
  t.refused("emissions .", unknown, 'f.csv:2: unknown technology "motor_gasoline/car/euro_6"', "car/euro_1")
  t.refused("emissions .", inventory("", "lpg,light_duty,lpg,1,km\n"), "the balance has no lpg on the road")
  local fleet = cars .. ",0,2\nmotor_gasoline,motorcycle,uncontrolled,1,km,0,\n"
  t.refused("emissions .", inventory(",starts,consumption", fleet), "f.csv:3: give a consumption for every row")
end)

t.test("a tolerance in percent and a trip of no length are refused, and a notice names its year", function()
  t.refused("emissions .", inventory(",starts", cars .. ",0\n", "tolerance = 5"), "write 0.1 for 10%")
  t.refused("emissions .", inventory(",trip_length", cars .. ",0\n"), "f.csv:2: the trip length cannot be 0")
  t.contains(select(2, support.emissions(inventory(",starts,consumption", cars .. ",0,1\n"))), "X, 2020: the fleet's")
end)

t.test("a measured figure for the same fuel in a category above is refused", function()
  local function with(category)
    return support.inventory('{ "road_distance", data = "f.csv" }', {
      ["data-1.csv"] = "fuel,flow,value,unit\nmotor_gasoline,road,2500,TJ\nmotor_gasoline,rail,1,TJ\n",
      ["data-2.csv"] = ("category,gas,value,unit,fuel\n%s,CH4,1,t,motor_gasoline\n"):format(category),
      ["f.csv"] = ("fuel,vehicle,technology,value,unit,starts\n%s,0\n"):format(cars),
    })
  end
  t.refused("emissions .", with "1.A.3", "already given at data-2.csv:2")
  t.near(support.tonnes(support.emissions(with "1.A.3.c"), "1.A.3", "CH4"), 39 + 1)
end)

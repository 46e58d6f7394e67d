-- Activities, and gases that are measured or recovered. The densities are 0.67 for CH4 and 1.84 kg/m3 for CO2.
local sector = require "tests.sector"
local t = require "tests.support"

for _, case in ipairs {
  { "2,Mt", "ch4,10,m3/t", "CH4", 13.4 },
  { "2,Mt", "co2,10,m3 CO2/t", "CO2", 36.8 },
  { "500,thousand miles", "n2o,4,mg/km", "N2O", 500e3 * 1.609344 * 4e-12 },
  { "30,wells", "ch4,2,t CH4/well", "CH4", 0.06 },
  { "30,", "co2,5,t/well", "CO2", 0.15 },
  { "3,kt", "co2,1500,g/kg", "CO2", 4.5 },
  { "1000,TJ", "co2,12,t C/TJ", "CO2", 44 },
  { "7,million m3", "nmvoc,0.001,Gg/1e6 m3", "NMVOC", 0.007 },
} do
  t.test(("%s times %s"):format(case[1], case[2]), function()
    local ran = sector.run { activities = { "1.B.2.d,thing," .. case[1] }, factors = { ",thing," .. case[2] } }
    t.near(ran.kt("1", case[3]), case[4])
  end)
end

t.test("a gas with no factor is NE, with a notice; a key as the factor is kept", function()
  local ran = sector.run { activities = { "1.B.2.d,thing,1,km" }, factors = { ",thing,ch4,1,t/km", ",thing,n2o,NA" } }
  t.equal(ran.row("1.B.2.d", "CO2", "thing").notation .. ran.row("1.B.2.d", "N2O", "thing").notation, "NENA")
  t.equal(ran.row("1.B", "CO2e").notation, "NE")
  t.contains(ran.err, "1 of the figures have no factor", "thing,co2,<value>")
end)

t.test("a gas that only 1.B has marks the total that lacks it for fuels", function()
  local ran = sector.run { fuel = { "lpg,1.A.2,1,TJ" }, activities = { "1.B.2.d,thing,1,km" }, factors = { ",thing,nmvoc,1,t/km" } }
  t.equal(ran.row("1.B", "NMVOC").notation .. "/" .. ran.row("1", "NMVOC").notation, "/NE")
end)

t.test("the CO2 of an activity that is marked as biomass counts only in 1.D.3, and AR6-fossil passes over it", function()
  local ran = sector.run({
    activities = { "1.B.1.b.i,kilns,1,kt", "1.B.2.d,leaks,1,kt" },
    factors = { ",kilns,co2,2,t/t", ",kilns,ch4,0.1,t/t", ",kilns,biomass,1", ",leaks,ch4,1,t/t" },
  }, "--gwp AR6-fossil")
  t.near(ran.kt("1.D.3", "CO2"), 2)
  t.near(ran.kt("1", "CO2e"), 2.79 + 29.8)
end)

for choice, value in pairs { [""] = 10, midpoint = 10, lower = 4, upper = 16, geometric = 8 } do
  t.test(("a range counts by the choice %q"):format(choice), function()
    local ran = sector.run {
      activities = { "1.B.2.d,thing,1000,km" },
      factors = { ",thing,ch4,,t/km,,,4,16" },
      more = choice ~= "" and ("ranges = %q,"):format(choice) or nil,
    }
    t.near(ran.kt("1", "CH4"), value)
    t.equal(ran.err:find "counts by its midpoint" ~= nil, choice == "")
  end)
end

t.test("tables of activities and gases need no supply, and may have their years across or be a PATH", function()
  local ran = t.ok("emissions a.csv m.csv --factors f.csv --format csv", {
    ["a.csv"] = "Pipes\n\ncountry,category,activity,unit,2019,2020\nKenya,1.B.2.b.v,pipes,km,100,200\n",
    ["m.csv"] = "country;year;category;gas;value (t)\nKenya;2020;1.C.2.b;CO₂;2,5\n",
    ["f.csv"] = "activity,factor,value,unit\npipes,ch4,1,t/km\n",
  })
  local rows = t.csv(ran.out)
  t.near(t.row(rows, { year = 2019, category = "1.B", gas = "CH4" }).emissions_kt, 0.1)
  t.near(t.row(rows, { year = 2020, category = "1.C", gas = "CO2" }).emissions_kt, 0.0025)
  t.lacks(ran.err, "supply")
end)

local plants = { "natural_gas,imports,3000,TJ", "natural_gas,1.A.1.a.i,1000,TJ", "natural_gas,1.A.1.a.ii,1000,TJ", "natural_gas,1.A.1.b,1000,TJ" }

local function figure(ran, command, wanted, column)
  return t.row(t.csv(t.ok(command .. " . --format csv", ran.folder).out), wanted)[column]
end

t.test("measured rows add up, and replace their fuel's gas in and below their category", function()
  local ran = sector.run { fuel = plants, measured = { "1.A.1.a,CO2,60,kt,natural_gas", "1.A.1.a,CO2,50000,t CO2,natural_gas" } }
  t.near(ran.kt("1.A.1.a", "CO2"), 110)
  t.equal(ran.row("1.A.1.a.i", "CO2", "natural_gas").notation, "IE")
  t.near(ran.kt("1.A.1.a", "CH4"), 0.002)
  t.equal(ran.row("1.A.1.a", "CO2").method .. " " .. ran.row("1.A.1", "CO2").method, "T3 T1,T3")
  t.near(figure(ran, "sectoral", { fuel = "fossil", gas = "CO2" }, "emissions_kt"), 166.1)
  t.near(figure(ran, "run", { id = "fossil" }, "co2_kt"), 168.3)
  t.near(figure(ran, "reconcile", { group = "gaseous", cause = "factors" }, "co2_kt"), 2.2)
  t.equal(ran.err, "")
end)

t.test("captured CO2 is taken off, shows in 1.D.4, and is added back by compare", function()
  local ran = sector.run { fuel = plants, measured = { "1.A.1.b,CO2,50,kt,,recovered", "1.D.4.a,CO2,20,kt", "1.A.2.f,CO2,7,kt" } }
  t.near(ran.kt("1", "CO2"), 168.3 - 50 + 7)
  t.near(ran.kt("1.D.4", "CO2"), 50)
  t.near(figure(ran, "sectoral", { fuel = "fossil", gas = "CO2" }, "emissions_kt"), 125.3)
  t.near(figure(ran, "compare", { group = "fossil" }, "sectoral_co2_kt"), 175.3)
  t.near(figure(ran, "reconcile", { group = "fossil", cause = "unexplained" }, "co2_kt"), -7)
  t.contains(t.ok("compare .", ran.folder).err, "50 kt of captured CO2")
  t.contains(t.ok("sectoral .", ran.folder).out, "recovered")
end)

t.test("CO2 that is captured from biomass makes the total negative", function()
  local ran = sector.run { fuel = { "wood,1.A.1.a,1000,TJ" }, measured = { "1.A.1.a,CO2,100,kt,wood,recovered" } }
  t.near(ran.kt("1", "CO2"), -100)
  t.near(ran.kt("1.D.3", "CO2"), 30.5 * 44 / 12)
end)

t.test("a measured figure that cannot be for all of its fuel, or that would count twice, is told", function()
  t.contains(sector.run({ fuel = plants, measured = { "1.A.1,CO2,60,kt,natural_gas" } }).err, "60 kt CO2 replaces the 168.3 kt")
  local ran = sector.run { fuel = { "lpg,1.A.2,1000,TJ" }, measured = { "1.A.2.f,CO2,6,kt,lpg", "1.A.2.f,CO2,6,kt,lpg" } }
  t.contains(ran.err, "no lpg is recorded in 1.A.2.f", "is also at measured.csv:2, and both count")
end)

t.test("totals among measured rows are left out", function()
  local rows = { "1.B,CH4,7,kt", "1.B.1.c,CH4,1,kt,,,A", "1.B.1.c,CH4,2,kt,,,B", "1.B.1.c,CH4,3,kt,,,Total", "1.B.2.d,CH4,4,kt" }
  t.near(sector.run({ measured = rows }).kt("1", "CH4"), 7)
end)

t.test("--replace takes the place of an activity", function()
  local files = sector.files { activities = { "1.B.2.d,thing,1,km", "1.B.1.c,thing,2,km" }, factors = { ",thing,ch4,1,kt/km" } }
  files["new.csv"] = "category,activity,value,unit\n1B2d,thing,10,km\n"
  local rows = t.csv(t.ok("emissions . --replace new.csv --format csv", files).out)
  t.equal(t.row(rows, { category = "1.B", gas = "CH4" }).emissions_kt, 12)
end)

t.test("a script reads activities and their factors, and adds its own", function()
  local ran = sector.run {
    activities = { "1.B.2.b.v,pipes,100,km" },
    factors = { ",pipes,ch4,1,t/km", ",valves_per_km,parameter,3,count/km" },
    script = [[
      local pipes = balance:activities({ category = "1.B", activity = "Pipes" })[1]
      local each = balance:activity_factor { category = "1.B", activity = "valves_per_km", factor = "parameter" }
      assert(not balance:activity_factor { category = "1.B", activity = "pipes", factor = "n2o" })
      assert(#balance:activity_factors { category = "1.B.2", activity = "pipes" } == 1)
      balance:add_activity { category = pipes.category, activity = "valves", amount = pipes.amount * each, reason = "r" }
      balance:set_factor { activity = "valves", factor = "ch4", value = "2 t/count", reason = "r" }
      balance:emit { category = "1.B.2.b", gas = "ch4", amount = "100 thousand m3", kind = "recovered", reason = "r" }
      assert(balance:measured({ gas = "CH4" })[1].kind == "recovered")]],
  }
  t.near(ran.kt("1", "CH4"), 0.1 + 0.6 - 0.067)
end)

local coal = "1.B.1.a.i.1,raw_coal_underground,1,kt"
for text, tables in pairs {
  ['activities.csv:2: no factor is for the activity "zeppelins" in 1.B.2.d'] = { activities = { "1.B.2.d,zeppelins,1,km" } },
  ['did you mean "raw_coal_underground"?'] = { activities = { "1.B.1.a.i.1,raw_coal_undergrond,1,kt" } },
  ["name a technology, such as underground_mining/"] = { activities = { coal } },
  ['did you mean "underground_mining/average"?'] = { activities = { coal .. ",underground_mining/avrage" } },
  ["it has factors in 1.B.1.a.i."] = { activities = { "1.B.2.d,raw_coal_underground,1,kt" } },
  ["is no amount of gas"] = { activities = { "1.B.2.d,thing,1,m3" }, factors = { ",thing,ch4,1,g/kg" } },
  ["is gross, and its CH4 factor"] = { activities = { "1.B.2.d,thing,1,TJ" }, factors = { ",thing,ch4,1,kg/TJ" }, script = [[
    balance:add_activity { category = "1.B.1.c", activity = "thing", amount = rc.quantity(1, "TJ", { basis = "gross" }), reason = "r" }]] },
  ["do not add up"] = { activities = { "1.B.2.d,thing,1,m3,,a", "1.B.2.d,thing,1,t,,b" } },
  ["duplicate row: Thing in 1.B.2.d"] = { activities = { "1.B.2.d,thing,1,m3", "1B2d,Thing,2,m3" } },
  ['unknown category "1.B.7"'] = { activities = { "1.B.7,thing,1,m3" } },
  ["is a mass of CH4, and cannot be an amount of thing"] = { activities = { "1.B.2.d,thing,1,t CH4" } },
  ["is of N2O, not CH4"] = { measured = { "1.B.2.d,CH4,1,t N2O" } },
  ["is of CO2, not CH4"] = { activities = { coal }, factors = { ",thing,ch4,1,m3 CO2/t" } },
  ["cannot be an amount of CO2"] = { measured = { "1.B.2.d,CO2,1,TJ" } },
  ['unknown gas "SF6"'] = { measured = { "1.B.2.d,SF6,1,kt" } },
  ["the value is empty"] = { measured = { "1.B.2.d,CO2,,kt" } },
  ['unknown fuel "gaz oil x"'] = { measured = { "1.A.1,CO2,1,kt,gaz oil x" } },
  ["write what is recovered as a positive amount"] = { measured = { "1.A.1,CO2,-1,kt,,recovered" } },
  ["which is more than the 56.1 kt"] = { fuel = plants, measured = { "1.A.1.b,CO2,57,kt,,recovered" } },
  ["more than the 0 kt that lpg emits"] = { fuel = plants, measured = { "1.A.1.b,CO2,1,kt,lpg,recovered" } },
  ['unknown unit "mg"'] = { fuel = { "lpg,road,1,mg" } },
} do
  t.test("refused: " .. text, function()
    sector.refused(tables, text)
  end)
end

t.test("an own factor that misses its activity is told, as the default takes its place", function()
  local function told(row)
    local activities = { "1.B.1.a.ii.1,raw_coal_surface,5,kt,surface_mining/low", "1.B.2.d,steam,1,kt" }
    return sector.run({ activities = activities, factors = { ",steam,co2,1,kg/t", row } }).err
  end
  t.contains(told ",raw_coal_surfce,ch4,2,m3/t", 'no amount of the activity "raw_coal_surfce"')
  t.contains(told ",raw_coal_surface,ch4,2,m3/t,1.B.1.a.i.1", 'the activity "raw_coal_surface in 1.B.1.a.i.1"')
  t.contains(told ",raw_coal_surface,ch4,2,m3/t,,surface/low", 'the activity "raw_coal_surface, surface/low"')
  for _, category in ipairs { "", "1.B.1", "1b1aii1" } do
    t.lacks(told(",raw_coal_surface,ch4,2,m3/t," .. category), "no amount of")
  end
end)

t.test("measured CO2 that replaces nothing beside the fuel's own is told", function()
  local function told(row)
    return sector.run({ fuel = { "lignite,1.A.1.a,1000,TJ" }, measured = { row } }).err
  end
  t.contains(told "1.A.1,CO2,90,kt", "these 90 kt CO2 replace nothing, and add to the 101.2 kt")
  t.contains(told "1.A.1.a,CO2,90,kt,sub_bituminous_coal", "these 90 kt CO2 replace nothing")
  for _, row in ipairs { "1.A.1,CO2,5,kt", "1.A.1,CO2,90,kt,,,scrubbers", "1.A.1,CO2,99,kt,lignite", "1.A.2,CO2,90,kt" } do
    t.lacks(told(row), "replace nothing")
  end
end)

t.test("a CO2 equivalent is not taken for CO2, nor is that suggested", function()
  sector.refused({ measured = { "1.B.2,CO2-eq,5,kt" } }, "give each gas a row")
  sector.refused({ measured = { "1.B.2,CH4,5,kt CO2e" } }, "give the mass of the gas itself")
end)

-- Oil and gas, and all four adjustments together. Each figure is worked by hand from the printed factors.
local t = require "tests.support"
local f = require "tests.scripts.fugitive.support"

-- In thousand m3, oil is 1,000 produced, 500 imported and 200 exported. In million m3, gas is 1,000, 400 and 100.
local balance = [[
crude_oil,production,860,kt
crude_oil,imports,430,kt
crude_oil,exports,172,kt
natural_gas,production,34470,TJ
natural_gas,imports,13788,TJ
natural_gas,exports,3447,TJ
natural_gas,1.A.1.c,10000,TJ]]

local function files(own, activities)
  return { ["balance.csv"] = balance, ["own.csv"] = own, ["activities.csv"] = activities }
end
local with_table, refined = "--adjust oil_and_gas,data=own.csv", " --factors ipcc2019"

t.test("each segment takes its activity from the balance, by Table 4.2.7", function()
  local rows, notices = f.emissions("--adjust oil_and_gas", files())
  for category, methane in pairs {
    ["a.i"] = 1000 * (3.3e-5 + 5.1e-5 + 1.1e-4),
    ["a.ii"] = 1000 * 2.2e-3,
    ["a.iii"] = 1500 * 5.4e-6,
    ["a.iv"] = 1300 * (2.6e-6 + 41e-6) / 2,
    ["b.ii"] = 1000 * (3.8e-4 + 2.3e-3) / 2,
    ["b.iii"] = 1000 * (4.8e-4 + 10.3e-4) / 2,
    ["b.iv"] = 1400 * ((6.6e-5 + 4.8e-4) / 2 + 2.5e-5),
    ["b.v"] = 1300 * 1.1e-3,
    ["c.i.1"] = 1000 * 8.7e-3,
    ["c.i.2"] = 1400 * (4.4e-5 + 3.2e-4) / 2,
    ["c.ii.1"] = 1000 * 2.1e-5,
    ["c.ii.2"] = 1000 * (7.6e-7 + 1.2e-6),
  } do
    t.near(rows.total("1.B.2." .. category, "CH4"), methane)
  end
  t.contains(notices, "oil_density = 860", "gas_heat_content = 38.3", "sour_share = 0", "oil = weighted")
end)

t.test("the options change the activity and the factors", function()
  local options = "oil=conventional,oil_offshore_share=1,oil_density='430 kg/m3',sour_share=0.5,"
  local rows, notices = f.emissions("--adjust oil_and_gas," .. options .. "gas_heat_content='17.235 MJ/m3'", files())
  t.near(rows.total("1.B.2.a.ii", "CH4"), 2000 * 5.9e-7)
  t.near(rows.total("1.B.2.c.ii.1", "CO2"), 2000 * 0.041)
  t.near(rows.total("1.B.2.c.i.2", "CO2"), 1000 * 0.063 + 2800 * 3.1e-6)
  t.equal(notices:match "assumes:\n(.-)\nnotice", "    flaring by throughput (give gas_flared in the table, if you know it)")
end)

t.test("volumes count as given, refinery intake comes first, and the basis is followed", function()
  local given = {
    ["balance.csv"] = "natural_gas,imports,1,bcm\ncrude_oil,imports,860,kt\ncrude_oil,refinery_input,86,kt",
    ["heat.csv"] = "fuel,factor,value,unit,basis\nnatural_gas,heat_content,30,MJ/m3,net",
  }
  local rows = f.emissions("--adjust oil_and_gas --factors heat.csv", given)
  t.near(rows.total("1.B.2.b.v", "CH4"), 1.1)
  t.near(rows.total("1.B.2.a.iv", "NMVOC"), 100 * 0.0013)
  given["balance.csv"] = "natural_gas,imports,38300,TJ"
  t.near(f.emissions("--adjust oil_and_gas --basis gross", given).total("1.B.2.b.v", "CH4"), 1.1)
  rows = f.emissions("--adjust oil_and_gas --basis gross --factors heat.csv", given)
  t.near(rows.total("1.B.2.b.v", "CH4"), 38300 * 0.9 / 30 * 1.1e-3)
end)

t.test("an activity that comes out negative is NE, and is told", function()
  local negative = { ["balance.csv"] = "natural_gas,imports,10,TJ\nnatural_gas,exports,20,TJ" }
  local rows, notices = f.emissions("--adjust oil_and_gas", negative)
  t.contains(t.row(rows, { category = "1.B.2.b.v", level = "total", gas = "CH4" }).notation, "NE")
  t.contains(notices, "negative")
end)

t.test("the developing countries' factors lie over the others", function()
  local rows = f.emissions("--adjust oil_and_gas --factors ipcc2006-developing", files())
  t.near(rows.total("1.B.2.b.v", "CH4"), 1300 * (1.1e-3 + 2.5e-3) / 2)
  t.equal(t.row(rows, { category = "1.B.2.a.iv", level = "total", gas = "CH4" }).notation, "NE")
end)

t.test("a row of the table replaces the balance's amount, or its whole segment, or adds a source", function()
  local own = "utility_sales,,200,1e6 m3\nheavy_oil_production,,700,1e3 m3\noil_by_truck_or_rail,,100,1e3 m3"
  local rows, notices = f.emissions(with_table, files(own))
  t.near(rows.total("1.B.2.b.v", "CH4"), 200 * 1.1e-3)
  t.near(rows.total("1.B.2.a.ii", "CH4"), 700 * 7.9e-3)
  t.near(rows.total("1.B.2.c.i.1", "CH4"), 700 * 0.017 + 100 * 2.5e-5)
  t.near(rows.total("1.B.2.a.iii", "CH4"), 1500 * 5.4e-6)
  t.contains(notices, "your rows are all of oil_production")
end)

t.test("the table may give gas as energy and oil as a mass", function()
  local rows = f.emissions(with_table, files "utility_sales,,3447,TJ\noil_by_pipeline,,86,kt\ngas_vented,,344.7,TJ")
  t.near(rows.total("1.B.2.b.v", "CH4"), 100 * 1.1e-3)
  t.near(rows.total("1.B.2.a.iii", "CH4"), 100 * 5.4e-6)
  t.near(rows.total("1.B.2.c.i.3", "CH4"), 10 * 0.66)
end)

t.test("an option that has no effect is told", function()
  local _, notices = f.emissions("--adjust oil_and_gas,oil_offshore_share=0.5,conserved_share=0.5", files())
  t.contains(notices, "oil_offshore_share has no effect", "conserved_share has no effect")
end)

t.test("a source in the inventory's activities is not added again, nor is any by a second run", function()
  local rows = f.emissions("--adjust oil_and_gas", files(nil, "1.B.2.b.v,utility_sales,gas_distribution,200,1e6 m3"))
  t.near(rows.total("1.B.2.b.v", "CH4"), 200 * 1.1e-3)
  local once = f.emissions("--adjust oil_and_gas", files()).total("1.B", "CO2e")
  t.near(f.emissions("--adjust fugitive --adjust oil_and_gas", files()).total("1.B", "CO2e"), once)
end)

t.test("an amount of the table is shared between sweet and sour gas, and between land and sea", function()
  local own = files "raw_gas_feed,,500,1e6 m3\nconventional_oil_production,,600,1e3 m3"
  local sweet, onshore = (4.8e-4 + 10.3e-4) / 2, (1.5e-6 + 3.6e-3) / 2
  local rows = f.emissions(with_table .. ",oil=conventional", own)
  t.near(rows.total("1.B.2.b.iii", "CH4"), 500 * sweet)
  t.near(rows.total("1.B.2.a.ii", "CH4"), 600 * onshore)
  rows = f.emissions(with_table .. ",oil=conventional,sour_share=0.2,oil_offshore_share=0.5", own)
  t.near(rows.total("1.B.2.b.iii", "CH4"), 400 * sweet + 100 * 9.7e-5)
  t.near(rows.total("1.B.2.a.ii", "CH4"), 300 * onshore + 300 * 5.9e-7)
end)

t.test("what the table has offshore is not produced on land too", function()
  local rows = f.emissions(with_table .. refined, files "offshore_oil_production,,400,1e3 m3")
  t.near(rows.total("1.B.2.a.ii", "CH4"), (600 * 3.43 + 400 * 2.46) / 1000)
  local notices
  rows, notices = f.emissions(with_table .. refined, files "offshore_gas_production,,1100,1e6 m3")
  t.near(rows.total("1.B.2.b.ii", "CH4"), 1100 * 2.94 / 1000)
  t.contains(notices, "no gas from land")
end)

t.test("flaring that does not occur replaces the factors, and flaring by throughput is told", function()
  local rows, notices = f.emissions(with_table, files "gas_flared,,NO,1e6 m3")
  t.equal(rows.total("1.B.2.c.ii", "CO2"), "")
  t.lacks(notices, "flaring by throughput")
  rows, notices = f.emissions(with_table, files "gas_flared,,NE,1e6 m3")
  t.near(rows.total("1.B.2.c.ii", "CO2"), 34 + 1.2 + 1.8)
  t.contains(notices, "flaring by throughput")
end)

t.test("gas that is burnt and has no supply leaves its pipelines NE", function()
  for _, set in ipairs { "", refined } do
    local burnt = { ["balance.csv"] = "natural_gas,residential,100,TJ\nmotor_gasoline,road,1,kt" }
    local rows, notices = f.emissions("--adjust oil_and_gas" .. set, burnt)
    t.equal(t.row(rows, { category = "1.B.2.b.v", level = "total", gas = "CH4" }).notation, "NE")
    t.contains(notices, "natural_gas is burnt and has no supply")
  end
end)

t.test("normal cubic metres are told, with the way to convert them", function()
  t.contains(select(2, f.emissions(with_table, files "gas_flared,,5,million Nm3")), "Nm3 are at 15 °C", "1.055")
  local gas = { ["balance.csv"] = "natural_gas,imports,5,million Nm3" }
  gas["f.csv"] = "fuel,factor,value,unit\nnatural_gas,heat_content,36,MJ/m3"
  t.contains(select(2, f.emissions("--adjust oil_and_gas --factors f.csv", gas)), "Nm3 are at 15 °C")
end)

t.test("a reported volume replaces the factors by throughput for its release alone", function()
  local rows, notices = f.emissions(with_table, files "gas_flared,,50,1e6 m3")
  t.near(rows.total("1.B.2.c.ii", "CO2"), 50 * 2)
  t.near(rows.total("1.B.2.c.ii", "CH4"), 50 * 0.012)
  t.near(rows.total("1.B.2.c.i.1", "CH4"), 1000 * 8.7e-3)
  t.contains(notices, "burnt_in")
  rows = f.emissions(with_table .. ",vented_share=0.2", files "gas_flared_or_vented,,50,1e6 m3")
  t.near(rows.total("1.B.2.c.ii", "CO2"), 40 * 2)
  t.near(rows.total("1.B.2.c.i", "CH4"), 10 * 0.66 + 1400 * (4.4e-5 + 3.2e-4) / 2)
end)

t.test("a volume under Oil leaves the flaring of the gas industry", function()
  local rows = f.emissions("--adjust oil_and_gas", files(nil, "1.B.2.c.ii.1,gas_flared,reported_volume,50,1e6 m3"))
  t.near(rows.total("1.B.2.c.ii", "CO2"), 50 * 2 + 1000 * (1.2e-3 + 1.8e-3))
end)

t.test("burnt_in takes flared gas out of 1.A, and the Reference Approach stays", function()
  local flared = files "gas_flared,,100,1e6 m3"
  local rows = f.emissions(with_table .. ",burnt_in=1.A.1.c", flared)
  t.near(rows.total("1.A", "CO2"), (10000 - 3447) * 15.3 * 44 / 12 / 1000)
  t.equal(f.run(with_table .. ",burnt_in=1.A.1.c", flared), f.run("", flared))
end)

t.test("the gas-to-oil ratio gives venting and flaring by Equations 4.2.3 to 4.2.8", function()
  local options = "gas_to_oil_ratio=100,conserved_share=0.6,vented_share=0.25,carbon_number=2.5,"
  options = options .. "methane_fraction=0.8,co2_fraction=0.02,nmvoc_fraction=0.15"
  local rows, notices = f.emissions("--adjust oil_and_gas," .. options, files())
  local waste, k = 100 * 1000 * 0.4, 42.3e-6
  t.near(rows.total("1.B.2.c.i.1", "CH4"), waste * 0.25 * 16.043 * 0.8 * k)
  t.near(rows.total("1.B.2.c.i.1", "CO2"), waste * 0.25 * 44.011 * 0.02 * k)
  t.near(rows.total("1.B.2.c.ii.1", "CH4"), waste * 0.75 * 0.02 * 16.043 * 0.8 * k)
  t.near(rows.total("1.B.2.c.ii.1", "CO2"), waste * 0.75 * 44.011 * (0.02 + 0.8 + 2.5 * 0.15) * k)
  t.near(rows.total("1.B.2.c.ii.1", "N2O"), waste * 0.75 * 2.3e-8)
  t.equal(t.row(rows, { category = "1.B.2.c.ii.1", id = "gas_flared", gas = "CO2" }).method, "T2")
  t.contains(notices, "flare_efficiency = 0.98")
end)


t.test("a factor of 2019 stays whole, and none of 2006 is added to it", function()
  local rows = f.emissions(with_table .. refined, files "oil_by_truck_or_rail,,100,1e3 m3")
  t.near(rows.total("1.B.2.a.ii", "CH4"), 3.43)
  t.near(rows.total("1.B.2.b.ii", "CH4"), 4.09 + 3.2)
  t.near(rows.total("1.B.2.b.iv", "CH4"), 1.3 * (3.36 + 0.67))
  t.near(rows.total("1.B.2", "CH4"), rows.total("1.B.2.a", "CH4") + rows.total("1.B.2.b", "CH4"))
  t.equal(t.row(rows, { category = "1.B.2.a.vi.1", level = "total", gas = "CH4" }).notation, "NE")
  t.near(f.emissions("--adjust oil_and_gas,practice=lower" .. refined, files()).total("1.B.2.a.ii", "CH4"), 2.91)
end)

t.test("the split moves emissions and changes no total, even where the shares add up to 99", function()
  local own = files "mined_bitumen_production,,500,1e3 m3\nlng_stations,lng/import_export,2,station"
  for _, practice in ipairs { "higher", "lower" } do
    local line = refined .. " " .. with_table .. ",practice=" .. practice
    local whole, split = f.emissions(line, own), f.emissions(line .. ",split=true", own)
    for _, gas in ipairs { "CO2", "CH4", "N2O", "NMVOC" } do
      t.near(split.total("1.B.2", gas), whole.total("1.B.2", gas))
      assert(split.total("1.B.2.c", gas) > 0 and not whole.has "1.B.2.c")
    end
  end
end)

t.test("once split, the flaring of production gives way to a reported volume", function()
  local rows = f.emissions(with_table .. ",split=true" .. refined, files "gas_flared,,50,1e6 m3")
  local production = { category = "1.B.2.c.ii.1", technology = "oil_production/onshore_higher_emitting", gas = "CO2" }
  t.equal(t.row(rows, production).notation, "IE")
  t.near(rows.total("1.B.2.c.ii.3", "CO2"), 100)
end)

t.test("measured flaring beside a whole factor is told, and nothing is split twice", function()
  local measured = files()
  measured["measured.csv"] = "1.B.2.c.ii,CO2,5,kt"
  t.contains(select(2, f.emissions("--adjust oil_and_gas" .. refined, measured)), "your rows in 1.B.2.c.ii add to")
  measured["copy.lua"] = t.read "scripts/adjustments/oil_and_gas.lua"
  f.refused("--adjust copy.lua,split=true --adjust oil_and_gas,split=true" .. refined, measured, "split already")
end)

t.test("a split default is still a default, and a split factor of your own is not", function()
  local inventory = {
    ["wells.csv"] = "category,activity,technology,value,unit\n\z
      1.B.2.a.ii,active_onshore_oil_wells,oil_production/onshore_higher_emitting,1000,well",
    ["own.csv"] = "activity,factor,value,unit\nactive_onshore_oil_wells,ch4,1,t/well",
    ["show.lua"] = [[
      local inventory = { country = "Testland", years = { 2019 }, data = "wells.csv" }
      inventory.factors, inventory.adjust = { "ipcc2019", "own.csv" }, { { "oil_and_gas", split = true } }
      for _, row in ipairs(require("refcarbon").run(inventory)[1]:emissions { category = "1.B.2.c.i.1" }) do
        print(row.level, row.gas, row.method, row.factor_kind, row.emissions_kt)
      end]],
  }
  t.contains(t.ok("script show.lua", inventory).out, "source\tCO2\tT1\tD\t", "source\tCH4\tT2\tCS\t0.83")
end)

local function undata(...)
  local lines = { "Country or Area,Commodity - Transaction,Year,Unit,Quantity" }
  for _, row in ipairs { "production 38300", ... } do
    local line = "Testland,Natural gas (including LNG) - %s,2005,Terajoules,%s"
    table.insert(lines, line:format(row:match "^(.*) (%d+)$"))
  end
  return { ["gas.csv"] = table.concat(lines, "\n") }
end

t.test("UNdata's flared and vented gas counts once, and only with the adjustment", function()
  local export = undata("flared and vented 1532", "Flared 766", "Vented 383")
  local rows, notices = f.emissions("gas.csv", export)
  t.lacks(notices, "waste_gas")
  t.equal(t.row(rows, { id = "waste_gas", technology = "flared", gas = "CO2" }).notation, "NE")
  t.equal(f.run("gas.csv", export), f.run("gas.csv", undata()))
  rows = f.emissions("gas.csv --adjust oil_and_gas", export)
  t.near(rows.total("1.B.2.c.ii", "CO2"), (20 + 10) * 2)
  t.near(rows.total("1.B.2.c.i.3", "CH4"), 10 * 0.66)
  rows = f.emissions("gas.csv --adjust oil_and_gas,vented_share=1", undata("flared and vented 766", "Flared 766"))
  t.near(rows.total("1.B.2.c.ii", "CO2"), 20 * 2)
  assert(not rows.has "1.B.2.c.i.3")
end)

t.test("UNdata's gas gives way to your own volume, and to a whole factor of 2019, and that is told", function()
  local export = undata "Flared 766"
  local rows, notices = f.emissions("gas.csv --adjust oil_and_gas" .. refined, export)
  t.equal(t.row(rows, { category = "1.B.2.c", level = "total", gas = "CO2" }).notation, "IE")
  t.contains(notices, "split=true uses it")
  t.near(f.emissions("gas.csv --adjust oil_and_gas,split=true" .. refined, export).total("1.B.2.c.ii.3", "CO2"), 40)
  export["own.csv"] = "gas_flared,,7,1e6 m3"
  rows, notices = f.emissions("gas.csv " .. with_table, export)
  t.near(rows.total("1.B.2.c.ii", "CO2"), 14)
  t.contains(notices, "you give your own")
end)

t.test("a series that changes from throughput to reported volumes is told", function()
  local export = undata "Flared 766"
  export["gas.csv"] = export["gas.csv"] .. "\nTestland,Natural gas (including LNG) - production,2004,Terajoules,38300"
  local _, notices = f.emissions("gas.csv --adjust oil_and_gas --year 2004-2005", export)
  t.contains(notices, "for 2005 and not for 2004")
  t.lacks(notices, "not for 2006")
end)

t.test("1996 goes by energy and region", function()
  local energy = { ["balance.csv"] = "natural_gas,production,2000,TJ\nnatural_gas,imports,1000,TJ" }
  local rows = f.emissions("--adjust oil_and_gas,region=western_europe --factors ipcc1996", energy)
  t.near(rows.total("1.B.2.b", "CH4"), (2 * 21000 + 3 * 102500) / 1e6)
end)

for _, case in ipairs {
  { "oil_density=860", nil, "kg/m3" },
  { "split=true", nil, "for the factors of 2019" },
  { "oil=light", nil, "write one of weighted" },
  { "burnt_in=true", nil, "name the category" },
  { "gas_to_oil_ratio=100,methane_fraction=0.99", nil, "add up to" },
  { "gas_to_oil_ratio=100,data=own.csv", "gas_flared,,1,1e6 m3", "keep one" },
  { "data=own.csv" .. refined, "gas_flared,,1,1e6 m3", "count twice", "split=true" },
  { "data=own.csv,burnt_in=1.A.1.c", "gas_flared,,500,1e6 m3", "only 10,000 TJ" },
  { "data=own.csv,burnt_in=1.B.2", "gas_flared,,1,1e6 m3", "no fuel is burnt" },
  { "data=own.csv", "product_distributed,product_distribution/petrol,1,1e3 m3", "own.csv:2", "gasoline" },
  { "data=own.csv" .. refined, "abandoned_wells,,5,well", "needs a technology", "abandoned_gas_wells/onshore_all" },
  { "data=own.csv", "utility_sales,,5,km", "own.csv:2", "1e6 m3" },
} do
  t.test("oil_and_gas refuses " .. case[1] .. " " .. (case[2] or ""), function()
    f.refused("--adjust oil_and_gas," .. case[1], files(case[2]), table.unpack(case, 3, 6))
  end)
end

local everything = {
  ["balance.csv"] = balance .. "\nanthracite,production,1,Mt\ncharcoal,other_transformation_output,100,kt",
  ["mines.csv"] = "closed,mines\n1980,2",
}

t.test("fugitive runs all four, each with its options and its table", function()
  local line = "--adjust fugitive,underground=low,gassy_share=1,abandoned_mines=mines.csv,practice=lower" .. refined
  local rows = f.emissions(line, everything)
  t.near(rows.total("1.B.1.a.i.1", "CH4"), 10 * 0.67)
  t.near(rows.total("1.B.1.a.i.3", "CH4"), 2 * 0.601 * 0.67)
  t.near(rows.total("1.B.1.b", "CH4"), 4.03)
  t.near(rows.total("1.B.2.a.ii", "CH4"), 2.91)
  t.equal(f.run(line, everything), f.run(refined, everything))
end)

t.test("without a table abandoned mines are NE, and false leaves a part out", function()
  local rows, notices = f.emissions("--adjust fugitive,oil_and_gas=false", everything)
  t.equal(t.row(rows, { category = "1.B.1.a.i.3", level = "total", gas = "CH4" }).notation, "NE")
  t.contains(notices, "abandoned_mines=FILE")
  assert(not rows.has "1.B.2")
end)

t.test("fugitive hands on every option of the four, and each works when it is copied", function()
  local all = t.read "scripts/adjustments/fugitive.lua"
  for _, name in ipairs { "coal_mining", "abandoned_mines", "oil_and_gas", "fuel_transformation" } do
    local script = t.read("scripts/adjustments/" .. name .. ".lua")
    local listed = all:match('"' .. name .. '",%s*(%b"")')
    for option in script:match("rc.options%(options, (%b{})"):gmatch "([%w_]+) = " do
      assert(option == "data" or listed:find("%f[%w_]" .. option .. "%f[^%w_]"), option)
    end
    everything["mine.lua"] = script
    local data = name == "abandoned_mines" and ",data=mines.csv" or ""
    local copied = f.emissions("--adjust mine.lua" .. data .. refined, everything).total("1.B", "CH4")
    t.equal(copied, f.emissions("--adjust " .. name .. data .. refined, everything).total("1.B", "CH4"))
  end
end)

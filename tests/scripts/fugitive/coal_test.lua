-- Coal mines, working and abandoned, and charcoal and coke. Each figure is worked by hand from the printed factors.
local t = require "tests.support"
local f = require "tests.scripts.fugitive.support"

local mined = "coking_coal,production,10,Mt\nlignite,production,20,Mt"
local function coal(own)
  return { ["balance.csv"] = mined, ["own.csv"] = own }
end

t.test("hard coal is mined underground and brown coal at the surface, and that is told", function()
  local rows, notices = f.emissions("--adjust coal_mining", coal())
  t.near(rows.total("1.B.1.a.i.1", "CH4"), 10 * 18 * 0.67)
  t.near(rows.total("1.B.1.a.i.2", "CH4"), 10 * 2.5 * 0.67)
  t.near(rows.total("1.B.1.a.ii.1", "CH4"), 20 * 1.2 * 0.67)
  t.near(rows.total("1.B.1.a.ii.2", "CH4"), 20 * 0.1 * 0.67)
  t.contains(notices, "underground_share = 1", "underground_share = 0", "washing_loss = 0", "surface = average")
  t.contains(notices, "methane_used = 0")
end)

t.test("an assumption that is given counts, and is not told", function()
  local options = "underground_share=0.25,washing_loss=0.2,underground=high,surface=low"
  local rows, notices = f.emissions("--adjust coal_mining,data=own.csv," .. options, coal "methane_used,,0,kt")
  t.near(rows.total("1.B.1.a.i", "CH4"), 30 / 0.8 * 0.25 * (25 + 4) * 0.67)
  t.near(rows.total("1.B.1.a.ii", "CH4"), 30 / 0.8 * 0.75 * 0.3 * 0.67)
  t.lacks(notices, " = ")
  t.contains(notices, "underground_share is of hard and brown coal together")
end)

t.test("coal in energy is turned into tonnes by its heat content, which is told", function()
  local rows, notices = f.emissions("--adjust coal_mining", { ["balance.csv"] = "lignite,production,119000,TJ" })
  t.near(rows.total("1.B.1.a.ii.1", "CH4"), 10 * 1.2 * 0.67)
  t.contains(notices, "heat_content of lignite = 11.9")
end)

t.test("2019 adds the CO2 of mining, and 1996 takes the middle of its ranges", function()
  t.near(f.emissions("--adjust coal_mining --factors ipcc2019", coal()).total("1.B", "CO2"), (59 + 20 * 0.44) * 1.84)
  local files = { ["balance.csv"] = "coking_coal,production,280,TJ", ["own.csv"] = "raw_coal_underground,,10,Mt" }
  local rows, notices = f.emissions("--adjust coal_mining,data=own.csv --factors ipcc1996", files)
  t.near(rows.total("1.B.1.a.i", "CH4"), 10 * (17.5 + 2.45) * 0.67)
  t.contains(notices, "unconfirmed")
end)

t.test("the user's coal replaces all of the balance's, and is handled after mining too", function()
  local rows, notices = f.emissions("--adjust coal_mining,data=own.csv", coal "raw_coal_surface,,30,Mt")
  t.near(rows.total("1.B", "CH4"), 30 * 1.3 * 0.67)
  t.contains(notices, "no underground mines")
  local files = coal()
  files["activities.csv"] = "1.B.1.a.i.1,raw_coal_underground,underground_mining/high,4,Mt"
  t.near(f.emissions("--adjust coal_mining", files).total("1.B", "CH4"), 4 * (25 + 2.5) * 0.67)
end)

t.test("methane that is used or flared is taken off, and the flare gives CO2 and unburnt methane", function()
  local rows = f.emissions("--adjust coal_mining,data=own.csv", coal "methane_used,,30,1e6 m3\nmethane_flared,,10,kt")
  t.near(rows.total("1.B.1.a.i.1", "CH4"), (180 - 30) * 0.67 - 10)
  t.near(rows.total("1.B.1.a.i.4", "CO2"), 10 * 0.98 * 2.75)
  t.near(rows.total("1.B.1.a.i.4", "CH4"), 10 * 0.02)
  t.near(rows.total("1", "CO2"), 10 * 0.98 * 2.75)
end)

t.test("a measured figure beside the estimate is told, and leave_out settles it", function()
  local files = coal()
  files["measured.csv"] = "1.B.1.a.i.1,CH4,100,kt"
  t.contains(select(2, f.emissions("--adjust coal_mining", files)), "both count", "leave_out=1.B.1.a.i.1")
  local rows, notices = f.emissions("--adjust coal_mining,leave_out=1.B.1.a.i.1", files)
  t.near(rows.total("1.B.1.a.i", "CH4"), 100 + 10 * 2.5 * 0.67)
  t.lacks(notices, "both count")
end)

t.test("methane may be given in a unit that names it", function()
  for _, amount in ipairs { "6.7,kt CH4", "10,1e6 m3 CH4" } do
    local rows = f.emissions("--adjust coal_mining,data=own.csv", coal("methane_flared,," .. amount))
    t.near(rows.total("1.B.1.a.i.4", "CO2"), 6.7 * 0.98 * 2.75)
  end
end)

t.test("a solid fuel that is no coal is left out, and that is told, as is a balance with no coal", function()
  local _, notices = f.emissions("--adjust coal_mining", { ["balance.csv"] = "oil_shale,production,1,Mt" })
  t.contains(notices, "nothing from the production of oil_shale", "nothing in 1.B.1.a")
end)

t.test("confidential coal is not zero in silence", function()
  local files = { ["balance.csv"] = "lignite,production,C,kt\nlignite,imports,1,kt" }
  local rows = f.emissions("--adjust coal_mining", files)
  t.contains(t.row(rows, { category = "1.B.1.a.ii.1", level = "total", gas = "CH4" }).notation, "C")
end)

for _, case in ipairs {
  { "underground_share=60", nil, "not between 0 and 1" },
  { "washing_loss=1", nil, "leaves no coal" },
  { "underground=deep", nil, 'cannot be "deep"; write one of average, low, high' },
  { "undergound_share=0.5", nil, "underground_share" },
  { "leave_out=1.B.9", nil, "1.B.9" },
  { "data=own.csv", "methane_used,,181,1e6 m3", "recovered" },
  { "data=own.csv", "methane_used,,5,TJ", "mass or a volume" },
  { "data=own.csv", "raw_coal_surface,,-1,Mt", "own.csv:2", "negative" },
  { "data=own.csv", "raw_coal,,1,Mt", "own.csv:2", 'no activity "raw_coal"', "raw_coal_surface" },
  { "data=own.csv", "raw_coal_surface,surface_mining/deep,1,Mt", "own.csv:2", "surface_mining/high" },
} do
  t.test("coal_mining refuses " .. (case[2] or case[1]), function()
    f.refused("--adjust coal_mining," .. case[1], coal(case[2]), table.unpack(case, 3, 6))
  end)
end

local function mines(rows)
  return { ["balance.csv"] = mined, ["mines.csv"] = "closed,mines,gassy_share,rank,rate\n" .. rows }
end
local abandoned = "--adjust abandoned_mines,data=mines.csv "

t.test("abandoned mines take their period's factor, and the middle of its gassy share", function()
  local rows, notices = f.emissions(abandoned, mines "1960,10,,,\n1976-2000,5,1,,\n2010,3,1,,")
  t.near(rows.total("1.B.1.a.i.3", "CH4"), (10 * 0.4 * 0.382 + 5 * 0.601) * 0.67)
  t.contains(notices, "gassy_share = 40 %")
end)

t.test("a rank makes it Tier 2, on the decline curve", function()
  local rows = f.emissions(abandoned, mines "1990-2000,4,0.5,bituminous,10\n1985,1,1,sub-bituminous,2")
  t.near(rows.total("1.B.1.a.i.3", "CH4"), (2 * 10 * (1 + 3.72 * 10) ^ -0.42 + 2 / (1 + 0.27 * 20)) * 0.67)
  t.equal(t.row(rows, { category = "1.B.1.a.i.3", level = "total", gas = "CH4" }).method, "T2")
end)

t.test("the table of 2006 ends in 2016, and that of 2019 goes on", function()
  f.refused(abandoned .. "--year 2019", mines "2001-present,1,1,,", "mines.csv:2", "no factor for 2019", "ipcc2019")
  local rows = f.emissions(abandoned .. "--year 2016 --factors ipcc2019", mines "2001-present,1,1,,")
  t.near(rows.total("1.B.1.a.i.3", "CH4"), 0.652 * 0.67)
end)

for row, message in pairs {
  ["1940-1960,1,1,,"] = "split the row",
  ["long ago,1,1,,"] = "write a year",
  ["1960,1,50,,"] = "not between 0 and 1",
  ["1960,-1,1,,"] = "negative",
  ["1960,1,1,peat,"] = "write anthracite",
  ["1960,1,1,,5"] = "needs the coal's rank",
} do
  t.test("abandoned_mines refuses " .. row, function()
    f.refused(abandoned, mines(row), "mines.csv:2", message)
  end)
end

local function ovens(burnt)
  local rows = "charcoal,other_transformation_output,100,kt\ncoke_oven_coke,solid_transformation_output,1000,kt\n\z
    coke_oven_gas,solid_transformation_output,5000,TJ\ncoking_coal,imports,1400,kt\ncoke_oven_gas,1.A.1.c,%d,TJ"
  return { ["balance.csv"] = rows:format(burnt) }
end
local transformation, gas_co2 = "--factors ipcc2019 --adjust fuel_transformation", 12.1 * 44 / 12 / 1000

t.test("charcoal and coke emit by their output, and the CO2 of charcoal is in no total", function()
  local rows = f.emissions(transformation, ovens(4000))
  t.near(rows.total("1.B.1.b.i", "CH4"), 100 * 0.0403)
  t.near(rows.total("1.B.1.b.ii", "CH4"), 1000 * 0.049e-3 + 100 * 0.18e-3)
  t.near(rows.total("1.B", "CO2"), 100 * gas_co2)
  t.near(rows.total("1.D.3", "CO2"), 157)
end)

t.test("coke oven gas is not both burnt and flared", function()
  local rows, notices = f.emissions(transformation, ovens(4970))
  t.near(rows.total("1.B", "CO2"), 30 * gas_co2)
  t.near(rows.total("1", "CO2"), 5000 * gas_co2)
  t.contains(notices, "burnt_in")
  rows = f.emissions(transformation .. ",burnt_in=1.A.1.c", ovens(5000))
  t.near(rows.total("1.B", "CO2"), 100 * gas_co2)
  t.near(rows.total("1", "CO2"), 5000 * gas_co2)
  f.refused(transformation .. ",burnt_in=road", ovens(5000), "is burnt in road")
end)

t.test("2006 has no factors for charcoal and coke, so they are NE, and that is told", function()
  local rows, notices = f.emissions("--adjust fuel_transformation", ovens(4000))
  t.equal(t.row(rows, { category = "1.B.1.b", level = "total", gas = "CH4" }).notation, "NE")
  t.contains(notices, "ipcc2019")
end)

t.test("the factors by energy give the same in a gross inventory", function()
  local files = {
    ["net.csv"] = "fuel,flow,value,unit,basis\ncoke_oven_gas,solid_transformation_output,1000,TJ,net\n\z
      coke_oven_gas,1.A.1.c,990,TJ,net\ncharcoal,other_transformation_output,500,TJ,net\n\z
      natural_gas,production,2000,TJ,net",
    ["f.csv"] = "fuel,factor,value,unit\ncharcoal,net_per_gross,0.97,fraction",
  }
  local line = "net.csv --basis gross --factors ipcc2019 --factors f.csv --adjust fuel_transformation"
  t.near(f.emissions(line, files).total("1.B.1.b.ii", "CH4"), 10 * 0.18e-3)
  local rows = f.emissions(line .. ",burnt_in=1.A.1.c", files)
  t.near(rows.total("1.B.1.b.ii", "CH4"), 20 * 0.18e-3)
  t.near(rows.total("1.A", "CO2"), 970 * 12.1e-3 * 44 / 12)
  line = "net.csv --basis gross --factors ipcc1996 --factors f.csv --adjust fugitive,region=western_europe"
  rows = f.emissions(line, files)
  t.near(rows.total("1.B.1.b.i", "CH4"), 500 * 1000e-6)
  t.near(rows.total("1.B.2.b.ii", "CH4"), 2 * 21000e-6)
end)

t.test("coke oven gas that you give as flared may be in 1.A too, and that is told", function()
  local files = { ["balance.csv"] = "coke_oven_gas,1.A.1.c,990,TJ", ["own.csv"] = "coke_oven_gas_flared,,50,TJ" }
  local _, notices = f.emissions("--factors ipcc2019 --adjust fuel_transformation,data=own.csv", files)
  t.contains(notices, "your coke_oven_gas_flared is not also in 1.A")
end)

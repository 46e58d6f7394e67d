-- What could count twice in 1.B is refused or told.
local t = require "tests.support"
local f = require "tests.scripts.fugitive.support"

local function files(more)
  more = more or {}
  more["balance.csv"] = "coking_coal,production,1,Mt\ncrude_oil,production,860,kt\nnatural_gas,imports,34470,TJ\n\z
    charcoal,other_transformation_output,100,kt"
  more["mines.csv"] = "closed,mines\n1980,2"
  return more
end

t.test("a second run adds nothing, not even what the first left out", function()
  local first = "--factors ipcc2019 --adjust fugitive,leave_out=1.B.2.a,abandoned_mines=false"
  local once = f.emissions(first, files())
  for _, name in ipairs { "fugitive", "coal_mining", "oil_and_gas", "fuel_transformation" } do
    local rows, notices = f.emissions(first .. " --adjust " .. name, files())
    t.equal(#rows, #once)
    t.equal(rows.total("1.B", "CO2e"), once.total("1.B", "CO2e"))
    t.contains(notices, name .. " has run already", "not run again")
  end
end)

t.test("options on a second run are refused, and a part may run apart from fugitive", function()
  for _, second in ipairs { "fugitive,oil=heavy", "oil_and_gas,sour_share=0.5", "abandoned_mines,data=mines.csv" } do
    f.refused("--adjust fugitive --adjust " .. second, files(), "has run already", "where it first runs")
  end
  for _, line in ipairs {
    "--adjust coal_mining,underground=high --adjust fugitive",
    "--adjust fugitive,coal_mining=false,abandoned_mines=mines.csv --adjust coal_mining,underground=high",
  } do
    local rows = f.emissions(line, files())
    t.near(rows.total("1.B.1.a.i.1", "CH4"), 25 * 0.67)
    t.near(rows.total("1.B.2.b.v", "CH4"), 1.1)
  end
end)

local function notices_with(factors, activities)
  local more = { ["f.csv"] = "activity,category,technology,factor,value,unit\n" .. factors }
  more["activities.csv"] = activities
  return select(2, f.emissions("--adjust fugitive --factors f.csv --verbose", files(more)))
end

t.test("a factor of your own that serves several sources is told", function()
  local both = "underground_mining in 1.B.1.a.i.1, underground_post_mining in 1.B.1.a.i.2"
  t.contains(notices_with "raw_coal_underground,,,ch4,12,m3/t", "(f.csv:2) counts once for each of " .. both)
  t.contains(notices_with "marketable_gas,1.B.2.b.iv,,ch4,1,t/1e6 m3", "gas_transmission in 1.B.2.b.iv, gas_storage")
  for _, factors in ipairs {
    "raw_coal_underground,1.B.1.a.i.1,,ch4,12,m3/t",
    "raw_coal_underground,,,ch4,12,m3/t\nraw_coal_underground,1.B.1.a.i.2,,ch4,2,m3/t",
    "raw_coal_underground,,,co2,NA,m3/t",
  } do
    t.lacks(notices_with(factors), "counts once for each")
  end
end)

t.test("an activity of your own beside the estimate is told, unless it takes its place", function()
  local pipes = "old_pipes,,,ch4,0.5,t/km"
  t.contains(notices_with(pipes, "1.B.2.b.v,old_pipes,,100,km"), "old_pipes of 1.B.2.b.v", "leave_out=1.B.2.b.v")
  t.contains(notices_with("coal,,,ch4,9,m3/t", "1.B.1,coal,,1,Mt"), "the estimate of coal_mining both count")
  t.lacks(notices_with(pipes, "1.B.2.d,old_pipes,,100,km"), "both count")
  t.lacks(notices_with(pipes, "1.B.2.b.v,old_pipes,gas_distribution,100,km"), "both count")
  t.lacks(notices_with(pipes, "1.B.2.a.iii,lpg,ngl_transport/lpg,100,1e3 m3"), "both count")
end)

t.test("methane that is recovered in two tables is told", function()
  local more = { ["own.csv"] = "methane_used,,1,kt" }
  more["taken.csv"] = "category,gas,value,unit,kind\n1.B.1.a.i.1,CH4,1,kt,recovered"
  local rows, notices = f.emissions("taken.csv --adjust coal_mining,data=own.csv", files(more))
  t.near(rows.total("1.B.1.a.i.1", "CH4"), 18 * 0.67 - 2)
  t.contains(notices, "recovered at taken.csv:2")
end)

t.test("the assumptions name their adjustment, country and year", function()
  local _, notices = f.emissions("--adjust fugitive --factors ipcc2019", files())
  assert(notices:find "adjustments/coal_mining.lua:%d+: Testland, 2005: coal_mining assumes:", notices)
  t.lacks(notices, "estimate.lua")
  t.contains(notices, "checked against no second source")
end)

t.test("a name counts the same however it is spelt", function()
  local function totals(options, own, activities)
    local tables = files { ["own.csv"] = own or "oil_refined,,1,1e3 m3", ["activities.csv"] = activities }
    local rows = f.emissions("--adjust oil_and_gas,data=own.csv" .. options, tables)
    return rows.total("1.B", "CO2e"), rows.total("1.B.2.c.ii", "CO2")
  end
  local function in_words(row)
    return row and (row:gsub("_", " "):gsub("%f[%a]([gmuor]%a%a)", string.upper))
  end
  local split = ",split=true --factors ipcc2019"
  local lower = "1.B.2.a.ii,onshore_oil_production,oil_production/onshore_lower_emitting,10,1e3 m3"
  for _, case in ipairs {
    { "", "gas_flared,,10,1e6 m3" },
    { "", "marketable_gas,,10,1e6 m3" },
    { "", "utility_sales,gas_distribution,10,1e6 m3" },
    { "", nil, "1.B.2.c.ii,gas_flared,reported_volume,10,1e6 m3" },
    { "", nil, "1.B.2.b.v,utility_sales,gas_distribution,10,1e6 m3" },
    { "", nil, "1.B.2.c,waste_gas,flared,345,TJ" },
    { "", "gas_flared,,10,1e6 m3", "1.B.2.c.ii.1,total_oil_production,oil_production/default_weighted,10,1e3 m3" },
    { split, nil, lower },
  } do
    local total, flared = totals(case[1], case[2], case[3])
    local other_total, other_flared = totals(case[1], in_words(case[2]), in_words(case[3]))
    t.near(other_total, total)
    t.near(other_flared, flared)
  end
  t.near(select(2, totals("", "Gas flared,,10,1e6 m3")), 10 * 2)
end)

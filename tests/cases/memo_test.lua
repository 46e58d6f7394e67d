-- What counts in the total and in each memo item, for a fuel of each group and each bunker flow.
local t = require "tests.support"

-- t C/TJ, from Table 1.3 of Volume 2.
local fossil = { jet_kerosene = 19.5, lignite = 27.6, natural_gas = 15.3, waste_oils = 20.0, peat = 28.9 }
local biomass = { biodiesels = 19.3, charcoal = 30.5 }

local function co2_of(fuels, energy)
  local co2 = 0
  for _, carbon in pairs(fuels) do
    co2 = co2 + energy * carbon / 1000 * 44 / 12
  end
  return co2
end

local function rows_of(flow, energy)
  local rows = {}
  for _, fuels in ipairs { fossil, biomass } do
    for fuel in pairs(fuels) do
      table.insert(rows, ("%s,%s,%d,TJ\n"):format(fuel, flow, energy))
    end
  end
  return table.concat(rows)
end

local HEADER, HOW = "fuel,flow,value,unit\n", "run s.csv --country X --year 2020 "

for _, flow in ipairs { "marine_bunkers", "aviation_bunkers", "bunkers" } do
  t.test("the bunker memo has the fossil fuel of " .. flow .. ", and no biomass", function()
    local files = { ["s.csv"] = HEADER .. rows_of("imports", 1000) .. rows_of(flow, 300) }
    local rows = t.csv(t.ok(HOW .. "--format csv", files).out)
    local bunkers = t.row(rows, { level = "memo", id = "bunkers" })
    t.near(bunkers.energy_tj, 5 * 300)
    t.near(bunkers.carbon_kt, co2_of(fossil, 300) * 12 / 44)
    t.near(bunkers.co2_kt, co2_of(fossil, 300))
    t.near(t.row(rows, { level = "memo", id = "biomass" }).co2_kt, co2_of(biomass, 700))
    t.near(t.row(rows, { level = "total" }).co2_kt, co2_of(fossil, 700))
  end)

  t.test("an adjustment to " .. flow .. " shows the same split", function()
    local files = { ["s.csv"] = HEADER .. rows_of("imports", 1000), ["b.csv"] = HEADER .. rows_of(flow, 300) }
    local json = t.ok(HOW .. "--adjust bunkers,data=b.csv --format json", files).out
    local total, biomass_memo, bunker_memo = json:match '"co2_kt": ([^,]*), "biomass_co2_kt": ([^,]*), "bunkers_co2_kt": ([^,}]*)'
    t.near(tonumber(total), -co2_of(fossil, 300))
    t.near(tonumber(biomass_memo), -co2_of(biomass, 300))
    t.near(tonumber(bunker_memo), co2_of(fossil, 300))
  end)
end

t.test("the sectoral total has neither biomass CO2 nor bunkers", function()
  local files = { ["s.csv"] = HEADER .. rows_of("imports", 1000) .. rows_of("bunkers", 300) .. rows_of("manufacturing", 700) }
  local rows = t.csv(t.ok("sectoral s.csv --country X --year 2020 --format csv", files).out)
  t.near(t.row(rows, { category = "1.A", fuel = "fossil", gas = "CO2" }).emissions_kt, co2_of(fossil, 700))
  t.near(t.row(rows, { category = "1.A", fuel = "biomass", gas = "CO2" }).emissions_kt, co2_of(biomass, 700))
end)

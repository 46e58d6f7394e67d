-- The option burnt_in keeps the two approaches together.
local t = require "tests.support"

local inventory = [[return require "refcarbon".inventory {
  country = "X", years = 2020, data = { "d.csv" }, adjust = { %s } }]]

local function run(adjustment, fuel, flow, rows)
  return t.folder {
    ["inventory.lua"] = inventory:format(adjustment),
    ["d.csv"] = ("fuel,flow,value,unit\n%s,imports,10000,TJ\n%s,%s,10000,TJ\n"):format(fuel, fuel, flow),
    ["a.csv"] = rows or ("fuel,value,unit\n%s,400,TJ\n"):format(fuel),
  }
end

local function both(folder)
  local ran = t.ok("compare . --format csv", folder)
  local total = t.row(t.csv(ran.out), { group = "fossil" })
  return total.reference_co2_kt, total.sectoral_co2_kt, ran.err
end

-- The adjustment, its fuel and flow, the t C/TJ of that fuel, and the TJ that are left of 10,000.
for _, case in ipairs {
  { "ethanol", "motor_gasoline", "road", 18.9, 9600 },
  { "feedstocks", "natural_gas", "manufacturing", 15.3, 9600 },
  { "synthetic_gas", "natural_gas", "residential", 15.3, 9600 },
  { "bunkers", "residual_fuel_oil", "domestic_navigation", 21.1, 9600 },
  { "territories", "gas_diesel_oil", "other_combustion", 20.2, 10400 },
} do
  local name, fuel, flow, carbon, left = table.unpack(case)
  local function with(option)
    return both(run(('{ "%s", data = "a.csv", %s }'):format(name, option), fuel, flow))
  end
  t.test(name .. " corrects use with burnt_in, and tells where it is not given", function()
    local corrected, whole = left * carbon * 44 / 12 / 1000, 10 * carbon * 44 / 12
    local reference, sectoral, notices = with(('burnt_in = "%s"'):format(flow))
    t.near(reference, corrected)
    t.near(sectoral, corrected)
    t.lacks(notices, "burnt_in")
    reference, sectoral, notices = with ""
    t.near(reference, corrected)
    t.near(sectoral, whole)
    t.contains(notices, "its use is not", ('burnt_in = "%s"'):format(flow))
    reference, sectoral, notices = with "burnt_in = false"
    t.near(reference, corrected)
    t.near(sectoral, whole)
    t.lacks(notices, "burnt_in")
  end)
end

t.test("ethanol leaves 665.3 kt on the road for 693.0, and its CO2 in the memo", function()
  local folder = run("", "motor_gasoline", "road")
  local rows = t.csv(t.ok("sectoral . --format csv --adjust 'ethanol,amount=400 TJ,burnt_in=1.A.3.b'", folder).out)
  t.near(t.row(rows, { category = "1.A", fuel = "fossil", gas = "CO2" }).emissions_kt, 665.28)
  t.near(t.row(rows, { category = "1.A", fuel = "biomass", gas = "CO2" }).emissions_kt, 0.4 * 19.3 * 44 / 12)
  t.lacks(t.ok("run . --adjust 'ethanol,amount=400 TJ,burnt_in=false'", folder).err, "burnt_in")
end)

t.test("a column names the flow row by row", function()
  local rows = "fuel,value,unit,burnt_in\nlpg,400,TJ,manufacturing\nlpg,100,TJ,FALSE\n"
  local reference, sectoral = both(run('{ "feedstocks", data = "a.csv" }', "lpg", "manufacturing", rows))
  t.near(reference, 9.5 * 17.2 * 44 / 12)
  t.near(sectoral, 9.6 * 17.2 * 44 / 12)
end)

t.test("supply alone needs no burnt_in", function()
  t.lacks(t.ok("run .", run('{ "ethanol", data = "a.csv" }', "motor_gasoline", "stock_change")).err, "burnt_in")
end)

t.test("burnt_in must name a flow that burns enough of the fuel", function()
  local function refused(flow, ...)
    t.refused("run .", run(('{ "ethanol", data = "a.csv", burnt_in = %s }'):format(flow), "motor_gasoline", "road"), ...)
  end
  refused('"imports"', 'burnt_in cannot be "imports"')
  refused("true", 'burnt_in cannot be "true"')
  refused('"rail"', "a.csv:2", "cannot take 400 TJ of motor_gasoline out of rail, which has none")
end)

local t = require "tests.support"
local support = require "tests.scripts.adjustments.support"

local function inventory(flights, data, options)
  local files = { ["data.csv"] = "fuel,flow,value,unit\n" .. data, ["f.csv"] = flights }
  return support.inventory(('{ "aviation_lto", data = "f.csv", %s }'):format(options or ""), files)
end

local a320 = "aircraft,value\nA320,1000\n"

t.test("the constructed case is reproduced", function()
  local case, flights = t.csv(t.read(t.shared "energy/case-aviation-constructed.csv")), "aircraft,value,unit\n"
  for _, row in ipairs(case) do
    flights = flights .. (row.part == "lto" and ("%s,%d,LTO\n"):format(row.aircraft, row.lto_cycles) or "")
  end
  local total = t.row(case, { part = "total" })
  local rows = support.emissions(inventory(flights, ("jet_kerosene,domestic_aviation,%d,t\n"):format(total.fuel_t)))
  for gas, wanted in pairs { CO2 = total.co2_t, CH4 = total.ch4_t, N2O = total.n2o_t } do
    t.near(support.tonnes(rows, "1.A.3.a", gas), wanted)
    t.equal(support.total(rows, "1.A.3.a", gas).method, "T2")
  end
end)

-- Table 3.6.9: a cycle of an A320 burns 770 kg, and emits 2,440 kg CO2, 0.06 kg CH4, 0.1 kg N2O and 9.01 kg NOx.
local cruise_tj = 441 - 0.77 * 44.1

t.test("international flights stay in the memo, and the Reference Approach does not change", function()
  local data = "jet_kerosene,imports,541,TJ\njet_kerosene,aviation_bunkers,441,TJ\njet_kerosene,1.A.3.a,100,TJ\n"
  local folder = inventory("aircraft,flow,value\na320,aviation_bunkers,1000\n", data)
  local rows = support.emissions(folder)
  t.near(support.tonnes(rows, "1.D.1.a", "CO2"), 2440 + cruise_tj * 71.5)
  t.near(support.tonnes(rows, "1.D.1.a", "CH4"), 0.06)
  t.near(support.tonnes(rows, "1.D.1.a", "N2O"), 0.1 + cruise_tj * 0.002)
  t.near(support.tonnes(rows, "1", "CH4"), 0.05)
  t.near(t.total(".", folder), 7.15)
end)

t.test("precursors are added on request, and the cruise has a factor for NOx only", function()
  local rows = support.emissions(inventory(a320, "jet_kerosene,1.A.3.a,10,kt\n", "precursors = true"))
  t.near(support.tonnes(rows, "1.A.3.a", "NOx"), 9.01 + 9.23 * 12.9) -- Table 3.6.10: 12.9 g/kg
  t.contains(support.total(rows, "1.A.3.a", "CO").notation, "NE")
end)

t.test("negative cruise fuel is refused", function()
  local folder = inventory(a320, "jet_kerosene,1.A.3.a,700,t\n")
  t.refused("emissions .", folder, "the cruise fuel would be negative", "33.957 TJ", "30.87 TJ")
end)

t.test("an unknown aircraft, another flow and cycles in another unit are refused", function()
  local data = "jet_kerosene,1.A.3.a,10,kt\n"
  t.refused("emissions .", inventory("aircraft,value\nA380,1\n", data), 'f.csv:2: unknown technology "A380"', "A320")
  t.refused("emissions .", inventory("aircraft,value,flow\nA320,1,road\n", data), "1.A.3.b is not aviation")
  t.refused("emissions .", inventory("aircraft,value,unit\nA320,1,km\n", data), "the cycles cannot be 1 km")
  t.refused("emissions .", inventory("aircraft,value\nA320,-1\n", data), "not negative")
end)

t.test("the same fuel cannot be counted twice", function()
  local folder = inventory(a320, "jet_kerosene,1.A.3.a,10,kt\n", '}, { "aviation_lto", data = "f.csv"')
  t.refused("emissions .", folder, "the CO2 of jet_kerosene in 1.A.3.a is already given")
end)

t.test("diff follows more fuel through the cruise of international flights", function()
  local flights = "aircraft,flow,value\nA320,aviation_bunkers,1000\n"
  local old, new = inventory(flights, "jet_kerosene,1.D.1.a,441,TJ\n"), inventory(flights, "jet_kerosene,1.D.1.a,541,TJ\n")
  t.ok("run . --out out", old)
  t.ok("run . --out out", new)
  local ran = t.ok(("diff %s/out %s/out --by category --format csv"):format(old, new))
  t.near(t.row(t.csv(ran.out), { category = "1.D.1.a", gas = "N2O" }).data_kt, 100 * 2e-6)
  t.lacks(ran.err, "cannot be worked out")
end)

t.test("the kind of factor is that of the factors which the model read", function()
  local folder = inventory(a320, "jet_kerosene,1.A.3.a,10,kt\n")
  t.write(folder .. "/own.csv", "activity,technology,factor,value,unit\nlto_cycles,A320,n2o,0.2,kg/LTO\n")
  t.write(
    folder .. "/show.lua",
    [[local inventory = { country = "X", years = 2020, data = "data.csv", factors = { "ipcc2006", "own.csv" } }
      inventory.adjust = { { "aviation_lto", data = "f.csv" } }
      for _, row in ipairs(require("refcarbon").run(inventory)[1]:emissions { level = "source" }) do
        print(row.gas, row.method, row.factor_kind)
      end]]
  )
  t.contains(t.ok("script show.lua", folder).out, "CO2\tT2\tD\n", "CH4\tT2\tD\n", "N2O\tT2\tD,CS\n")
end)

t.test("fuel that is corrected after the flights are worked out is told", function()
  local files = {
    ["data.csv"] = "fuel,flow,value,unit\njet_kerosene,imports,10,kt\njet_kerosene,domestic_aviation,10,kt\n",
    ["f.csv"] = a320,
    ["b.csv"] = "fuel,value,unit\njet_kerosene,1,kt\n",
  }
  local flights = '{ "aviation_lto", data = "f.csv" },'
  local bunkers = '{ "bunkers", data = "b.csv", burnt_in = "domestic_aviation" },'
  t.contains(select(2, support.emissions(support.inventory(flights .. bunkers, files))), "aviation_lto has already")
  t.lacks(select(2, support.emissions(support.inventory(bunkers .. flights, files))), "has already")
end)

t.test("a set without aircraft names one that has them", function()
  local files = { ["data.csv"] = "fuel,flow,value,unit\njet_kerosene,domestic_aviation,10,kt\n", ["f.csv"] = a320 }
  local line = "emissions data.csv --country X --year 2020 --factors ipcc1996 --adjust aviation_lto,data=f.csv"
  t.refused(line, files, "list ipcc2006 before them")
end)

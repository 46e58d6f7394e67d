local t = require "tests.support"
local statistics = require "tests.scripts.importers.statistics"
local workbook = require "tests.workbook"

local co2, flows, same = statistics.co2, statistics.flows, statistics.same
local where = " --country NLD --year 2019 --unit TJ"

local extended = [[
PRODUCT,Crude oil,Fuel oil,Electricity,Total,Memo: Renewables
FLOW,,,,,
Production,1.0E+02,0,0,100,0
Imports,900,50,5,955,1
Exports,-100,-200,x,-300,0
International marine bunkers,x,-30,x,-30,0
Stock changes,20,-10,x,10,0
Total energy supply,920,-190,5,735,1
Transfers,-20,20,0,0,0
Statistical differences,0,-5,0,-5,0
Transformation processes,-900,780,40,-80,0
Main activity producer electricity plants,0,-100,40,-60,0
Oil refineries,-900,880,0,-20,0
Energy industry own use,0,-25,0,-25,0
Oil refineries,0,-25,0,-25,0
Total final consumption,0,580,45,625,0
Industry,0,500,45,545,0
Non-energy use,0,80,0,80,0
   Memo: Feedstock use in petrochemical industry,0,80,0,80,0
Electricity output (GWh),0,11,0,11,0
Main activity producer electricity plants,0,11,0,11,0
]]

t.test("turns the signs, and tells a repeated label by its section", function()
  local files = { ["b.csv"] = extended }
  same(flows("b.csv" .. where, files), {
    ["crude_oil production"] = 100,
    ["crude_oil imports"] = 900,
    ["crude_oil exports"] = 100,
    ["crude_oil stock_change"] = -20,
    ["crude_oil transfers"] = -20,
    ["crude_oil refinery_input"] = 900,
    ["residual_fuel_oil imports"] = 50,
    ["residual_fuel_oil exports"] = 200,
    ["residual_fuel_oil marine_bunkers"] = 30,
    ["residual_fuel_oil stock_change"] = 10,
    ["residual_fuel_oil transfers"] = 20,
    ["residual_fuel_oil statistical_difference"] = 5,
    ["residual_fuel_oil refinery_output"] = 880,
    ["residual_fuel_oil energy_industries"] = 125,
    ["residual_fuel_oil manufacturing"] = 500,
    ["residual_fuel_oil non_energy"] = 80,
  })
  t.near(t.total("b.csv --strict" .. where, files), co2(920, 20) + co2(-190 - 80, 21.1))
  statistics.round_trip("b.csv" .. where, files)
  t.refused("run b.csv", files, "does not give its country, year and unit")
end)

local summary = {
  { "Energy balance" },
  { "ktoe", "Coal", "Natural gas", "Total" },
  { "Imports", 30, 100, 130 },
  { "Exports", -10, "c", -10 },
  { "Total energy supply", 20, 100, 120 },
}

t.test("reads a summary balance, a sheet at a time", function()
  local folder = t.folder()
  workbook(folder .. "/b.xlsx", { { "2018", summary }, { "2019", summary } })
  t.refused("run b.xlsx" .. where, folder, 'the sheet "2019" holds a balance too')
  local read, ran = flows("b.xlsx --sheet 2019" .. where, folder)
  t.equal(read["other_bituminous_coal exports"], 10)
  t.equal(read["natural_gas exports"], "C")
  t.contains(ran.err, '"Coal" comes without its parts')
end)

t.test("leaves a user's own wide table alone, and refuses it if named", function()
  local files = { ["b.csv"] = "flow,Crude oil,Natural gas\nimports,30,10\nexports,10,0\nTotal energy supply,20,10\n" }
  t.near(t.total("b.csv" .. where, files), co2(20, 20) + co2(10, 15.3))
  t.refused("run b.csv --importer iea" .. where, files, '"Exports" of "Crude oil" has the wrong sign')
  t.refused("run b.csv --importer iea" .. where, { ["b.csv"] = "a,b\n1,2\n" }, "no row at the top names products")
end)

t.test("the real file agrees with Eurostat's balance of the same country", function()
  local path = t.shared "balances/iea-layout/NLD-2019.csv" .. where
  t.near(t.total(path), 142109.825, 1e-4)
  local err = t.ok("run " .. path).err
  t.contains(err, '"Natural gas" add up to')
  t.lacks(err, "mapping")
  statistics.round_trip(path)
end)

t.test("the real file gives the same in any order of its rows, and twice over is refused", function()
  local path, how = t.quote(t.shared "balances/iea-layout/NLD-2019.csv"), " --country NLD --year 2019 --unit TJ"
  local folder = t.folder()
  t.shell(("{ head -2 %s; tail -n +3 %s | LC_ALL=C sort; } > sorted.csv"):format(path, path), folder)
  t.shell(("{ cat %s; echo; grep '^Imports' %s | sed 's/,[1-9]/,99/g'; } > twice.csv"):format(path, path), folder)
  t.near(t.total("sorted.csv" .. how, folder), t.total(path .. how))
  t.refused("run twice.csv" .. how, folder, "keep one of the two")
end)

t.test("tells of rows and columns that were cut out", function()
  local function told(text)
    return t.ok("run b.csv" .. where, { ["b.csv"] = text }).err
  end
  t.contains(told(extended:match "^(.-)Transfers"), "no rows for Non-energy use")
  t.contains(told(extended:match "^(.-)Stock changes"), "no rows for International aviation bunkers, Stock changes")
  t.contains(told((extended:gsub("Imports,900,50,5,955", "Imports,900,50,5,1255"))), "is 300 TJ more than its columns")
end)

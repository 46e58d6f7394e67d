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

-- The extended balance as rows, with a line for each of its cells.
local function as_rows(header, line)
  local text, products = { header }, {}
  for name in extended:match("^PRODUCT([^\n]*)"):gmatch ",([^,]*)" do
    products[#products + 1] = name
  end
  for flow, cells in extended:match("FLOW,+\n(.*)Main activity"):gmatch "([^,\n]+)([^\n]*)\n" do
    local i = 0
    for figure in cells:gmatch ",([^,]*)" do
      i = i + 1
      text[#text + 1] = line(flow, products[i], figure)
    end
  end
  return table.concat(text, "\n") .. "\n"
end
local extended_co2 = co2(920, 20) + co2(-190 - 80, 21.1)

for name, text in pairs {
  ["years across"] = as_rows("COUNTRY,FLOW,PRODUCT,2019", function(flow, product, figure)
    return ("Netherlands,%s,%s,%s"):format(flow, product, figure)
  end),
  ["the labels and header of 2018"] = as_rows(",,TIME,2019\nCOUNTRY,FLOW,PRODUCT,", function(flow, product, figure)
    return ("Netherlands,%s,%s,%s"):format(flow:gsub("electricity plants", "%0 (transf.)"), product, figure)
  end),
  ["codes beside labels"] = as_rows(
    "COUNTRY,Country,PRODUCT,Product,FLOW,Flow,TIME,Time,Value,Flag Codes,Flags",
    function(flow, product, figure)
      return ("NLD,Holland proper,P,%s,F,%s,2019,2019,%s,%s,"):format(product, flow, figure:gsub("x", ""), "x")
    end
  ),
} do
  t.test("reads rows of country, flow and product, with " .. name, function()
    local files = { ["b.csv"] = text }
    t.near(t.total("b.csv --unit TJ --strict", files), extended_co2)
    same(flows("b.csv --unit TJ", files), (flows("b.csv" .. where, { ["b.csv"] = extended })))
  end)
end

t.test("a user's own rows, with positive exports, are not taken for the IEA's", function()
  local text = "country,flow,product,2019\nNLD,imports,Natural gas,30\nNLD,exports,Natural gas,10\n\z
    NLD,Stock changes,Natural gas,5\n"
  t.refused("run b.csv --unit TJ", { ["b.csv"] = text }, 'no column is named "fuel"')
  local negative = { ["b.csv"] = text:gsub("gas,10", "gas,-10") }
  t.near(t.total("b.csv --unit TJ", negative), co2(25, 15.3))
end)

t.test("every label of three editions has a mapping", function()
  local rows = { "COUNTRY,FLOW,PRODUCT,2019" }
  for i, row in ipairs(t.csv(t.read(t.shared "balances/iea-layout/labels.csv"))) do
    local form = row.kind == "flow" and 'NLD %d,"%s",Natural gas,-1'
      or 'NLD %d,Imports,"%s",1\nNLD %d,Imports,Lignite,1'
    rows[#rows + 1] = form:format(i, row.label, i)
  end
  local ran = t.run("import b.csv --importer iea --unit TJ --verbose", { ["b.csv"] = table.concat(rows, "\n") })
  assert(#rows > 200 and ran.out:find "anthracite")
  t.lacks(ran.err, "no mapping")
end)

t.test("the subtotal of manufacturing counts once", function()
  local text = extended:gsub("Non%-energy use,", "Manufacturing,0,450,0,450,0\nMachinery,0,450,0,450,0\n%0")
  local read, ran = flows("b.csv" .. where, { ["b.csv"] = text })
  t.equal(read["residual_fuel_oil manufacturing"], 500)
  t.lacks(ran.err, "notice")
end)

t.test("the Highlights count by their supply total, and lack bunkers and non-energy use", function()
  local text = "Country,Product,Flow,NoFlow,2021,2022 Provisional\nChile,Oil products,Imports (PJ),2,10,..\n\z
    Chile,Oil products,Exports (PJ),3,-1,..\nChile,Oil products,Total energy supply (PJ),4,7,..\n\z
    Chile,Oil products,Electricity output (GWh),5,99,..\n"
  local read, ran = flows("b.csv --year 2021", { ["b.csv"] = text })
  same(read, {
    ["other_petroleum_products imports"] = 10,
    ["other_petroleum_products exports"] = 1,
    ["other_petroleum_products stock_change"] = 2,
    ["other_petroleum_products bunkers"] = "NE",
    ["other_petroleum_products non_energy"] = "NE",
  })
  t.contains(ran.err, "Highlights have no bunkers")
  t.near(t.total("b.csv --year 2021", { ["b.csv"] = text }), co2(7000, 20))
end)

t.test("the country, year and unit above the table count", function()
  local files =
    { ["b.csv"] = "COUNTRY,Germany\nTIME,2005\n" .. extended:gsub("FLOW,+", "UNIT,ktoe,ktoe,ktoe,ktoe,ktoe") }
  local rows = t.csv(t.ok("run b.csv --strict --format csv", files).out)
  t.near(t.row(rows, { country = "DEU", year = 2005, level = "total" }).co2_kt, extended_co2 * 41.868)
  t.contains(t.ok("run b.csv --unit TJ", files).err, "gives its figures in ktoe")
end)

t.test("a title's basis counts, and an option that contradicts a title is told", function()
  local files = { ["b.csv"] = "Germany 2005 (TJ); gross calorific values\n" .. extended }
  t.near(t.total("b.csv --strict", files), 0.95 * extended_co2)
  t.contains(t.ok("run b.csv --country FRA", files).err, "DEU")
  files["net.csv"] = "Germany 2006 (TJ)\n" .. extended
  t.refused("run b.csv net.csv", files, "this table is net, and one before it gross")
end)

t.test("row numbers may come first", function()
  local number = -1
  local text = extended:gsub("[^\n]+", function(line)
    number = number + 1
    return (number > 0 and number or "") .. "," .. line
  end)
  t.near(t.total("b.csv --strict" .. where, { ["b.csv"] = text }), extended_co2)
end)

local t = require "tests.support"
local statistics = require "tests.scripts.importers.statistics"

local co2, flows, same = statistics.co2, statistics.flows, statistics.same

local balance = [[
Country (2018),Transactions,Primary Coal and Peat,Primary Oil,Oil Products,Electricity,Total Energy,Remark
Samoa,Imports,---,---,*5 000,---,*5000,checked
Samoa,Exports,---,---,*-300,---,*-300
Samoa,International aviation bunkers,---,---,-200,---,-200
Samoa,Stock changes,---,---,*40,---,*40
Samoa,Total energy supply,---,---,*4541,---,*4541
Samoa,Statistical differences,---,---,*-60,---,*-60
Samoa,Transformation,---,---,-1000,*400,-600
Samoa,Electricity Plants,---,---,-1000,*400,-600
Samoa,Road,---,---,3500,---,3500
Samoa,Non-energy use,---,---,*100,---,*100
]]

t.test("reads estimates and signs, and allows for rounding", function()
  local read, ran = flows("b.csv", { ["b.csv"] = balance })
  same(read, {
    ["other_petroleum_products imports"] = 5000,
    ["other_petroleum_products exports"] = 300,
    ["other_petroleum_products aviation_bunkers"] = 200,
    ["other_petroleum_products stock_change"] = -40,
    ["other_petroleum_products statistical_difference"] = -60,
    ["other_petroleum_products energy_industries"] = 1000,
    ["other_petroleum_products road"] = 3500,
    ["other_petroleum_products non_energy"] = 100,
  })
  t.contains(ran.err, "WSM, 2018: a UN balance has groups of fuels")
  t.lacks(ran.err, "add up")
  statistics.round_trip("b.csv", { ["b.csv"] = balance })
end)

t.test("a file may hold several years, or name neither country nor year", function()
  local rows = t.csv(t.ok("run b.csv --format csv", { ["b.csv"] = balance .. balance:gsub("2018", "2019") }).out)
  t.near(t.row(rows, { year = 2019, level = "total" }).co2_kt, co2(4440, 20))
  local bare = { ["b.csv"] = balance:gsub("Country %(2018%),", ""):gsub("Samoa,", "") }
  t.refused("run b.csv", bare, "does not give its country and year")
  t.near(t.total("b.csv --country WSM --year 2018", bare), co2(4440, 20))
  t.refused("run b.csv --importer un_balance", { ["b.csv"] = "a,b\n1,2\n" }, "no row names the columns")
end)

t.test("the real files", function()
  local folder = t.shared "balances/un-balances"
  t.near(t.total(folder .. "/FJI-2019.csv"), co2(38412 - 14587 - 2567 - 1345 - 441 - 281, 20))
  t.near(t.total(folder .. "/PNG-2019.csv"), co2(56534 + 38623, 20) + co2(14877, 15.3))
  local causes = t.csv(t.ok("reconcile --format csv " .. folder).out)
  -- Some twenty figures, each rounded to 1 TJ.
  assert(math.abs(t.row(causes, { country = "PNG", group = "fossil", cause = "unexplained" }).co2_kt) < co2(10, 20))
end)

t.test("row numbers may come first", function()
  local number = -1
  local text = balance:gsub("[^\n]+", function(line)
    number = number + 1
    return (number > 0 and number or "") .. "," .. line
  end)
  local rows = t.csv(t.ok("run b.csv --format csv", { ["b.csv"] = text }).out)
  t.near(t.row(rows, { country = "WSM", year = 2018, level = "total" }).co2_kt, co2(4440, 20))
  rows = t.csv(t.ok("run --format csv " .. t.shared "balances/un-balances-joined").out)
  t.near(t.row(rows, { country = "WSM", year = 2020, id = "other_primary_solid_biomass" }).energy_tj, 1465)
end)

t.test("an SDMX download of the UN's is named as such", function()
  local text =
    "DATAFLOW,REF_AREA,COMMODITY,TRANSACTION,TIME_PERIOD,OBS_VALUE\nUNSD:DF_X(1.0),404,B04_NG,B02_03,2019,1\n"
  t.lacks(t.refused("run b.csv", { ["b.csv"] = text }, "UN Statistics Division", "UNdata export").err, "Eurostat")
end)

local t = require "tests.support"
local statistics = require "tests.scripts.importers.statistics"

local co2, flows, same = statistics.co2, statistics.flows, statistics.same
local kt = "Metric tons,  thousand"

-- An export for Kenya in 2019, from lines of "transaction=amount".
local function export(commodity, unit, amounts)
  local text = { '"Country or Area","Commodity - Transaction","Year","Unit","Quantity","Quantity Footnotes"' }
  for transaction, amount in amounts:gmatch("%s*([^=]+)=(%S+)") do
    text[#text + 1] = ('"Kenya","%s - %s","2019","%s","%s","1"'):format(commodity, transaction, unit, amount)
  end
  return table.concat(text, "\r\n") .. '\r\n"fnSeqID","Footnote"\r\n"1","Estimate"\r\n'
end

t.test("gas is gross, a stock build is positive, and only net production counts", function()
  local amounts = "gross production=1300 Production =1000 reserves=90000 Stock changes=100 total energy supply=900"
  local files = { ["gas.csv"] = export("Natural gas (including LNG)", "Terajoules", amounts) }
  t.near(t.total(".", files), co2(900 * 0.9, 15.3))
  t.lacks(t.ok("run .", files).err, "add up")
  files["gas.csv"] = "A title\r\n" .. files["gas.csv"]:gsub('","', '";"'):gsub(" %- ", "\u{A0}\u{2013} ")
  t.near(t.total(".", files), co2(900 * 0.9, 15.3))
end)

local diesel = {
  ["diesel.csv"] = export(
    "Gas Oil/ Diesel Oil",
    kt,
    [[production=50 production from refineries=45 production from plants=5
    receipts from other sources=7 imports=100 exports=20 total energy supply=137 transfers and recycled products=2
    final energy consumption=135 consumption by transport=130 consumption in road=120 final consumption=135]]
  ),
  ["blend.csv"] = export(
    "Of which: biodiesel",
    kt,
    [[receipts from other sources=7 imports=4 total energy supply=11
    final energy consumption=11 consumption in transport=11 consumption by road=11]]
  ),
  ["bio.csv"] = export("Biodiesel", kt, "production=7 imports=4 consumption by road=11"),
}

t.test("blended biofuel leaves the fossil fuel flow by flow, and counts once", function()
  same(flows(".", diesel), {
    ["gas_diesel_oil refinery_output"] = 45,
    ["gas_diesel_oil other_transformation_output"] = 5,
    ["gas_diesel_oil imports"] = 96,
    ["gas_diesel_oil exports"] = 20,
    ["gas_diesel_oil transfers"] = -2,
    ["gas_diesel_oil road"] = 109,
    ["gas_diesel_oil other_transport"] = 10,
    ["gas_diesel_oil other_combustion"] = 5,
    ["biodiesels production"] = 7,
    ["biodiesels imports"] = 4,
    ["biodiesels road"] = 11,
  })
  t.near(t.total(".", diesel), co2(76 * 43, 20.2))
  local causes = t.csv(t.ok("reconcile . --format csv", diesel).out)
  t.equal(t.row(causes, { group = "fossil", cause = "unexplained" }).co2_kt, 0)
  statistics.round_trip("diesel.csv blend.csv bio.csv", diesel)
end)

t.test("tells where a blend cannot be taken apart", function()
  t.contains(t.ok("run diesel.csv bio.csv", diesel).err, 'export the commodity "Of which: biodiesel" too')
  local files = { ["a.csv"] = diesel["diesel.csv"], ["b.csv"] = export("Of which: biodiesel", kt, "exports=21") }
  t.contains(t.ok("run .", files).err, 'has more "exports" than')
end)

t.test("a parent coal counts only where it has no children", function()
  local files = { ["hard.csv"] = export("Hard coal", kt, "imports=100") }
  t.near(t.total(".", files), co2(100 * 25.8, 25.8))
  t.contains(t.ok("run .", files).err, '"Hard coal" comes without its parts')
  files["coking.csv"] = export("Coking coal", kt, "imports=60")
  t.contains(t.ok("run .", files).err, "is 100 kt, but its parts add up to 60")
  files["anthracite.csv"] = export("Anthracite", kt, "imports=40")
  t.near(t.total(".", files), co2(60 * 28.2, 25.8) + co2(40 * 26.7, 26.8))
  t.lacks(t.ok("run .", files).err, "Hard coal")
end)

t.test("brings the factors that its units need", function()
  local files = {
    ["wood.csv"] = export("Fuelwood", "Cubic metres, thousand", "production=100"),
    ["gas.csv"] = export("Coke Oven Gas", "Terajoules", "imports=100 consumption by households=100"),
  }
  local rows = t.csv(t.ok("run . --format csv", files).out)
  t.near(t.row(rows, { id = "wood" }).energy_tj, 913.5)
  t.near(t.row(rows, { id = "coke_oven_gas" }).energy_tj, 90)
  statistics.round_trip("wood.csv gas.csv", files)
end)

t.test("tells of an absent main fuel and of an export that is cut off", function()
  local err = t.ok("run .", diesel).err
  t.contains(err, "KEN, 2019: the files have no coal,", "no crude oil,", "no jet fuel,", "no natural gas;")
  t.lacks(err, "no gas/diesel oil")
  local header = "Country or Area,Commodity - Transaction,Year,Unit,Quantity\nKenya,Peat - imports,2019,Metric tons,5\n"
  local full = header .. ("Peru,Peat - reserves,2019,Metric tons,5\n"):rep(99999)
  t.contains(t.ok("run .", { ["peat.csv"] = full }).err, "peat.csv:100001", "this one ends within Peru")
end)

t.test("a commodity without a mapping is an error, and its row may hold a colon", function()
  local files = {
    ["a.csv"] = export("Of which: e-fuel", kt, "imports=1"),
    ["b.csv"] = export("Peat", kt, "imports=1"),
    ["own.csv"] = "label,fuel\nOf which: e-fuel,skip\n",
  }
  t.refused("run a.csv b.csv", files, "a.csv:2:5", "Of which: e-fuel,<fuel>")
  t.near(t.total("a.csv b.csv --option products=own.csv", files), co2(9.76, 28.9))
  t.refused("run own.csv --importer undata", files, "an export of UNdata has the columns")
  t.refused("run .", { ["a.csv"] = files["b.csv"]:gsub("2019", "last") }, '"last" is not a year')
end)

t.test("tells of a year that lacks bunkers, non-energy use, or the use of naphtha", function()
  t.contains(t.ok("run .", diesel).err, "no rows for international aviation bunkers, non-energy uses")
  local files = {
    ["bitumen.csv"] = export("Bitumen", kt, "imports=100 non-energy uses=100"),
    ["naphtha.csv"] = export("Naphtha", kt, "imports=100 total energy supply=100"),
  }
  t.contains(t.ok("run .", files).err, 'no row tells the use of "Naphtha", so')
  files["naphtha.csv"] = export("Naphtha", kt, "imports=100 transformation=100")
  t.lacks(t.ok("run .", files).err, "no row tells")
end)

t.test("commodities of power and heat are no fuel, and old labels of plants are known", function()
  local files =
    { ["gas.csv"] = export("Natural gas", "Terajoules", "imports=10 Transformation main activity CHP plants=9") }
  for i, commodity in ipairs {
    "Direct use of solar thermal heat",
    "Electricity production from any new fuel",
    "From combustible fuels \u{2013} Autoproducer",
  } do
    files[i .. ".csv"] = export(commodity, "Terajoules", "production=5")
  end
  local read, ran = flows(".", files)
  same(read, { ["natural_gas imports"] = 10, ["natural_gas energy_industries"] = 9 })
  t.lacks(ran.err, "mapping")
end)

t.test("a missing fuel is one notice for all countries, former ones too", function()
  local peat = export("Peat", kt, "imports=1")
  local err = t.ok("run .", { ["a.csv"] = peat, ["b.csv"] = peat:gsub("Kenya", "Yugoslavia, SFR (former)") }).err
  t.equal(select(2, err:gsub("the files have no coal", "")), 1)
end)

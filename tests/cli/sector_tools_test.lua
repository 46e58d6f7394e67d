-- explain, --out, verify, test, repl, import and factors take every kind of source.
local inventory = require "tests.cli.sector_support"
local t = require "tests.support"

local plain = inventory()

local function explained(options, folder)
  return t.csv(t.ok("explain . --format csv " .. options, folder or plain).out)
end

t.test("explain goes from a category's gas down to the row and the factor", function()
  local rows = explained "--category 1.A.3.b --gas N2O"
  t.near(rows[1].value, 0.0039)
  t.equal(rows[1].name, "N2O in 1.A.3.b")
  t.equal(t.row(rows, { origin = "fuel.csv:4" }).value, 1000)
  t.contains(t.row(rows, { name = "n2o" }).source, "Table 3.2.2")
end)

t.test("and from CO2e, by the warming potentials asked for", function()
  t.near(explained("--category 1.B")[1].value, 1.5 * 28 + 3)
  local rows = explained "--category 1B --gwp AR4"
  t.near(rows[1].value, 1.5 * 25 + 3)
  for _, origin in ipairs { "activities.csv:2", "factors.csv:2", "measured.csv:2", "measured.csv:3" } do
    t.row(rows, { origin = origin })
  end
  t.near(explained("--gas CO2")[1].value, 1000 * 20.2e-3 * 44 / 12 + 112.2 + 3)
  t.contains(t.ok("explain . --category 1.B --format json", plain).out, '"derivation"', '"name": "CO2e in 1.B"')
end)

t.test("it takes one source, a fuel or a group", function()
  t.near(explained("--category 1.B.1.a.i.1 --gas CH4 --source coal_dug")[1].value, 2)
  t.near(explained("--category 1.B.1.a.i.1 --gas CH4 --source recovered")[1].value, -0.5)
  t.near(explained("--category 1.A --gas CO2 --fuel natural_gas")[1].value, 112.2)
  t.near(explained("--category 1.A --gas CO2 --fuel gaseous")[1].value, 112.2)
  local mines = "1.B.1.a,coal_dug,deep,1,kt\n1.B.1.a,coal_dug,,2,kt\n"
  local split = inventory(
    { "activities.csv", "category,activity,technology,value,unit\n" .. mines },
    { "factors.csv", "activity,technology,factor,value,unit\ncoal_dug,,ch4,0.5,t/t\ncoal_dug,deep,ch4,0.7,t/t\n" },
    { "measured.csv", "1.B.1.a.i.1", "1.B.1.a" }
  )
  t.near(explained("--category 1.B.1.a --gas CH4 --source coal_dug", split)[1].value, 1)
  t.near(explained("--category 1.B.1.a --gas CH4 --source coal_dug --technology deep", split)[1].value, 0.7)
end)

t.test("it takes an activity, and the sectoral energy", function()
  local rows = explained "--category 1.B.1.a.i.1 --source coal_dug --column activity"
  t.near(rows[1].value, 500)
  t.near(t.row(rows, { origin = "activities.csv:2" }).value, 500)
  t.near(explained("--category 1.A --column activity")[1].value, 3000)
  t.near(explained("--column sectoral_tj")[1].value, 3000)
  t.near(t.row(explained "--fuel gaseous --column sectoral_tj", { origin = "fuel.csv:5" }).value, 2000)
  t.refused("explain . --category 1.B.2.c.i.2 --source measured --column activity", plain, "no activity for measured")
  t.equal(t.run("explain . --category 1.A --column energy_tj", plain).status, 2)
end)

t.test("a supplied sectoral energy leads to its rows, and has no total while a group lacks it", function()
  local function supplying(gas_tj)
    local rows = "country,year,group,co2_kt,energy_tj\nX,2020,liquid,70,950\nX,2020,gaseous,110," .. gas_tj .. "\n"
    return inventory({ "s.csv", rows }, { "inventory.lua", "adjust", 'sectoral = "s.csv", adjust' })
  end
  local rows = explained("--column sectoral_tj", supplying "1900")
  t.near(rows[1].value, 2850)
  t.near(t.row(rows, { origin = "s.csv:3" }).value, 1900)
  t.refused("explain . --column sectoral_tj", supplying "", "no sectoral_tj")
end)

t.test("a group is told from the fuel of its name", function()
  local peat = inventory(
    { "fuel.csv", "fuel,flow,value,unit\npeat,production,30,TJ\npeat,residential,20,TJ\nsod,production,5,TJ\nsod,residential,4,TJ\n" },
    { "categories.csv", "fuel,name,group,kind\nsod,Sod,peat,primary\n" },
    { "factors.csv", "kg/t\n", "kg/t\nsod,,,carbon_content,28.9,t C/TJ\n" }
  )
  for options, tj in pairs {
    ["--fuel peat --column energy_tj"] = 30,
    ["--group peat --column energy_tj"] = 35,
    ["--fuel peat --column sectoral_tj"] = 24,
    ["--fuel peat --column activity"] = 20,
    ["--group peat --column activity"] = 24,
  } do
    t.near(explained(options, peat)[1].value, tj)
  end
  t.near(explained("--group peat --cause unexplained", peat)[1].value, 11 * 28.9e-3 * 44 / 12)
  t.equal(t.run("explain . --group peat --fuel sod", peat).status, 2)
end)

t.test("what is not there is an error that says what is", function()
  t.refused("explain . --category 1.A.4", plain, "X, 2020 has no CO2e in 1.A.4")
  t.refused("explain . --category 1.A.3.z", plain, "1.A.3.z")
  t.refused("explain . --category 1.A.3 --fuel lpg", plain, 'no fuel "lpg"; it has gas_diesel_oil')
  t.refused("explain . --category 1.B.1.a.i.1 --source coal", plain, "it has coal_dug, recovered")
  t.equal(t.run("explain . --category 1.A --cause losses", plain).status, 2)
end)

t.test("--out writes emissions.csv, and a ledger with each source's entry and factor", function()
  local folder = inventory()
  t.ok("run . --out out", folder)
  t.equal(t.read(folder .. "/out/emissions.csv"), t.ok("emissions . --format csv", folder).out)
  local ledger = t.csv(t.read(folder .. "/out/ledger.csv"))
  t.equal(t.row(ledger, { record = "data", category = "1.A.2.f.kiln" }).origin, "fuel.csv:5")
  t.equal(t.row(ledger, { record = "category" }).detail, "The kiln")
  t.equal(t.row(ledger, { record = "activity", activity = "coal_dug" }).value, 500)
  t.equal(t.row(ledger, { record = "measured", gas = "CO2" }).origin, "measured.csv:2")
  t.equal(t.row(ledger, { record = "recovered", gas = "CH4" }).value, 0.5)
  t.equal(t.row(ledger, { record = "emission_factor", activity = "coal_dug" }).origin, "factors.csv:2")
  t.equal(t.row(ledger, { record = "emission_factor", fuel = "gas_diesel_oil", factor = "n2o" }).value, 3.9)

  t.contains(t.ok("verify out", folder).out, "Verified")
  local ran = t.shell("sed -i s/500/600/ activities.csv; refcarbon verify out", folder)
  t.equal(ran.status, 3)
  t.contains(ran.out, "X 2020 1.B.1.a.i.1 source coal_dug CH4: emissions_kt was 2, and is now 2.4")
  t.lacks(ran.out, "No figure changed")
  ran = t.shell("sed -i s/600/500/ activities.csv; echo >> out/emissions.csv; refcarbon verify out", folder)
  t.contains(ran.out, "output emissions.csv has changed since it was written")
end)

t.test("an activity that is replaced stays in the ledger, and shows under the row that stands for it", function()
  local folder = inventory { "later.csv", "category,activity,value,unit\n1.B.1.a.i.1,coal_dug,600,kt\n" }
  t.ok("run . --replace later.csv --out out", folder)
  local row = t.row(t.csv(t.read(folder .. "/out/ledger.csv")), { record = "replaced", activity = "coal_dug" })
  t.equal(row.reason, "replaced by later.csv:2")
  t.equal(t.row(explained("--replace later.csv --category 1.B.1 --gas CH4", folder), { how = "replaces" }).value, 500)
end)

t.test("a year whose sources cannot be summed keeps its Reference Approach, and the gap is told", function()
  local folder = t.folder {
    ["in/s.csv"] = "country,year,fuel,flow,value,unit\nX,2020,crude,imports,1,kt\nX,2020,brew,road,1,TJ\n",
    ["in/f.csv"] = "fuel,name,group,kind\nbrew,Brew,liquid,secondary\n",
  }
  t.contains(t.ok("run in --out out", folder).err, "X, 2020 is left out of emissions.csv", "carbon_content")
  t.refused("diff out in --by category", folder, '"out" has no figures by category for X, 2020')
  t.ok("diff out in", folder)
end)

t.test("a case expects a category's gases, as numbers or keys", function()
  local function try(expect)
    local case = 'return { { name = "a", data = "fuel,flow,value,unit\\ngas_diesel_oil,road,1000,TJ", expect = %s } }'
    return t.run("test a.test.lua", { ["a.test.lua"] = case:format(expect) }).out
  end
  t.contains(try '{ ["1.A.3.b"] = { N2O = 0.0039 }, road = { ch4 = 0.0039 }, ["1.B"] = { CO2 = "NE" } }', "1 passed")
  t.contains(try '{ ["1.A.3"] = { N2O = 0.004 } }', "1.A.3 N2O is 0.0039; expected 0.004", "1 failed")
  t.contains(try '{ ["1.B"] = { CH4 = 0 } }', "1.B CH4 is NE; expected 0", "1 failed")
  t.contains(try '{ ["1.A.4"] = { CO2 = 1 } }', "1.A.4 CO2 is absent", "1 failed")
  t.contains(try '{ ["1.A.3.b"] = 74 }', "say which gases", "1 failed")
  t.contains(try '{ ["1.A.3.z"] = { CO2 = 0 } }', "1.A.3.z", "1 failed")
end)

t.test("the REPL reads and changes activities, and has the result's emissions", function()
  local lines = [[
    balance:add_activity { category = "1.B.1.a.i.1", activity = "coal_dug", amount = "1 kt", reason = "r" }
    #balance:activities()
    balance:activity_factor { category = "1.B.1.a", activity = "coal_dug", factor = "ch4" }
    result:emissions { category = "1.B.1", level = "total" }[2].emissions_kt
  ]]
  t.equal(t.ok("repl . < lines", inventory { "lines", lines }).out, "2\n4 kg/t\n1.5\n")
end)

t.test("import loses nothing: its folder gives the same emissions", function()
  local folder = inventory()
  local files = "fuel.csv categories.csv activities.csv measured.csv factors.csv --country X --year 2020"
  local ran = t.ok("import " .. files, folder)
  t.equal(t.row(t.csv(ran.out), { flow = "manufacturing" }).category, "1.A.2.f.kiln")
  t.contains(ran.err, "has activities of its own", "has measured gases of its own", "has categories of its own")
  t.ok("import --out again " .. files, folder)
  t.equal(t.ok("emissions again --format csv", folder).out, t.ok("emissions . --format csv", folder).out)
  t.contains(t.ok("import --format json " .. files, folder).out, '"activity": "coal_dug"', '"kind": "recovered"')
  local alone = t.csv(t.ok("import activities.csv --country X --year 2020", folder).out)
  t.equal(t.row(alone, { activity = "coal_dug" }).source, "activities.csv:2")
end)

t.test("factors lists a table's activities, and the shipped ones on request", function()
  local function listed(options)
    return t.csv(t.ok("factors --format csv " .. options, plain).out)
  end
  t.equal(t.row(listed "factors.csv", { activity = "coal_dug" }).category, "1.B.1.a")
  local wanted = { technology = "underground_mining/average", factor = "ch4" }
  t.equal(t.row(listed "--category 1.B.1.a.i", wanted).value, 18) -- Equation 4.1.3
  t.equal(t.row(listed "--technology underground_mining", wanted).set, "ipcc2006")
  t.lacks(t.ok("factors --category 1.B.2", plain).out, "underground_mining")
  t.row(listed "--category 1.A.4.c --fuel gas_diesel_oil", { technology = "off_road_agriculture", factor = "n2o" })
  t.refused("factors --activity raw_coal_undergrond", plain, 'did you mean "raw_coal_underground"')
end)

local submission = require "tests.submission"
local t = require "tests.support"

local function emissions(given, path)
  local ran = t.ok(("emissions %s --format csv"):format(path or "book.xlsx"), submission(given))
  return t.csv(ran.out), ran.err
end

local function total(rows, category, gas)
  return t.row(rows, { category = tonumber(category) or category, level = "total", gas = gas or "CO2" })
end

local function source(rows, category, id, gas)
  return t.row(rows, { category = category, level = "source", id = id, gas = gas or "CO2" })
end

t.test("both layouts give their Table 1, with no notice", function()
  for _, is_crf in ipairs { false, true } do
    local rows, notices = emissions { is_crf = is_crf }
    for _, case in ipairs {
      { "1", "CO2", 625.4 },
      { "1", "CH4", 4.167 },
      { "1", "N2O", 0.0107 },
      { "1", "NOx", 3 },
      { "1", "CO2e", 744.9115 },
      { "1.A.1.a", "CO2", 420 },
      { "1.A.3.b.i", "CO2", 147.4 },
      { "1.B.1.a.i.1", "CH4", 2.5 },
      { "1.B.2.c.ii.2", "CO2", 3 },
      { "1.D.1.b", "N2O", 0.002 },
      { "1.D.3", "CO2", 56 },
      { "1.D.4", "CO2", 20 },
    } do
      t.near(total(rows, case[1], case[2]).emissions_kt, case[3])
    end
    t.equal(total(rows, "1.C").notation, "NO")
    t.equal(notices, "")
  end
end)

t.test("the lowest rows are the sources, with their activity, keys and tiers", function()
  for _, is_crf in ipairs { false, true } do
    local rows = emissions { is_crf = is_crf }
    local gas = source(rows, "1.A.1.a", "gaseous_fuels")
    t.near(gas.activity, 8000)
    t.near(gas.emissions_kt, 440)
    t.equal(gas.method, "T2")
    t.near(source(rows, "1.A.1.a", "recovered").emissions_kt, -20)
    t.equal(source(rows, "1.A.3.b.i", "gas_diesel_oil").method, "T1,T2")
    t.equal(source(rows, "1.A.3.b.i", "motor_gasoline").notation, "IE")
    t.near(source(rows, "1.B.1.a.i.2", "reported_fuel_produced", "CH4").activity, 0.5)
    t.near(source(rows, "1.B.1.a.i.1", "recovered", "CH4").emissions_kt, -1)
    t.equal(source(rows, "1.B.2.b.v", "reported_pipeline_length", "CH4").activity_unit, "km")
    t.near(source(rows, "1.B.2.c.ii.2", "reported_gas_flared_mm3").activity, 1.5)
    t.equal(source(rows, "1.B.2.c.ii.2", "reported_gas_flared_mm3").method, "")
  end
end)

t.test("a country's own fuels and categories stand below their parents, whatever their labels", function()
  local rows = emissions {}
  t.near(source(rows, "1.A.3.b.i", "gas_diesel_oil").emissions_kt, 140.03)
  t.near(source(rows, "1.A.3.b.i", "other_liquid_fuels_diesel_oil").emissions_kt, 4.422)
  t.near(source(rows, "1.A.4.b.iii.stoves", "biomass_fuels", "CH4").emissions_kt, 0.09)
  t.near(source(rows, "1.A.4.b.iii.saunas", "biomass_fuels", "CH4").emissions_kt, 0.06)
end)

t.test("a country's label may be long, in any script, a fuel's name, or begin with a code", function()
  local long = ("Печи и камины в жилых домах "):rep(6)
  for _, labels in ipairs {
    { long .. "города", long .. "села" },
    { "Biomass", "Peat" },
    { "1.A.4.b.iii.1 Stoves", "Saunas" },
    { "Stoves", "Stoves" },
  } do
    local rows, notices = emissions { ["Table1.A(a)s4"] = { "Stoves|300", labels[1] .. "|300", "Saunas", labels[2] } }
    local found = {}
    for _, row in ipairs(rows) do
      local is_child = tostring(row.category):find "^1%.A%.4%.b%.iii%.[^.]+$"
      found[#found + 1] = is_child and row.id == "biomass_fuels" and row.gas == "CH4" and row.emissions_kt or nil
    end
    table.sort(found)
    t.equal(table.concat(found, " ") .. notices, "0.06 0.09")
  end
end)

t.test("its fuel may have the label of another, or of a group", function()
  for label, id in pairs { ["Diesel Oil"] = "diesel_oil_2", Peat = "peat", ["1.A.4.b Oil"] = "1_a_4_b_oil" } do
    local rows, notices = emissions { ["Table1.A(a)s3"] = { "Lubricants", label } }
    t.near(source(rows, "1.A.3.b.i", "other_liquid_fuels_" .. id).emissions_kt, 2.948)
    t.equal(notices, "")
  end
end)

t.test("NO for other liquid fuels says nothing of the fuels beside it", function()
  local edits = { "0.002\n", "0.002\nOther liquid fuels (please specify)|NO||||NO|NO|NO\n" }
  local rows, notices = emissions { ["Table1.D"] = edits }
  t.equal(source(rows, "1.D.1.b", "other_liquid_fuels").notation, "NO")
  t.equal(notices, "")
end)

t.test("the memo items are those of Table 1, where they differ from their parts too", function()
  local stored = "captured|%d\n1.D.4.a. For domestic storage|15\n1.D.4.b. For storage in other countries|NO"
  for _, captured in ipairs { 15, 20, 25 } do
    local rows = emissions { Table1 = { "biomass|56", "biomass|60", "captured|20", stored:format(captured) } }
    t.near(total(rows, "1.D.3").emissions_kt, 60)
    t.near(total(rows, "1.D.4").emissions_kt, captured)
    t.near(total(rows, "1.D.4.a").emissions_kt, 15)
  end
end)

t.test("the key FX is an NE that has its reason, in every table", function()
  local given = { ["Table1.A(b)"] = { "10000|NO|NO", "10000|FX|NO, FX" }, ["Table1.A(d)"] = { "1000", "FX" } }
  given["Table1.B.2"], given.Table9 = { "250||NE", "250||FX" }, { "It is minute.", "" }
  local folder = submission(given)
  t.contains(t.ok("run book.xlsx", folder).err, "NE counts as zero in natural_gas")
  t.equal(source(emissions(given), "1.B.2.b.v", "reported_pipeline_length").notation, "NE")
  t.lacks(t.run("check book.xlsx", folder).out, "unexplained_key")
end)

t.test("a row on the other basis is converted, or taken as it stands where no ratio is known", function()
  local given = { ["Table1.A(a)s1"] = { "fuels|8000|NCV", "fuels|8000|GCV" } }
  given["Table1.A(a)s4"] = { "Biomass|300|NCV", "Biomass|300|GCV" }
  local rows, notices = emissions(given)
  t.near(total(rows, "1", "CO2e").emissions_kt, 744.9115)
  t.near(t.row(rows, { category = "1.A.1.a", level = "group", id = "gaseous", gas = "CO2" }).activity, 7200)
  t.near(source(rows, "1.A.4.b.iii.stoves", "biomass_fuels").activity, 300)
  t.contains(notices, "Table1.A(a)s4!D13: the net_per_gross of biomass_fuels", "is assumed")
  local waste = "Waste (non-biomass fraction)|||TJ|100|NO|NO|NO|NO|100|1|GCV|100|30|3|NO|3|1|11\nTotal|"
  t.near(t.total("book.xlsx", submission { ["Table1.A(b)"] = { "Total|", waste } }), 642.4 + 11)
  t.lacks(t.run("check book.xlsx", submission(given)).out, "tables_disagree")
end)

t.test("a sheet that is missing is told, and Table 1 alone is enough", function()
  local given = { title = "TABLE 1 SECTORAL REPORT FOR ENERGY" }
  for name in ("A(a)s1 A(a)s2 A(a)s3 A(a)s4 A(b) A(c) A(d) B.1 B.2 C D"):gmatch "%S+" do
    given["Table1." .. name] = false
  end
  local rows, notices = emissions(given)
  t.near(total(rows, "1", "CO2e").emissions_kt, 744.9115)
  t.near(total(rows, "1.D.3").emissions_kt, 56)
  t.contains(notices, "these sheets are missing", "Table1.A(a)s1", "Table1.D")
end)

t.test("the CRF of 2014 and before gives its Reference Approach, and no sector", function()
  local folder = submission { is_crf = true, title = "International Bunkers and Multilateral Operations" }
  local ran = t.ok("emissions book.xlsx --format csv", folder)
  t.contains(ran.err, "Table1.C!A1", "the CRF of 2014 and before")
  t.equal(t.row(t.csv(ran.out), { category = "1.A", gas = "CO2" }).notation, "NE")
  local run = "run book.xlsx --format csv"
  t.equal(t.ok(run, folder).out, t.ok(run, submission { is_crf = true }).out)
end)

t.test("a row that has only moved is no change between two submissions", function()
  local folder = submission { name = "old.xlsx" }
  local edits = { "Gasoline|IE", "Biomass|NO\nGasoline|IE", "0.00016", "0.00017" }
  submission { folder = folder, name = "new.xlsx", ["Table1.A(a)s3"] = edits }
  local changed = t.ok("diff old.xlsx new.xlsx --by category", folder).out:match "Inputs that changed.*"
  t.contains(changed, "other_liquid_fuels_lubricants", "0.00017")
  t.lacks(changed, "diesel")
end)

t.test("two workbooks for one year are refused, and not added up", function()
  local given = { ["Table1.A(b)"] = false, ["Table1.A(c)"] = false, ["Table1.A(d)"] = false }
  given.folder = submission(given)
  given.name, given.is_crf = "again.xlsx", true
  t.refused("emissions .", submission(given), "again.xlsx", "book.xlsx")
end)

t.test("reconcile parts a group's gap into energy and factors", function()
  local given = { ["Table1.A(b)"] = { "10000|NO|NO||NO|10000|1|NCV|10000|15", "11000|NO|NO||NO|11000|1|NCV|11000|18" } }
  local folder = submission(given)
  local rows = t.csv(t.ok("reconcile book.xlsx --format csv", folder).out)
  t.near(t.row(rows, { group = "gaseous", cause = "unexplained" }).co2_kt, 1000 * 0.018 * 44 / 12)
  t.near(t.row(rows, { group = "gaseous", cause = "factors" }).co2_kt, 9000 * 0.003 * 44 / 12)
  t.contains(t.ok("reconcile book.xlsx", folder).out, "ask for its energy balance")
end)

t.test("a gross workbook is reconciled without the factors of a fuel that does not occur", function()
  local waste = "Waste (non-biomass fraction)|||TJ|NO|NO|NO|NO|NO|NO|1|GCV|NO|NA|NO|NO|NO|1|NO\nTotal|"
  local given = { ["Table1.A(b)"] = { "1|NCV", "1|GCV", "1|NCV", "1|GCV", "Total|", waste } }
  t.contains(t.ok("reconcile book.xlsx", submission(given)).out, "unexplained")
end)

t.test("a category with a total and no fuels has those that its parent has beyond its other children", function()
  t.near(source(emissions {}, "1.A.2.g", "gaseous_fuels").activity, 1000)
end)

t.test("what a row holds beyond its children is a source on it, as where they are confidential", function()
  local rows, notices = emissions { ["Table1.A(a)s3"] = { "2\nLubricants|40|NCV|73.7|4|2|2.948", "2\nLubricants|C|NCV|C|C|C|C" } }
  t.near(source(rows, "1.A.3.b.i", "other_liquid_fuels").emissions_kt, 2.948)
  t.near(source(rows, "1.A.3.b.i", "other_liquid_fuels").activity, 40)
  t.near(total(rows, "1").emissions_kt, 625.4)
  t.equal(notices, "")
  rows = emissions { ["Table1.A(a)s3"] = false }
  t.near(source(rows, "1.A.3.b", "liquid_fuels").emissions_kt, 147.4)
  t.near(total(rows, "1").emissions_kt, 625.4)
end)

t.test("a total that is short of its parts stays as reported, with a notice", function()
  local rows, notices = emissions { ["Table1.B.1"] = { "NA|0.5^NO", "NA|0.75^NO" } }
  t.near(total(rows, "1.B.1.a.i.2", "CH4").emissions_kt, 0.75)
  t.near(total(rows, "1.B.1", "CH4").emissions_kt, 3)
  t.contains(notices, "Table1.B.1!F9: 1.B.1.a.i", "add up to 3.25 kt", "the first is kept")
end)

t.test("without Table 1, and with totals left empty, the lowest rows add up", function()
  local rows = emissions { Table1 = false, ["Table1.A(a)s1"] = { "622.4", "" } }
  t.near(total(rows, "1").emissions_kt, 625.4)
end)

t.test("the bunkers of Table 1.D make 1.D.1, and those of Table 1.A(b) the Reference Approach", function()
  local given = { ["Table1.A(b)"] = { "3000|NO|1000", "3500|NO|1500" } }
  local rows = emissions(given)
  t.near(total(rows, "1.D.1").emissions_kt, 73.7)
  t.near(source(rows, "1.D.1.b", "gas_diesel_oil").activity, 1000)
  t.near(t.total("book.xlsx", submission(given)), 642.4)
end)

t.test("no default fills a cell that is empty", function()
  local rows = emissions { Table1 = false, ["Table1.D"] = { "0.002||Marine", "||Marine", "0.007|0.002", "0.007|" } }
  t.equal(source(rows, "1.D.1.b", "gas_diesel_oil", "N2O").notation, "NE")
  t.equal(total(rows, "1.D.1", "N2O").emissions_kt, "")
end)

t.test("what cannot be read is told with the sector's figures, and does not stop the Reference Approach", function()
  for _, case in ipairs {
    { ["Table1.B.2"] = { "NE|250||NE|1", "NE|250||NE|one" }, 'Table1.B.2!J8: "one" is no number' },
    { ["Table1.B.2"] = { "GREENHOUSE", "SERRE" }, "Table1.B.2 has no header" },
    { ["Table1.B.2"] = { "|EMISSIONS", "|RESULTS" }, "no column of CO2 emissions" },
    { ["Table1.A(a)s1"] = { "Gaseous fuels|8000", "Gaz|8000" }, '"Gaz" is no row of fuel' },
    { Table1 = { "1.D. Memo", "Leaks|5\n1.D. Memo" }, '"Leaks" is no row of Table 1' },
  } do
    local rows, notices = emissions(case)
    t.near(total(rows, "1", "CO2e").emissions_kt, 744.9115)
    t.contains(notices, case[1])
    t.equal(t.ok("run book.xlsx", submission(case)).err, "")
  end
end)

t.test("a workbook needs no Table 1.A(b)", function()
  local rows = emissions { ["Table1.A(b)"] = false, ["Table1.A(c)"] = false, ["Table1.A(d)"] = false }
  t.near(total(rows, "1", "CO2e").emissions_kt, 744.9115)
end)

t.test("sectoral has the workbook's figures, and compare adds the capture back once", function()
  local folder = submission {}
  local rows = t.csv(t.ok("sectoral book.xlsx --format csv", folder).out)
  t.near(t.row(rows, { category = "1.A", gas = "CO2", fuel = "fossil" }).emissions_kt, 622.4)
  local void = { "Information item", "1.A.5 Other|NO|||||NO|NO|NO\nInformation item" }
  t.lacks(t.ok("sectoral book.xlsx", submission { ["Table1.A(a)s4"] = void }).out, "measured")
  for _, where in ipairs { folder, submission { ["Table1.A(c)"] = false } } do
    t.near(t.row(t.csv(t.ok("compare book.xlsx --format csv", where).out), { group = "fossil" }).sectoral_co2_kt, 642.4)
  end
end)

t.test("a folder of years, in either layout, is a time series", function()
  local folder = submission { is_crf = true, year = 2019, name = "a.xlsx", ["Table1.A(a)s4"] = { "Stoves", "STOVES" } }
  local rows = emissions({ folder = folder }, ".")
  for _, year in ipairs { 2019, 2020 } do
    t.near(t.row(rows, { year = year, category = "1.A.4.b.iii.stoves", level = "total", gas = "CH4" }).emissions_kt, 0.09)
  end
end)

t.test("the plain tables that import writes give the same emissions", function()
  local folder = submission {}
  t.ok("import book.xlsx --out plain", folder)
  t.equal(t.ok("emissions plain --format csv", folder).out, t.ok("emissions book.xlsx --format csv", folder).out)
end)

t.test("the real workbooks give the figures and keys of their Table 1, in one run", function()
  local expected, paths = t.csv(t.read(t.shared "unfccc/expected-table1.csv")), {}
  for _, row in ipairs(expected) do
    paths[#paths + 1] = row.category == 1 and t.quote(t.shared("unfccc/" .. row.workbook)) or nil
  end
  local ran = t.ok("emissions --format csv " .. table.concat(paths, " "))
  local totals = {}
  for _, row in ipairs(t.csv(ran.out)) do
    totals[("%s %s %s %s"):format(row.country, row.category, row.level, row.gas)] = row
  end
  for _, wanted in ipairs(expected) do
    for _, gas in ipairs { "CO2", "CH4", "N2O" } do
      local value = wanted[gas:lower() .. "_kt"]
      local got = totals[("%s %s total %s"):format(wanted.workbook:sub(1, 3), wanted.category, gas)]
      if type(value) == "number" then
        t.near(got.emissions_kt, value)
      else
        t.equal(got.emissions_kt, "")
        t.equal(#got.notation, #value)
        t.contains(got.notation, value:match "%u+")
      end
    end
  end
  t.lacks(ran.err, "restore the layout")
  t.lacks(ran.err, "the first is kept")
  t.lacks(ran.err, "the inventory states")
  t.ok("reconcile " .. table.concat(paths, " "))
end)

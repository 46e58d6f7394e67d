local submission = require "tests.submission"
local t = require "tests.support"

local function findings(where, path)
  local ran = t.run(("check %s --format csv"):format(path or "."), where)
  assert(ran.status == 0 or ran.status == 3, ran.err)
  return t.csv(ran.out)
end

-- The workbook with these edits has this finding, in this cell and of this size.
local function trips(given, id, cell, size, ...)
  local finding = t.row(findings(submission(given)), { id = id, place = "book.xlsx:" .. cell })
  if size then
    t.near(finding.co2_kt, size, 1e-6)
  end
  t.contains(finding.text, ...)
end

local function passes(where, id)
  for _, finding in ipairs(findings(where)) do
    assert(finding.id ~= (id or finding.id), finding.text)
  end
end

t.test("a workbook whose tables agree has no finding, in either layout", function()
  passes(submission {})
  passes(submission { is_crf = true })
end)

t.test("a result of Table 1.A(b) that does not follow is shown beside what does", function()
  local edits = { "40.2|1|147.4", "40.2|1|", "40.2||147.4", "40.2||NO", "642.4", "495" }
  trips(
    { ["Table1.A(b)"] = edits },
    "not_from_inputs",
    "Table1.A(b)!T9",
    -147.4,
    "Total (T9) has 495.00 kt CO2, and its inputs give 642.40 kt CO2",
    "Gas/diesel oil (T5) has nothing, and its inputs give 147.40"
  )
  trips({ ["Table1.A(b)"] = { "NCV|10000", "NCV|11000" } }, "not_from_inputs", "Table1.A(b)!N7", 55, "11,000.00 TJ")
end)

t.test("so is an implied factor, a CO2 equivalent, or a difference of the approaches", function()
  local id = "not_from_inputs"
  trips({ ["Table1.D"] = { "|73.7|7|", "|70|7|" } }, id, "Table1.D!D8", -3.7, "70.00 t/TJ", "73.70 t/TJ")
  trips({ ["Table1.B.1"] = { "||7|", "||5|" } }, id, "Table1.B.1!D10", -28, "with what is recovered", "7.00 kg/t")
  trips({ ["Table1.B.2"] = { "|250|", "|500|" } }, id, "Table1.B.2!G8", 28, "250.00 kg/unit")
  trips({ Table1 = { "744.9115", "750" } }, id, "Table1!G6", 5.0885, "750.00 kt CO2e", "744.91 kt")
  trips({ ["Table1.A(c)"] = { "495|0|0", "495|0|2" } }, id, "Table1.A(c)!I6", 9.9, "2.00 per cent", "0.00 per cent")
end)

t.test("figures that were rounded do not differ", function()
  passes(submission { Table1 = { "744.9115", "744.91" }, ["Table1.A(a)s3"] = { "4.422", "4.42" } })
end)

t.test("tables that disagree are found", function()
  local id = "tables_disagree"
  trips({ ["Table1.A(d)"] = { "15|15|55", "18|18|66" } }, id, "Table1.A(b)!Q7", -11, "15.00 kt C", "Table1.A(d)!G5")
  trips({ ["Table1.A(d)"] = { "Natural gas (dry)|1000|15|15|55", "Naphtha|NO" } }, id, "Table1.A(b)!Q7", 55, "nothing")
  trips({ ["Table1.A(b)"] = { "3000|NO|1000", "3500|NO|1500" } }, id, "Table1.A(b)!I5", 36.85, "Table1.D!C8", "1,500")
  trips({ ["Table1.A(c)"] = { "2|2|147.4", "2|2|140" } }, id, "Table1.A(c)!E5", -7.4, "Table1.A(b)!T6 gives 147.40")
  trips({ ["Table1.A(c)"] = { "2|147.4|0", "2|150|0" } }, id, "Table1.A(c)!G5", 2.6, "150.0 kt CO2", "147.4 kt")
  trips({ ["Table1.A(c)"] = { "147.4|2|", "147.4|3|" } }, id, "Table1.A(c)!G5", 73.7, "3,000.0 TJ", "2,000.0 TJ")
  trips({ Table1 = { "Natural gas|NE|1", "Natural gas|NE|2" } }, id, "Table1!D20", 28, "Table1.B.2!J7 gives 1.00 kt")
  passes(submission { ["Table1.A(b)"] = { "3000|NO|1000", "3010|NO|1010" } })
end)

t.test("a total that differs from its parts is found, unless a part is confidential", function()
  local id, s3 = "sum_differs", "Table1.A(a)s3"
  trips({ ["Table1.B.1"] = { "NA|0.5^NO", "NA|0.75^NO" } }, id, "Table1.B.1!F9", -7, "3.00 kt", "add up to 3.25 kt")
  trips({ [s3] = { "2.948", "1.948" } }, id, s3 .. "!H16", 1, "Other liquid fuels in 1.A.3.b.i")
  trips({ [s3] = { "Liquid fuels|2000", "Liquid fuels|2100" } }, id, s3 .. "!C8", -7.37, "its fuels add up to 2,100")
  trips({ Table1 = { "625.4", "635.4" } }, id, "Table1!C6", 10, "its subcategories add up to 625.40 kt")
  passes(submission { [s3] = { "40|NCV|73.7|4|2|2.948", "C|NCV|C|C|C|C" } })
end)

t.test("so is a total of Table 1.A(b) or 1.A(d), or of the coal mined", function()
  local id, d = "sum_differs", "Table1.A(d)"
  trips({ ["Table1.A(b)"] = { "190.2|15", "190.2|18" } }, id, "Table1.A(b)!Q9", 11, "18.00 kt C", "add up to 15.00")
  trips({ [d] = { "55\n", "55\nGaseous fossil totals|||1000||15|66\n" } }, id, d .. "!H6", 11, "CO2 excluded")
  passes(submission { [d] = { "55\n", "55\nGaseous fossil totals|||1000||15|55\n" } })
  trips({ ["Table1.B.1"] = { "handling|0.5", "handling|0.6" } }, id, "Table1.B.1!C8", 14, "0.60 Mt", "0.50 Mt")
end)

t.test("a row of Table 1.A(d) is worked through, by either layout's formula", function()
  local id, d = "not_from_inputs", "Table1.A(d)"
  trips({ [d] = { "15|55", "15|50" } }, id, d .. "!H5", -5, "50.00 kt", "its carbon gives 55.00 kt")
  trips({ [d] = { "1000|15", "1000|18" } }, id, d .. "!F5", 11, "18.00 t C/TJ", "15.00 t C/TJ")
  passes(submission { is_crf = true, [d] = { "1000|15|15|55", "1000|3|15|55|10|11" } })
end)

t.test("a row of Table 1.A(b) with results and no flows is found", function()
  local edits = { "TJ|10000|NO|NO||NO|10000", "TJ|NO|NO|NO||NO|NO" }
  trips({ ["Table1.A(b)"] = edits }, "not_from_inputs", "Table1.A(b)!T7", 495, "10,000.00 TJ", "flows give nothing")
end)

t.test("Table 1.A(c) must take off the energy of Table 1.A(d), and one finding names each cell", function()
  local edits = { "Liquid fuels|2|2", "Liquid fuels|2|1.9", "10|9|495", "10|10|495" }
  trips({ ["Table1.A(c)"] = edits }, "tables_disagree", "Table1.A(c)!D6", 49.5, "10.00 PJ", "9.00 PJ", "by less, D5)")
end)

t.test("bunkers that only one table has a row for are found, unless they are confidential", function()
  local id, row = "tables_disagree", "Residual fuel oil|100|77|7|2|7.7|0.0007|0.0002\nGas/diesel oil|"
  trips({ ["Table1.D"] = { "Gas/diesel oil|", row } }, id, "Table1.D!C8", -7.7, "Table 1.A(b) has nothing", "100.00 TJ")
  trips({ ["Table1.D"] = { "Gas/diesel oil|", "Gasoline|" } }, id, "Table1.A(b)!I5", 73.7, "Table 1.D has nothing")
  passes(submission { ["Table1.D"] = { "oil|1000|73.7|7|2", "oil|C|C|C|C" } })
end)

t.test("the CO2 of biomass and the CO2 captured are held against the background tables", function()
  trips({ Table1 = { "biomass|56", "biomass|60" } }, "tables_disagree", "Table1!C26", 4, "60.00 kt", "56.00 kt")
  trips({ Table1 = { "captured|20", "captured|NO" } }, "tables_disagree", "Table1!C27", -20, "gives NO")
  passes(submission { Table1 = { "captured|20", "captured|-20" } })
end)

t.test("a slip that was carried into the totals is found once, on its own row", function()
  local edits = {}
  for _, row in ipairs { "Gaseous fuels (6)|9000|NCV|55|1|0.1|475", "(6)|8000|NCV|55|1|0.1|420", "s|8000|NCV|55|1|0.1|420" } do
    table.insert(edits, row)
    table.insert(edits, (row:gsub("%d+$", { ["475"] = "485", ["420"] = "430" })))
  end
  local found = findings(submission { ["Table1.A(a)s1"] = edits })
  t.equal(t.row(found, { id = "not_from_inputs" }).place, "book.xlsx:Table1.A(a)s1!E17")
end)

t.test("what is confidential raises no question on the rows above it", function()
  local s3, row = "Table1.A(a)s3", "Lubricants|40|NCV|73.7|4|2|2.948|0.00016|0.00008"
  passes(submission { [s3] = { "Diesel Oil|60|NCV|73.7|4|2", "Diesel Oil|C|NCV|C|C|C", row, "Lubricants|C|NCV|C|C|C|C|C|C" } })
  passes(submission { ["Table1.B.2"] = { "4000|NE|250||NE|1", "C|NE|C||NE|C" } })
  passes(submission { ["Table1.A(d)"] = { "1000|15|15|55", "C|C|C|C" } })
end)

t.test("a country's own row of Table 1.A(b) may have net exports, unless it is produced", function()
  local function book(production)
    local row = "|Other liquid fossil\n||Wax|TJ|%s|NO|500|NO|NO|-400|1|NCV|-400|20|-8|NO|-8|1|-29.33\nLiquid fossil"
    return { ["Table1.A(b)"] = { "Liquid fossil", row:format(production) } }
  end
  trips(book "100", "negative_consumption", "Table1.A(b)!H7", -400 * 20 * 44 / 12 / 1000)
  passes(submission(book "NO"), "negative_consumption")
end)

t.test("check does not repeat a finding as a notice", function()
  local folder = submission { ["Table1.A(d)"] = { "15|15|55", "18|18|66" } }
  t.equal(t.run("check .", folder).err, "")
  t.contains(t.ok("run .", folder).err, "excludes other amounts of carbon")
end)

t.test("an implied factor outside the IPCC's range is found, on either basis", function()
  local doubled = { ["Table1.D"] = { "Gas/diesel oil|1000", "Gas/diesel oil|500", "|1000||", "|500||" } }
  -- The upper limit is 20.4 t C/TJ, or 74.8 t CO2/TJ.
  trips(doubled, "implied_range", "Table1.D!G8", 73.7 - 37.4, "147.4 t/TJ", "72.6 to 74.8")
  local function gas(energy, basis)
    local rows = ("1.A.1. Energy industries\nGaseous fuels|%d|%s||||50\n"):format(energy, basis)
    local edits = { "1.A. Fuel combustion", rows .. "Note: the end\n" }
    local given = { ["Table1.A(a)s1"] = edits, Table1 = false, ["Table1.A(b)"] = false, ["Table1.A(c)"] = false }
    given["Table1.A(a)s2"], given["Table1.A(a)s3"], given["Table1.A(a)s4"], given["Table1.D"] = false, false, false, false
    return given
  end
  trips(gas(1000, "NCV"), "implied_range", "Table1.A(a)s1!H9", 50 - 14.8 * 44 / 12, "50 t/TJ")
  passes(submission(gas(1000, "GCV")), "implied_range")
end)

t.test("an implied factor that jumps between years is found", function()
  local function series(kilometres)
    local folder = submission { year = 2019, name = "before.xlsx", is_crf = true }
    return submission { folder = folder, ["Table1.B.2"] = { "4000|NE|250", kilometres .. "|NE|" } }
  end
  local finding = t.row(findings(series(2000)), { id = "implied_jump" })
  t.equal(finding.place, "book.xlsx:Table1.B.2!J8")
  t.near(finding.co2_kt, 14)
  t.contains(finding.text, "250 kg/km in 2019 to 500 in 2020")
  passes(series(3500))
end)

t.test("emissions with no activity are found, unless it is confidential", function()
  trips({ ["Table1.B.2"] = { "4000|NE|250", "NE|NE|" } }, "no_activity", "Table1.B.2!J8", 28, "its activity is NE")
  trips({ ["Table1.B.2"] = { "4000|NE|250", "|NE|" } }, "no_activity", "Table1.B.2!J8", 28, "not given")
  local empty = { "Gas/diesel oil|1000", "Gas/diesel oil|NO", "|1000||", "|NO||" }
  trips({ ["Table1.D"] = empty }, "no_activity", "Table1.D!G8", 73.7, "its activity is NO")
  passes(submission { ["Table1.B.2"] = { "4000|NE|250", "C|NE|C" } })
end)

t.test("activity with no emissions or key is found", function()
  local s3, row = "Table1.A(a)s3", "Lubricants|40|NCV|73.7|4|2|"
  trips({ [s3] = { row .. "2.948", row } }, "no_emissions", s3 .. "!H18", nil, "40.0 TJ", "no figure for CO2")
  trips({ ["Table1.D"] = { "2|73.7|", "2|0|", "||73.7", "||0" }, Table1 = false }, "no_emissions", "Table1.D!G8", 73.7)
  trips({ ["Table1.B.2"] = { "250||NE|1", "250|||" } }, "no_emissions", "Table1.B.2!J8", nil, "4,000.0 km")
  passes(submission { [s3] = { row .. "2.948", row .. "C" } }, "no_emissions")
end)

t.test("NE and IE are found where Table 9 does not explain them", function()
  local id = "unexplained_key"
  trips({ Table9 = { "It is minute.", "" } }, id, "Table1.B.2!I8", nil, "NE has no explanation", "1.B.2.b.v (CO2)")
  trips({ Table9 = { "All fuels", "Solid fuels" } }, id, "Table1.A(a)s3!J14", nil, "IE", "Gasoline in 1.A.3.b.i (N2O)")
  trips({ Table9 = false, is_crf = true }, id, "Table1.B.2!I11", nil, "IE", "1.B.2.c.ii.2 (CH4)")
end)

t.test("a key of Table 1.A(d) that Table 9 lists needs its explanation, and explains no other", function()
  local entry = "CO2|1.A(d). Feedstocks, reductants and other non-energy use of fuels > Gasoline|||%s\nCH4|"
  local function book(reason)
    return { Table9 = { "||1.A.5.b|Only the army has any.\nCH4|", "\n" .. entry:format(reason) } }
  end
  trips(book "", "unexplained_key", "Table9!F8", nil, "IE has no explanation", "Gasoline")
  local found = t.row(findings(submission(book "Under naphtha")), { id = "unexplained_key" })
  t.contains(found.text, "Gasoline in 1.A.3.b.i (CO2)")
end)

t.test("a finding of a workbook can be accepted, and goes with its year", function()
  local folder = submission { ["Table1.A(d)"] = { "15|15|55", "18|18|66" } }
  submission { folder = folder, name = "other.xlsx", year = 2019 }
  t.equal(#findings(folder, ". --year 2019"), 0)
  t.write(
    folder .. "/inventory.lua",
    'return require("refcarbon").inventory { data = { "book.xlsx" }, accept = { { id = "tables_disagree", fuel = "natural_gas", reason = "known" } } }'
  )
  t.contains(t.ok("check .", folder).out, "no findings, and 1 accepted")
end)

local function own(files, settings)
  files["data.csv"] = "country,year,fuel,flow,value,unit\n" .. (files["data.csv"] or "")
  for year = 2019, 2020 do
    files["data.csv"] = files["data.csv"]
      .. ("KEN,%d,natural_gas,imports,1000,TJ\nKEN,%d,natural_gas,1.A.1.a,1000,TJ\n"):format(year, year)
  end
  files["inventory.lua"] = ('return require("refcarbon").inventory { data = { "data.csv", %s }, %s }'):format(
    files["more.csv"] and '"more.csv"' or "",
    settings or ""
  )
  return files
end

t.test("the same checks run on an inventory of our own, whose 1.B with no data is no finding", function()
  passes(own {})
  local measured = "country,year,category,gas,value,unit,fuel\n"
  local found = findings(own { ["more.csv"] = measured .. "KEN,2020,1.A.1,CO2,70,kt,natural_gas\n" })
  t.near(t.row(found, { id = "implied_range", place = "more.csv:2" }).co2_kt, 70 - 58.3)
  t.near(t.row(found, { id = "implied_jump", year = 2020 }).co2_kt, 70 - 56.1)
  found = findings(own { ["more.csv"] = measured .. "KEN,2020,1.B.2.d,CH4,1,kt,\n" })
  t.near(t.row(found, { id = "no_activity", place = "more.csv:2" }).co2_kt, 28)
end)

t.test("a missing factor, and a sectoral table that differs, are found once it is more than a bare balance", function()
  local function files(settings)
    local given = { ["s.csv"] = "country,year,group,co2_kt\nKEN,2020,gaseous,618.1\n" }
    given["data.csv"] = "KEN,2020,natural_gas,1.A.5,9000,TJ\nKEN,2020,natural_gas,1.A.4.b,1000,TJ\n"
    return own(given, 'sectoral = { "s.csv" }, ' .. settings)
  end
  local found = findings(files 'no_data = "NO"')
  t.near(t.row(found, { id = "tables_disagree", group = "gaseous" }).co2_kt, 1)
  t.near(t.row(found, { id = "no_emissions", gas = "CH4" }).co2_kt, 9000 * 3e-6 * 28) -- the mean of 1 and 5 kg/TJ
  passes(files "", "tables_disagree")
  passes(files "", "no_emissions")
end)

t.test("fuel on a category whose subcategories have figures is found, as it would be in its workbook", function()
  local function files(flow, settings)
    return own({ ["data.csv"] = ("KEN,2020,natural_gas,%s,100,TJ\n"):format(flow) }, settings)
  end
  t.near(t.row(findings(files("1.A.1", 'no_data = "NO"')), { id = "sum_differs", place = "data.csv:2" }).co2_kt, 5.61)
  passes(files("1.A.2", 'no_data = "NO"'), "sum_differs")
  passes(files "1.A.1", "sum_differs")
end)

t.test("a factor that is NE is a key with its reason", function()
  local mined = "country,year,category,activity,technology,value,unit\n\z
    KEN,2020,1.B.1.a.i.1,raw_coal_underground,underground_mining/average,1,kt\n"
  for _, id in ipairs { "no_emissions", "unexplained_key" } do
    passes(own { ["more.csv"] = mined }, id)
  end
end)

t.test("the checks of a bare balance tell nothing of its other gases", function()
  local rows = "KEN,2020,motor_gasoline,imports,10,TJ\nKEN,2020,motor_gasoline,road,10,TJ\n"
  local folder = t.folder(own { ["data.csv"] = rows })
  t.equal(t.ok("check .", folder).err, "")
  t.contains(t.ok("sectoral .", folder).err, "uncontrolled vehicles")
end)

t.test("UNdata's balances stay bare, though they have the gas that is flared", function()
  local path = t.quote(t.shared "balances/undata/2025-01") .. " --country NGA --year 2020"
  for _, finding in ipairs(findings(nil, path)) do
    assert(not (finding.id == "no_emissions" or finding.id == "key_category_tier1"), finding.text)
  end
end)

t.test("a missing factor that hardly matters is an NE that needs its reason, as in Table 9", function()
  local function files(settings)
    return own({ ["data.csv"] = "KEN,2020,natural_gas,1.A.5,1,TJ\n" }, settings)
  end
  t.contains(t.row(findings(files 'no_data = "NO"'), { id = "unexplained_key" }).text, "Natural Gas in 1.A.5 (CH4, N2O)")
  passes(files 'no_data = "NO"', "no_emissions")
  passes(files "", "unexplained_key")
end)

t.test("its keys need a reason too", function()
  local row = "KEN,2020,lignite,1.A.2.f,NE,TJ\n"
  t.equal(t.row(findings(own { ["data.csv"] = row }), { id = "unexplained_key" }).place, "data.csv:2")
  passes(own({ ["data.csv"] = row }, 'notation = { { category = "1.A.2", key = "NE", reason = "no survey" } }'))
end)

t.test("Malta's Table 1.A(b), which leaves out its oil, leads its findings", function()
  local ran = t.run("check " .. t.quote(t.shared "unfccc/MLT-CRT-2024-V0.1-2022-20240913-160338_started.xlsx"))
  t.contains(ran.out:match "\n\n(.-)\n", "not_from_inputs", "Table1.A(b)!T34", "-1,020.8 kt CO2")
end)

local t = require "tests.support"
local statistics = require "tests.scripts.importers.statistics"
local workbook = require "tests.workbook"

local co2, flows, same = statistics.co2, statistics.flows, statistics.same
local where = " --country IRL --year 2019 --unit TJ"

-- A balance of gas that closes: code, label, TJ.
local gas = {
  { "PPRD", "Primary production", 1000 },
  { "IMP", "Imports", 4000 },
  { "EXP", "Exports", 500 },
  { "INTMARB", "International maritime bunkers", 10 },
  { "INTAVI", "International aviation", 0 },
  { "STK_CHG", "Change in stock", 110 },
  { "NRGSUP", "Total energy supply", 4600 },
  { "FC_NE", "Final consumption - non-energy use", 600 },
  { "FC_OTH_HH_E", "Final consumption - other sectors - households - energy use", 4000 },
}
local gas_co2 = co2(4600 - 600, 15.3)

local function lines(header, line)
  local text = { header }
  for _, row in ipairs(gas) do
    text[#text + 1] = line(table.unpack(row))
  end
  return table.concat(text, "\n") .. "\n"
end

local function extract(more)
  return lines("nrg_bal,siec,OBS_VAL", function(code, _, tj)
    return ("%s,G3000,%s"):format(code, tj)
  end) .. (more or "")
end

local function bulk(line, years)
  return lines("freq,nrg_bal,siec,unit,geo\\TIME_PERIOD\t" .. (years or "2019 "), line)
end

local forms = {
  ["bulk with flags"] = bulk(function(code, _, tj)
    return ("A,%s,G3000,TJ,IE\t%.3f ep"):format(code, tj)
  end),
  ["older bulk"] = lines("nrg_bal,siec,unit,geo\\time\t2020 \t2019 ", function(code, _, tj)
    return ("%s,G3000,TJ,IE\t: \t%.3f "):format(code, tj)
  end),
  ["bulk in three units"] = bulk(function(code, _, tj)
    local form = "A,%s,G3000,GWH,IE\t%.3f \nA,%s,G3000,KTOE,IE\t%.3f \nA,%s,G3000,TJ,IE\t%.3f "
    return form:format(code, tj / 3.6, code, tj / 41.868, code, tj)
  end),
  ["bulk in ktoe"] = bulk(function(code, _, tj)
    return ("A,%s,G3000,KTOE,IE\t%.12f "):format(code, tj / 41.868)
  end),
  ["bulk in GWh, with one row in TJ"] = bulk(function(code, _, tj)
    return code == "IMP" and "A,IMP,G3000,TJ,IE\t4000 " or ("A,%s,G3000,GWH,IE\t%.12f "):format(code, tj / 3.6)
  end),
  ["SDMX with codes"] = lines(
    "DATAFLOW,LAST UPDATE,freq,nrg_bal,siec,unit,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG",
    function(code, _, tj)
      return ("ESTAT:NRG_BAL_C(1.0),01/01/25 23:00:00,A,%s,G3000,TJ,IE,2019,%.3f,p"):format(code, tj)
    end
  ),
  ["SDMX with labels"] = lines(
    "DATAFLOW,freq,nrg_bal,siec,unit,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG,CONF_STATUS",
    function(_, label, tj)
      return ("ESTAT:NRG_BAL_C$DEFAULTVIEW(1.0),Annual,%s,Natural gas,Terajoule,Ireland,2019,%s,,"):format(label, tj)
    end
  ),
  ["SDMX with both in a cell"] = lines(
    "DATAFLOW,nrg_bal,siec,unit,geo,TIME_PERIOD,OBS_VALUE",
    function(code, label, tj)
      return ("ESTAT:NRG_BAL_C(1.0),%s:%s,G3000:Natural gas,TJ:Terajoule,IE:Ireland,2019,%s"):format(code, label, tj)
    end
  ),
  ["SDMX 2"] = lines(
    "STRUCTURE,STRUCTURE_ID,nrg_bal,Energy balance,siec,SIEC,unit,Unit of measure,geo,Geo,"
      .. "TIME_PERIOD,Time,OBS_VALUE,Observation value",
    function(code, label, tj)
      return ("dataflow,ESTAT:NRG_BAL_C(1.0),%s,%s,G3000,Natural gas,TJ,Terajoule,IE,Ireland,2019,,%s,"):format(
        code,
        label,
        tj
      )
    end
  ),
  ["an extract saved with decimal commas"] = lines("geo;unit;siec;nrg_bal;2019", function(code, _, tj)
    return ("IE;TJ;G3000;%s;%d,0"):format(code, tj)
  end),
}
for name, text in pairs(forms) do
  t.test("reads " .. name, function()
    local ran = t.ok("run b.csv --year 2019 --strict --format csv", { ["b.csv"] = text })
    t.near(t.row(t.csv(ran.out), { country = "IRL", level = "total" }).co2_kt, gas_co2)
  end)
end

local function browser_sheet(fixed, rows)
  local sheet = {
    { "Data extracted on 01/01/2025 from [ESTAT]" },
    { "Dataset: ", "Complete energy balances [nrg_bal_c__custom_1]" },
    {},
  }
  for _, pair in ipairs(fixed) do
    sheet[#sheet + 1] = { pair[1], false, pair[2] }
  end
  for _, list in ipairs { { {} }, rows, { {}, { "Special value" }, { ":", "not available" } } } do
    table.move(list, 1, #list, #sheet + 1, sheet)
  end
  return sheet
end

t.test("reads the Data Browser's workbook in any arrangement", function()
  local siec, geo = "Standard international energy product classification (SIEC)", "Geopolitical entity (reporting)"
  local by_sheet = { { "Summary", { { "Complete energy balances [NRG_BAL_C__custom_1]" }, { "Open product page" } } } }
  local down =
    { { "SIEC (Labels)", "SIEC (Labels)", "Total", false, "Natural gas" }, { "GEO (Labels)", "NRG_BAL (Labels)" } }
  for i, row in ipairs(gas) do
    local fixed = { { "Energy balance", row[2] }, { siec, "Natural gas" }, { "Unit of measure", "Terajoule" } }
    local rows = { { "TIME", "2018", false, "2019" }, { "GEO (Labels)" }, { "Ireland", ":", false, row[3], "p" } }
    by_sheet[i + 1] = { "Sheet " .. i, browser_sheet(fixed, rows) }
    down[i + 2] = { i == 1 and "Ireland", row[2], 99999, false, row[3] }
  end
  local fixed = { { "Unit of measure [UNIT]", "Terajoule [TJ]" }, { "Time [TIME]", "2019" }, { geo, "Ireland" } }
  local folder = t.folder()
  workbook(folder .. "/sheets.xlsx", by_sheet)
  workbook(folder .. "/one.xlsx", { { "Sheet 1", browser_sheet(fixed, down) } })
  t.near(t.total("sheets.xlsx", folder), gas_co2)
  t.near(t.total("one.xlsx", folder), gas_co2)
  workbook(folder .. "/bare.xlsx", { { "Sheet 1", browser_sheet(fixed, {}) } })
  t.refused("run bare.xlsx", folder, "the sheet has no table below its title")
end)

t.test("an extract needs what it leaves out", function()
  t.near(t.total("b.csv" .. where, { ["b.csv"] = "A title\n" .. extract "Source: my own extract\n" }), gas_co2)
  t.refused(
    "run b.csv --year 2019",
    { ["b.csv"] = extract() },
    "does not give its country and unit",
    "--country --unit"
  )
end)

t.test("refuses what is not the balance, or not whole", function()
  local other = forms["SDMX with codes"]:gsub("NRG_BAL_C", "NRG_BAL_S")
  t.refused("run b.csv", { ["b.csv"] = other }, "b.csv:2: this is the Eurostat table nrg_bal_s", "nrg_bal_c")
  t.refused("run b.tsv", { ["b.tsv"] = forms["bulk with flags"]:gsub(",TJ,", ",THS_T,") }, 'in "THS_T"')
  t.refused("run estat_tps1.tsv", { ["estat_tps1.tsv"] = "freq,geo\\TIME_PERIOD\t2019\nA,IE\t1\n" }, "table tps1")
  t.refused("run b.tsv", { ["b.tsv"] = forms["bulk with flags"] .. "A,IMP,C01" }, "b.tsv:11: the row lacks cells")
  t.refused("run b.csv", { ["b.csv"] = forms["SDMX 2"]:gsub("2019", "2019-Q1") }, '"2019-Q1" is not a year')
  t.refused("run b.csv --importer eurostat", { ["b.csv"] = "a,b\n1,2\n" }, "no header has the dimensions")
  t.refused("run b.tsv --country FR", { ["b.tsv"] = forms["bulk with flags"] }, 'no rows for "FRA"; it has IRL')
end)

t.test("a missing cell is NE, C or nil by its flag, and nil where the total proves it", function()
  local function imports(cell, supply)
    local text =
      "nrg_bal,siec,unit,geo\\time\t2019\nPPRD,G3000,TJ,IE\t5 \nIMP,G3000,TJ,IE\t%s\nNRGSUP,G3000,TJ,IE\t%s\n"
    return flows("b.tsv", { ["b.tsv"] = text:format(cell, supply) })["natural_gas imports"]
  end
  t.equal(imports(": ", ": "), "NE")
  t.equal(imports(": ", "9 "), "NE")
  t.equal(imports(": ", "5 "), nil)
  t.equal(imports(": c", "5 "), "C")
  t.equal(imports(": @C", ": "), "C")
  t.equal(imports(": z", ": "), nil)
  local sdmx =
    forms["SDMX with labels"]:gsub("2019,500,,", "2019,,,confidential"):gsub("2019,600,,", "2019,,estimated,")
  local read = flows("b.csv", { ["b.csv"] = sdmx })
  t.equal(read["natural_gas exports"], "C")
  t.equal(read["natural_gas non_energy"], "NE")
  t.contains(t.ok("run b.tsv", { ["b.tsv"] = forms["older bulk"] }).err, "IRL, 2020 has no values")
end)

t.test("a group of countries is left out beside its parts, and run alone", function()
  local files = {
    ["b.tsv"] = bulk(function(code, _, tj)
      return ("A,%s,G3000,TJ,EU27_2020\t%d \nA,%s,G3000,TJ,EL\t%d "):format(code, 3 * tj, code, tj)
    end),
  }
  local ran = t.ok("run b.tsv --format csv", files)
  t.equal(t.row(t.csv(ran.out), { level = "total" }).country, "GRC")
  t.contains(ran.err, "groups of countries are left out", "EU27_2020")
  t.near(t.total("b.tsv --country EU27_2020", files), 3 * gas_co2)
end)

t.test("an aggregate never counts beside its parts, and never vanishes", function()
  local function files(more)
    return { ["b.csv"] = extract(more), ["own.csv"] = "label,fuel\nC0000X0350-0370,lignite\n" }
  end
  local both = "IMP,TOTAL,4070\nIMP,C0000X0350-0370,70\nIMP,C0220,70\n"
  t.near(t.total("b.csv --strict" .. where, files(both)), gas_co2 + co2(70, 27.6))
  t.contains(t.ok("run b.csv" .. where, files "IMP,C0000X0350-0370,90\nIMP,C0220,70\n").err, "its parts add up to 70")
  t.refused("run b.csv" .. where, files "IMP,C0000X0350-0370,70\n", "is a sum of products that the file lacks")
  t.near(t.total("b.csv --option products=own.csv" .. where, files "IMP,C0000X0350-0370,70\n"), gas_co2 + co2(70, 27.6))
  t.refused("run b.csv" .. where, { ["b.csv"] = "nrg_bal,siec,value\nIMP,TOTAL,5\n" }, "the file has no single fuel")
end)

t.test("tells of a reversed stock change, and of flows that the download lacks", function()
  local ran = t.ok("run b.csv" .. where, { ["b.csv"] = extract():gsub("G3000,110", "G3000,-110") })
  t.contains(ran.err, "b.csv:8:3", "add up to 4380 TJ", "with the other sign the two agree")
  ran = t.ok("run b.csv" .. where, { ["b.csv"] = extract("IMP,C0311,5\n"):gsub("FC_NE[^\n]*\n", "") })
  t.contains(ran.err, "no rows for TI_BF_E, FC_NE, FC_IND_IS_E, FC_IND_NFM_E")
end)

t.test("an unmapped product shows its row, which then works", function()
  local files = { ["b.csv"] = extract "IMP,C0390,70\nIMP,X1,0\n", ["own.csv"] = "label,fuel\nC0390,lignite\n" }
  t.lacks(t.refused("run b.csv" .. where, files, "b.csv:11:3", "products=FILE", "C0390,<fuel>").err, "X1")
  t.near(t.total("b.csv --option products=own.csv" .. where, files), gas_co2 + co2(70, 27.6))
  files["inventory.lua"] = [[return require("refcarbon").inventory {
    country = "IRL", years = 2019, data = { { "b.csv", unit = "TJ", products = "own.csv" } } }]]
  t.near(t.total(".", files), gas_co2 + co2(70, 27.6))
end)

t.test("an unmapped flow gets a notice, and a faulty mapping or option an error", function()
  local files = { ["b.csv"] = extract "FC_NEW,G3000,7\n", ["own.csv"] = "label,flow\nFC_NEW,rail\n" }
  t.contains(t.ok("run b.csv" .. where, files).err, 'the flow "FC_NEW" has no mapping', "flows=FILE")
  t.equal(flows("b.csv --option flows=own.csv" .. where, files)["natural_gas rail"], 7)
  for text, message in pairs {
    ["label,flow,sign\nIMP,imports,2\n"] = "is no sign",
    ["label,flow,parent\nIMP,imports,NONE\n"] = 'no row has the label "NONE"',
    ["label,flow,parent\nFC_E,aggregate,FC_OTH_E\n"] = "go round in a circle",
    ["name,flow\nIMP,imports\n"] = "needs the columns label and flow",
  } do
    files["own.csv"] = text
    t.refused("run b.csv --option flows=own.csv" .. where, files, message)
  end
  t.refused("run b.csv --option keep_cok=true" .. where, files, 'did you mean "keep_coke"')
  t.refused("run b.csv --option autoproducers=imports" .. where, files, 'cannot count under "imports"')
end)

t.test("files may overlap, but not disagree", function()
  t.near(t.total("a.csv b.csv" .. where, { ["a.csv"] = extract(), ["b.csv"] = extract() }), gas_co2)
  local files = { ["a.csv"] = extract(), ["b.csv"] = "nrg_bal,siec,value\nIMP,G3000,4001\n" }
  t.refused("run a.csv b.csv" .. where, files, "b.csv:2:3", "a.csv:3:3", "keep one of the two")
  files["b.csv"] = "fuel,flow,value,unit\nnatural_gas,imports,4000,TJ\n"
  t.refused("run a.csv b.csv" .. where, files, "duplicate row")
end)

t.test("a negative amount goes to the opposite flow", function()
  local odd = "EXP,O4680,-5\nNRGSUP,O4680,5\nTI_RPI_RI_E,O4680,-2\n"
  local read, ran = flows("b.csv" .. where, { ["b.csv"] = extract(odd) })
  t.equal(read["residual_fuel_oil imports"], 5)
  t.equal(read["residual_fuel_oil refinery_output"], 2)
  t.contains(ran.err, "its supply total agrees, so it counts as imports")
  t.refused("run b.csv" .. where, { ["b.csv"] = extract "EXP,O4680,-5\n" }, "has the wrong sign for this source")
end)

local steel = {
  ["b.csv"] = "nrg_bal,siec,value\n" .. ([[
    PPRD,C0311,0 EXP,C0311,0 INTMARB,C0311,0 INTAVI,C0311,0 STK_CHG,C0311,0 FC_NE,C0311,0
    IMP,C0311,1000 TI_E,C0311,800 TI_BF_E,C0311,800
    FC_E,C0311,200 FC_IND_E,C0311,200 FC_IND_IS_E,C0311,120 FC_IND_NFM_E,C0311,30 FC_IND_NMM_E,C0311,50
    TO_BF,C0371,300 NRG_E,C0371,100 NRG_BF_E,C0371,60 NRG_CO_E,C0371,40 FC_IND_IS_E,C0371,110
    TI_EHG_E,C0371,90 TI_EHG_APE_E,C0371,70 TI_EHG_MAPE_E,C0371,20
  ]]):gsub("%s*(%S+)%s*", "%1\n"),
}

t.test("coke is reductant, the steelworks' own gas stays out of 1.A, and each amount has one use", function()
  same(flows("b.csv" .. where, steel), {
    ["coke_oven_coke imports"] = 1000,
    ["coke_oven_coke reductant"] = 950,
    ["coke_oven_coke manufacturing"] = 50,
    ["blast_furnace_gas solid_transformation_output"] = 300,
    ["blast_furnace_gas process_combustion"] = 170,
    ["blast_furnace_gas energy_industries"] = 130,
  })
  t.near(t.total("b.csv --strict" .. where, steel), co2(50, 29.2))
  local causes = t.csv(t.ok("reconcile b.csv --format csv" .. where, steel).out)
  t.near(t.row(causes, { group = "fossil", cause = "excluded_carbon" }).co2_kt, co2(170, 70.8))
  t.equal(t.row(causes, { group = "fossil", cause = "unexplained" }).co2_kt, 0)
  statistics.round_trip("b.csv" .. where, steel)
end)

t.test("the options keep the coke in and place the autoproducers", function()
  same(flows("b.csv --option keep_coke=true --option autoproducers=manufacturing" .. where, steel), {
    ["coke_oven_coke imports"] = 1000,
    ["coke_oven_coke solid_transformation_input"] = 800,
    ["coke_oven_coke manufacturing"] = 200,
    ["blast_furnace_gas solid_transformation_output"] = 300,
    ["blast_furnace_gas manufacturing"] = 240,
    ["blast_furnace_gas energy_industries"] = 60,
  })
  t.contains(t.ok("sectoral b.csv" .. where, steel).err, "which sectors its autoproducers are in")
  t.lacks(t.ok("sectoral b.csv --option autoproducers=manufacturing" .. where, steel).err, "autoproducers")
end)

t.test("a sum of uses that its parts do not fill gets a notice", function()
  local ran = t.ok("run b.csv" .. where, { ["b.csv"] = extract "FC_E,G3000,4500\n" })
  t.contains(ran.err, '"FC_E" of "G3000" is 4500 TJ, but the rows below it add up to 4000')
end)

t.test("the real forms: the balance is read, and other tables are refused", function()
  local folder = t.shared "balances/eurostat/forms"
  local path = folder .. "/rebuilt-nrg_bal_c.tsv.gz"
  t.near(t.total(path .. " --country UK --strict"), 340677.812, 1e-8)
  statistics.round_trip(path .. " --country DE")
  for name, table_name in pairs {
    ["bulk.tsv"] = "freq,nrg_bal,unit,geo",
    ["bulk-flags.tsv"] = "na_item",
    ["sdmx1-codes.csv"] = "nrg_ind_rfce",
    ["sdmx1-labels.csv.gz"] = "nrg_ind_ren",
    ["sdmx2-codes-and-labels.csv"] = "nrg_ind_ren",
    ["data-browser.xlsx"] = "nrg_ti_gas",
  } do
    t.refused("run " .. name, folder, table_name, "download the table nrg_bal_c")
  end
end)

t.test("a real balance without its natural gas gets a notice", function()
  local line = "grep -v ,G3000, %s | refcarbon run - --country GRC --year 2019 --unit TJ"
  t.contains(
    t.shell(line:format(t.quote(t.shared "balances/eurostat/2019/GRC.csv"))).err,
    "no rows for natural gas (G3000)"
  )
end)

t.test("a confidential row keeps its key where its amount is in the rest of its parent", function()
  local text = "nrg_bal,siec,2019\nIMP,C0311,100\nTI_E,C0311,100\nTI_BF_E,C0311,: c\nIMP,G3000,50\nFC_TRA_E,G3000,50\n\z
    FC_TRA_ROAD_E,G3000,: c\nFC_IND_E,G3000,0\nFC_IND_IS_E,C0311,0\n"
  local read = flows("b.csv --country DEU --unit TJ", { ["b.csv"] = text })
  t.equal(read["coke_oven_coke reductant"], "C")
  t.equal(read["natural_gas road"], "C")
  t.equal(read["natural_gas other_transport"], 50)
end)

t.test("reads a pivot with products or flows across, with or without a name in its corner", function()
  for _, corner in ipairs { "nrg_bal", "Row Labels" } do
    local text = lines(corner .. ",Total,Crude oil,Natural gas,Electricity,Remark", function(_, label, tj)
      return ("%s,%s,,%s,7,checked"):format(label, tj, tj)
    end)
    t.near(t.total("b.csv --strict" .. where, { ["b.csv"] = text }), gas_co2)
  end
  local codes, figures = {}, {}
  for i, row in ipairs(gas) do
    codes[i], figures[i] = row[1], row[3]
  end
  local text = ("geo,year,siec,%s\nIE,2019,Natural gas,%s\n"):format(
    table.concat(codes, ","),
    table.concat(figures, ",")
  )
  t.near(t.total("b.csv --strict --unit TJ", { ["b.csv"] = text }), gas_co2)
  t.refused(
    "run b.csv" .. where,
    { ["b.csv"] = "nrg_bal,Natural gas,Moon dust\nIMP,1,2\n" },
    '"Moon dust" has an amount'
  )
end)

t.test("the unit in a heading counts, and an option that contradicts the file is told", function()
  local files = { ["b.csv"] = extract():gsub("OBS_VAL", "OBS_VALUE (ktoe)") }
  t.near(t.total("b.csv --country IRL --year 2019 --strict", files), gas_co2 * 41.868)
  t.near(t.total("b.csv" .. where, files), gas_co2 * 41.868)
  t.contains(t.ok("run b.csv" .. where, files).err, "gives its figures in ktoe", "not as TJ")
  files = { ["b.csv"] = forms["SDMX with codes"] }
  t.contains(t.ok("run b.csv --unit ktoe", files).err, "gives its figures in TJ")
  t.contains(t.ok("run b.csv --option basis=gross", files).err, "Eurostat's balances are net")
  t.equal(t.ok("run b.csv --unit TJ --option basis=net", files).err, "")
end)

t.test("the sums for the efficiency directive are known, and NaN is a missing figure", function()
  local sums = "GIC_EED,G3000,9\nPEC_EED,G3000,9\nFinal energy consumption - Energy Efficiency Directive,G3000,9\n"
  t.near(t.total("b.csv --strict" .. where, { ["b.csv"] = extract(sums) }), gas_co2)
  local text = forms["SDMX with labels"]:gsub("2019,500,,", "2019,NaN,,C"):gsub("2019,600,,", "2019,NaN,,")
  local read = flows("b.csv", { ["b.csv"] = text })
  t.equal(read["natural_gas exports"], "C")
  t.equal(read["natural_gas non_energy"], "NE")
end)

t.test("of one figure in several units the finest counts, in any order of the rows", function()
  local ktoe = forms["bulk in ktoe"]:gsub("(%.%d%d)%d+", "%1")
  local tj = forms["bulk with flags"]
  for _, text in ipairs { ktoe .. tj:match "\n(.*)", tj .. ktoe:match "\n(.*)" } do
    t.near(t.total("b.tsv --strict", { ["b.tsv"] = text }), gas_co2)
  end
end)

t.test("all deliveries of lubricants are excluded, and what is burnt stays in the sectoral approach", function()
  local files = { ["b.csv"] = extract "IMP,O4692,1000\nNRGSUP,O4692,1000\nFC_NE,O4692,400\nFC_TRA_ROAD_E,O4692,600\n" }
  local fossil = t.row(t.csv(t.ok("compare b.csv --format csv" .. where, files).out), { group = "fossil" })
  t.near(fossil.reference_co2_kt, gas_co2)
  t.equal(t.ok("run b.csv" .. where, files).err, "")
  t.near(fossil.sectoral_co2_kt, gas_co2 + co2(600, 20))
  local causes = t.csv(t.ok("reconcile b.csv --format csv" .. where, files).out)
  t.near(t.row(causes, { group = "fossil", cause = "excluded_carbon" }).co2_kt, -co2(600, 20))
  t.equal(t.row(causes, { group = "fossil", cause = "unexplained" }).co2_kt, 0)
  statistics.round_trip("b.csv" .. where, files)
  local own = "fuel,flow,value\nlubricants,imports,1000\nlubricants,non_energy,400\nlubricants,road,600\n"
  t.near(t.total("own.csv" .. where, { ["own.csv"] = own }), co2(600, 20))
end)

t.test("a product of the mapping may be split by share", function()
  local files =
    { ["b.csv"] = extract(), ["own.csv"] = "label,fuel,share\nG3000,natural_gas,0.9\nG3000,other_biogas,0.1\n" }
  t.near(t.total("b.csv --strict --option products=own.csv" .. where, files), 0.9 * gas_co2)
  t.near(flows("b.csv --option products=own.csv" .. where, files)["other_biogas imports"], 400)
end)

t.test("a column and a sheet that are not read are told", function()
  local text = lines("nrg_bal,siec,scenario,OBS_VALUE", function(code, _, tj)
    return ("%s,G3000,high,%s"):format(code, tj)
  end)
  t.contains(t.ok("run b.csv" .. where, { ["b.csv"] = text }).err, "scenario")
  local folder, rows = t.folder(), { { "nrg_bal", "siec", "value" } }
  for i, row in ipairs(gas) do
    rows[i + 1] = { row[1], "G3000", row[3] }
  end
  workbook(folder .. "/b.xlsx", { { "Gas", rows }, { "Coal", { { "Imports", 70 } } } })
  t.contains(t.ok("run b.xlsx" .. where, folder).err, '"Coal"')
end)

t.test("a title gives an extract its country, year and unit", function()
  local files = { ["b.csv"] = "Energy balance of Ireland 2019 (TJ)\n" .. extract() }
  t.near(t.total("b.csv --strict", files), gas_co2)
  t.contains(t.ok("run b.csv --year 2018", files).err, "2019")
end)

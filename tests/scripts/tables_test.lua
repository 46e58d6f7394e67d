-- The workbook of `run --out`. tests/slow/recalculation_test.lua has a spreadsheet program work it through.
local cells = require "tests.cells"
local t = require "tests.support"

local co2 = 44 / 12

local function inventory(data, fields, files)
  files = files or {}
  files["supply.csv"] = "fuel,flow,value,unit\n" .. data
  files["inventory.lua"] = ([[return require("refcarbon").inventory {
    country = "IRL", years = 2019, data = "supply.csv", %s }]]):format(fields or "")
  return files
end

-- The sheets, once the importer has read them back to the same total.
local function tables(files)
  local folder = t.folder(files)
  t.near(t.total("out/tables.xlsx", t.ok("run . --out out", folder).folder), t.total(".", folder), 1e-12)
  local book = cells(folder .. "/out/tables.xlsx")
  return book["Table1.A(b)"], book, folder
end

t.test("a fuel's row has its own unit, its factors, and live formulas", function()
  local b, book = tables(inventory "crude_oil,imports,100,kt\ncrude_oil,stock_change,10,kt\ncrude_oil,exports,NO,kt\n")
  local row = b.row { D = "Crude oil" }
  for column, wanted in pairs { E = "kt", G = 100, H = "NO", J = 10, K = 90, L = 42.3, M = "NCV", O = 20, S = 1 } do
    (type(wanted) == "number" and t.near or t.equal)(b[column .. row].value, wanted)
  end
  t.near(b.value("T", { B = "Total" }), 90 * 42.3 * 0.02 * co2)
  t.equal(b["T" .. row].formula, ("R%d*S%d*44/12"):format(row, row))
  t.equal(b["G" .. row].formula, "Inputs!D" .. book.Inputs.row { D = 100, H = "supply.csv:2" })
  t.contains(book.Factors.value("I", { D = 42.3 }), "Table 1.2")
  t.contains(b.xml, 'state="frozen"')
  t.equal(b.T1.value .. b.T3.value, "2019Ireland")
end)

t.test("fuels that share a row get weighted factors, and one with no row goes under other", function()
  local b = tables(
    inventory "motor_gasoline,imports,3000,TJ\naviation_gasoline,imports,1000,TJ\nblast_furnace_gas,imports,5,TJ\n"
  )
  t.near(b.value("O", { D = "Gasoline" }), (3 * 18.9 + 19.1) / 4)
  t.equal(b.row { D = "Blast Furnace Gas" }, b.row { C = "Other solid fossil (please specify)" } + 1)
  t.contains(b.text(), "Gasoline: holds Motor Gasoline; Aviation Gasoline, with weighted factors.")
end)

t.test("fuels whose amounts cancel are not folded, since no factor would fit them", function()
  local b = tables(inventory "other_petroleum_products,exports,1000,TJ\nrefinery_gas,imports,1000,TJ\n")
  t.near(b.value("T", { B = "Total" }), (15.7 - 20) * co2)
end)

t.test("amounts in several units are given in TJ", function()
  local b = tables(inventory "lignite,production,100,kt\nlignite,imports,500,TJ\n")
  t.equal(b.value("E", { D = "Lignite" }), "TJ")
  t.near(b.value("F", { D = "Lignite" }), 1190)
end)

t.test("notation keys come through", function()
  local b, book = tables(inventory "peat,production,NE,kt\npeat,imports,NO,kt\nnatural_gas,imports,5,TJ\n")
  t.equal(b.value("F", { B = "Peat" }), "NE")
  t.equal(b.value("T", { B = "Peat" }), "NO,NE")
  t.equal(book["Table1.A(c)"].value("E", { B = "Peat" }), "NO,NE")
  t.contains(b.text(), "The total is incomplete")
end)

local feedstock = "natural_gas,imports,9000,TJ\nnatural_gas,feedstock,1000,TJ\nbitumen,non_energy,100,TJ\n"

local function reported(rows)
  local files = {
    ["where.csv"] = "fuel,category,co2_kt,year\n" .. rows,
    ["sectoral.csv"] = "group,co2_kt,energy_tj\ngaseous,400,7500\n",
  }
  return inventory(feedstock, 'reported_under = "where.csv", sectoral = "sectoral.csv"', files)
end

t.test("Tables 1.A(c) and 1.A(d) have the comparison, and where excluded carbon is reported", function()
  local _, book = tables(reported "Natural gas,2.B.1 Ammonia,50,2019\nnatural_gas,2.B.8,1,2018\n")
  local c, d, gas = book["Table1.A(c)"], book["Table1.A(d)"], { D = "Natural gas (dry)" }
  for column, wanted in pairs { E = 1000, F = 15.3, G = 15.3, H = 56.1, I = 50 } do
    t.near(d.value(column, gas), wanted)
  end
  t.equal(d.value("J", gas), "2.B.1 Ammonia")
  t.equal(d.value("I", { D = "Bitumen" }) .. d.value("J", { D = "Bitumen" }), "NENE")
  for column, wanted in pairs { C = 9, D = 8, E = 448.8, F = 7.5, G = 400, H = 100 * 0.5 / 7.5, I = 12.2 } do
    t.near(c.value(column, { B = "Gaseous fuels" }), wanted)
  end
end)

t.test("a bad row of reported_under is named", function()
  for row, message in pairs {
    ["natral_gas,2.B,1,2019\n"] = 'where.csv:2: unknown fuel "natral_gas"',
    ["natural_gas,,1,2019\n"] = "where.csv:2: a row of reported_under needs a fuel and a category",
    ["natural_gas,2.B,much,2019\n"] = '"much"',
  } do
    local ran = t.run("run . --out out", reported(row))
    t.equal(ran.status, 1)
    t.contains(ran.err, message)
  end
end)

t.test("adjustments and territories are folded into the columns, and documented", function()
  local folder = t.folder()
  t.ok("run scripts/inventories/usa-2007 --out " .. folder .. "/out")
  t.near(t.total("out/tables.xlsx", folder), 5917842.018)
  local book = cells(folder .. "/out/tables.xlsx")
  -- Annex 4 gives the territories 123.7 TBtu of distillate fuel.
  t.contains(
    book["Table1.A(b)"].text(),
    "Gas/diesel oil, imports: holds 130,510.4 TJ of Distillate Fuel, from the flow territories"
  )
  t.contains(book.Adjustments.value("I", { C = "synthetic_gas", D = 3784 }), "counted both as coal and as natural gas")
  t.equal(book["Table1.A(b)"].value("M", { D = "Lignite" }), "GCV")
end)

t.test("several years give a workbook each, and the time series", function()
  local folder = t.folder()
  t.ok("run scripts/inventories/exampland --out " .. folder .. "/out")
  local series, total = cells(folder .. "/out/tables.xlsx"), t.total "scripts/inventories/exampland --year 2020"
  t.near(t.total("out/tables-2020.xlsx", folder), total)
  t.near(series.CO2.value("C", { A = "Fossil total" }), total)
  t.near(series.Comparison.value("C", { A = "Fossil total, gap (%)" }), 100 * (total / 18880 - 1))
end)

t.test("the uncertainty sheet has Equation 3.1 for one fuel", function()
  local files = inventory("natural_gas,imports,1000,TJ\n", 'factors = { "ipcc2006", "own.csv" }', {
    ["own.csv"] = "fuel,factor,value,unit,lower,upper\nnatural_gas,carbon_content,15,t C/TJ,13.2,16.8\n",
  })
  t.near(select(2, tables(files)).Uncertainty.value("E", { A = "Fossil total" }), 13) -- 5% and 12%
end)

t.test("users' text stays text in the workbook and every CSV", function()
  local _, book, folder = tables(inventory(
    "natural_gas,imports,9000,TJ\n",
    [[title = "=1+1", adjust = function(balance)
      balance:define_fuel { id = "odd", name = "=1+1", group = "solid", kind = "primary" }
      balance:set_factor { fuel = "odd", factor = "carbon_content", value = "25 t C/TJ", reason = "<script>" }
      balance:add { fuel = "odd", flow = "imports", amount = "10 TJ", reason = "@SUM(A1)" }
    end]]
  ))
  local b = book["Table1.A(b)"]
  t.equal(b["D" .. b.row { D = "=1+1" }].formula, nil)
  t.equal(book.Adjustments.value("A", { I = "@SUM(A1)" }), "=1+1")
  t.contains(b.text(), "=1+1, carbon content: set to 25 t C/TJ (<script>).")
  for _, sheet in pairs(book) do
    for _, cell in pairs(sheet) do
      assert(not (cell.formula or ""):find "@" and not (cell.formula or ""):find "^1%+1")
    end
  end
  t.contains(t.read(folder .. "/out/ledger.csv"), "'@SUM(A1)")
  assert(not t.shell("cat out/*.csv", folder).out:find '[,\n]"?[=@]')
end)

t.test("a row never adds gross TJ to net", function()
  local files =
    inventory("", 'adjust = function(b) b:deduct { fuel = "natural_gas", amount = "450 TJ", reason = "r" } end')
  files["supply.csv"] = "fuel,flow,value,unit,basis\nnatural_gas,imports,1000,TJ,gross\n"
  local b = tables(files)
  for column, wanted in pairs { G = 900, H = 450, K = 450, L = 1 } do
    t.near(b.value(column, { D = "Natural gas (dry)" }), wanted)
  end
end)

t.test("no factor is implied where only a part of the excluded carbon has its energy", function()
  local _, book = tables(
    inventory "naphtha,imports,1000,TJ\nnaphtha,feedstock,500,TJ\nnaphtha,non_energy,5,kt C\nlpg,feedstock,9,TJ\n"
  )
  local d = book["Table1.A(d)"]
  t.equal(d.value("F", { D = "Naphtha" }), "NA")
  t.equal(d.value("F", { B = "Total" }), "NA")
  t.near(d.value("F", { D = "Liquefied petroleum gases (LPG)" }), 17.2)
end)

t.test("a row of reported_under for a fuel that the year lacks gets a notice", function()
  local files = inventory(
    "naphtha,imports,9,TJ\n",
    'reported_under = "r.csv"',
    { ["r.csv"] = "fuel,category,co2_kt\nlubricants,2.D.1,12\n" }
  )
  t.contains(t.ok("run . --out out", files).err, "r.csv:2 is left out of Table 1.A(d) for 2019")
end)

t.test("Table 1.A(c) gives the reason for an accepted gap", function()
  local fields = 'sectoral = "sectoral.csv", accept = { { id = "gap", reason = "flaring is left out" } }'
  local _, book = tables(inventory(feedstock, fields, { ["sectoral.csv"] = "group,co2_kt\ngaseous,300\n" }))
  t.contains(book["Table1.A(c)"].text(), "Gaseous fuels, 2019: flaring is left out")
end)

t.test("a year's tables need no findings, and do not depend on the years before", function()
  local files = {
    ["supply.csv"] = "country,year,fuel,flow,value,unit\nIRL,2018,peat,production,7,kt\nIRL,2019,lignite,imports,5,kt\n",
    ["inventory.lua"] = 'return require("refcarbon").inventory { data = "supply.csv", reports = { "./own.lua" } }',
    ["own.lua"] = [[local year = require("refcarbon.reports.tables").year
      return function(results, context)
        context.findings = nil
        local later, earlier = year(results[2], context), year(results[1], context)
        return { ["2018.xlsx"] = earlier["tables-2018.xlsx"], ["2019.xlsx"] = later["tables-2019.xlsx"] }
      end]],
  }
  local out = t.ok("run . --out out", files).folder .. "/out/"
  for year = 2018, 2019 do
    assert(t.read(out .. year .. ".xlsx") == t.read(out .. "tables-" .. year .. ".xlsx"), year)
  end
end)

t.test("a user's text that is too long for a cell is cut, and says so", function()
  local files = inventory ""
  files["supply.csv"] = "fuel,flow,value,unit,detail\nlignite,imports,5,kt," .. ("é"):rep(33000) .. "\n"
  t.contains(select(2, tables(files)).Inputs.C4.value, "éé [The rest is too long for a cell.]")
end)

t.test("a fuel with no fraction oxidised has a fixed zero as its CO2, and as nothing else", function()
  local files = inventory("", [[adjust = function(b)
    b:define_fuel { id = "odd", group = "solid", kind = "primary" }
    b:add { fuel = "odd", flow = "imports", amount = "NO", reason = "none" }
  end]])
  files["supply.csv"] = files["supply.csv"] .. "lignite,imports,5,kt\n"
  local steps = select(2, tables(files)).Calculation
  t.contains(steps["C" .. steps.row { A = "odd", B = "CO2" }].formula, "NA()")
  t.lacks(steps["C" .. steps.row { A = "odd", B = "Net carbon" }].formula, "NA()")
  t.lacks(steps["C" .. steps.row { A = "Lignite", B = "CO2" }].formula, "NA()")
end)

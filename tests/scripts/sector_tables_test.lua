-- The sector's tables in the workbook. The figures are worked out by hand from tests/sector_inventory.lua.
local cells = require "tests.cells"
local inventory = require "tests.sector_inventory"
local t = require "tests.support"

local function written(files, name)
  local folder = t.ok("run . --out out", files).folder
  return cells(folder .. "/out/" .. (name or "tables.xlsx")), folder
end

-- The number of the first row with this label, after a category's row.
local function below(sheet, category, label)
  local row = sheet.row { B = category }
  while label and sheet["B" .. row].value ~= label do
    row = row + 1
  end
  return row
end

local function check(sheet, row, wanted)
  for column, value in pairs(wanted) do
    local got = (sheet[column .. row] or {}).value
    if type(value) == "number" then
      t.near(got, value)
    else
      t.equal(column .. row .. " " .. tostring(got), column .. row .. " " .. tostring(value or nil))
    end
  end
end

local function names(book)
  local list = {}
  for name in pairs(book) do
    list[#list + 1] = name
  end
  table.sort(list)
  return table.concat(list, " ")
end

local plain = written(inventory())
local diesel, gasoline = 0.0202 * 44 / 12, 40 * 44.3

t.test("Table 1.A(a) has fuel, implied factors before capture, and emissions after it", function()
  local s1, s3, s4 = plain["Table1.A(a)s1"], plain["Table1.A(a)s3"], plain["Table1.A(a)s4"]
  local row = below(s1, "1.A.1.a.i. Electricity generation", "Gaseous fuels")
  check(s1, row, { C = 6000, D = "NCV", E = 56.1, F = 1, G = 0.1, H = 316.6, I = 0.006, J = 0.0006, K = -20 })
  check(s3, below(s3, "1.A.3.b.i. Cars", "Gasoline"), { C = gasoline, E = 69.3, F = 33, H = gasoline * 0.0693 })
  check(s3, below(s3, "1.A.3.b.iv. Motorcycles", "Lubricants"), { C = 2, F = "NE", I = "NE" })
  check(s3, below(s3, "1.A.3.b. Road transportation", "Other liquid fuels"), { C = 2, H = 2 * 0.02 * 44 / 12 })
  check(s4, below(s4, "1.A.4.b. Residential"), { C = 3000, H = 140.25, I = 0.15 + 0.0125 })
  check(s4, below(s4, "1.A.4.b. Residential", "Biomass"), { C = 500, H = 500 * 0.0305 * 44 / 12 })
  check(s4, s4.row { B = "Fossil fuels" }, { C = 50, H = 50 * 0.025 * 44 / 12 })
  check(plain["Table1.A(c)"], 12, { F = 9.5, G = 9500 * 0.0561 })
end)

t.test("Tables 1.B to 1.D have the activity, its implied factors and what is recovered", function()
  local b1, b2, c, d = plain["Table1.B.1"], plain["Table1.B.2"], plain["Table1.C"], plain["Table1.D"]
  check(b1, below(b1, "1.B.1.a.i. Underground mines"), { C = 2, D = 10, F = 16, H = -4 })
  check(b2, below(b2, "1.B.2.b.v. Distribution"), { C = "Gas mains", D = "km", E = 5000, F = 20, G = 500, J = 2.5 })
  check(c, below(c, "1.C.1.a. Pipelines"), { C = 20, D = 1000, E = 0.02 })
  check(c, below(c, "Total amount captured for storage"), { E = 20 })
  check(d, below(d, "1.D.1.b. International navigation (marine bunkers)", "Gas/diesel oil"), { C = 400, G = 400 * diesel })
  check(d, 10, { L = 20, M = 80 })
end)

t.test("Table 1 sums them, with biomass and bunkers outside the total", function()
  local sheet = plain.Table1
  local co2 = 9500 * 0.0561 - 20 + 3100 * diesel + gasoline * 0.0693 + (50 * 0.025 + 2 * 0.02) * 44 / 12 + 0.1 + 0.02
  check(sheet, 10, { C = co2, F = 3, G = false })
  check(sheet, below(sheet, "1.B. Fugitive emissions from fuels"), { D = 18.5, J = 0.1 + 18.5 * 28 })
  check(sheet, below(sheet, "1.C. CO2 Transport and storage"), { C = 0.02, D = false })
  check(sheet, below(sheet, "1.D.3. CO2 emissions from biomass"), { C = 500 * 0.0305 * 44 / 12, D = false })
  check(sheet, below(sheet, "1.D.4. CO2 captured"), { C = 20 })
  assert(sheet.C10.formula and sheet.J10.formula)
end)

t.test("the documentation boxes and Summary 3 say the tiers that were used", function()
  local files = inventory()
  files["factors.csv"] = "fuel," .. files["factors.csv"]:gsub("\n(.)", "\n,%1")
  files["factors.csv"] = files["factors.csv"] .. "natural_gas,,carbon_content,15.5,t C/TJ,1.A.4.b\n"
  local book = written(files)
  t.contains(book["Table1.A(a)s3"].text(), "1.A.3.d: CO2, CH4, N2O by Tier 1.")
  t.contains(book["Table1.A(a)s4"].text(), "1.A.4.b: CO2 by Tiers 1 and 2; CH4, N2O by Tier 1.")
  t.contains(book["Table1.A(c)"].text(), "their CO2 is by Tiers 1, 2 and 3")
  check(book.Summary3, below(book.Summary3, "1.A.4. Other sectors"), { C = "T2", D = "CS", E = "T1", F = "D" })
end)

t.test("no key is made up: without a statement, a cell with no data is empty", function()
  for name, sheet in pairs(plain) do
    assert(not ("\n" .. sheet.text() .. "\n"):find "\nNO[\n,]", name)
  end
  check(plain["Table1.A(d)"], plain["Table1.A(d)"].row { D = "Natural gas (dry)" }, { I = false, J = false })
  check(plain.Table1, below(plain.Table1, "1.A.5. Other"), { C = false, J = false })
end)

local stated = [[no_data = "NO", notation = {
  { category = "1.A.5.b", key = "IE", included_in = "1.A.3", reason = "=Not reported apart" },
  { category = "1.A.3", fuel = "lubricants", key = "NE", reason = "No default" },
  { category = "1.A.2.f", fuel = "solid", key = "C", reason = "One plant" },
  { fuel = "peat", key = "NA" },
}]]

t.test("stated keys fill the cells with no data, but not those of a gas or a part that may occur", function()
  local files = inventory(stated)
  files["data.csv"] = files["data.csv"] .. "lpg,road,10,TJ\n"
  local book = written(files)
  local one, s2, s3, b = book.Table1, book["Table1.A(a)s2"], book["Table1.A(a)s3"], book["Table1.A(b)"]
  check(one, below(one, "1.A.1.b. Petroleum refining"), { C = "NO,NA", F = "NO", J = "NO" })
  check(one, below(one, "1.A.1. Energy industries"), { F = false })
  check(one, below(one, "1.A.5. Other"), { C = "NO,IE", J = "NO,IE" })
  check(s2, below(s2, "1.A.2.f. Non-metallic minerals", "Solid fuels"), { C = "C", E = "C", H = "C" })
  check(s2, below(s2, "1.A.2.f. Non-metallic minerals", "Peat"), { C = "NA" })
  check(s2, 12, { B = "Solid fuels", C = "NO,C" })
  check(s3, below(s3, "1.A.3.b.ii. Light duty trucks", "Gasoline"), { C = "NO" })
  check(s3, below(s3, "1.A.3.b.ii. Light duty trucks", "Liquefied petroleum gases (LPG)"), { C = false, H = false })
  check(s3, below(s3, "1.A.3.b.ii. Light duty trucks"), { C = false, H = false })
  check(b, b.row { D = "Gasoline" }, { F = false, G = 2000, H = "NO" })
  check(b, b.row { B = "Peat" }, { F = "NA", T = "NA" })
  check(b, b.row { B = "Solid fossil totals" }, { T = "NO" })
  t.contains(s2.text(), "C (One plant): 1.A.2.f solid.")
  local nine = book.Table9
  check(nine, nine.row { D = "1.A.3.b.iv. Motorcycles > Lubricants" }, { B = "CH4", E = "No default" })
  local row = nine.row { C = "1.A.5.b. Mobile" }
  check(nine, row, { E = "1.A.3", F = "=Not reported apart" })
  t.equal(nine["F" .. row].formula, nil)
end)

t.test("supply alone gets the tables of the Reference Approach", function()
  local book = written {
    ["d.csv"] = "country,year,fuel,flow,value,unit\nIRL,2019,peat,production,5,kt\nIRL,2019,lpg,marine_bunkers,1,kt\n",
    ["inventory.lua"] = 'return require("refcarbon").inventory { data = "d.csv", no_data = "NO" }',
  }
  t.equal(names(book), "Calculation Factors Inputs Table1.A(b) Table1.A(c) Table1.A(d) Uncertainty")
end)

t.test("the CO2 of an activity that is biomass is a memo item", function()
  local files = inventory()
  files["activities.csv"] = files["activities.csv"] .. "1.B.1.b.i,kilns,10,kt\n"
  files["factors.csv"] = files["factors.csv"] .. "kilns,co2,1500,kg/t,1.B.1.b.i\nkilns,biomass,1,1,1.B.1.b.i\n"
  local book = written(files)
  local one, b1 = book.Table1, book["Table1.B.1"]
  check(b1, below(b1, "1.B.1.b.i. Charcoal and biochar production"), { C = 0.01, E = false, G = false })
  t.contains(b1.text(), "1.B.1.b.i has CO2 from biomass, which is only in the memo item 1.D.3: Kilns.")
  check(one, below(one, "1.D.3. CO2 emissions from biomass"), { C = 15 + 500 * 0.0305 * 44 / 12 })
  t.equal(one.C10.value, plain.Table1.C10.value)
end)

t.test("a category of one's own stands below its parent, and its title stays text", function()
  local files = inventory [[adjust = function(balance)
    balance:define_category { code = "Plant", title = "=1+1", parent = "1.A.1.b" }
    balance:define_category { code = "1.A.5.b.army", title = "@Army", parent = "1.A.5.b" }
    balance:add { fuel = "natural_gas", category = "Plant", amount = "100 TJ", reason = "test" }
    balance:add { fuel = "natural_gas", category = "1.A.5.b.army", amount = "10 TJ", reason = "test" }
  end]]
  local book = written(files)
  local s1, s4 = book["Table1.A(a)s1"], book["Table1.A(a)s4"]
  check(s1, below(s1, "1.A.1.b. Petroleum refining", "1.A.1.b.Plant. =1+1"), { C = 100, H = 5.61 })
  check(s4, below(s4, "1.A.5.b. Mobile (please specify)", "@Army"), { H = 0.561 })
  check(book.Table1, below(book.Table1, "1.A.1.b. Petroleum refining"), { C = 5.61 })
end)

t.test("the time series has the trends, the years of each key, and where the tier changes", function()
  local book = written {
    ["d.csv"] = "year,fuel,flow,value,unit\n2017,natural_gas,residential,1000,TJ\n2018,natural_gas,residential,1200,TJ\n\z
      2019,natural_gas,residential,1500,TJ\n2019,natural_gas,rail,0,TJ\n",
    ["f.csv"] = "fuel,factor,value,unit,year\nnatural_gas,ch4,10,kg/TJ,2019\n",
    ["inventory.lua"] = [[return require("refcarbon").inventory { country = "IRL", data = { "d.csv", "f.csv" },
      notation = { category = "1.B", key = "NO", years = 2019 } }]],
  }
  local all, co2, by_gas = book.Table10s1, book.Table10s2, book.Table10s6
  check(co2, 8, { E = "2017", G = "2019" })
  check(co2, below(co2, "1.A.4. Other sectors"), { E = 56.1, F = 67.32, G = 84.15, H = 50 })
  check(co2, below(co2, "1.B. Fugitive emissions from fuels"), { E = "NE", G = "NO" })
  check(all, below(all, "1. Energy"), { E = 56.1 + 0.005 * 28 + 0.0001 * 265 })
  check(by_gas, below(by_gas, "CH4 emissions"), { E = 0.005 * 28, G = 0.015 * 28 })
  t.contains(book.Summary3.text(), "1.A.4, CH4: T1 in 2017–2018.")
  check(book.Table9, book.Table9.row { D = "1.B. Fugitive emissions from fuels" }, { G = "2017–2018" })
end)

t.test("Table 7 marks the key categories, and Table 3.2 combines their uncertainties", function()
  local book = written {
    ["d.csv"] = "year,fuel,flow,value,unit,uncertainty\n2018,natural_gas,residential,1000,TJ,3\n\z
      2019,natural_gas,residential,1500,TJ,3\n2018,natural_gas,manufacturing,1000,TJ,3\n\z
      2019,natural_gas,manufacturing,10,TJ,3\n",
    ["f.csv"] = "fuel,factor,value,unit,lower,upper\nnatural_gas,carbon_content,15,t C/TJ,14.4,15.6\n",
    ["inventory.lua"] = 'return require("refcarbon").inventory { country = "IRL", data = { "d.csv", "f.csv" } }',
  }
  local seven, table32 = book.Table7, book["Table3.2"]
  local name = "1.A.4 Other sectors: gaseous fuels"
  check(seven, seven.row { B = name, C = "CO2" }, { D = "X", E = "X", F = "X", G = 82.5 })
  check(seven, seven.row { C = "N2O" }, { D = false, E = false, F = false })
  local base, now = 110 + 0.006 * 28 + 0.0002 * 265, 83.05 + 0.00751 * 28 + 0.000151 * 265
  local row = table32.row { A = name, B = "CO2" }
  check(table32, row, { C = 55, E = 3, F = 4, G = 5, H = (5 * 82.5 / now) ^ 2, J = 82.5 / base })
  check(table32, table32.row { A = "Total" }, { C = base, D = now })
end)

t.test("Table 1 names the categories that are more than the rows below them", function()
  local said = "not divided among the categories below them: 1.A.2, 1.D.4."
  local files = inventory()
  files["data.csv"] = files["data.csv"] .. "natural_gas,1.A.2,70,TJ\n"
  t.contains(written(files).Table1.text(), said)
  t.contains(plain.Table1.text(), "below them: 1.D.4.")
end)

t.test("a workbook that is read and written again keeps its waste item, and where excluded carbon is reported", function()
  local files = inventory('reported_under = "where.csv"', {
    ["where.csv"] = "fuel,category,co2_kt\nnatural_gas,=2.B.1 Ammonia,4.5\n",
  })
  files["data.csv"] = files["data.csv"] .. "natural_gas,feedstock,100,TJ\n"
  local folder = select(2, written(files))
  t.ok("run out/tables.xlsx --out again", folder)
  local book = cells(folder .. "/again/tables.xlsx")
  local d, s4 = book["Table1.A(d)"], book["Table1.A(a)s4"]
  check(d, d.row { D = "Natural gas (dry)" }, { I = 4.5, J = "=2.B.1 Ammonia" })
  check(s4, s4.row { B = "Fossil fuels" }, { C = 50, E = 25 * 44 / 12, H = 1.25 * 44 / 12, I = 0.0015 })
end)

t.test("no_data does not say NO for where captured CO2 goes", function()
  local book = written(inventory 'no_data = "NO"')
  check(book.Table1, book.Table1.row { B = "1.D.4. CO2 captured" }, { C = 20 })
  check(book.Table1, book.Table1.row { B = "1.D.4.a. For domestic storage" }, { C = false, J = false })
  check(book["Table1.C"], book["Table1.C"].row { B = "Total amount of exports for storage" }, { E = false })
end)

t.test("Table 9 takes a script's reason for a key that it gives, and not for one that it finds in the data", function()
  local files = inventory [[adjust = function(balance)
    local dug = { category = "1.B.1.a.i.2", activity = "coal_dug", amount = "NE", reason = "No survey yet" }
    balance:add_activity(dug)
    dug.category, dug.reason = "1.B.1.a.ii.1", "From the production of lignite"
    dug.amount = balance:energy("lignite", "production") / require("refcarbon").quantity "10 TJ/kt"
    balance:add_activity(dug)
  end]]
  files["data.csv"] = files["data.csv"] .. "lignite,production,NE,TJ\n"
  local text = written(files).Table9.text()
  t.contains(text, "No survey yet", "1.B.1.a.ii.1")
  t.lacks(text, "From the production")
end)

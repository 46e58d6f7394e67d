-- The matrix importer finds the layout from where the mapping's labels stand.
local layouts = require "tests.scripts.importers.layouts"
local t = require "tests.support"
local workbook = require "tests.workbook"

local mapping = [[
product,item,fuel,flow,sign
Natural gas,,natural_gas
Diesel,,gas_diesel_oil
Electricity,,skip
Total,,skip
,Production,,production
,Imports,,imports
,Exports,,exports,-1
,Stock change,,stock_change,-1
,Total supply,,supply
,Industry,,manufacturing
,Households,,residential
]]
local options = " --importer matrix --option mapping=mapping.csv --country MLT --unit TJ"

local function book(sheets)
  local folder = t.folder { ["mapping.csv"] = mapping }
  workbook(folder .. "/a.xlsx", sheets)
  return folder
end

t.test("products, items and years may each run down, across, over sheets or in blocks", function()
  local failed = {}
  for _, spec in ipairs(layouts.all) do
    local is_right, problem = pcall(function()
      local ran = t.ok("run a.xlsx --format csv" .. options, book(layouts.sheets(spec, layouts.english)))
      for year, co2 in pairs(layouts.co2) do
        t.near(t.row(t.csv(ran.out), { year = year, level = "total" }).co2_kt, co2)
      end
      t.equal(ran.err, "")
    end)
    if not is_right then
      failed[#failed + 1] = spec.name .. ": " .. problem
    end
  end
  t.equal(table.concat(failed, "\n"), "")
end)

local short = "product,item,fuel,flow\nGas,,natural_gas\nOil,,crude_oil\nPower,,skip\n,In,,imports\n,Out,,exports\n"
local gas = 15.3 * 44 / 12000

local function csv(text)
  return { ["a.csv"] = text, ["mapping.csv"] = short }
end

t.test("a long table may leave out rows, number them, and give each its country and unit", function()
  local text = ",Country,Year,What,Of,Unit,Figure\n0,Malta,2019,In,Gas,PJ,5\n1,Malta,2019,Out,Gas,PJ,1\n\z
    2,Cyprus,2019,In,Gas,PJ,7\n3,Cyprus,2019,Out,Power,GWh,9\n"
  local ran = t.ok("run a.csv --format csv --importer matrix --option mapping=mapping.csv", csv(text))
  t.near(t.row(t.csv(ran.out), { country = "MLT", level = "total" }).co2_kt, 4000 * gas)
  t.near(t.row(t.csv(ran.out), { country = "CYP", level = "total" }).co2_kt, 7000 * gas)
end)

t.test("figures that look like years are not taken for them", function()
  t.near(t.total("a.csv --year 2005" .. options, csv ",Gas,Power\nIn,2020,2021\nOut,1990,1991\n"), 30 * gas)
  t.near(t.total("a.csv" .. options, csv "Year,A,B,C\n2005,In,Gas,2020\n2005,Out,Gas,1990\n"), 30 * gas)
end)

t.test("a second header gives the order of its own block's columns", function()
  t.near(t.total("a.csv --year 2020" .. options, csv ",Gas,Power\nIn,50,7\n,Power,Gas\nOut,3,20\n"), 30 * gas)
end)

t.test("a block whose header is not known is told", function()
  for text, message in pairs {
    [",Gas,Power\nIn,50,7\n,Current,Methane\nOut,3,20\n"] = "a.csv:3: this looks like a second header",
    [",,,Oil\nIn,,,9\n,Gas,Power\nIn,50,7\nOut,3,20\n"] = "a.csv:2: these figures stand above the header",
  } do
    t.contains(t.ok("run a.csv --year 2020" .. options, csv(text)).err, message)
  end
end)

t.test("a layout that is in doubt is refused", function()
  for text, message in pairs {
    ["Year,A,B,Old,New\n2020,In,Gas,5,6\n2020,Out,Gas,3,4\n"] = 'both "Old" and "New" have figures',
    ["A,B,C,D\n2005,In,Gas,2020\n2005,Out,Gas,1990\n"] = "could each hold the years",
    ["Year,A,B,C\n2020,In,Gas,5\n2020,Out,Gas,3\n2020,In,Gas,8\n"] = 'a.csv:4:4: "In" of "Gas" is also at a.csv:2:4',
    ["A,B,2019/20,2020/21\nIn,Gas,5,6\nOut,Gas,3,4\n"] = '"2019/20" is a fiscal year',
    ["Year,A,B,Unit,C\n2020,In,Gas,TJ,5\n2020,Out,Gas,PJ,3\n"] = 'a.csv:3:4: the sheet gives "Gas" in PJ, not TJ',
    ["Gas (TJ)\n,2019,2020\nIn,5,6\nOut,1,1\nOil (kt)\n,2019,2020\nIn,5,6\nOut,1,1\n"] = 'gives "Oil" in kt, not TJ',
    ["Power\n,2019,2020\nIn,5,6\nOut,1,1\nCoal\n,2019,2020\nIn,5,6\nOut,1,1\n"] = 'the product "Coal" has an amount',
    ["Year,A,B,C\n2020,In,Gas,5\n2020,Out,Gas,3\n2020,In,Coal,8\n"] = 'the product "Coal" has an amount',
  } do
    t.refused("run a.csv" .. options, csv(text), message)
  end
end)

local by_product = { sheets = "product", down = { "item" }, across = { "year" } }

t.test("a sheet of an unknown product, one that comes twice, and one with another's title are refused", function()
  for name, message in pairs { Coal = 'the product "Coal" has an amount', ["Diesel (2)"] = "is also at" } do
    local sheets = layouts.sheets(by_product, layouts.english)
    sheets[#sheets + 1] = { name, sheets[2][2] }
    t.refused("run a.xlsx" .. options, book(sheets), message)
  end
  local sheets = layouts.sheets(by_product, layouts.english)
  sheets[1][2][1] = { "Diesel" }
  t.refused("run a.xlsx" .. options, book(sheets), 'the title says "Diesel", and the name of the sheet "Natural gas"')
end)

t.test("a basis in the title of one product's sheet or block is that product's alone", function()
  local sheets = layouts.sheets(by_product, layouts.english)
  sheets[1][2][1] = { "Energy balance, gross calorific values" }
  local wanted = (1130 * 0.9 * 15.3 + 279 * 20.2) * 44 / 12000
  t.near(t.total("a.xlsx --year 2019" .. options, book(sheets)), wanted)
  local text = "Gas (TJ gross)\n,2019,2020\nIn,50,6\nOut,10,1\nOil\n,2019,2020\nIn,30,6\nOut,10,1\n"
  t.near(t.total("a.csv --year 2019" .. options, csv(text)), 36 * gas + 20 * 20 * 44 / 12000)
end)

t.test("a heading among the items does not change the sheet's product or year", function()
  local sheets = layouts.sheets(by_product, layouts.english)
  table.insert(sheets[1][2], 4, { "Electricity" })
  t.near(t.total("a.xlsx --year 2019" .. options, book(sheets)), layouts.co2[2019])
end)

t.test("a hidden sheet is not read, and other figures that are left out are told", function()
  local sheets = layouts.sheets(by_product, layouts.english)
  sheets[#sheets + 1] = { "Diesel (old)", sheets[2][2], raw = 'state="hidden"' }
  sheets[#sheets + 1] = { "Prices", { { "Month", "Low", "High" }, { "May", 3, 4 } } }
  sheets[1][2][2][4], sheets[1][2][3][4] = "Forecast", 77
  local ran = t.ok("run a.xlsx --format csv" .. options, book(sheets))
  t.near(t.row(t.csv(ran.out), { year = 2020, level = "total" }).co2_kt, layouts.co2[2020])
  t.contains(ran.err, "Prices", "Forecast")
  t.contains(
    t.ok("run a.csv" .. options, csv "Gas\n,In,Out\n2019,5,1\n2020,6,1\nMean,5.5,1\n").err,
    '"Mean" is no year'
  )
end)

t.test("sheets with a year in their names are all read, and two for one year must be chosen from", function()
  local sheets = layouts.sheets({ sheets = "year", down = { "item" }, across = { "product" } }, layouts.english)
  sheets[1][1], sheets[2][1] = "Bilan 2019", "Bilan 2020"
  t.near(t.total("a.xlsx --year 2020" .. options, book(sheets)), layouts.co2[2020])
  sheets[1][1] = "Draft 2020"
  t.refused("run a.xlsx" .. options, book(sheets), "choose the balance with --sheet (Draft 2020, Bilan 2020)")
end)

-- A sheet with all of a shipped mapping's items, of which some have an amount of one product.
local function item_rows(importer, row_of)
  local rows = {}
  for _, rule in ipairs(t.csv(t.read(("scripts/importers/%s.csv"):format(importer)))) do
    if rule.product == "" and rule.item ~= "all other items" then
      rows[#rows + 1] = row_of(rule.item:gsub("^.* > ", ""), rule.flow)
    end
  end
  return rows
end

local function check_known(file, folder, country, tj, lacks)
  local ran = t.ok("run --format csv " .. file, folder)
  local total = t.row(t.csv(ran.out), { country = country, year = 2020, level = "total" })
  t.near(total.co2_kt, tj * gas)
  t.equal(total.notation:find "NE" ~= nil, lacks)
  t.lacks(ran.err, "but the file gives its supply")
end

t.test("the United Kingdom's layout is recognised, and is gross", function()
  local amounts = { Production = 10, ["Stock change"] = 2, ["Total supply"] = 12, Domestic = 12 }
  local rows = item_rows("united_kingdom", function(item)
    return { item, 0, amounts[item] or 0 }
  end)
  table.insert(rows, 1, { "Aggregate energy commodity balance, 2020, gross calorific values (ktoe)" })
  table.insert(rows, 2, { "Column1", "Coal", "Natural gas [note 2]" })
  table.insert(rows, 3, { "Transformation", 0, 0 })
  local front = { { "Some text" } }
  local folder = book { { "Cover Sheet", front }, { "Contents", front }, { "Notes", front }, { "2020", rows } }
  check_known("a.xlsx", folder, "GBR", 12 * 41.868 * 0.9, true)
end)

t.test("Switzerland's layout is recognised, and its NA is empty", function()
  local amounts = { Import = 10, Export = -2, Bruttoverbrauch = 8, ["Endverbrauch - Haushalte"] = 8 }
  local lines = item_rows("switzerland", function(item)
    return ('2020,"%s",Gas,%d\n2020,"%s",Kohle,NA\n'):format(item, amounts[item] or 0, item)
  end)
  local folder = t.folder { ["a.csv"] = "Jahr,Rubrik,Energietraeger,TJ\n" .. table.concat(lines) }
  check_known("a.csv", folder, "CHE", 8, true)
  t.lacks(t.ok("import a.csv", folder).out, "NA")
end)

t.test("Brazil's layout is recognised, and gas flared or reinjected is not supply", function()
  local amounts = { ["PRODUÇÃO"] = 10, ["NÃO-APROVEITADA"] = -1, ["REINJEÇÃO"] = -5, ["OFERTA INTERNA BRUTA"] = 4 }
  local rows = item_rows("brazil", function(item)
    return { false, item, 0, amounts[item] or 0 }
  end)
  table.insert(rows, 1, { false, "BALANÇO ENERGÉTICO NACIONAL" })
  table.insert(rows, 2, { false, "2020 - 10³ tep" })
  table.insert(rows, 3, { false, "CONTA", "PETRÓLEO", "GÁS NATURAL" })
  for _ = 1, 9 do
    table.insert(rows, 1, {})
  end
  check_known("a.xlsx", book { { "Consolidada2020", rows } }, "BRA", 4 * 41.868, true)
end)

t.test("Argentina's layout is recognised, and treated gas is not produced twice", function()
  local header = { "KTEP", "PROD", "IMPO", "V.STK.", "EXPO", "BUNK", "NO AP" }
  item_rows("argentina", function(item)
    if not (" " .. table.concat(header, " ") .. " "):find(" " .. item .. " ", 1, true) then
      header[#header + 1] = item
    end
  end)
  local function sheet(name, title, amounts)
    local row = { 2020 }
    for i = 2, #header do
      row[i] = amounts[header[i]] or 0
    end
    return { name, { { title }, header, row } }
  end
  local folder = book {
    sheet("Electricidad", "ELECTRICIDAD", { PROD = 3 }),
    sheet("Ups", "GAS DE POZO", { PROD = 10, ["NO AP"] = -1, ["P.TRA."] = -9 }),
    sheet("Dist", "GAS DISTRIBUIDO", { PROD = 9, IMPO = 2, ["P.TRA."] = 9, RESID = 11 }),
  }
  check_known("a.xlsx", folder, "ARG", 11 * 41.868, false)
end)

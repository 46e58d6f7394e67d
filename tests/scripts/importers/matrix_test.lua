local t = require "tests.support"
local workbook = require "tests.workbook"

local balance = [[
Energy balance,,,,,
,,Gas,Diesel,Power,Total
1,Production,1000,,50,1050
2,Imports,,300,,300
3,Exports,-100,-20,,-120
4,Stock draw,30,-10,,20
5,Supply,930,270,50,1250
6,Flights abroad,,70,,70
7,Homes,930,200,50,1180
]]
local mapping = [[
product,item,fuel,flow,sign,notice
Gas,,natural_gas
Diesel,,gas_diesel_oil
Power,,skip
Total,,Skip
,Production,,production
,Imports,,imports
,Exports,,Exports,-1
,Stock draw,,stock change,-1
,Supply,,supply
,Flights abroad,,aviation_bunkers
,Homes,,residential
]]
-- 930 TJ at 15.3 t C/TJ, and 200 TJ at 20.2.
local co2 = (930 * 15.3 + 200 * 20.2) * 44 / 12 / 1000
local any_year = " --importer matrix --option mapping=mapping.csv --country MLT --unit TJ"
local arguments = "balance.csv" .. any_year .. " --year 2020"

local function files(own_balance, own_mapping)
  return { ["balance.csv"] = own_balance or balance, ["mapping.csv"] = own_mapping or mapping }
end

local function replaced(text, old, new)
  local first, last = assert(text:find(old, 1, true))
  return text:sub(1, first - 1) .. new .. text:sub(last + 1)
end

local function cells_of(text)
  local rows = {}
  for line in text:gmatch("[^\n]+") do
    rows[#rows + 1] = {}
    for cell in (line .. ","):gmatch("([^,]*),") do
      table.insert(rows[#rows], tonumber(cell) or cell ~= "" and cell)
    end
  end
  return rows
end

t.test("a balance and its mapping give both approaches, with no notice", function()
  local ran = t.ok("compare --format csv " .. arguments, files())
  local fossil = t.row(t.csv(ran.out), { group = "fossil" })
  t.near(fossil.reference_co2_kt, co2)
  t.near(fossil.sectoral_co2_kt, co2)
  t.lacks(ran.err, "notice")
end)

t.test("sheets named by a year are read, with the products across or down", function()
  local rows, turned, folder = cells_of(balance), {}, t.folder(files())
  for i, row in ipairs(rows) do
    for j, cell in ipairs(row) do
      turned[j] = turned[j] or {}
      turned[j][i] = cell
    end
  end
  workbook(
    folder .. "/a.xlsx",
    { { "Notes", { { "Gas" } } }, { "2019", rows }, { "2020", turned }, { "Net 2021", rows } }
  )
  local ran = t.ok("run a.xlsx --format csv" .. any_year, folder)
  t.near(t.row(t.csv(ran.out), { year = 2019, level = "total" }).co2_kt, co2)
  t.near(t.row(t.csv(ran.out), { year = 2020, level = "total" }).co2_kt, co2)
  t.lacks(ran.out, "MLT,2021")
  t.contains(ran.err, 'the sheet "Net 2021" holds figures and is left out')
  t.near(t.total("a.xlsx --year 2020" .. any_year, folder), co2)
  t.contains(t.ok("run a.xlsx --format csv --sheet 'Net 2021'" .. any_year, folder).out, "MLT,2021,total")
  workbook(folder .. "/b.xlsx", { { "Notes", {} }, { "Balance", rows } })
  t.near(t.total("b.xlsx --year 2020" .. any_year, folder), co2)
  t.refused("run b.xlsx --sheet Balance" .. any_year, folder, "give it with --year")
end)

t.test("under --year, an adjustment still reads the sheets of the other years", function()
  local folder = t.folder(files())
  workbook(folder .. "/a.xlsx", { { "2019", cells_of(balance) }, { "2020", cells_of(balance) } })
  t.write(folder .. "/half.lua", [[return function(b)
    local before = b:in_year(b.year - 1)
    b:deduct { fuel = "natural_gas", amount = before and before:amount("natural_gas", "production") / 2 or "0 TJ", reason = "r" }
  end]])
  t.near(t.total("a.xlsx --year 2020 --adjust half.lua" .. any_year, folder), co2 - 500 * 15.3 * 44 / 12 / 1000)
end)

t.test("an inventory and an importer of the user's own can set it up", function()
  local folder = t.folder {
    ["in/balance.csv"] = balance,
    ["in/mapping.csv"] = mapping,
    ["in/inventory.lua"] = [[return require("refcarbon").inventory { data = { { "balance.csv", importer = "matrix",
      mapping = "mapping.csv", country = "MLT", year = 2020, unit = "TJ", basis = "gross" } } }]],
    ["in/own.lua"] = [[return { read = function(file, out, options)
      require("refcarbon.importers.matrix").read(file, out, options,
        { country = "MLT", unit = "PJ", mapping = require("refcarbon").read "mapping.csv" })
    end }]],
    ["more.csv"] = "product,fuel\nDiesel,skip\nPower,skip\n",
  }
  t.near(t.total("in", folder), (930 * 0.9 * 15.3 + 200 * 0.95 * 20.2) * 44 / 12 / 1000)
  local own = "in/balance.csv --importer in/own.lua --allow-read in --year 2020"
  t.near(t.total(own, folder), co2 * 1000)
  t.near(t.total(own .. " --option mapping=more.csv", folder), 930 * 15.3 * 44 / 12)
end)

t.test("headings tell repeated labels apart, an exception changes one cell, and a netted item is split", function()
  local ran = t.ok(
    "import " .. arguments,
    files(
      ",Oil,,Gas\n,Crude,Total,Total\nImports,100,100,50\n\z
        Transformation\nRefineries,-100,-100,8\nOwn use\nRefineries,,,5\n",
      [[
product,item,fuel,flow,sign,notice
Crude,,crude_oil
Oil > Total,,skip
Gas > Total,,natural_gas
,Imports,,imports
,Transformation > Refineries,,refinery
,Own use > Refineries,,energy_industries,,own use is taken as burnt
Gas > Total,Transformation > Refineries,refinery_gas
]]
    )
  )
  local rows = t.csv(ran.out)
  t.equal(#rows, 5)
  t.equal(t.row(rows, { fuel = "crude_oil", flow = "refinery_input" }).value, 100)
  t.equal(t.row(rows, { fuel = "refinery_gas", flow = "refinery_output" }).value, 8)
  t.equal(t.row(rows, { fuel = "natural_gas", flow = "energy_industries" }).value, 5)
  t.contains(ran.err, "own use is taken as burnt")
end)

t.test("a wrong sign, an item that is not read and an empty one each get a notice", function()
  for _, case in ipairs {
    { balance, replaced(mapping, "stock change,-1", "stock change"), "check the sign of the stock change" },
    { balance, replaced(mapping, ",Homes,,residential\n", ""), 'have figures and are not read: "Homes"' },
    { replaced(balance, ",70,,70", ",,,"), mapping, "wholly empty, so the results leave out their aviation_bunkers" },
  } do
    t.contains(t.ok("run " .. arguments, files(case[1], case[2])).err, case[3])
  end
  t.equal(
    t.ok("run " .. arguments, files(nil, replaced(mapping, "Homes,,residential", "all other items,,skip"))).err,
    ""
  )
end)

t.test("a mapping that does not fit its sheet, or is unsound, is refused", function()
  for _, case in ipairs {
    { "Gas,,natural_gas\n", "", 'the product "Gas" has an amount', "\n    Gas,,<fuel>" },
    { "Diesel,,gas_diesel_oil\n", "", "\n    Diesel,,<fuel>" },
    { ",Homes,", ",Houses,", 'mapping.csv:12: "balance.csv" has no item "Houses"' },
    { "Exports,-1", "Exports", "is negative", "sign convention" },
    { "Exports,-1", "Exports,2", 'mapping.csv:8: the sign is "2"' },
    { "Gas,,natural_gas", "Gas,,,imports", 'the product "Gas" needs a fuel' },
    { ",Homes,,residential", ",Homes,lpg", 'the item "Homes" needs a flow' },
    { ",Homes,,", ",,lpg,", "names no product and no item" },
    { ",Homes,", ",all other items,", "can only be skipped" },
    { ",Homes,", ",IMPORTS,", "the label is also mapped at mapping.csv:7" },
    { ",Homes,", "Coal,Homes,", "an exception needs rows for its product and its item" },
  } do
    t.refused("run " .. arguments, files(nil, replaced(mapping, case[1], case[2])), table.unpack(case, 3))
  end
  t.refused("run " .. arguments, files(balance .. "8,Imports,1,,,1\n"), '"Imports" is also at', "> Imports")
  t.refused("run " .. arguments, files "a,b\n1,2\n", "has none of the products of the mapping")
  t.refused("run " .. replaced(arguments, " --unit TJ", ""), files(), "the matrix importer needs --unit")
  t.refused("run balance.csv --importer matrix", files(), "needs --option mapping=FILE")
end)

t.test("a sheet in Ireland's or New Zealand's layout is recognised", function()
  local folder = t.folder()
  for _, case in ipairs {
    { "ireland", "IRL", 41.868, { { "2020  Units = ktoe", "NACE", false, "Natural Gas" } } },
    {
      "new_zealand",
      "NZL",
      900,
      {
        { "Energy Supply and Demand" },
        {},
        {},
        { false, "Converted into Petajoules using Gross Calorific Values", "Coal", "Natural Gas" },
        { false, false, "Lignite", "Total" },
      },
    },
  } do
    local rows = case[4]
    for _, rule in ipairs(t.csv(t.read(("scripts/importers/%s.csv"):format(case[1])))) do
      local amount = (rule.flow == "production" or rule.flow == "supply") and 1 or 0
      rows[#rows + 1] = rule.product == "" and { rule.item, false, false, amount } or nil
    end
    workbook(folder .. "/a.xlsx", { { "2020", rows } })
    local ran = t.ok("run a.xlsx --format csv", folder)
    t.near(t.row(t.csv(ran.out), { country = case[2], level = "total" }).co2_kt, case[3] * 15.3 * 44 / 12 / 1000)
    t.equal(ran.err, "")
  end
end)

local function national()
  local ireland = t.shared "balances/national/IRL/National-Energy-Balance.xlsx"
  return t.quote(ireland) .. " " .. t.quote(t.shared "balances/national/NZL/energy-balance-tables.xlsx")
end

t.test("Ireland's and New Zealand's real workbooks give the figures of the manual", function()
  local ran, manual = t.ok("compare --format csv " .. national()), t.read "docs/workbooks.md"
  local rows, reported = t.csv(ran.out), t.csv(t.read(t.shared "balances/compare/unfccc.csv"))
  -- Worked out apart from refcarbon, from each sheet's own supply total and the IPCC's carbon contents.
  t.near(t.row(rows, { country = "IRL", year = 2019, group = "fossil" }).reference_co2_kt, 34220.0954041)
  t.near(t.row(rows, { country = "NZL", year = 2019, group = "fossil" }).reference_co2_kt, 30635.0141865)
  t.lacks(ran.err, "but the file gives its supply")
  t.contains(ran.err, "IRL, 2025 is not complete", "no final use and no aviation bunkers")
  t.lacks(ran.err, "wholly empty")
  t.lacks(ran.err, "hold figures")

  local gaps = { IRL = { {}, {} }, NZL = { {}, {} } }
  for year = 1990, 2025 do
    local line = "| " .. year
    for _, country in ipairs { "IRL", "NZL" } do
      local ours = (country == "IRL" or year <= 2023)
        and t.row(rows, { country = country, year = year, group = "fossil" })
      line = line .. (ours and (" | %.0f"):format(ours.reference_co2_kt) or " |")
      if year <= 2019 then
        local theirs = t.row(reported, { country = country, year = year })
        local gap = 100 * (ours.reference_co2_kt / theirs.reference_co2_kt - 1)
        line = line .. (" | %.0f | %+.1f%%"):format(theirs.reference_co2_kt, gap)
        table.insert(gaps[country][1], math.abs(gap))
        table.insert(gaps[country][2], math.abs(100 * (ours.sectoral_co2_kt / theirs.sectoral_co2_kt - 1)))
      else
        line = line .. " | |"
      end
    end
    t.contains(manual, line .. " |\n")
  end
  for country, approaches in pairs(gaps) do
    local line = "| " .. country
    for _, list in ipairs(approaches) do
      table.sort(list)
      line = line .. (" | %.1f%% | %.1f%%"):format((list[15] + list[16]) / 2, list[30])
    end
    t.contains(manual, line .. " |\n")
  end
end)

t.test("their mappings leave no flow out: the balances close", function()
  local years = 0
  for _, row in ipairs(t.csv(t.ok("reconcile --format csv " .. national()).out)) do
    if row.group == "fossil" and row.cause == "unexplained" and row.year < 2025 then
      years = years + 1
      assert(math.abs(row.co2_kt) < (row.country == "IRL" and 0.05 or 20), row.country .. row.year)
    end
  end
  t.equal(years, 35 + 34)
end)

t.test("a mapping of twenty rows reads the United Kingdom's workbook, whose supply totals agree", function()
  local path = t.quote(t.shared "balances/national/GBR/DUKES_1.1.xlsx")
  local options = " --importer matrix --option mapping=mapping.csv --option basis=gross --country GBR --unit ktoe"
  local ran = t.ok("import " .. path .. options, {
    ["mapping.csv"] = [[
product,item,fuel,flow,sign
Coal,,other_bituminous_coal
Manufactured fuel,,coke_oven_coke
Primary oils,,crude_oil
Petroleum products,,other_petroleum_products
Natural gas,,natural_gas
Bioenergy & waste,,skip
Primary electricity,,skip
Electricity,,skip
Total,,skip
,Production,,production
,Imports,,imports
,Exports,,exports,-1
,Marine bunkers,,marine_bunkers,-1
,Stock change,,stock_change,-1
,Total supply,,supply
,Transformation > Blast furnaces,,reductant,-1
,Non energy use,,non_energy
,all other items,,skip
]],
  })
  t.equal(ran.err, "")
  local wanted = { year = 2019, fuel = "coke_oven_coke", flow = "reductant", basis = "gross" }
  t.near(t.row(t.csv(ran.out), wanted).value, 645.8, 1e-3)
end)

t.test("a product may have a unit and a basis of its own, and the sheet's must agree", function()
  local own = replaced(mapping, "sign,notice\nGas,,natural_gas", "sign,unit,basis\nGas,,natural_gas,,,GWh,gross")
  local with_units = replaced(balance, "1,Production", ",,GWh,TJ,GWh,\n1,Production")
  t.near(t.total(arguments, files(with_units, own)), (930 * 3.6 * 0.9 * 15.3 + 200 * 20.2) * 44 / 12 / 1000)
  t.refused("run " .. arguments, files(with_units), 'balance.csv:3:3: the sheet gives "Gas" in GWh, not TJ')
  t.refused("run " .. arguments, files(nil, own .. ",Flights,,road,,kt\n"), "takes no unit or basis")
end)

t.test("the title's basis counts, and a title that differs from the options gets a notice", function()
  local titled = files(replaced(balance, "Energy balance", "Energy balance; gross calorific values (TJ)"))
  t.near(t.total(arguments .. " --strict", titled), (930 * 0.9 * 15.3 + 200 * 0.95 * 20.2) * 44 / 12 / 1000)
  local ran = t.ok("run " .. replaced(arguments, "TJ", "ktoe") .. " --option basis=net", titled)
  t.contains(
    ran.err,
    "title says gross, but its figures are read as net",
    "title says TJ, but its figures are read as ktoe"
  )
end)

t.test("a unit in a label is found among other marks, and a footnote's letter is none", function()
  for label, is_unit in pairs {
    ["Gas (PJ)*"] = true,
    ["Gas (PJ gross)"] = true,
    ["Gas (mcm)"] = true,
    ["Gas (g)"] = false,
  } do
    local ran = t.run("run " .. arguments, files(replaced(balance, "Gas", label), replaced(mapping, "Gas", label)))
    t.equal(ran.err:find "the sheet gives" ~= nil, is_unit)
  end
end)

t.test("the total cannot be mapped to a fuel", function()
  t.refused(
    "run " .. arguments,
    files(nil, replaced(mapping, "Total,,Skip", "Total,,crude_oil")),
    "count every product twice"
  )
end)

local function with_shares(rows)
  return replaced(mapping, "sign,notice\nGas,,natural_gas\n", "sign,share\n" .. rows)
end

t.test("a product is split by share, and checked as a whole", function()
  local own = files(nil, with_shares "Gas,,natural_gas,,,0.7\nGas,,other_biogas,,,20%\nGas,,skip,,,0.1\n")
  local ran = t.ok("run --format csv " .. arguments, own)
  t.near(t.row(t.csv(ran.out), { id = "natural_gas" }).energy_tj, 0.7 * 930)
  t.near(t.row(t.csv(ran.out), { id = "other_biogas" }).energy_tj, 0.2 * 930)
  t.equal(ran.err, "")
  for rows, message in pairs {
    ["Gas,,natural_gas,,,0.7\nGas,,other_biogas,,,0.2\n"] = 'the shares of "Gas" add up to 0.9',
    ["Gas,,natural_gas,,,70\nGas,,other_biogas,,,30\n"] = "write a fraction",
    ["Gas,,natural_gas,,,0.5\nGas,,natural_gas,,,0.5\n"] = "two shares of natural_gas",
    ["Gas,,natural_gas,,,1\nGas,,other_biogas\n"] = "the label is also mapped",
  } do
    t.refused("run " .. arguments, files(nil, with_shares(rows)), message)
  end
end)

t.test("a mapping with marks is refused, with each of their rows", function()
  local marked = replaced(replaced(mapping, "natural_gas", "natural_gas?"), "Exports,-1", "Exports,-1?")
  t.refused(
    "run " .. arguments,
    files(nil, replaced(marked, "residential", "?")),
    'mapping.csv:2: the fuel of "Gas" is still marked',
    'mapping.csv:8: the sign of "Exports"',
    'mapping.csv:12: the flow of "Homes"'
  )
end)

t.test("a flow that the file lacks is not estimated, for the fuels that it concerns", function()
  local rows = t.csv(t.ok("import --option 'lacks=marine_bunkers; non-energy' " .. arguments, files()).out)
  t.equal(t.row(rows, { flow = "marine_bunkers" }).fuel, "gas_diesel_oil")
  t.equal(t.row(rows, { flow = "non_energy", fuel = "natural_gas" }).value, "NE")
  t.refused("run --option lacks=bunkerz " .. arguments, files(), "bunkerz")
end)

t.test("the rules of the Guidelines on coke and lubricants hold for any balance", function()
  local text = ",Coke,Steel gas,Grease\nImports,100,,10\nFurnaces,,30,\nSteel,80,30,4\n"
  local own =
    "product,item,fuel,flow,reductant\nCoke,,coke_oven_coke\nSteel gas,,blast_furnace_gas\nGrease,,lubricants\n\z
    ,Imports,,imports\n,Furnaces,,solid_transformation\n,Steel,,manufacturing,coke_oven_coke;blast_furnace_gas\n"
  local fossil = t.row(t.csv(t.ok("compare --format csv " .. arguments, files(text, own)).out), { group = "fossil" })
  t.near(fossil.reference_co2_kt, (20 * 29.2 + 6 * 20) * 44 / 12 / 1000)
  t.near(fossil.sectoral_co2_kt, 4 * 20 * 44 / 12 / 1000)
  t.near(t.total("--option keep_coke=true " .. arguments, files(text, own)), (100 * 29.2 + 6 * 20) * 44 / 12 / 1000)
end)

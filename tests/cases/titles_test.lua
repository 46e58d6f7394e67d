-- What stands above a table, between its blocks and below it.
local t = require "tests.support"

local gas, net_per_gross, lignite = 0.0153 * 44 / 12, 0.9, 11.9 * 0.0276 * 44 / 12

local function totals(arguments, text)
  local ran, found = t.ok("run d.csv --format csv " .. arguments, { ["d.csv"] = text }), {}
  for _, row in ipairs(t.csv(ran.out)) do
    found[row.country .. " " .. row.year] = row.level == "total" and row.co2_kt or found[row.country .. " " .. row.year]
  end
  return found, ran.err
end

for _, title in ipairs {
  "Papua New Guinea: energy supply in 2019 (TJ; GCV)",
  "Country,Papua New Guinea\nYear,2019\nUnit,terajoules\nBasis,gross",
  "Energy balance of Papua New Guinea 2019\nIn TJ at higher heating value\nSource: Australia's 2021 edition",
  "Bilan 2019 - Papouasie-Nouvelle-Guinée\nUnité : TJ (PCS)",
} do
  t.test("titles give the country, year, unit and basis: " .. title:gsub("\n", " / "), function()
    local found, err = totals("", title .. "\nFuel,Imports,Exports\nNatural gas,1200,200\n")
    t.near(found["PNG 2019"], 1000 * net_per_gross * gas)
    t.equal(err, "")
  end)
end

t.test("columns come before titles, in silence", function()
  local found, err =
    totals("", "Uganda 2018 (kt)\ncountry,year,fuel,flow,value,unit\nKEN,2019,natural_gas,imports,10,TJ\n")
  t.near(found["KEN 2019"], 10 * gas)
  t.equal(err, "")
end)

t.test("an option comes before a title, and is told", function()
  local text = "Uganda 2018 (PJ)\nFuel,Imports\nNatural gas,10\n"
  local found, err = totals("--country KEN --year 2019 --unit TJ", text)
  t.near(found["KEN 2019"], 10 * gas)
  t.contains(err, "d.csv:1: the title gives the country as UGA", "the year as 2018", "the unit as PJ")
  t.equal(select(2, totals("--country UG --year 2018 --unit '1000 TJ'", text)), "")
end)

for text, said in pairs {
  ["Converted from GCV to NCV\n%s"] = "the basis as both gross and net",
  ["All figures in thousands\n%s"] = "may scale the figures",
  ["%sNote: gas is in gross calorific value\n"] = "d.csv:3: this note names a gross basis",
} do
  t.test("what is not taken is told: " .. said, function()
    local found, err = totals("--country KEN --year 2019", text:format "Fuel,Imports (TJ)\nNatural gas,10\n")
    t.near(found["KEN 2019"], 10 * gas)
    t.contains(err, said)
  end)
end

t.test("a title with two years gives none", function()
  local files = { ["d.csv"] = "Kenya, 2018 and 2019\nFuel,Imports (TJ)\nNatural gas,10\n" }
  t.refused("run d.csv", files, "the table has no year")
end)

for name, second in pairs {
  ["another unit"] = "fuel,imports (kt)\nLignite,100\n",
  ["more columns, in another order"] = "unit,exports,fuel,imports,production\nkt,20,Lignite,50,70\n",
  ["a row of units"] = "fuel,imports\nunit,kt\nLignite,100\n",
  ["the long layout"] = "fuel,flow,value,unit\nLignite,imports,100,kt\n",
  ["a title with its unit"] = "In thousand tonnes\nfuel,imports\nLignite,100\n",
} do
  t.test("a second header starts a block: " .. name, function()
    local found, err = totals("--country KEN --year 2019", "fuel,imports (TJ)\nNatural gas,1000\n\n" .. second)
    t.near(found["KEN 2019"], 1000 * gas + 100 * lignite)
    t.equal(err, "")
  end)
end

t.test("each block of a long table has its own country and year", function()
  local block = "fuel,flow,value,unit\nLignite,imports,%d,kt\nLignite,exports,1,kt\n"
  local found, err = totals("", ("Kenya 2019\n%s\n2020\n%s\nUganda\n%s"):format(block, block, block):format(11, 21, 31))
  t.near(found["KEN 2019"], 10 * lignite)
  t.near(found["KEN 2020"], 20 * lignite)
  t.near(found["UGA 2020"], 30 * lignite)
  t.equal(err, "")
  found = totals("--year 2020", ("Kenya 2019\n%s\n2020\n%s"):format(block, block):format(11, 21))
  t.near(found["KEN 2020"], 20 * lignite)
end)

t.test("a block's title that states nothing known is told, and a table of another kind is refused", function()
  local first = "Kenya 2019\nfuel,imports (TJ)\nNatural gas,1000\n"
  t.contains(
    select(2, totals("", first .. "High scenario\nfuel,imports (kt)\nLignite,1\n")),
    'd.csv:4: "High scenario" is not understood'
  )
  local files = { ["d.csv"] = first .. "fuel,factor,value,unit\nlignite,heat_content,8,TJ/kt\n" }
  t.refused("run d.csv", files, "d.csv:4: a table of another kind starts here")
end)

t.test("a total row needs no unit", function()
  local text = "no,fuel,unit,imports,exports\n1,Lignite,kt,110,10\n2,Natural gas,TJ,1000,0\n3,Total,,1110,10\n"
  local found, err = totals("--country KEN --year 2019", text)
  t.near(found["KEN 2019"], 1000 * gas + 100 * lignite)
  t.equal(select(2, err:gsub('"Total" is left out', "")), 1)
end)

t.test("the title of a factor table gives its basis, and its year limits nothing", function()
  local files = {
    ["d.csv"] = "country,year,fuel,flow,value,unit\nKEN,2019,natural_gas,imports,10,kt\n",
    ["f.csv"] = "Study of 2005 (GCV)\nfuel,factor,value,unit\nnatural_gas,heat_content,52,TJ/kt\n\z
      natural_gas,fraction_oxidised,0.99,fraction\n",
  }
  t.near(t.total("d.csv --factors f.csv", files), 520 * net_per_gross * gas * 0.99)
end)

for _, title in ipairs {
  "Table 2: Gross energy supply",
  "Imports (gross)",
  "Imports from Tanzania",
  "Energy Statistics Yearbook 2021",
  "Northern Ireland",
} do
  t.test("a title that states nothing: " .. title, function()
    local found, err = totals("--country KEN --year 2019", title .. "\nFuel,Imports (TJ)\nNatural gas,10\n")
    t.near(found["KEN 2019"], 10 * gas)
    t.equal(err, "")
  end)
end

for _, title in ipairs { "Imports from Tanzania", "Coal (2018 figures used as proxy)", "Zanzibar 2019", "2019/20" } do
  t.test("a later title that says more than can be read changes nothing, and is told: " .. title, function()
    local text = "Fuel,Imports (TJ)\nNatural gas,10\n\n%s\nFuel,Imports (kt)\nLignite,1\n"
    local found, err = totals("--country KEN --year 2019", text:format(title))
    t.near(found["KEN 2019"], 10 * gas + lignite)
    t.contains(err, title .. '" is not understood, so the rows below it are read as before (KEN, 2019')
  end)
end

for _, titled in ipairs {
  "Unit: tonnes ('000)\n%s",
  "Million tonnes (coal equivalent)\n%s",
  "Coal in kt and gas in TJ\n%s",
  "Solid fuels (kt)\n%s\nLiquid fuels (flasks)\nFuel,Imports\nDiesel,5\n",
} do
  t.test("a unit is taken whole or not at all: " .. titled:match "[^\n]*", function()
    local files = { ["d.csv"] = titled:format "Fuel,Imports\nLignite,100\n" }
    t.refused("run d.csv --country KEN --year 2019", files, "the table has no unit")
  end)
end

t.test("a heading among the rows gives their unit, and a basis for one fuel stays with its rows", function()
  local text = "Kenya 2019\nGas (TJ GCV)\nFuel,Imports\nNatural gas,1000\nCoal (PJ)\nLignite,1\n"
  t.near(totals("", text)["KEN 2019"], 1000 * net_per_gross * gas + 1000 * lignite / 11.9)
end)

for name, rows in pairs { above = ",kt,TJ\nFuel,Production,Imports\n", below = "Fuel,Production,Imports\n,kt,TJ\n" } do
  t.test("a row of units needs no name, " .. name .. " the header", function()
    local found = totals("--country KEN --year 2019 --unit TJ", rows .. "Lignite,10,11.9\n")
    t.near(found["KEN 2019"], 11 * lignite)
  end)
end

t.test("a blank year among several is refused, also below a heading", function()
  local text = "year,fuel,flow,value,unit\n2018,lignite,imports,1,kt\nLater years\n,lignite,imports,2,kt\n"
  t.refused("run d.csv --country KEN --year 2019", { ["d.csv"] = text }, "d.csv:4: the row has no year")
end)

-- Many files, countries and years in one run.
local t = require "tests.support"

local HEADER = "country,year,fuel,flow,value,unit\n"
local data = HEADER .. "FR,2020,crude,imports,300,TJ\nDE,2019,crude,imports,600,TJ\nFR,2019,crude,imports,900,TJ\n"

local function totals(ran)
  local found = {}
  for _, row in ipairs(t.csv(ran.out)) do
    found[#found + 1] = row.level == "total" and ("%s %d %.10g"):format(row.country, row.year, row.co2_kt) or nil
  end
  return table.concat(found, ", ")
end

t.test("results come by country and year, however the rows are split and ordered", function()
  local folder = t.folder { ["all/a.csv"] = data, ["all/b.csv"] = HEADER .. "Germany,2019,crude,exports,300,TJ\n" }
  local ran = t.ok("run all/a.csv all/b.csv --format csv", folder)
  t.equal(totals(ran), "DEU 2019 22, FRA 2019 66, FRA 2020 22")
  t.equal(t.ok("run all/b.csv all/a.csv --format csv", folder).out, ran.out)
  t.equal(t.ok("run all --format csv", folder).out, ran.out)
  t.equal(totals(t.ok("run all --format csv --country France --year 2020", folder)), "FRA 2020 22")
end)

t.test("a country and year that fails is reported, and the others are written", function()
  local folder = t.folder { ["s.csv"] = data .. "FR,2019,lgp,imports,1,TJ\nIT,2019,crude,imports,x,TJ\n" }
  local ran = t.run("run s.csv --format csv --out o", folder)
  t.equal(ran.status, 1)
  t.equal(totals(ran), "DEU 2019 44, FRA 2020 22")
  t.equal(t.read(folder .. "/o/results.csv"), ran.out)
  t.contains(ran.err, 's.csv:5: unknown fuel "lgp"', 's.csv:6: "x"', "no result for 2 of 4: FRA 2019, ITA 2019")
  t.contains(t.read(folder .. "/o/manifest.json"), '"failed": ["FRA 2019", "ITA 2019"]')
end)

t.test("a folder of scripts gives countries their own factors and adjustments, for some years", function()
  local folder = t.folder {
    ["s.csv"] = data,
    ["inventory.lua"] = 'return require("refcarbon").inventory { data = "s.csv", countries = "countries" }',
    ["countries/Germany.lua"] = 'return { factors = { "germany.csv" } }',
    ["countries/germany.csv"] = "fuel,factor,value,unit\ncrude,carbon_content,21,t C/TJ\n",
    ["countries/FRA.lua"] = 'return { adjust = { { "feedstocks", data = "france.csv", years = "2015-2019" } } }',
    ["countries/france.csv"] = "fuel,value,unit\ncrude,150,TJ\n",
  }
  t.equal(totals(t.ok("run . --format csv --strict", folder)), "DEU 2019 46.2, FRA 2019 55, FRA 2020 22")
end)

t.test("a factor row may name a fuel that only a later country defines", function()
  local folder = t.folder {
    ["s.csv"] = data,
    ["f.csv"] = "fuel,factor,value,unit\ntyres,carbon_content,30,t C/TJ\n",
    ["inventory.lua"] = [[return require("refcarbon").inventory { data = "s.csv", factors = "f.csv", countries = {
      FRA = { adjust = function(b)
        b:define_fuel { id = "tyres", group = "other_fossil", kind = "primary" }
        b:add { fuel = "tyres", flow = "production", amount = "100 TJ", reason = "r" }
      end } } }]],
  }
  t.equal(totals(t.ok("run . --format csv", folder)), "DEU 2019 44, FRA 2019 77, FRA 2020 33")
end)

t.test("choosing one year of an inventory does not give that year to rows that lack one", function()
  t.refused("run . --year 2019", {
    ["s.csv"] = "fuel,flow,value,unit\ncrude,imports,1,TJ\n",
    ["inventory.lua"] = 'return require("refcarbon").inventory { country = "X", years = "2019-2020", data = "s.csv" }',
  }, "s.csv:1: the table has no year")
end)

t.test("a misspelt country, which would take its rows out of the total, gets a notice", function()
  local rows = ("Ireland,%d,crude,imports,1,TJ\nRegion 1,%d,crude,imports,1,TJ\n"):rep(6)
  rows = rows:format(2011, 2011, 2012, 2012, 2013, 2013, 2014, 2014, 2015, 2015, 2016, 2016)
  local ran = t.ok(
    "run s.csv --country IRL",
    { ["s.csv"] = HEADER .. rows .. "Irelnad,2011,lpg,imports,1,TJ\nRegion 2,2011,lpg,imports,1,TJ\n" }
  )
  t.equal(ran.err, 'notice: s.csv:14: "Irelnad" is taken as a country of its own; did you mean "Ireland"?\n')
end)

t.test("import prints the table that was read, and running it gives the same", function()
  local folder = t.folder {
    ["odd.txt"] = "STOCK REPORT\nOil;1,5\n",
    ["mine.lua"] = [[return { read = function(file, out)
      local row = file:sheet():row(2)
      out:basis { basis = "gross" }
      out:add { fuel = "crude", flow = "imports", value = row:value(2), unit = "PJ", basis = "gross", place = row:place(2) }
      out:factor { fuel = "crude", factor = "carbon_content", value = 19, unit = "t C/TJ", basis = "gross" }
    end }]],
  }
  local how = " odd.txt --importer ./mine.lua --country X --year 2020"
  t.near(t.total(how, folder), 104.5)
  local ran = t.ok("import" .. how, folder)
  t.equal(t.csv(ran.out)[1].source, "odd.txt:2:2")
  t.contains(ran.err, "the source has factors of its own")
  t.ok("import" .. how .. " --out tidy", folder)
  t.equal(
    t.ok("run tidy/data.csv --factors tidy --format csv", folder).out,
    t.ok("run --format csv" .. how, folder).out
  )
  t.refused("run odd.txt --importer ./mine.lua", folder, "odd.txt: the file does not say which country it is for")
end)

t.test("the command line's factors and adjustments come last, and years limit those too", function()
  local folder = t.folder {
    ["s.csv"] = data,
    ["inventory.lua"] = [[return require("refcarbon").inventory { country = { "DEU", "FRA", "ITA" }, data = "s.csv",
      countries = { DEU = { factors = "own.csv" } } }]],
    ["own.csv"] = "fuel,factor,value,unit\ncrude,carbon_content,21,t C/TJ\n",
    ["last.csv"] = "fuel,factor,value,unit,country\ncrude,carbon_content,19,t C/TJ,DEU\n",
    ["less.csv"] = "country,fuel,value,unit\nFRA,crude,150,TJ\n",
  }
  local ran = t.run("run . --factors last.csv --adjust feedstocks,data=less.csv,years=2020 --format csv", folder)
  t.equal(totals(ran), "DEU 2019 41.8, FRA 2019 66, FRA 2020 11")
  t.contains(ran.err, "the data has no rows for ITA, 2019")
end)

t.test("labels that differ only between their digits are different countries", function()
  local ran = t.ok(
    "run s.csv --format csv",
    { ["s.csv"] = HEADER .. "R1.1,2020,crude,imports,300,TJ\nR11,2020,crude,exports,300,TJ\n" }
  )
  t.equal(totals(ran), "R1.1 2020 22, R11 2020 -22")
end)

t.test("a country can have another edition than the rest", function()
  local rows = t.csv(t.ok("run . --format csv", {
    ["s.csv"] = "country,year,fuel,flow,value,unit\nKEN,2019,crude_oil,imports,300,TJ\nIRL,2019,peat,production,300,TJ\n",
    ["inventory.lua"] = 'return require("refcarbon").inventory { data = "s.csv", countries = { KEN = { factors = "ipcc1996" } } }',
  }).out)
  t.near(t.row(rows, { country = "KEN", level = "total" }).co2_kt, 22 * 0.99)
  t.near(t.row(rows, { country = "IRL", level = "group", id = "peat" }).co2_kt, 28.9 * 1.1)
end)

for fault, files in pairs {
  ["c/TZA.lua:1: unexpected symbol"] = { ["c/TZA.lua"] = "return {{ = }" },
  ['c/TZA.lua: cannot find "c/nope.csv"'] = { ["c/TZA.lua"] = 'return { factors = "nope.csv" }' },
  ["f.csv:2: fraction_oxidised"] = { ["f.csv"] = "country,fuel,factor,value,unit\nTZA,crude,fraction_oxidised,99,\n" },
} do
  t.test("a fault in one country's script or factors fails that one alone: " .. fault, function()
    files["s.csv"] = "country,year,fuel,flow,value,unit\nTZA,2019,crude,imports,1,TJ\nUGA,2019,crude,imports,300,TJ\n"
    files["f.csv"] = files["f.csv"] or "fuel,factor,value,unit\ncrude,fraction_oxidised,1,\n"
    files["c/UGA.lua"] = "return {}"
    files["inventory.lua"] =
      'return require("refcarbon").inventory { data = "s.csv", factors = "f.csv", countries = "c" }'
    local ran = t.run("run . --format csv", files)
    t.equal(ran.status, 1)
    t.contains(ran.err, fault, "no result for 1 of 2: TZA 2019")
    t.near(t.row(t.csv(ran.out), { level = "total" }).co2_kt, 22)
  end)
end

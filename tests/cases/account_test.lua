-- Every part of an input is used, known to be harmless, or told.
local t = require "tests.support"
local workbook = require "tests.workbook"

local header = "country,year,fuel,flow,value,unit"
local data = header .. "\nKEN,2019,lignite,production,100,kt\n"
local per_tj = 0.0276 * 44 / 12
local lignite = 100 * 11.9 * per_tj

local function inventory(fields)
  return ('return require("refcarbon").inventory { %s }'):format(fields)
end

local function quiet(arguments, files)
  t.equal(t.ok(arguments .. " --strict", files).err, "")
end

t.test("a column that may change a row's meaning is told, in each kind of table", function()
  local files = {
    ["d.csv"] = header .. ",scenario,UNIT_MULT\nKEN,2019,lignite,production,100,kt,high,3\n",
    ["f.csv"] = "fuel,factor,value,unit,from,to\nlignite,heat_content,8,TJ/kt,1990,1995\n",
    ["s.csv"] = "country,year,group,co2_kt,fuel\nKEN,2019,solid,100,lignite\n",
    ["w.csv"] = "fuel,unit,case,imports\npeat,kt,low,1\n",
  }
  t.contains(
    t.ok("run d.csv s.csv w.csv --factors f.csv --country KEN --year 2019", files).err,
    'd.csv:1: the columns "scenario", "UNIT_MULT" are left out',
    'f.csv:1: the columns "from", "to" are left out',
    's.csv:1: the column "fuel" is left out',
    'w.csv:1: the column "case" is left out'
  )
end)

t.test("a column is told though only the last of many rows fills it", function()
  local lines = { header .. ",period" }
  for year = 1990, 2019 do
    lines[#lines + 1] = ("KEN,%d,lignite,production,100,kt,%s"):format(year, year == 2019 and "Q1" or "")
  end
  t.contains(t.ok("run d.csv", { ["d.csv"] = table.concat(lines, "\n") .. "\n" }).err, '"period" is left out')
end)

for name, text in pairs {
  ["remarks and an empty column"] = header .. ",Reviewer's comments,period\nKEN,2019,lignite,production,100,kt,fine,\n",
  ["pandas' row numbers"] = "," .. header .. "\n0,KEN,2019,lignite,production,100,kt\n",
  ["R's row numbers, read and written again"] = '"X","fuel","production (kt)"\n1,"lignite",100\n',
  ["row numbers with no cell in the header"] = header .. "\n1,KEN,2019,lignite,production,100,kt\n",
} do
  t.test("harmless: " .. name, function()
    quiet("run d.csv --country KEN --year 2019", { ["d.csv"] = text })
    t.near(t.total("d.csv --country KEN --year 2019", { ["d.csv"] = text }), lignite)
  end)
end

t.test("a sheet with figures is told, unless it is read, hidden, or another is chosen", function()
  local folder = t.folder { ["inventory.lua"] = inventory 'data = "b.xlsx"' }
  local rows =
    { { "country", "year", "fuel", "flow", "value", "unit" }, { "KEN", 2019, "lignite", "imports", 9, "kt" } }
  local more = { { "plant", "tonnes" }, { "North", 5 } }
  workbook(folder .. "/b.xlsx", { { "Cover", { { "Edition", 2021 } } }, { "Data", rows }, { "Plants", more } })
  t.equal(select(2, t.ok("run .", folder).err:gsub("\n", "")), 1)
  t.contains(t.ok("run .", folder).err, 'b.xlsx: the sheet "Plants" holds figures and is left out')
  quiet("run . --sheet Data", folder)
  t.write(folder .. "/a.lua", 'return function() require("refcarbon").read("b.xlsx", { sheet = "Plants" }) end')
  quiet("run . --adjust a.lua", folder)
end)

t.test("an importer is told of the sheets, columns and options that it leaves", function()
  local folder = t.folder {
    ["i.lua"] = [[return { read = function(file, out, options)
      local sheet = file:sheet()
      local stated = sheet:titles(2)
      file:ignore "Prices"
      sheet:use_columns(sheet:row(2), { 1, 2 })
      out:add { country = stated.country, year = stated.year, fuel = sheet:row(3)[1], flow = options.flow,
        value = sheet:row(3):value(2), unit = stated.unit }
    end }]],
  }
  local rows = { { "Kenya, 2019 (kt)" }, { "product", "amount", "scale", "notes" }, { "lignite", 100, 3, "fine" } }
  workbook(folder .. "/b.xlsx", { { "Supply", rows }, { "Prices", rows }, { "Stocks", rows } })
  local arguments = "b.xlsx --importer ./i.lua --option flow=imports --option nonsense=1"
  t.near(t.total(arguments, folder), lignite)
  local err = t.ok("run " .. arguments, folder).err
  t.contains(err, 'the sheet "Stocks" holds', 'the column "scale" is left out', 'nothing reads the option "nonsense"')
  t.equal(select(2, err:gsub("\n", "")), 3)
end)

t.test("an option of an adjustment is told if no year reads it", function()
  local files = {
    ["d.csv"] = data .. "KEN,2020,lignite,production,100,kt\n",
    ["a.lua"] = "return function(balance, options) return balance.year == 2020 and options.late and nil end",
  }
  quiet("run d.csv --adjust a.lua,late=1", files)
  t.contains(t.ok("run d.csv --adjust a.lua,late=1,colour=red", files).err, 'nothing reads the option "colour"')
end)

local factors = "fuel,factor,value,unit,country,year\n"
for row, said in pairs {
  ["lignite,heat_content,8,TJ/kt,,2091"] = "f.csv: no row is for a fuel, country and year of this run",
  ["lignite,heat_content,8,TJ/kt,UGA,"] = "f.csv: no row is for",
  ["peat,heat_content,8,TJ/kt,,"] = "f.csv: no row is for",
} do
  t.test("a factor table that fits nothing is told: " .. row, function()
    local files = { ["d.csv"] = data, ["f.csv"] = factors .. row .. "\n" }
    local ran = t.ok("run d.csv --factors f.csv --out out", files)
    t.contains(ran.err, said)
    t.contains(t.read(ran.folder .. "/out/report.html"), "unused_factors")
  end)
end

t.test("a factor table that a later one hides is told, and one that fits any country is not", function()
  local own = factors .. "lignite,heat_content,8,TJ/kt,KEN,\n"
  local files = { ["d.csv"] = data .. "UGA,2019,peat,imports,1,TJ\n", ["a.csv"] = own, ["b.csv"] = own }
  quiet("run d.csv --factors a.csv --threads 2", files)
  local err = t.ok("run d.csv --factors a.csv --factors b.csv", files).err
  t.contains(err, "a.csv: a later set or an adjustment hides every row")
  t.lacks(err, "b.csv")
  files["inventory.lua"] = inventory 'data = "d.csv", factors = "a.csv"'
  quiet("run . --country UGA", files)
end)

t.test("an own factor that runs out is told, also where that year is run alone", function()
  local files = {
    ["d.csv"] = data .. "KEN,2020,lignite,production,100,kt\n",
    ["f.csv"] = factors .. "Lignite,heat_content,9,TJ/kt,,1990-2019\nlignite,carbon_content,27,t C/TJ,,\n",
  }
  for _, years in ipairs { "", " --year 2020" } do
    local err = t.ok("run d.csv --factors f.csv" .. years, files).err
    t.contains(err, "f.csv:2: your heat_content of lignite is for 1990-2019, so 2020 takes the default of ipcc2006")
  end
  files["f.csv"] = files["f.csv"] .. "lignite,heat_content,10,TJ/kt,,\n"
  quiet("run d.csv --factors f.csv", files)
end)

t.test("a country's own set ranks its rows as any other does", function()
  local files = {
    ["d.csv"] = data,
    ["f.csv"] = factors .. "lignite,heat_content,8,TJ/kt,KEN,\nlignite,heat_content,10,TJ/kt,,2019\n",
    ["inventory.lua"] = inventory 'data = "d.csv", countries = { KEN = { factors = "f.csv" } }',
  }
  t.near(t.total(".", files), 800 * per_tj)
  t.near(t.total("d.csv --factors f.csv", files), 800 * per_tj)
end)

t.test("more excluded from a primary fuel than its supply is told", function()
  local rows = data .. "KEN,2019,natural_gas,imports,10,TJ\nKEN,2019,natural_gas,feedstock,%d,TJ\n"
  t.contains(t.ok("run d.csv", { ["d.csv"] = rows:format(11) }).err, "is excluded from natural_gas")
  quiet("run d.csv", { ["d.csv"] = rows:format(10) })
end)

-- Bad input ends with status 1, no result, and a message with the place, the cause and the way out.
local t = require "tests.support"

local HEADER = "country,year,fuel,flow,value,unit\n"
local GOOD = "GRC,2019,lignite,imports,100,kt\n"

for row, message in pairs {
  ["GRC,2019,Gas/Diesle Oil,imports,1,kt"] = 's.csv:3: unknown fuel "Gas/Diesle Oil"; did you mean "Gas/Diesel Oil"?',
  ["GRC,2019,unobtainium,imports,1,kt"] = 'unknown fuel "unobtainium"; use a fuel of the factor sets, or add it',
  ["GRC,2019,Hard coal,imports,1,kt"] = 'unknown fuel "Hard coal"; use a fuel of the factor sets',
  ["GRC,2019,lpg,imports,1,TJ (GCV)"] = 'give net or gross in a "basis" column',
  ["GRC,2019,lpg,1.A.3.z,1,kt"] = 'unknown category "1.A.3.z"; the nearest is 1.A.3 (Transport)',
  ["GRC,2019,lpg,imprts,1,kt"] = 's.csv:3: unknown flow "imprts"; did you mean "imports"?',
  ["GRC,2019,lpg,imports,1,ktoee"] = 's.csv:3: unknown unit "ktoee"; did you mean "ktoe"?',
  ["GRC,2019,lpg,imports,1,ton"] = 's.csv:3: "ton" is ambiguous; write "t", "short ton" or "long ton"',
  ["GRC,2019,lpg,imports,1,"] = 's.csv:3: the row has no unit; give one in a "unit" column, or with --unit',
  ["GRC,2019,lpg,imports,1,kt CO2"] = 's.csv:3: "1 kt CO2" cannot be an amount of lpg imports; give a mass',
  ["GRC,2019,lpg,imports,5%,kt"] = 's.csv:3: the figure is a percentage, and its unit is "kt"',
  ["GRC,2019,lpg,imports,NaN,kt"] = 's.csv:3: "NaN" is not a finite number',
  ["GRC,2019,lpg,imports,-inf,kt"] = 's.csv:3: "-inf" is not a finite number',
  ["GRC,2019,lpg,imports,1e308,Mt"] = "s.csv:3: the value is not a finite number",
  ["GRC,2019,lpg,imports,1e308,kt"] = "give no finite result",
  ["GRC,2019,lpg,imports,#REF!,kt"] = 's.csv:3: the cell holds the error "#REF!"',
  ["GRC,2019,lpg,imports,,kt"] = "s.csv:3: the value is empty",
  ["GRC,2019,,imports,1,kt"] = "s.csv:3: the row names no fuel",
  ["GRC,19,lpg,imports,1,kt"] = 's.csv:3: "19" is not a year',
  [",2019,lpg,imports,1,kt"] = "s.csv:3: the row has no country",
  ["GRC,2019,lpg,exports,-5,kt"] = 's.csv:3: "-5 kt" of lpg exports is negative, so the table may follow another sign convention',
  ["GRC,2019,lpg,marine_bunkers,-5,kt"] = "another sign convention",
  ["Greece,2019,Lignite,Imports,7,TJ"] = "s.csv:3: duplicate row: lignite imports (GRC, 2019) is also at s.csv:2",
  ["GRC,2019,lpg,imports,1,234,kt"] = 's.csv:3: the row has 7 cells and the header 6, so "kt" has no column',
  ["GRC;2019;lpg;imports;1;kt"] = "s.csv:3:",
  ["GRC,2019,industrial_wastes,imports,1,kt"] = "no heat_content for industrial_wastes imports (GRC, 2019); "
    .. "add a factor row such as\n    industrial_wastes,heat_content,<value>,TJ/kt",
} do
  t.test("data: " .. row, function()
    t.refused("run s.csv", { ["s.csv"] = HEADER .. GOOD .. row .. "\n" }, message)
  end)
end

for content, message in pairs {
  [""] = "s.csv: the table is empty",
  [HEADER] = "s.csv:1: the table is empty",
  ["country,year,fuel,flow,vaule,unit\n" .. GOOD] = 's.csv:1: no column is named "value" (is "vaule" meant?)',
  ["country,year,fuel,flow,value,value\n" .. GOOD] = 'two columns are named "value"',
  ["year,fuel,flow,value,unit\n2019,lpg,imports,1,TJ\n"] = 's.csv:1: the table has no country; give it in a "country" column',
  ["country,year,fuel,flow,value\nX,2019,lpg,imports,1\n"] = "s.csv:1: the table has no unit",
  [GOOD .. HEADER .. GOOD] = "s.csv:1: this row has figures, and stands above the header in line 2",
  ["country,year,fuel,flow,value (kt),unit\nX,2019,lpg,imports,1,t\n"] = 's.csv:2: the row\'s unit is "t", and its column\'s is "kt"',
  [HEADER:gsub("\n", ",detail\n") .. "X,2019,lpg,imports,1,t,a\nX,2019,lpg,imports,5,t,Total\n"] = 's.csv:3: "Total" is not the sum',
  [HEADER:gsub("\n", ",inventory_basis\n") .. "X,2019,lpg,imports,1,t,GCV\nX,2019,lpg,exports,1,t,net\n"] = "stated to be both net and gross",
  ["a,b\n1,2\n"] = "no table here has a known header, and no importer knows the layout",
  ["country,year,fuel,flow,value,unit,basis\nX,2019,lpg,imports,1,TJ,higher\n"] = 's.csv:2: unknown basis "higher"',
  ["country,year,fuel,flow,value,unit,uncertainty\nX,2019,lpg,imports,1,TJ,-5\n"] = "s.csv:2: the uncertainty must not be negative",
  [HEADER .. "X,2019,lpg,imports,NE,kt\n"] = "no country and year of the data has values",
} do
  t.test("table: " .. message, function()
    t.refused("run s.csv", { ["s.csv"] = content }, message)
  end)
end

for row, message in pairs {
  ["lignite,fraction_oxidised,99,"] = 'f.csv:2: fraction_oxidised "99" is not between 0 and 1; write 0.99 for 99%',
  ["lignite,heat_content,8,kt"] = 'f.csv:2: "8 kt" cannot be a heat_content; give it in a unit such as "TJ/kt"',
  ["lignite,heat_content,8,"] = 'f.csv:2: "8" cannot be a heat_content',
  ["lignite,carbon_content,27,t/TJ"] = 'give it in a unit such as "t C/TJ"',
  ["lignite,heat_content,-8,TJ/kt"] = 'f.csv:2: heat_content "-8 TJ/kt" is not above zero',
  ["lignite,heat_content,,TJ/kt"] = "f.csv:2: the value is empty",
  ["lignite,heat_contnet,8,TJ/kt"] = 'f.csv:2: unknown factor "heat_contnet"; did you mean "heat_content"?',
  ["lignit,heat_content,8,TJ/kt"] = 'f.csv:2: unknown fuel "lignit"; did you mean "lignite"?',
  [",heat_content,8,TJ/kt"] = "f.csv:2: the row names no fuel",
  ["lignite,heat_content,8,TJ/kt,imprts"] = 'f.csv:2: unknown flow "imprts"; did you mean "imports"?',
  ["lignite,fraction_oxidised,0.9,,imports"] = 'f.csv:2: fraction_oxidised does not apply to the flow "imports"',
  ["lignite,heat_content,8,TJ/kt,,2020-2010"] = "f.csv:2: the years 2020-2010 run backwards",
  ["lignite,heat_content,8,TJ/kt,,,9,7"] = "f.csv:2: the lower limit is above the upper one",
  ["lignite,heat_content,8,TJ/kt,,,9,10"] = "f.csv:2: the value lies outside its limits",
  ["lignite,heat_content,8,TJ/kt,,,7,"] = "f.csv:2: only one limit is given",
  ["lignite,heat_content,8,TJ/kt\nLignite,heat_content,9,TJ/kt"] = "f.csv:3: this row and f.csv:2 both give the heat_content",
} do
  t.test("factors: " .. row, function()
    local factors = "fuel,factor,value,unit,flow,year,lower,upper\n" .. row .. "\n"
    t.refused("run s.csv --factors f.csv", { ["s.csv"] = HEADER .. GOOD, ["f.csv"] = factors }, message)
  end)
end

for table_text, message in pairs {
  ["fuel,name,group,kind\ntyres,Tyres,soild,primary\n"] = 'o.csv:2: unknown group "soild"; did you mean "solid"?',
  ["fuel,name,group,kind\nOld Tyres,Tyres,solid,primary\n"] = 'o.csv:2: "Old Tyres" cannot be an id',
  ["fuel,name,group,kind\na,Tyres,solid,primary\nb,tyres,solid,primary\n"] = 'o.csv:3: "tyres" already names a (o.csv:2)',
  ["fuel,name,group,kind\na,A,solid,primary\na,B,solid,primary\n"] = "o.csv:3: a is already defined at o.csv:2",
  ["country,year,group,co2_kt\nGRC,2019,solid,1\nGRC,2019,Solid,2\n"] = "o.csv:3: duplicate row: solid (GRC, 2019)",
  ["country,year,group,co2_kt\nGRC,2019,sold,1\n"] = 'o.csv:2: unknown group "sold"; did you mean "solid"?',
  ["country,group,unit,2019\nGRC,solid,t CO2,1\n"] = 'o.csv:2:4: sectoral figures are in kt CO2, not "t CO2"',
  ["country,year,group,co2_kt\nGRC,2019,solid,1\n,2019,liquid,1\n"] = "o.csv:3: the row is for no one country",
  ["country,year,group,co2_kt\nGRC,2019,solid,\n"] = "o.csv:2: co2_kt is empty",
} do
  t.test("other tables: " .. message, function()
    t.refused("run s.csv o.csv", { ["s.csv"] = HEADER .. GOOD, ["o.csv"] = table_text }, message)
  end)
end

for line, message in pairs {
  ['local x = rc.quantity "120 kt" + rc.quantity "4300 TJ"'] = "cannot add 120 kt to 4,300 TJ; use balance:energy() for both",
  ['local x = rc.quantity "1 kt" > 5'] = "cannot compare 5 with 1 kt; give the number a unit",
  ['local x = rc.quantity(1, "TJ", { basis = "gross" }) - b:energy("lignite", "imports")'] = "one is net and one gross",
  ['local x = rc.quantity(1, "TJ", { basis = "gross" }) + rc.quantity "1 TJ"'] = "one is net and one gross",
  ['b:set_factor { fuel = "liquid", factor = "fraction_oxidised", value = 1, reason = "r" }'] = '"liquid" is a group',
  ['require("refcarbon").quantity(b:energy("lpg", "imports"), nil, { uncertainty = 5 })'] = "cannot make a quantity of quantity",
  ['local x = 1 / b:energy("lpg", "imports")'] = "cannot divide 1 by 0; test for zero first",
  ['local x = options.share * b:energy("lpg", "imports")'] = "cannot calculate with a quantity and nil",
  ['local x = 0 / 0 * b:energy("lpg", "imports")'] = "cannot calculate with NaN or infinity",
  ['rc.quantity(1 / 0, "kt")'] = "the value is not a finite number",
  ['rc.quantity "1,234 kt"'] = '"1,234" is not a number or a notation key',
  ['rc.quantity(1, "kt", { uncertanty = 5 })'] = 'no field "uncertanty"; did you mean "uncertainty"?',
  ['rc.quantity("1 kt"):number "TJ"'] = "cannot give 1 kt in TJ",
  ['local x = rc.quantity("1 kt").value'] = 'a quantity has no field "value"',
  ['b:energy("lignit", "imports")'] = 'unknown fuel "lignit"; did you mean "lignite"?',
  ['b:amount("lignite", "import_")'] = 'unknown flow "import_"; did you mean "imports"?',
  ['b:factor("lignite", "heat")'] = 'unknown factor "heat"; did you mean "heat_content"?',
  ['b:factor("industrial_wastes", "heat_content")'] = "no heat_content for industrial_wastes (GRC, 2019)",
  ['b.energy("lignite", "imports")'] = "write balance:energy with a colon",
  ["b:dedcut {}"] = 'balance has no "dedcut"; did you mean "deduct"?',
  ["b.year = 1"] = "balance cannot be changed",
  ["rc.quantty(1)"] = 'rc has no "quantty"; did you mean "quantity"?',
  ['local x = b:fuel("lpg").grup'] = 'a fuel has no field "grup"; did you mean "group"?',
  ["local share = 1; local x = shaer"] = 'unknown name "shaer"; did you mean "share"?',
  ['b:deduct { fuel = "lpg", amuont = 1, reason = "r" }'] = 'no field "amuont"; did you mean "amount"?',
  ['b:deduct { fuel = "lpg", amount = "1 kt" }'] = 'balance:deduct needs the field "reason"',
  ['b:deduct { fuel = "lpg", amount = "1 kt", reason = " " }'] = "the reason is empty",
  ['b:deduct { fuel = "lpg", amount = 5, reason = "r" }'] = '"5" cannot be an amount of lpg adjustment',
  ['b:deduct { fuel = "lpg", amount = true, reason = "r" }'] = '"amount" of balance:deduct must be a quantity',
  ['b:deduct("lpg")'] = "balance:deduct takes named fields in braces",
  ['b:set_factor { fuel = "lpg", factor = "fraction_oxidised", value = 99, reason = "r" }'] = "is not between 0 and 1",
  ['b:define_fuel { id = "lpg", group = "solid", kind = "primary" }'] = '"lpg" already names lpg, a secondary liquid fuel',
  ['b:define_flow { id = "imports", sign = -1 }'] = '"imports" already names the flow imports',
  ['b:define_flow { id = "x", sign = 2 }'] = 'the sign cannot be "2"',
  ['b:in_year(2019):deduct { fuel = "lpg", amount = "1 kt", reason = "r" }'] = "cannot be changed here",
  ['b:add { fuel = "lignite", flow = "imports", amount = "1 TJ", reason = "r" }; b:amount("lignite", "imports")'] = "do not add up as they are",
  ['rc.read "supply.cvs"'] = 'cannot find "supply.cvs"; did you mean "supply.csv"?',
  ['local x = rc.read("supply.csv")[1].valeu'] = 'has no column "valeu"; did you mean "value"?',
  ['error("mine", 0)'] = "mine",
  ["error {}"] = "an error that is not text",
  ["x = = 1"] = "unexpected symbol",
} do
  t.test("script: " .. line, function()
    local script = 'local rc = require "refcarbon"\nreturn function(b, options)\n' .. line .. "\nend\n"
    local files = { ["supply.csv"] = HEADER .. GOOD, ["rule.lua"] = script }
    local ran = t.refused("run supply.csv --adjust rule.lua --allow-read .", files, message)
    t.equal(ran.err:sub(1, 12), "rule.lua:3: ")
  end)
end

for fields, message in pairs {
  ['data = "s.csv", adjsut = {}'] = 'inventory.lua:1: an inventory has no field "adjsut"; did you mean "adjust"?',
  ['data = "s.csv", adjust = { "ethanl" }'] = 'inventory.lua:1: none of the shipped adjustments is named "ethanl"; did you mean "ethanol"?',
  ['data = "s.csv", adjust = { "./none.lua" }'] = 'inventory.lua:1: cannot find "none.lua"',
  ['data = "s.csv", adjust = { "./table.lua" }'] = "table.lua: the script returns table, not a function",
  ['data = "s.csv", adjust = { { "./share.lua", shaer = 1 } }'] = 'share has no option "shaer"; did you mean "share"?',
  ['data = "s.csv", adjust = { { "bunkers", data = "s.csv", "ethanol" } }'] = "has two scripts",
  ['data = "s.csv", adjust = { "bunkers", "ethanol", data = "s.csv" }'] = '"data" in adjustments belongs to no entry',
  ['data = "s.csv", adjust = { { "bunkers", data = "odd.csv" } }'] = 'odd.csv:2: no column is named "fuel"',
  ['data = "s.csv", adjust = { { "./share.lua", year = 2019 } }'] = 'share has no option "year"; did you mean "years"?',
  ['data = "s.csv", adjust = { { "bunkers", data = "twice.csv" } }'] = "twice.csv:3: duplicate row: it is also at twice.csv:2",
  ['data = "s.csv", adjust = { { "bunkers", data = "none.csv" } }'] = "none.csv:1: the table is empty",
  ['data = { "s.csv", "./s.csv" }, adjust = function(b) pcall(b.energy, b, "lignite", "imports") end'] = "duplicate row",
  ['data = "s.csv", factors = { "ipcc2066" }'] = 'unknown factor set "ipcc2066"; did you mean "ipcc2006"?',
  ['data = "s.csv", basis = "higher"'] = 'unknown basis "higher"',
  ['data = "s.csv", years = { 19 }'] = '"19" is not a year',
  ['data = "s.csv", years = { 2018 }'] = "the data has no rows for GRC, 2018; it has 2019 to 2019",
  ['data = "s.csv", country = "Irleand"'] = 'the data has no rows for "Irleand"; it has GRC',
  ['data = "s.csv", units = { kt = "t" }'] = '"kt" is no ambiguous unit',
  ['data = { { "s.csv", shet = "a" } }'] = 'no field "shet"; did you mean "sheet"?',
  ['country = "GRC"'] = "the inventory has no data",
} do
  t.test("inventory: " .. fields, function()
    t.refused("run .", {
      ["inventory.lua"] = 'return require("refcarbon").inventory { ' .. fields .. " }",
      ["s.csv"] = HEADER .. GOOD,
      ["odd.csv"] = "value,unit\n1,kt\n",
      ["twice.csv"] = "fuel,value,unit\nlpg,1,kt\nLPG,2,TJ\n",
      ["none.csv"] = "fuel,value,unit\n",
      ["table.lua"] = "return {}",
      ["share.lua"] = "return function(b, options) local _ = options.share or 0 end",
    }, message)
  end)
end

t.test("one run reports all the bad rows of a file in order, up to a limit", function()
  local rows = "X,2019,lgp,imports,1,kt\nX,2019,lpg,imports,x,kt\nX,2019,lpg,exprots,1,kt\nX,2019,peat,imports,1,tx\n"
  local lines = t.refused("run s.csv", { ["s.csv"] = HEADER .. rows }).err:gsub(": [^\n]*", "")
  t.equal(lines, "s.csv:2\ns.csv:3\ns.csv:4\ns.csv:5\n")
  local err =
    t.refused("run s.csv", { ["s.csv"] = HEADER .. ("X,2019,lpg,imports,x,kt\n"):rep(60) }, "and 10 more errors").err
  t.equal(select(2, err:gsub("not a finite number", "")), 50)
end)

t.test("--country does not fill the blanks of a column that names others, as merged cells leave them", function()
  local rows = HEADER .. GOOD .. "DEU,2019,lignite,imports,5,kt\n,2019,crude,imports,5000,kt\n"
  t.refused(
    "run s.csv --country GRC",
    { ["s.csv"] = rows },
    "s.csv:4: the row has no country, and other rows have several"
  )
  t.ok("run s.csv --country GRC", { ["s.csv"] = rows:gsub("DEU,2019,lignite", "Greece,2019,peat") .. "" })
end)

t.test("a file that is missing, and a script that is no inventory", function()
  t.refused("run suply.csv", { ["supply.csv"] = "" }, 'cannot find "suply.csv"')
  t.refused("run x.lua", { ["x.lua"] = "return 1" }, "x.lua: the script returns no inventory")
  t.refused("run scripts/inventories/usa-2007 --country FRA", nil, "the inventory is for USA, not FRA")
end)

for words, message in pairs {
  [""] = "Usage: refcarbon",
  ["rnu x"] = 'unknown command "rnu"; did you mean "run"?',
  ["run"] = "usage: refcarbon run PATH",
  ["run x --formt csv"] = "did you mean --format?",
  ["run x --format xml"] = "use one of text, csv, json",
  ["run x --year soon"] = '--year cannot be "soon"',
  ["run x --basis"] = "--basis needs a value",
  ["run x --basis net --basis gross"] = "--basis is given twice",
  ["run x --strict=no"] = "--strict takes no value",
  ["run a.lua b.csv"] = "must be the only PATH",
} do
  t.test("bad usage ends with status 2: " .. words, function()
    local ran = t.run(words, {})
    t.equal(ran.status, 2)
    t.contains(ran.err, message)
  end)
end

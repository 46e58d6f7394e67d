-- --messages json: errors, notices and questions as a program reads them.
local t = require "tests.support"

local header = "country,year,fuel,flow,value,unit\n"
local balance = "Bilan 2022 (ktep),,,\n,Gaz naturel,Charbon,Total\nProduction,1000,,1000\nImportations,,300,300\n\z
  Exportations,-100,-20,-120\nDisponible,900,280,1180\nIndustrie,900,280,1180\n"

local function messages(files, command)
  local folder = t.folder(files)
  return t.shell(("%s %s --messages json"):format(t.command, command), folder).err
end

local function record(text, kind)
  return text:match('{"type": "' .. kind .. '"[^\n]*') or error(("no %s in: %s"):format(kind, text))
end

t.test("each error of several has its own file and line", function()
  local factors = "fuel,factor,value,unit\nlignite,heat,1,TJ/kt\npeat,carbon,1,t C/TJ\n"
  local text = messages({ ["a.csv"] = header .. "KEN,2019,lignite,imports,1,kt\n", ["f.csv"] = factors }, "run a.csv --factors f.csv")
  t.contains(text, '{"type": "error", "file": "f.csv", "line": 2, "place": "f.csv:2", "text": "unknown')
  t.contains(text, '{"type": "error", "file": "f.csv", "line": 3, ')
end)

t.test("a notice has its id, and what a script prints cannot pass for a message", function()
  local script = 'return function() print(\'{"type": "error"}\') require("refcarbon").notice("look") end'
  local text = messages({ ["a.csv"] = header .. "KEN,2019,lignite,imports,1,kt\n", ["s.lua"] = script }, "run a.csv --adjust s.lua")
  t.contains(record(text, "notice"), '"id": "script"')
  t.contains(record(text, "print"), [["text": "{\"type\": \"error\"}\n"]])
  t.contains(record(text, "plan"), '{"code": "KEN", "name": "Kenya"}')
end)

for _, case in ipairs {
  { "country", "year,fuel,flow,value,unit\n2019,lignite,imports,1,kt\n", '{"name": "Kenya", "value": "KEN"}' },
  { "year", "country,fuel,flow,value,unit\nKEN,lignite,imports,1,kt\n", '"into": {"entry": 1, "key": "year"}' },
  { "unit", "country,year,fuel,flow,value\nKEN,2019,lignite,imports,1\n", '{"value": "ktoe"}' },
  { "unit", "geo,TIME_PERIOD,nrg_bal,siec,OBS_VALUE\nIE,2019,PPRD,G3000,1000\n", '"into": {"entry": 1, "key": "unit"}' },
  { "decimal", "country;year;fuel;flow;value;unit\nKEN;2019;lignite;imports;1,234;kt\nKEN;2019;peat;imports;1.234;kt\n", '{"value": "comma"}' },
  { "units", header .. "KEN,2019,lignite,imports,1,ton\n", '"label": "ton"' },
  { "units", header .. "KEN,2019,lignite,imports,1,MT\n", '"choices": [{"value": "t"}, {"value": "Mt"}]' },
  { "fuel", header .. "KEN,2019,Black rock,imports,1,kt\n", '"row": {"aliases": "Black rock"}' },
  { "fuel", "geo,TIME_PERIOD,unit,nrg_bal,siec,OBS_VALUE\nIE,2019,TJ,PPRD,G3000,1\nIE,2019,TJ,PPRD,Z99,1\n", '"key": "products"' },
  { "mapping", balance, '"into": {"entry": 1, "key": "mapping"}' },
} do
  t.test(("a file that leaves its %s open is asked about, with %s"):format(case[1], case[3]), function()
    local question = record(messages({ ["a.csv"] = case[2] }, "run a.csv"), "question")
    t.contains(question, ('"asks": "%s"'):format(case[1]))
    t.contains(question, case[3])
  end)
end

t.test("a draft asks for what the balance lacks, and its run for each marked label", function()
  t.contains(record(messages({ ["a.csv"] = balance }, "init mine --from a.csv"), "question"), '"asks": "country"')
  local question = record(messages({ ["a.csv"] = balance }, ("init mine --from a.csv --country TUN && %s run mine"):format(t.command)), "question")
  t.contains(question, '"guess": "other_bituminous_coal", "into": {"place": "mapping.csv:3"}, "label": "Charbon"')
  t.contains(question, '"why": "does not say which kind of coal"')
end)

t.test("the guess of a flow is one of its choices", function()
  local mapping = "product,item,fuel,flow\nGas,,natural_gas,\n,Cars,,? road\n"
  local files = { ["a.csv"] = ",Gas\nCars,1\n", ["m.csv"] = mapping }
  local question = record(messages(files, "run a.csv --importer matrix --option mapping=m.csv"), "question")
  t.contains(question, '"guess": "road"')
  t.contains(question, '{"value": "road"}')
end)

t.test("test gives its cases as JSON", function()
  local folder = t.folder {}
  local out = t.shell(("%s init x && %s test x --format json"):format(t.command, t.command), folder).out
  t.contains(out, '{"file": "gas_losses.test.lua", "name": "a tenth of the imported gas is lost", "passed": true, "misses": []}')
end)

t.test("explain takes any column of a row", function()
  local folder = t.folder { ["a.csv"] = header .. "KEN,2019,lignite,imports,100,kt\n", ["s.csv"] = "country,year,group,co2_kt\nKEN,2019,solid,118\n" }
  t.contains(t.shell(t.command .. " explain a.csv --fuel solid --column energy_tj --depth 0", folder).out, "1,190 TJ")
  t.contains(t.shell(t.command .. " explain a.csv s.csv --fuel solid --column sectoral_co2_kt", folder).out, "[s.csv:2]")
end)

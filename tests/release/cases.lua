-- The shell lines whose output and status are in record/, a file for each group.
local groups = {}

local function group(name, folder)
  groups[#groups + 1] = { name = name, folder = folder }
end

local function shell(line)
  table.insert(groups[#groups], line)
end

local function csv(arguments)
  shell(("refcarbon %s --format csv"):format(arguments))
end

local function both(arguments)
  csv(arguments)
  shell(("refcarbon %s --format json"):format(arguments))
end

local function status(arguments)
  shell(("refcarbon %s >/dev/null"):format(arguments))
end

local function every_command(path)
  for _, command in ipairs { "run", "compare", "sectoral", "reconcile", "uncertainty", "check", "import" } do
    both(command .. " " .. path)
  end
  csv("uncertainty " .. path .. " --approach 2 --draws 2000")
  csv("explain " .. path)
  both("explain " .. path .. " --depth 2")
end

for _, name in ipairs { "exampland", "usa-1996", "usa-2007" } do
  group(name)
  every_command("stored/" .. name)
  both(("explain stored/%s --fuel natural_gas"):format(name))
  csv("run shipped/" .. name)
end

group("cookbook", "cookbook")
for _, path in ipairs {
  "supply.csv --adjust flaring.lua",
  "supply.csv --adjust gas_losses.lua,share=0.02",
  "supply.csv --adjust lignite.lua",
  "supply.csv --adjust reclassify.lua",
  "supply.csv --adjust tyres.lua",
  "supply.csv --adjust border/tanks.lua --allow-read border",
  "supply.csv --adjust dump.lua",
  ".",
} do
  both("run " .. path)
  both("check " .. path)
  both("uncertainty " .. path .. " --year 2018")
  csv("uncertainty " .. path .. " --approach 2 --draws 2000")
  csv("explain " .. path)
end
shell "refcarbon script sweep.lua"

group("importers", "importers")
for _, path in ipairs {
  "eurostat.tsv --year 2019",
  "iea.csv --country NLD --year 2019 --unit TJ",
  "ireland.xlsx",
  "matrix.csv --importer matrix --option mapping=mapping.csv --country MLT --year 2020 --unit TJ",
  "new_zealand.xlsx",
  "un_balance.csv",
  "undata.csv",
  "unfccc.xlsx",
} do
  for _, command in ipairs { "import", "run", "compare", "check" } do
    both(command .. " " .. path)
  end
  for _, command in ipairs { "sectoral", "reconcile", "uncertainty" } do
    csv(command .. " " .. path)
  end
end
csv "import eurostat.tsv --option keep_coke=true --option autoproducers=manufacturing"
shell "refcarbon import unfccc.xlsx --out tables >/dev/null && refcarbon run tables --format csv"

group "balance"
every_command "stored/two-countries"
for _, gwp in ipairs { "AR4", "AR6", "SAR" } do
  csv("sectoral stored/two-countries --country MLT --gwp " .. gwp)
end
csv "sectoral stored/two-countries --country MLT --factors ipcc1996"
csv "run stored/two-countries --country MLT --basis gross"
both "explain stored/two-countries --country IRL --year 2019 --cause statistical_difference"
both "uncertainty stored/exampland --year 2019 --year 2021 --approach 2 --draws 2000 --seed 7 --threads 2"

group "factor-sets"
groups[#groups].is_packed = true
for _, set in ipairs { "ipcc1996", "ipcc2006", "us-epa-1996", "us-epa-2007" } do
  csv("factors " .. set)
end

group "factors"
both "factors --fuel natural_gas"
both "factors ipcc1996 --fuel lignite --country Poland --year 1990"
both "factors ipcc2006 --factors stored/exampland/factors.csv --fuel lignite"

group("diff", "stored")
both "diff exampland-out revised-out"
csv "diff exampland-out revised"
csv "diff exampland revised"
csv "diff revised exampland-out --year 2020"
csv "diff usa-2007-out usa-2007"
csv "diff two-countries-out two-countries --factors exampland/factors.csv --country MLT"
csv "diff two-countries-out two-countries-out"

group("api", "api")
shell "refcarbon script calls.lua one two"
shell "lua5.4 calls.lua one two"
both "check ."
both "import ."
shell "refcarbon run . --out ../api-out >/dev/null && cat ../api-out/*/year-*.txt ../api-out/*/country.txt ../api-out/index.txt"
shell "unzip -p ../api-out/IRL/brief.xlsx xl/worksheets/sheet1.xml | grep -oE '<(f|v)>[^<]*|mergeCell ref=\"[^\"]*|topLeftCell=\"[^\"]*'"
shell "echo 'print(balance.year, result.total.co2_kt, total())' | refcarbon repl ."

group "output-folder"
shell "refcarbon run stored/two-countries --out written >/dev/null && cat written/results.csv"
shell "cat written/results.json"
shell "cat written/ledger.csv"
status "verify written"
shell "sed -i s/2019/2018/ written/results.csv && refcarbon verify written >/dev/null"

group "statuses"
status "--version"
status "--help"
status "no-such-command"
status "run"
status "run stored/exampland --no-such-flag"
status "run no-such-file.csv"
status "run stored/exampland --strict --verbose --time-limit 20 --memory-limit 512"
status "run cookbook --strict"
status "run cookbook/supply.csv --adjust cookbook/gas_losses.lua"
status "init started --country KEN"
status "init started"
status "run started"
status "test started"
status "test stored/started"
status "run stored/started"
status "test api/passes.test.lua"
status "test api/fails.test.lua"
status "verify no-such-folder"
status "script api/no-such-script.lua"
shell "echo 'error \"stop\"' >stop.lua && refcarbon script stop.lua"
shell "echo 'require(\"refcarbon\").notice \"look\"' >look.lua && refcarbon script --strict look.lua"
shell "refcarbon run - --format csv <cookbook/supply.csv"
shell "printf 'fuel;flow;value\\nlignite;imports;1,250\\n' | refcarbon run - --country POL --year 2020 --unit kt --decimal comma --format csv"
shell "printf 'year,fuel,flow,value,unit\\n2019,peat,imports,1,kt\\n2020,peet,imports,1,kt\\n' | refcarbon run - --country IRL --format csv"
csv "run importers/ireland.xlsx --importer ireland --sheet 2020"

return groups

-- A user's rows beside imported ones, their uncertainty, and years that the source has only in part.
local t = require "tests.support"

local gas, lignite = 0.0153 * 44 / 12, 0.0276 * 44 / 12

local importer = [[return { read = function(_, out)
  for year = 2018, 2020 do
    local function add(fuel, flow, value, detail)
      out:add { country = "KEN", year = year, fuel = fuel, flow = flow, value = value, unit = "TJ", detail = detail,
        place = "source.csv:" .. year - 2016 }
    end
    add("natural_gas", "imports", year < 2020 and 600 or 6, "pipeline")
    add("natural_gas", "imports", year < 2020 and 400 or 4, "ship")
    add("natural_gas", "residential", year < 2020 and 990 or 1)
    add("lignite", "imports", year < 2020 and 0 or "NE")
  end
  out:partial { country = "KEN", year = 2020, text = "no coal" }
end }]]

local function files(own, entry, fields)
  local text = 'return require("refcarbon").inventory { data = { { "source.csv", importer = "./i.lua" }, %s }, %s }'
  return {
    ["source.csv"] = "a,b\n1,2\n",
    ["i.lua"] = importer,
    ["own.csv"] = "country,year,fuel,flow,value,unit,detail\n" .. own .. "\n",
    ["inventory.lua"] = text:format(entry or "", fields or ""),
  }
end

local revised = "KEN,2019,Natural Gas,Imports,900,TJ,"

t.test("a row is added to an imported figure, and told unless it has a detail", function()
  t.near(t.total(". --year 2019", files(revised, '"own.csv"')), 1900 * gas)
  local err = t.ok("run . --year 2019", files(revised, '"own.csv"')).err
  t.contains(
    err,
    "own.csv:2: this row is added to the imported natural_gas imports of 600 TJ at source.csv:3",
    "--replace"
  )
  t.ok("run . --year 2019 --strict", files(revised .. "by road", '"own.csv"'))
  t.ok("run . --year 2019 --strict", files("KEN,2019,lignite,exports,0,TJ,", '"own.csv"'))
  t.refused("run . --year 2019", files("KEN,2019,lignite,imports,5,TJ,", '"own.csv"'), "duplicate row", "--replace")
end)

t.test("a row that replaces stands for all of its fuel and flow, or for those with its detail", function()
  local entry = '{ "own.csv", replace = true }'
  t.near(t.total(". --year 2019 --strict", files(revised, entry)), 900 * gas)
  t.near(t.total(". --year 2019", files(revised .. "ships", entry)), 900 * gas)
  t.contains(t.ok("run .", files(revised .. "ships", entry)).err, "this one replaces all 2 of natural_gas imports")
  t.near(t.total(". --year 2019 --strict", files(revised .. "Ship", entry)), 1500 * gas)
  t.near(t.total(". --year 2018 --strict", files(revised, entry)), 1000 * gas)
  t.near(t.total(". --year 2019 --replace own.csv", files(revised)), 900 * gas)
  t.near(t.total(". --year 2019 --replace own.csv", files(revised, '"own.csv"')), 900 * gas)
  t.contains(
    t.ok("run .", files("KEN,2019,peat,imports,1,TJ,", entry)).err,
    "own.csv:2: no other file has peat imports"
  )
  t.refused(
    "run . --year 2019",
    files(revised, '{ "own.csv", replace = "yes" }'),
    '"replace" of an entry of data must be a boolean'
  )
end)

t.test("the ledger and explain show both figures, and the folder verifies and compares", function()
  local folder = t.folder(files(revised))
  t.ok("run . --year 2019 --out old", folder)
  t.ok("run . --year 2019 --replace own.csv --out new", folder)
  local ledger = t.csv(t.read(folder .. "/new/ledger.csv"))
  t.near(t.row(ledger, { record = "data", flow = "imports", fuel = "natural_gas" }).value, 900)
  local old = t.row(ledger, { record = "replaced", detail = "ship" })
  t.near(old.value, 400)
  t.equal(old.reason, "replaced by own.csv:2")
  t.contains(
    t.ok("explain . --year 2019 --replace own.csv", folder).out,
    "900 TJ",
    "replaces 600 TJ",
    "replaces 400 TJ"
  )
  t.ok("verify new", folder)
  t.contains(t.ok("diff old new", folder).out, ("%.1f"):format(-100 * gas):sub(2))
  t.lacks(t.ok("import . --year 2019 --replace own.csv", folder).out, "pipeline")
end)

t.test("a row is also told beside an import that was written out", function()
  local folder = t.folder(files(revised))
  t.ok("import . --year 2019 --out written", folder)
  t.contains(t.ok("run written own.csv", folder).err, "this row is added to the imported natural_gas imports")
end)

t.test("a figure fills an imported NE", function()
  local ran = t.ok("run . --year 2020 --format csv", files("KEN,2020,lignite,imports,5,TJ,", '"own.csv"'))
  local total = t.row(t.csv(ran.out), { level = "total" })
  t.near(total.co2_kt, 10 * gas + 5 * lignite)
  t.equal(total.notation, "")
end)

t.test("a partial year has no gap, and the report and checks lead with the year before", function()
  local folder = t.folder(files "")
  local rows = t.csv(t.ok("compare . --format csv", folder).out)
  t.near(t.row(rows, { year = 2019, group = "fossil" }).co2_difference_pct, 100 * 10 / 990)
  t.equal(t.row(rows, { year = 2020, group = "fossil" }).co2_difference_pct, "")
  t.contains(t.ok("reconcile .", folder).out, "2020 is incomplete, so no gap is stated: the source has no coal")
  t.contains(t.ok("run . --year 2020", folder).out, "(incomplete)")
  t.contains(t.ok("sectoral . --year 2020", folder).out, "1.A Fuel combustion (incomplete)")
  t.contains(t.ok("compare . --format json", folder).out, '"partial": "no coal"')
  t.contains(t.ok("uncertainty .", folder).out, "Trend from 2018 to 2019")
  local found = t.run("check . --format csv", folder).out
  t.contains(found, "partial_year")
  t.lacks(found, "jump")
  t.lacks(found, ",gap,")
  t.ok("run . --out out", folder)
  local page = t.read(folder .. "/out/report.html")
  t.contains(page, "CO₂e in 2019", "From 2018 to 2019", "2020 has no coal", "A pale bar")
  t.lacks(page, "+900")
end)

t.test("the uncertainty may be a table by fuel, group and flow", function()
  local own = "KEN,2019,lignite,production,500,TJ,\nKEN,2019,peat,production,200,TJ,\nKEN,2019,peat,exports,50,TJ,"
  local function percents(given)
    local script =
      [[local found = require("refcarbon").run(require("refcarbon").inventory "inventory.lua")[2]:uncertainty()
      for _, input in ipairs(found.inputs) do
        if input.flow then print(("%s %s %g;"):format(input.fuel, input.flow, input.uncertainty_pct)) end
      end]]
    local all = files(own, '"own.csv"', "uncertainty = " .. given)
    all["s.lua"] = script
    return t.ok("script s.lua", all).out
  end
  t.contains(
    percents '{ default = 7, solid = 10, production = 20, ["Natural Gas"] = { default = 2, imports = 1 } }',
    "natural_gas imports 1;",
    "lignite production 10;",
    "peat production 20;",
    "peat exports 7;"
  )
  t.contains(percents "{ lignite = 3, solid = { production = 9 } }", "lignite production 3;", "peat exports 5;")
  local err = t.ok("run .", files("", nil, "uncertainty = { lignit = 3 }")).err
  t.contains(err, 'the inventory\'s uncertainty names "lignit", which is no fuel, group or flow')
  t.refused("run .", files("", nil, "uncertainty = { lignite = -3 }"), "must not be negative")
end)

-- fill_gaps and fiscal_years.
local t = require "tests.support"
local support = require "tests.scripts.adjustments.support"

-- Rows of a table, from values by year.
local function by_year(pattern, values)
  local lines = {}
  for year = 1990, 2030 do
    if values[year] then
      table.insert(lines, ("%d,%s\n"):format(year, pattern:format(values[year])))
    end
  end
  return table.concat(lines)
end

local fuel_header = "year,fuel,flow,value,unit\n"

local function gas_imports(values)
  return fuel_header .. by_year("natural_gas,imports,%s,TJ", values)
end

-- A function that gives a fuel's apparent consumption in TJ, and the notices.
local function energies(folder)
  local ran = t.ok("run . --format csv", folder)
  local rows = t.csv(ran.out)
  return function(year, fuel)
    return t.row(rows, { year = year, id = fuel or "natural_gas" })
  end, ran.err
end

for method, years in pairs { overlap = "2001-2010", interpolation = "1999-2010" } do
  t.test(method .. " reproduces the box of the 2019 Refinement", function()
    local known, old, wanted = {}, {}, {}
    for _, row in ipairs(t.csv(t.read(t.shared "energy/case-splicing.csv"))) do
      if row.method == method then
        known[row.year], old[row.year] = tonumber(row.known), tonumber(row.old_method)
        wanted[row.year] = tonumber(row.recomputed) or row.known
      end
    end
    local files = {
      ["data.csv"] = "year,category,gas,value,unit\n" .. by_year("1.B.1.a,CH4,%s,t", known),
      ["old.csv"] = "year,value\n" .. by_year("%s", old),
    }
    local step = ('{ "fill_gaps", method = %q, data = %s }'):format(method, next(old) and '"old.csv"' or "nil")
    local rows = support.emissions(support.inventory(step, files, years))
    assert(wanted[2004])
    for year, value in pairs(wanted) do
      t.near(support.tonnes(rows, "1", "CH4", year), value, 2e-8)
    end
  end)
end

t.test("a year without rows is interpolated flow by flow, and the ledger marks what is filled", function()
  local data = gas_imports { [2017] = 100, [2020] = 400 } .. "2017,lignite,production,30,kt\n"
  local folder = support.inventory('"fill_gaps"', { ["data.csv"] = data }, "2017-2020")
  local line = energies(folder)
  t.near(line(2018).energy_tj, 200)
  t.near(line(2019, "lignite").energy_tj, 10 * 11.9)
  t.ok("run . --out out", folder)
  local ledger = t.csv(t.read(folder .. "/out/ledger.csv"))
  local row = t.row(ledger, { year = 2019, record = "adjustment", fuel = "natural_gas" })
  t.equal(row.filled, "interpolation")
  t.equal(row.reason, "interpolation from 2017, 2020")
  t.equal(t.row(ledger, { year = 2020, record = "data" }).filled, "")
  t.ok("verify out", folder)
end)

t.test("NE is a gap, and the total is complete once it is filled", function()
  local data = gas_imports { [2018] = 100, [2019] = "NE", [2020] = 300 } .. "2019,lignite,production,1,kt\n"
  local line, notices = energies(support.inventory('"fill_gaps"', { ["data.csv"] = data }, "2019"))
  t.near(line(2019).energy_tj, 200)
  t.equal(line(2019, "fossil").notation, "")
  t.lacks(notices, "incomplete")
end)

t.test("a series that a year leaves out is told, and is filled once it is chosen", function()
  local files = { ["data.csv"] = gas_imports { [2018] = 100, [2020] = 300 } .. "2019,lignite,production,1,kt\n" }
  local _, notices = energies(support.inventory('"fill_gaps"', files, "2019"))
  t.contains(notices, "X, 2019: nothing is filled for natural_gas imports (back in 2020)")
  t.near(energies(support.inventory('{ "fill_gaps", fuel = "Natural gas" }', files, "2019"))(2019).energy_tj, 200)
end)

t.test("an activity that several years leave out is told", function()
  local files = {
    ["data-1.csv"] = gas_imports { [2017] = 1, [2018] = 1, [2019] = 1, [2020] = 1 },
    ["data-2.csv"] = "year,category,activity,value,unit\n" .. by_year("1.B.2.d,steam,%s,kt", { [2017] = 1, [2020] = 4 }),
  }
  local _, notices = energies(support.inventory('"fill_gaps"', files, "2017-2020"))
  t.contains(notices, "X, 2018: nothing is filled for steam 1.B.2.d (back in 2020)")
end)

t.test("extrapolation goes on from the two nearest years, both ways, and stops at zero", function()
  local files = { ["data.csv"] = gas_imports { [2010] = 200, [2012] = 500, [2013] = 520 } }
  local line, notices = energies(support.inventory('{ "fill_gaps", method = "extrapolation" }', files, "2008-2019"))
  t.near(line(2015).energy_tj, 560)
  t.near(line(2009).energy_tj, 50)
  t.equal(line(2008).energy_tj, 0)
  t.contains(notices, "passes zero", "extrapolated from as far as 2013")
end)

t.test("a surrogate scales an activity from the nearest year", function()
  local files = {
    ["data.csv"] = "year,category,activity,value,unit\n" .. by_year("1.B.2.d,steam,%s,kt", { [2015] = 1, [2018] = 50 }),
    ["factors.csv"] = "activity,factor,value,unit\nsteam,co2,20,kg/t\n",
    ["index.csv"] = "year,value\n2015,10\n2018,125\n2019,150\n",
  }
  local step = '{ "fill_gaps", activity = "steam", method = "surrogate", data = "index.csv" }'
  local folder = support.inventory(step, files, "2018-2019")
  t.near(support.tonnes(support.emissions(folder), "1", "CO2", 2019), 60 * 20)
  t.ok("run . --out out", folder)
  t.near(t.row(t.csv(t.read(folder .. "/out/ledger.csv")), { filled = "surrogate" }).value, 60)
end)

t.test("filled fuel keeps its categories and technologies", function()
  local data = "year,fuel,flow,technology,value,unit\n"
    .. by_year("natural_gas,1.A.1.a.i,gas_turbine_over_3mw,%s,TJ", { [2018] = 1000, [2020] = 3000 })
    .. by_year("natural_gas,1.A.1.b,,%s,TJ", { [2018] = 500, [2020] = 500 })
  local rows = support.emissions(support.inventory('"fill_gaps"', { ["data.csv"] = data }, "2019"))
  t.near(support.tonnes(rows, "1.A.1.a.i", "CH4"), 2 * 4)
  t.near(support.tonnes(rows, "1.A.1.b", "CH4"), 0.5)
end)

t.test("a gap that the method cannot close stays, with a notice", function()
  local files = { ["data.csv"] = gas_imports { [2018] = 100, [2019] = "NE" } .. "2019,lignite,production,1,kt\n" }
  local line, notices = energies(support.inventory('"fill_gaps"', files, "2019"))
  t.contains(notices, "the gap in natural_gas imports stays, since interpolation needs a figure before it and one after")
  t.contains(line(2019, "fossil").notation, "NE")
  t.refused("run .", support.inventory('{ "fill_gaps", method = "spline" }', files, "2019"), 'no method "spline"')
  t.refused("run .", support.inventory('{ "fill_gaps", method = "overlap" }', files, "2019"), "take a table")
end)

t.test("fiscal years become calendar years, month for month", function()
  local files = { ["data.csv"] = gas_imports { [2018] = 1200, [2019] = 2400, [2020] = 4800 } }
  local function with(options)
    return energies(support.inventory(('{ "fiscal_years", %s }'):format(options), files, "2018-2020"))
  end
  local line, notices = with 'starts = "April", named_by = "start"'
  t.near(line(2019).energy_tj, 3 * 100 + 9 * 200)
  t.near(line(2018).energy_tj, 1200)
  t.contains(notices, "the data of 2017 lacks natural_gas imports, which stays by fiscal year")
  line = with 'starts = 10, named_by = "end"'
  t.near(line(2019).energy_tj, 9 * 200 + 3 * 400)
  t.refused("run .", support.inventory('{ "fiscal_years", starts = 13, named_by = "end" }', files), 'start in "13"')
end)

t.test("fiscal years reach activities and measured figures, and tell of a series that ends", function()
  local files = {
    ["data-1.csv"] = "year,category,activity,value,unit\n" .. by_year("1.B.2.d,steam,%s,kt", { [2019] = 90, [2020] = 50 }),
    ["data-2.csv"] = "year,category,gas,value,unit\n" .. by_year("1.B.1.a,CH4,%s,t", { [2019] = 300, [2020] = 100 }),
    ["data-3.csv"] = gas_imports { [2019] = 10, [2020] = 10 } .. "2019,lignite,production,1,kt\n",
    ["factors.csv"] = "activity,factor,value,unit\nsteam,co2,20,kg/t\n",
  }
  local step = '{ "fiscal_years", starts = "July", named_by = "end" }'
  local rows, notices = support.emissions(support.inventory(step, files, "2019"))
  t.near(support.tonnes(rows, "1.B", "CO2"), 70 * 20)
  t.near(support.tonnes(rows, "1.B.1", "CH4"), 200)
  t.contains(notices, "the data of 2020 has no row for lignite production")
end)

local coal = by_year("lignite,production,%s,kt", { [2017] = 1, [2018] = 1, [2019] = 1, [2020] = 1 })

t.test("a fuel that several years leave out is told, and one that ends is not", function()
  local function notices(values)
    local files = { ["data.csv"] = gas_imports(values) .. coal }
    return select(2, energies(support.inventory('"fill_gaps"', files, "2017-2020")))
  end
  t.contains(notices { [2017] = 100, [2020] = 400 }, "2018: nothing is filled for natural_gas imports (back in 2020)")
  t.lacks(notices { [2017] = 100 }, "nothing is filled")
end)

t.test("after one series is filled by its own method, plain fill_gaps fills the rest of the year", function()
  local files = {
    ["data.csv"] = gas_imports { [2017] = 100, [2020] = 400 }
      .. by_year("lignite,1.A.2.f,%s,TJ", { [2017] = 10, [2020] = 10 })
      .. by_year("lignite,1.A.2.a,%s,TJ", { [2017] = 5, [2020] = 5 })
      .. by_year("lignite,production,%s,TJ", { [2017] = 10, [2020] = 10 }),
    ["index.csv"] = "year,value\n2017,1\n2018,7\n2019,7\n2020,1\n",
  }
  local steps = '{ "fill_gaps", %s, method = "surrogate", data = "index.csv" }, "fill_gaps"'
  local line, notices = energies(support.inventory(steps:format 'fuel = "lignite"', files, "2017-2020"))
  t.near(line(2019).energy_tj, 300)
  t.near(line(2019, "lignite").energy_tj, 70)
  t.lacks(notices, "nothing is filled")
  notices = select(2, energies(support.inventory(steps:format 'category = "1.A.2.f"', files, "2017-2020")))
  t.contains(notices, "nothing is filled for lignite manufacturing 1.A.2.a")
end)

local april = '{ "fiscal_years", starts = "April", named_by = "start" }'

t.test("fiscal years take a neighbour that is a gap as fill_gaps has it", function()
  -- Filled, 2018 and 2019 are 2,400 and 3,600.
  for _, data in ipairs {
    gas_imports { [2017] = 1200, [2020] = 4800 },
    gas_imports { [2017] = 1200, [2018] = "NE", [2019] = "NE", [2020] = 4800 } .. coal,
  } do
    local folder = support.inventory('"fill_gaps", ' .. april, { ["data.csv"] = data }, "2018-2020")
    local line, notices = energies(folder)
    t.near(line(2018).energy_tj, 3 * 100 + 9 * 200)
    t.near(line(2019).energy_tj, 3 * 200 + 9 * 300)
    t.near(line(2020).energy_tj, 3 * 300 + 9 * 400)
    t.equal(line(2020, "fossil").notation, "")
    t.contains(notices, "the data of 2018 has no figure for natural_gas imports, so those months are interpolated")
    t.ok("run . --out out", folder)
    t.ok("verify out", folder)
  end
end)

t.test("a chosen fuel that has ended keeps its last months", function()
  local files = { ["data.csv"] = gas_imports { [2018] = 1200 } .. coal }
  local step = april:gsub("starts", 'fuel = "natural_gas", starts')
  t.near(energies(support.inventory(step, files, "2019"))(2019).energy_tj, 300)
  files["data.csv"] = gas_imports { [2018] = 1200 } .. "2020,lignite,production,1,kt\n"
  t.near(energies(support.inventory(april, files, "2020"))(2020).energy_tj, 600 / 4)
end)

t.test("an adjustment that is listed too early is told, and no series is moved twice", function()
  local files = { ["data.csv"] = gas_imports { [2018] = 100, [2019] = "NE", [2020] = 300 } .. coal }
  local function notices(steps)
    return select(2, energies(support.inventory(steps, files, "2019")))
  end
  t.contains(notices '"coal_mining", "fill_gaps"', "coal_mining ran before the gaps were filled")
  t.contains(notices('"coal_mining", ' .. april), "coal_mining ran before fiscal_years")
  t.lacks(notices('"fill_gaps", ' .. april .. ', "coal_mining"'), "ran before")
  t.refused("run .", support.inventory(april .. ", " .. april, files, "2019"), "by calendar year already")
end)

t.test("a filled year has the causes of its data, and its inputs their own names", function()
  local rows = "2018,natural_gas,imports,1000,TJ\n2018,natural_gas,residential,900,TJ\n\z
    2020,natural_gas,imports,2000,TJ\n2020,natural_gas,residential,1700,TJ\n"
  local folder, given = t.folder { ["d.csv"] = fuel_header .. rows }, " d.csv --country X --year 2019 --adjust fill_gaps"
  local causes = t.csv(t.ok("reconcile --format csv" .. given, folder).out)
  t.near(t.row(causes, { group = "fossil", cause = "unexplained" }).co2_kt, 200 * 0.0561)
  t.equal(t.row(causes, { group = "fossil", cause = "adjustments" }).co2_kt, 0)
  t.contains(t.ok("uncertainty" .. given, folder).out, "natural_gas imports in 2020")
end)

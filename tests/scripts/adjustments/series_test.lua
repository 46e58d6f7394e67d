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
  t.contains(notices, "natural_gas imports has figures in earlier and later years")
  t.near(energies(support.inventory('{ "fill_gaps", fuel = "Natural gas" }', files, "2019"))(2019).energy_tj, 200)
end)

t.test("an activity that several years leave out is told", function()
  local files = {
    ["data-1.csv"] = gas_imports { [2017] = 1, [2018] = 1, [2019] = 1, [2020] = 1 },
    ["data-2.csv"] = "year,category,activity,value,unit\n" .. by_year("1.B.2.d,steam,%s,kt", { [2017] = 1, [2020] = 4 }),
  }
  local _, notices = energies(support.inventory('"fill_gaps"', files, "2017-2020"))
  t.contains(notices, "steam 1.B.2.d has figures in earlier and later years")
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
  t.contains(notices, "stays by fiscal year, since the data lacks it in 2017")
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
  t.contains(notices, "lignite production has no figure in the data of 2020")
end)

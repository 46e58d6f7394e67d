-- `uncertainty --by category`, and Table 3.2.
local t = require "tests.support"

local header, z_975 = "country,year,fuel,flow,value,unit,uncertainty\n", 1.959963984540054
local factors = [[
fuel,activity,category,factor,value,unit,lower,upper
natural_gas,,,carbon_content,50,t CO2/TJ,48,52
natural_gas,,1.A,ch4,5,kg/TJ,1.5,15
natural_gas,,1.A,n2o,3,kg/TJ,1,77
,leaks,1.B.2.b.v,ch4,2,t/km,0.1,12
]]
local two_years = {
  ["d.csv"] = header .. [[
XYZ,2010,natural_gas,energy_industries,8000,TJ,3
XYZ,2010,natural_gas,residential,1000,TJ,20
XYZ,2020,natural_gas,energy_industries,6000,TJ,3
XYZ,2020,natural_gas,residential,4000,TJ,10
]],
  ["a.csv"] = [[
country,year,category,activity,value,unit,uncertainty
XYZ,2010,1.B.2.b.v,leaks,500,km,30
XYZ,2020,1.B.2.b.v,leaks,2000,km,15
]],
  ["m.csv"] = "country,year,category,gas,value,unit,uncertainty\nXYZ,2020,1.B.2.c.ii.2,CO2,40,kt,25\n",
  ["f.csv"] = factors,
}
local all = "d.csv a.csv m.csv --factors f.csv"

local function intervals(arguments, files)
  local ran = t.ok("uncertainty --by category --format csv " .. arguments, files)
  local rows = t.csv(ran.out)
  return function(category, gas, year)
    return t.row(rows, { category = tonumber(category) or category, gas = gas, year = year or 2020 })
  end,
    ran,
    rows
end

local function root_sum(...)
  local sum = 0
  for _, part in ipairs { ... } do
    sum = sum + part ^ 2
  end
  return math.sqrt(sum)
end

t.test("Approach 1 is Equations 3.1 and 3.2, with a shared factor as one input", function()
  local row, ran = intervals(all, two_years)
  t.near(row("1.A.1", "CO2").uncertainty_pct, root_sum(3, 4))
  t.near(row("1.A.4.b", "CH4").uncertainty_pct, root_sum(10, 200))
  t.near(row("1.B.2.b.v", "CH4").uncertainty_pct, root_sum(15, 500))
  t.near(row("1.B.2.c", "CO2").uncertainty_pct, 25)
  t.near(row("1.A", "CO2").upper_kt - 500, root_sum(300 * 0.03, 200 * 0.1, 500 * 0.04))
  local per_tj = (50 + 5e-3 * 28 + 3e-3 * 265) / 1000
  local data, shared = root_sum(180 * per_tj, 400 * per_tj, 112 * 0.15, 10), root_sum(20, 0.1 * 28, 0.74 * 265, 112 * 5)
  t.near(row("1", "CO2e").emissions_kt, 10000 * per_tj + 112 + 40)
  t.near(row("1", "CO2e").upper_kt - row("1", "CO2e").emissions_kt, root_sum(data, shared))
  t.contains(ran.err, "Approach 1 is symmetric")
  t.lacks(ran.err, "state no uncertainty")
end)

t.test("a trend keeps the error of both years' amounts, and loses that of the factor", function()
  local row = intervals(all, two_years)
  local leaks = row("1.B.2.b", "CH4")
  t.equal(leaks.since, 2010)
  t.near(leaks.change_pct, 300)
  t.near(leaks.change_upper_pct - 300, 4 * root_sum(30, 15))
  t.equal(row("1.B.2.c", "CO2").change_pct, "")
  t.equal(row("1.B.2.b", "CH4", 2010).since, "")
end)

t.test("Monte Carlo gives an exact amount the lopsided limits of its factor", function()
  local row = intervals("d.csv --factors f.csv --approach 2 --draws 2000000", {
    ["d.csv"] = header .. "XYZ,2020,natural_gas,road,1000000,TJ,0\n",
    ["f.csv"] = factors,
  })
  for gas, limits in pairs { CH4 = { 1.5, 15 }, N2O = { 1, 77 } } do
    t.near(row("1.A.3.b", gas).lower_kt, limits[1], 0.005)
    t.near(row("1.A.3.b", gas).upper_kt, limits[2], 0.015)
  end
end)

-- The same inventory drawn here, with Lua's generator.
local function own_draws(count)
  local function z()
    return math.sqrt(-2 * math.log(1 - math.random())) * math.cos(2 * math.pi * math.random())
  end
  local function normal(value, percent)
    return value * (1 + z() * percent / 100 / z_975)
  end
  local function lognormal(lower, value, upper)
    local drawn = z() / z_975
    return value * (drawn < 0 and value / lower or upper / value) ^ drawn
  end
  local draws = { ch4 = {}, n2o = {}, co2e = {}, trend = {} }
  math.randomseed(1)
  for i = 1, count do
    local co2, ch4, n2o = normal(50, 4) / 1e3, lognormal(1.5, 5, 15) / 1e6, lognormal(1, 3, 77) / 1e6
    local leak, per_tj = lognormal(0.1, 2, 12) / 1e3, co2 + 28 * ch4 + 265 * n2o
    local burnt, leaked = normal(6000, 3) + normal(4000, 10), normal(2000, 15) * leak
    local base = (normal(8000, 3) + normal(1000, 20)) * per_tj + 28 * normal(500, 30) * leak
    local now = burnt * per_tj + 28 * leaked + normal(40, 25)
    draws.ch4[i], draws.n2o[i], draws.co2e[i], draws.trend[i] =
      burnt * ch4 + leaked, burnt * n2o, now, 100 * (now / base - 1)
  end
  return draws
end

t.test("Monte Carlo's ends cut 2.5% from each side of independent draws, for gases, CO2e and the trend", function()
  local row, count = intervals(all .. " --approach 2 --draws 1000000", two_years), 200000
  local draws, total = own_draws(count), row("1", "CO2e")
  for name, ends in pairs {
    ch4 = { row("1", "CH4").lower_kt, row("1", "CH4").upper_kt },
    n2o = { row("1", "N2O").lower_kt, row("1", "N2O").upper_kt },
    co2e = { total.lower_kt, total.upper_kt },
    trend = { total.change_lower_pct, total.change_upper_pct },
  } do
    local below, above = 0, 0
    for _, draw in ipairs(draws[name]) do
      below, above = below + (draw < ends[1] and 1 or 0), above + (draw > ends[2] and 1 or 0)
    end
    t.near(below / count, 0.025, 0.06) -- four standard errors
    t.near(above / count, 0.025, 0.06)
  end
end)

t.test("the rows are the totals of `emissions`, under the same options", function()
  local options = all .. " --gwp SAR --category 1.A --depth 3"
  local _, _, rows = intervals(options, two_years)
  local count = 0
  for _, row in ipairs(t.csv(t.ok("emissions --format csv " .. options, two_years).out)) do
    if row.level == "total" and row.emissions_kt ~= "" then
      count = count + 1
      t.near(t.row(rows, { year = row.year, category = row.category, gas = row.gas }).emissions_kt, row.emissions_kt)
    end
  end
  t.equal(#rows, count)
  t.equal(count, 2 * 3 * 4)
end)

t.test("activities and measured rows are ranked by name, and take the inventory's rule for their category", function()
  local files = {
    ["a.csv"] = "country,year,category,activity,value,unit\nXYZ,2020,1.B.2.b.v,leaks,2000,km\n",
    ["m.csv"] = "country,year,category,gas,value,unit\nXYZ,2020,1.B.2.c.ii.2,CO2,40,kt\nXYZ,2020,1.C.2,CO2,9,kt\n",
    ["d.csv"] = header .. "XYZ,2020,natural_gas,1.A.2.f,100,TJ,\nXYZ,2020,natural_gas,1.A.2.a,100,TJ,\n",
    ["f.csv"] = factors,
    ["inventory.lua"] = [[return require("refcarbon").inventory { data = { "a.csv", "m.csv", "d.csv" },
      factors = { "ipcc2006", "f.csv" },
      uncertainty = { default = 7, ["1.B"] = 50, ["1.B.2.c"] = 75, manufacturing = 2, gaseous = { ["1.A.2.f"] = 3 } } }]],
  }
  local row = intervals(".", files)
  t.near(row("1.B.2.b", "CH4").uncertainty_pct, root_sum(50, 500))
  t.near(row("1.B.2.c", "CO2").uncertainty_pct, 75)
  t.near(row("1.C", "CO2").uncertainty_pct, 7)
  t.near(row("1.A.2.a", "CO2").uncertainty_pct, root_sum(2, 4))
  t.near(row("1.A.2.f", "CO2").uncertainty_pct, root_sum(3, 4))
  local text = t.ok("uncertainty . --by category", files).out
  t.contains(text, "leaks ch4", "1.B.2.b.v leaks", "1.B.2.c.ii.2 measured CO2", "a.csv:2", "m.csv:2")
end)

t.test("an interval that reaches below zero by Monte Carlo is told", function()
  local measured = "country,year,category,gas,value,unit,uncertainty\nXYZ,2020,1.B.1.a,CH4,4,kt,%d\n"
  t.contains(select(2, intervals("m.csv --approach 2", { ["m.csv"] = measured:format(150) })).err, "below zero")
  t.equal(select(2, intervals("m.csv --approach 2", { ["m.csv"] = measured:format(50) })).err, "")
end)

t.test("supply alone, and the options of categories without them, are refused", function()
  local supply = { ["d.csv"] = header .. "XYZ,2020,natural_gas,imports,1000,TJ,4\n" }
  t.refused("uncertainty d.csv --by category", supply, "supply data only")
  t.refused("uncertainty --by category --category 1.C " .. all, two_years, "no figure in 1.C")
  local ran = t.run("uncertainty d.csv --depth 2", supply)
  t.equal(ran.status, 2)
  t.contains(ran.err, "add --by category")
end)

-- Each row of Table 3.4 in Volume 1 of the 2006 Guidelines is here a category of its own, with an activity.
t.test("Table 3.2 gives Finland's printed sensitivities, and its 15.9% and 18.7 points", function()
  local printed = t.csv(t.read(t.shared "ipcc2006/finland-2003-approach1.csv"))
  local categories, data = "category,title,parent\n", "country,year,category,activity,value,unit,uncertainty\n"
  local own = "activity,factor,value,unit,lower,upper\n"
  for i, row in ipairs(printed) do
    categories = categories .. ("row %d,Row %d,1\n"):format(i, i)
    for year, kt in pairs { [1990] = row.base_year_gg_co2e, [2003] = row.year_t_gg_co2e } do
      data = data .. ("FIN,%d,row %d,a%d,%s,kt,%s\n"):format(year, i, i, kt, row.activity_uncertainty_pct)
    end
    own = own .. ("a%d,co2,1,t CO2/t,1,%s\n"):format(i, 1 + row.factor_uncertainty_pct / 100)
  end
  local script = [[local inventory = { data = { "c.csv", "a.csv" }, factors = { "ipcc2006", "f.csv" } }
    local found = require "refcarbon.lib.uncertainty_table"(require("refcarbon").run(inventory))
    print "name,a,b"
    for _, row in ipairs(found.rows) do print(table.concat({ row.name, row.sensitivity_a, row.sensitivity_b }, ",")) end
    print(("total,%.1f,%.1f"):format(found.uncertainty_pct, found.trend_uncertainty_points))]]
  local files = { ["s.lua"] = script, ["c.csv"] = categories, ["a.csv"] = data, ["f.csv"] = own }
  local rows = t.csv(t.ok("script s.lua", files).out)
  for i, row in ipairs(printed) do
    local is_zero = row.base_year_gg_co2e == 0 and row.year_t_gg_co2e == 0 -- as rounded; it gets no row
    local found = is_zero and { a = 0, b = 0 } or t.row(rows, { name = "Row " .. i })
    assert(math.abs(found.a - row.printed_type_a) < 2e-4 and math.abs(found.b - row.printed_type_b) < 2e-4, found.name)
  end
  t.row(rows, { name = "total", a = 15.9, b = 18.7 })
end)

-- The real balances of the United Kingdom, Switzerland, Brazil and Argentina, with no option.
local t = require "tests.support"

local files = {
  GBR = "DUKES_1.1.xlsx",
  CHE = "ogd115_gest_bilanz.csv",
  BRA = "Matriz_ab2024.xlsx",
  ARG = "ARG-balance-series.xlsx",
}

local runs = {}
local function run(command, country)
  local path = t.quote(t.shared(("balances/national/%s/%s"):format(country, files[country])))
  runs[command .. country] = runs[command .. country] or t.ok(("%s --format csv %s"):format(command, path))
  return t.csv(runs[command .. country].out), runs[command .. country].err
end

local function total(country, year)
  return t.row(run("run", country), { year = year, level = "total" })
end

t.test("the totals are those worked out apart from refcarbon", function()
  -- Each sheet's supply, less non-energy use and coke in metallurgy, times the carbon contents of Table 1.3.
  for _, case in ipairs {
    { "GBR", 1998, 548167.97545488 },
    { "GBR", 2019, 366761.567268149 },
    { "CHE", 1990, 44637.6516666667 },
    { "CHE", 2019, 43139.2683333333 },
    { "BRA", 2024, 387272.657925612 },
    { "ARG", 1990, 106607.789920741 },
    { "ARG", 2015, 184021.92608033 },
  } do
    t.near(total(case[1], case[2]).co2_kt, case[3])
  end
end)

t.test("what a file lacks is NE, its supply totals agree, and its notices are few", function()
  for country, year in pairs { GBR = 2019, CHE = 2019, BRA = 2024, ARG = 2015 } do
    local _, err = run("run", country)
    t.equal(total(country, year).notation:find "NE" ~= nil, country ~= "ARG")
    t.lacks(err, "but the file gives its supply")
    assert(select(2, err:gsub("notice:", "")) <= 8, err)
  end
end)

t.test("the mappings leave no flow out: the balances close", function()
  for country, count in pairs { GBR = 26, CHE = 45, BRA = 1, ARG = 56 } do
    local years = 0
    for _, row in ipairs((run("reconcile", country))) do
      if row.group == "fossil" and row.cause == "unexplained" then
        years = years + 1
        assert(math.abs(row.co2_kt) < (country == "GBR" and 3 or 1), country .. row.year)
      end
    end
    t.equal(years, count)
  end
end)

t.test("the manual gives the gaps to the reported figures", function()
  local reported = t.csv(t.read(t.shared "balances/compare/unfccc.csv"))
  local cdiac = t.csv(t.read(t.shared "balances/compare/cdiac-ff.csv"))
  local lines = {}
  local function add(country, year, other, co2)
    local ours = total(country, year).co2_kt
    lines[#lines + 1] = ("| %s | %d | %.0f | %s | %.0f | %+.1f%% |\n"):format(
      country,
      year,
      ours,
      other,
      co2,
      100 * (ours / co2 - 1)
    )
  end
  local function estimate(name, year)
    local row = t.row(cdiac, { Country = name, Year = year })
    return (row["Solid Fuel"] + row["Liquid Fuel"] + row["Gas Fuel"]) * 44 / 12
  end
  for _, case in ipairs { { "GBR", 2000 }, { "GBR", 2019 }, { "CHE", 1990 }, { "CHE", 2019 } } do
    local row = t.row(reported, { country = case[1], year = case[2] })
    add(case[1], case[2], "reported", row.reference_co2_kt)
    add(case[1], case[2], "with aviation bunkers", row.reference_co2_kt + row.aviation_bunkers_co2_kt)
  end
  add("ARG", 1990, "CDIAC", estimate("ARGENTINA", 1990))
  add("ARG", 2015, "CDIAC", estimate("ARGENTINA", 2015))
  add("BRA", 2024, "CDIAC, for 2019", estimate("BRAZIL", 2019))
  t.contains(t.read "docs/workbooks.md", table.concat(lines))
end)

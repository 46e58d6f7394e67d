-- One year with very many rows, each for a plant of its own, within the default limits.
local t = require "tests.support"

t.test("100,000 plant rows give a workbook with every row, and a small page", function()
  local fuels = { { "lignite", 11.9 * 27.6 }, { "residual_fuel_oil", 40.4 * 21.1 } } -- Tables 1.2 and 1.3
  local rows, carbon = { "country,year,fuel,flow,value,unit,detail" }, 0
  for i = 1, 100000 do
    local fuel, kt = fuels[i % 2 + 1], (i % 97 + 1) / 1000
    rows[i + 1], carbon = ("IRL,2019,%s,imports,%s,kt,plant %d"):format(fuel[1], kt, i), carbon + kt * fuel[2] / 1000
  end
  local folder = t.ok("run plants.csv --out out", { ["plants.csv"] = table.concat(rows, "\n") .. "\n" }).folder
  t.near(t.total("out/tables.xlsx", folder), carbon * 44 / 12)
  local strings = t.shell("unzip -p out/tables.xlsx xl/sharedStrings.xml", folder).out
  t.equal(select(2, strings:gsub("<t>plant %d+</t>", "")), 100000)
  local page = t.read(folder .. "/out/report.html")
  t.contains(page, "and more: see", "this page makes no Monte Carlo draws")
  assert(#page < 500000, #page)
end)

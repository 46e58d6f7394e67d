-- The figures that docs/fugitive.md quotes from publishers' statistics.
local t = require "tests.support"
local f = require "tests.scripts.fugitive.support"

local manual = t.read "docs/fugitive.md"

local function shown(value, decimals)
  local text = tonumber(value) and ("%." .. (decimals or 0) .. "f"):format(value) or "NE"
  return (text:gsub("^(%d+)(%d%d%d)", "%1,%2"))
end

local function nigeria(arguments)
  local line = "emissions %s --country NGA --year 2019 --format csv %s"
  return (f.read(t.ok(line:format(t.shared "balances/undata/2025-01", arguments))))
end

t.test("Nigeria's table", function()
  local rows = nigeria "--factors ipcc2006-developing --adjust fugitive"
  for _, category in ipairs { "1.A", "1.B.1.a", "1.B.2.a", "1.B.2.b", "1.B.2.c.i", "1.B.2.c.ii", "1" } do
    local cells = { category }
    for _, gas in ipairs { "CO2", "CH4", "CO2e" } do
      table.insert(cells, shown(rows.total(category, gas)))
    end
    t.contains(manual, "| " .. table.concat(cells, " | ") .. " |")
  end
end)

t.test("Nigeria by each choice of factors, and at the ends of the ranges", function()
  local count = 0
  for set, adjustment, total in manual:gmatch "| `(ipcc[%w-]+)` | `(fugitive[^`]*)` | ([%d,]+) |" do
    t.equal(shown(nigeria(("--factors %s --adjust %s"):format(set, adjustment)).total("1.B", "CO2e")), total)
    count = count + 1
  end
  t.equal(count, 5)
  for _, side in ipairs { "lower", "upper" } do
    local inventory = 'return require("refcarbon").inventory { country = "NGA", years = { 2019 }, data = %q, \z
      factors = "ipcc2006-developing", adjust = { "fugitive" }, ranges = %q }'
    local data = t.shared "balances/undata/2025-01"
    local files = { ["inventory.lua"] = inventory:format(data, side) }
    local ran = t.ok("emissions . --format csv --allow-read " .. data, files)
    t.contains(manual, ("%s kt at the %s"):format(shown(f.read(ran).total("1.B", "CO2e")), side))
  end
end)

local function world(set)
  local line = "emissions %s --year 2018 --adjust fugitive --factors %s --format csv --country AUT --country ESP \z
    --country EST --country FIN --country FRA --country POL"
  return t.csv(t.ok(line:format(t.shared "balances/undata/world-2025-01", set)).out)
end

t.test("five submissions beside Tier 1, and Poland's coal as it reported it", function()
  local runs, count = { world "ipcc2006", world "ipcc2019" }, 0
  for _, reported in ipairs(t.csv(t.read(t.shared "unfccc/expected-table1.csv"))) do
    local country = reported.category == "1.B" and reported.workbook:match "^(%u+)_2023_2018"
    if country then
      local cells = { country }
      for _, gas in ipairs { "CH4", "CO2" } do
        local decimals = gas == "CH4" and 1 or 0
        table.insert(cells, shown(reported[gas:lower() .. "_kt"], decimals))
        for _, rows in ipairs(runs) do
          local row = t.row(rows, { country = country, category = "1.B", level = "total", gas = gas })
          table.insert(cells, shown(row.emissions_kt, decimals))
        end
      end
      t.contains(manual, "| " .. table.concat(cells, " | ") .. " |")
      count = count + 1
    end
  end
  for _, reported in ipairs(t.csv(t.read(t.shared "energy/case-reported-tier1.csv"))) do
    if reported.country == "POL" and reported.category:find "^1%.B%.1" then
      local row = t.row(runs[1], { country = "POL", category = reported.category, level = "total", gas = "CH4" })
      t.near(row.emissions_kt, reported.reported_kt, 1e-6)
      count = count + 1
    end
  end
  t.equal(count, 8)
end)

t.test("Poland from Eurostat", function()
  local line = "emissions %s --country POL --year 2019 --unit TJ --adjust fugitive --format csv"
  local rows = f.read(t.ok(line:format(t.shared "balances/eurostat/2019/POL.csv")))
  local text = "%s kt CO2e for 1.B, and %s kt for the sector"
  t.contains(manual, text:format(shown(rows.total("1.B", "CO2e")), shown(rows.total("1", "CO2e"))))
end)

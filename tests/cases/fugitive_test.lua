-- Published fugitive figures, from their activity and the shipped defaults.
local t = require "tests.support"
local f = require "tests.scripts.fugitive.support"

local function case(name)
  return t.csv(t.read(t.shared("energy/case-" .. name .. ".csv")))
end

local releases = { leaks = true, venting = true, flaring = true, all = true }

-- "segment/variant/release or activity@end of the range" as a technology, and perhaps an activity and an end.
local function parse(text)
  local name, range = text:match "^([^@]+)@?(.*)$"
  local segment, variant, last = name:match "^([^/]+)/([^/]+)/?(.*)$"
  local activity = last ~= "" and not releases[last] and last or nil
  return variant == "all" and segment or segment .. "/" .. variant, activity, range ~= "" and range or nil
end

t.test("the 60 figures that nine countries reported", function()
  local activities = {}
  for _, file in ipairs { "coal", "oil-and-gas" } do
    for _, row in ipairs(t.csv(t.read("factors/ipcc2006/fugitive/" .. file .. ".csv"))) do
      activities[row.technology] = row.activity
    end
  end
  -- Each figure is a country of its own, in one run for each edition and end of the ranges.
  local reported, runs = case "reported-tier1", {}
  for number, row in ipairs(reported) do
    -- Bulgaria reports under flaring what the factor has under production.
    local category = row.edition == 2019 and row.category == "1.B.2.c.ii.2" and "1.B.2.b.ii" or row.category
    local key = ("ipcc%d %s"):format(row.edition, row.factor_rows:match "@(%a+)" or "midpoint")
    runs[key] = runs[key] or { lines = { "country,year,category,activity,technology,value,unit" } }
    for part in row.factor_rows:gmatch "[^ +]+" do
      local technology, activity = parse(part)
      local cells = { "case" .. number, 2018, category, activity or activities[technology], technology }
      table.insert(runs[key].lines, ("%s,%.17g,%s"):format(table.concat(cells, ","), row.activity, row.activity_unit))
    end
    table.insert(runs[key], number)
  end
  local checked = 0
  for key, run in pairs(runs) do
    local inventory = 'return require("refcarbon").inventory { data = "activities.csv", factors = "%s", ranges = "%s" }'
    local files = { ["inventory.lua"] = inventory:format(key:match "(%S+) (%S+)") }
    files["activities.csv"] = table.concat(run.lines, "\n")
    local rows = t.csv(t.ok("emissions . --format csv", files).out)
    for _, number in ipairs(run) do
      local wanted = { country = "case" .. number, category = "1.B", level = "total", gas = reported[number].gas }
      t.near(t.row(rows, wanted).emissions_kt, reported[number].reported_kt, 1e-6)
      checked = checked + 1
    end
  end
  t.equal(checked, 60)
end)

t.test("the abandoned mines of Table 4.1.7", function()
  local printed, lines = case "abandoned-mines", { "closed,mines,gassy_share" }
  local total = table.remove(printed)
  for _, row in ipairs(printed) do
    table.insert(lines, ("%s,%s,%s"):format(row.closure, row.mines, row.gassy_fraction))
  end
  local files = { ["balance.csv"] = "lignite,imports,1,kt", ["mines.csv"] = table.concat(lines, "\n") }
  local rows = f.emissions("--adjust abandoned_mines,data=mines.csv --year 2005", files)
  for _, row in ipairs(printed) do
    local found = t.row(rows, { technology = "abandoned_mines/" .. row.closure, gas = "CH4" }).emissions_kt
    t.near(found, row.recomputed_gg_ch4)
    assert(math.abs(found - row.printed_gg_ch4) <= 0.005 or row.note:find "misprint", row.closure)
  end
  t.equal(("%.2f"):format(rows.total("1.B.1.a.i.3", "CH4")), tostring(total.printed_gg_ch4))
end)

t.test("the oil wells of Box 4A.2.1, whole and split", function()
  local files = {
    ["activities.csv"] = "1.B.2.a.ii,active_onshore_oil_wells,oil_production/onshore_higher_emitting,100000,well",
  }
  local whole = f.emissions("--factors ipcc2019", files)
  local split = f.emissions("--factors ipcc2019 --adjust oil_and_gas,split=true", files)
  local categories = { all = "1.B.2.a.ii", leaks = "1.B.2.a.ii", venting = "1.B.2.c.i.1", flaring = "1.B.2.c.ii.1" }
  for _, row in ipairs(case "oil-production-2019") do
    local rows = row.release == "all" and whole or split
    t.near(1000 * rows.total(categories[row.release], row.gas), row.with_table_factor_t)
  end
end)

t.test("Nigeria's whole sector from UNdata, with the gas that it flared", function()
  local line = "emissions %s --country NGA --year 2019 --format csv "
  line = line:format(t.shared "balances/undata/2025-01")
  local bare = f.read(t.ok(line))
  t.equal(t.row(bare, { category = "1.B", level = "total", gas = "CO2" }).notation, "NE")
  local rows = f.read(t.ok(line .. "--factors ipcc2006-developing --adjust fugitive"))
  t.near(rows.total("1.B.2.c.ii", "CO2"), 267684.06 / 38.3 * 2)
  t.near(rows.total("1.B.2.c.i.1", "CH4"), 95543.067 / 0.86 * (8.7e-3 + 1.2e-2) / 2)
  t.near(rows.total("1.B.1.a", "CH4"), 0.54342 * 20.5 * 0.67)
  t.equal(rows.total("1.A", "CO2e"), bare.total("1.A", "CO2e"))
  t.near(rows.total("1", "CO2e"), rows.total("1.A", "CO2e") + rows.total("1.B", "CO2e"))
  -- CDIAC-FF has 3,601 kt of carbon, from the same statistics and other factors.
  t.near(rows.total("1.B.2.c.ii", "CO2"), 3601 * 44 / 12, 0.07)
end)

t.test("Poland's whole sector from Eurostat", function()
  local line = "emissions %s --country POL --year 2019 --unit TJ --adjust fugitive --format csv"
  local rows = f.read(t.ok(line:format(t.shared "balances/eurostat/2019/POL.csv")))
  local hard_coal, lignite = 356175.266 / 28.2 + 1102781.341 / 25.8, 397998.395 / 11.9
  t.near(rows.total("1.B.1.a", "CH4"), (hard_coal * (18 + 2.5) + lignite * (1.2 + 0.1)) * 0.67e-3)
  t.near(rows.total("1.B.2.a.ii", "CH4"), 41333.97 / 42.3 / 0.86 * 2.2e-3)
  t.near(rows.total("1", "CO2e"), rows.total("1.A", "CO2e") + rows.total("1.B", "CO2e"))
end)

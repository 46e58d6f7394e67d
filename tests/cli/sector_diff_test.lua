-- diff by category. The figures of the inventory are worked out in sector_support.lua.
local cells = require "tests.cells"
local inventory = require "tests.cli.sector_support"
local t = require "tests.support"

local plain = inventory()

local function diff(old, new, options)
  return t.ok(("diff %s %s %s"):format(old, new, options or ""))
end

local function by_category(old, new)
  local ran = diff(old, new, "--by category --format csv")
  local rows = t.csv(ran.out)
  t.lacks(ran.err, "cannot be worked out")
  for _, row in ipairs(rows) do
    assert(math.abs(row.data_kt + row.factors_kt + row.adjustments_kt - row.change_kt) < 1e-12)
  end
  return rows
end

local function check(rows, category, gas, data, factors, adjustments)
  local row = t.row(rows, { category = category, gas = gas })
  t.near(row.data_kt, data)
  t.near(row.factors_kt, factors)
  t.near(row.adjustments_kt, adjustments)
end

local function adjusted(script, ...)
  return inventory({ "inventory.lua", "adjust = {}", ("adjust = function(b) %s end"):format(script) }, ...)
end

local diesel = inventory { "factors.csv", "kg/t\n", "kg/t\ngas_diesel_oil,,1.A.3.b,co2,75,t/TJ\n" }
local diesel_change = 75 - 20.2 * 44 / 12

t.test("a run differs from itself in no part, as an inventory or as a folder", function()
  local out = t.folder() .. "/out"
  t.ok(("run %s --out %s"):format(plain, out))
  for _, row in ipairs(by_category(out, plain)) do
    assert(row.data_kt == 0 and row.factors_kt == 0 and row.adjustments_kt == 0, row.category)
  end
  t.equal(diff(out, plain, "--by category").out, "X: the total of the energy sector did not change.\n")
end)

t.test("a new factor for road diesel is a change of factors, and plain diff says that it is there", function()
  local rows = by_category(plain, diesel)
  check(rows, "1.A.3.b", "CO2", 0, diesel_change, 0)
  check(rows, 1, "CO2e", 0, diesel_change, 0)
  check(rows, "1.A.2", "CO2", 0, 0, 0)
  local said = "Figures by category changed in 2020: the CO2 of 1.A.3.b by +0.93 kt"
  t.contains(diff(plain, diesel).out, "Reference Approach did not change", said, "75 t CO2/TJ")
  t.contains(diff(plain, diesel, "--format csv").err, said)
  local text = diff(plain, diesel, "--by category").out
  assert(text:find "1%.A%.3%.b Road transportation, CO2 +2020 +74%.07 +75%.00 +%+0%.93 +%+1%.3%%", text)
  t.lacks(text, "1.A.3 ")
end)

t.test("an activity is data and its factor a factor, and their joint effect goes to the factor", function()
  local new = inventory({ "activities.csv", "500", "600" }, { "factors.csv", ",4,", ",5," })
  local rows = by_category(plain, new)
  check(rows, "1.B.1.a.i.1", "CH4", 0.4, 0.6, 0)
  check(rows, "1.B", "CO2e", 0.4 * 28, 0.6 * 28, 0)
  local text = diff(plain, new, "--by category").out
  assert(text:find "ch4 of coal_dug, 1%.B%.1%.a +2020 +4 kg/t +5 kg/t", text)
  assert(text:find "coal_dug, 1%.B%.1%.a%.i%.1 +2020 +500 kt +600 kt", text)
end)

t.test("measured and recovered gases are data, and so is fuel that moves to another category", function()
  local new = inventory({ "measured.csv", ",3,", ",4," }, { "measured.csv", "0.5", "0.7" }, {
    "fuel.csv",
    "manufacturing,2000,TJ,1.A.2.f.kiln",
    "residential,2000,TJ,",
  })
  local rows = by_category(plain, new)
  check(rows, "1.B.2", "CO2", 1, 0, 0)
  check(rows, "1.B.1", "CH4", -0.2, 0, 0)
  check(rows, "1.A.2.f.kiln", "CO2", -112.2, 0, 0)
  check(rows, "1.A", "CH4", 2000 * (5 - 1) * 1e-6, 0, 0) -- Tables 2.5 and 2.3
end)

t.test("a new row that takes a shipped factor for its technology is data", function()
  local function tractors(technology)
    local rows = "fuel,flow,value,unit,technology\ngas_diesel_oil,1.A.4.c.ii,1000,TJ,%s\n"
    return inventory { "fuel.csv", rows:format(technology) }
  end
  check(by_category(tractors "", tractors "off_road_agriculture"), "1.A.4", "N2O", (28.6 - 0.6) * 1e-3, 0, 0)
end)

-- Each script adds a tenth to the mine's methane, in a category of its own.
for _, script in ipairs {
  'local tenth = b:activities()[1].amount / 10 \z
   b:add_activity { category = "1.B.1.a.i.2", activity = "coal_dug", amount = tenth, reason = "r" }',
  'local factor = b:activity_factor { category = "1.B.1.a", activity = "coal_dug", factor = "ch4" } \z
   b:emit { category = "1.B.1.a.i.2", gas = "CH4", amount = b:activities()[1].amount * factor / 10, reason = "r" }',
} do
  t.test("what a script derives follows the data and the factors: " .. script:match "b:%a+_?%a* {", function()
    local new = adjusted(script, { "activities.csv", "500", "600" }, { "factors.csv", ",4,", ",5," })
    check(by_category(adjusted(script), new), "1.B.1.a.i.2", "CH4", 0.04, 0.06, 0)
    check(by_category(plain, new), "1.B.1.a.i.2", "CH4", 0, 0, 0.3)
  end)
end

t.test("so does what it takes from measured rows that are alike, and from a category's fuel", function()
  local script = [[for _, row in ipairs(b:measured { gas = "CO2" }) do
      b:emit { category = "1.C.1", gas = "CO2", amount = row.amount / 2, reason = "r" } end
    b:add { fuel = "lpg", category = "1.A.5.a", amount = b:energy("natural_gas", "1.A.2.f") / 2, reason = "r" }
    b:add { fuel = "peat", category = "1.A.5.b", amount = b:entries { flow = "1.A.2.f" }[1].amount, reason = "r" }]]
  local function version(vent, kiln)
    local rows = ("%d,TJ,1.A.2.f.kiln\nnatural_gas,manufacturing,%d,TJ,"):format(kiln, kiln / 4)
    return adjusted(
      script,
      { "measured.csv", ",3,kt,\n", (",%d,kt,\n1.B.2.c.i.2,CO2,1,kt,\n"):format(vent) },
      { "fuel.csv", "2000,TJ,1.A.2.f.kiln", rows }
    )
  end
  local rows = by_category(version(3, 2000), version(7, 2600))
  check(rows, "1.C.1", "CO2", 2, 0, 0)
  check(rows, "1.A.5.a", "CO2", 300 * 17.2e-3 * 44 / 12, 0, 0)
  check(rows, "1.A.5.b", "CO2", 600 * 28.9e-3 * 44 / 12, 0, 0)
end)

t.test("under every shipped adjustment of the made-up sector, more fuel is only a change of data", function()
  local old, new = t.root .. "/scripts/inventories/tierland", t.folder() .. "/new"
  local more = [[awk -F, -v OFS=, 'NR > 1 { $(NF - 1) *= 1.02 } 1']]
  t.shell(("cp -r %s %s; for f in supply use; do %s %s/$f.csv > %s/$f.csv; done"):format(old, new, more, old, new))
  local rows = by_category(old, new .. " --year 2019")
  for _, row in ipairs(rows) do
    assert(row.factors_kt == 0 and row.adjustments_kt == 0, row.category .. " " .. row.gas)
  end
  t.near(t.row(rows, { category = "1.A.4", gas = "CO2" }).change_pct, 2)
end)

t.test("an amount that a script converts to energy follows the data", function()
  local script = [[local energy = b:to_energy("lpg", "road", b:activities()[1].amount / 100)
    b:add { fuel = "lpg", flow = "road", amount = energy, reason = "r" }]]
  local rows = by_category(adjusted(script), adjusted(script, { "activities.csv", "500", "600" }))
  check(rows, "1.A.3.b", "CO2", 47.3 * 17.2e-3 * 44 / 12, 0, 0)
end)

t.test("a change that cannot be split is given whole, with a notice", function()
  local script = 'b:emit { category = "1.B.1.a.i.1", gas = "CH4", kind = "recovered", amount = "1 kt", reason = "r" }'
  local none = { "measured.csv", "1.B.1.a.i.1,CH4,0.5,kt,recovered\n", "" }
  local new = inventory(none, { "activities.csv", "500", "200" })
  local ran = diff(adjusted(script, none), new, "--by category --format csv")
  local row = t.row(t.csv(ran.out), { category = "1.B.1", gas = "CH4" })
  t.near(row.change_kt, 0.8 - (2 - 1))
  t.equal(row.data_kt, "")
  t.contains(ran.err, "is not split into its parts")
end)

t.test("Table 8 has each gas in CO2 equivalents, with live differences", function()
  local out = t.folder() .. "/out"
  local new = inventory { "activities.csv", "500", "600" }
  diff(plain, new, "--out " .. out)
  local sheet = cells(out .. "/recalculation.xlsx")["Table8 2020"]
  local row = sheet.row { B = "1.B.1. Solid fuels" }
  for column, wanted in pairs { I = 1.5 * 28, J = 1.9 * 28, K = 0.4 * 28, L = 100 * 0.4 / 1.5 } do
    t.near(sheet[column .. row].value, wanted)
  end
  t.equal(sheet["K" .. row].formula, ("J%d-I%d"):format(row, row))
  t.contains(t.read(out .. "/recalculation.html"), "1.B.1.a.i.1 Mining activities", "+26.67%")

  t.shell("echo mine >> recalculation.html", out)
  diff(plain, diesel, "--out " .. out)
  local kept = "recalculation.html\nrecalculation.html.kept\nrecalculation.sha256\nrecalculation.xlsx\n"
  t.equal(t.shell("ls", out).out, kept)
end)

t.test("a folder from before emissions.csv is compared as far as it goes", function()
  local folder = t.folder()
  t.shell(("tar xzf %s/tests/release/stored.tar.gz"):format(t.root), folder)
  local pair = "$(find . -name two-countries-out) $(find . -name two-countries) --country IRL"
  local text = t.ok("diff " .. pair, folder).out
  t.contains(text:gsub("\n", " "), "did not change", "from before refcarbon wrote emissions.csv")
  t.lacks(text, "Inputs")
  t.refused("diff --by category " .. pair, folder, "name its inventory, or write it again")
end)

-- 40 kt of peat cut x 2.5 kg/t is 0.1 kt CH4.
t.test("every tool has the category, activity and factor that a script outside the checkout defines", function()
  local script = [[local rc = require "refcarbon"
    return function(balance, options)
      balance:define_category { code = "1.B.1.c.bogs", title = "Peat <b>bogs</b>", parent = "1.B.1.c" }
      local factor = rc.quantity(2.5, "kg/t", { uncertainty = 40 })
      balance:set_factor { activity = "peat_cut", factor = "ch4", value = factor, reason = "a survey" }
      local cut = rc.quantity(options.cut, "kt", { uncertainty = 30 })
      balance:add_activity { category = "1.B.1.c.bogs", activity = "peat_cut", amount = cut, reason = "permits" }
    end]]
  local listed = { "inventory.lua", "adjust = {}", 'adjust = { "./bogs.lua", cut = 40 }' }
  local folder = inventory({ "bogs.lua", script }, listed)
  local function rows(command)
    return t.csv(t.ok(command .. " --format csv", folder).out)
  end
  t.near(t.row(rows "emissions .", { category = "1.B", level = "total", gas = "CH4" }).emissions_kt, 1.6)
  local steps = rows "explain . --category 1.B.1.c.bogs --gas CH4"
  t.near(steps[1].value, 0.1)
  t.equal(t.row(steps, { source = "a survey" }).origin, "bogs.lua:5")
  local changes = by_category(plain, folder)
  check(changes, "1.B.1.c.bogs", "CH4", 0, 0, 0.1)
  check(changes, 1, "CO2e", 0, 0, 2.8)
  local interval = t.row(rows "uncertainty . --by category", { category = "1.B.1.c.bogs", gas = "CH4" })
  t.near(interval.uncertainty_pct, math.sqrt(30 ^ 2 + 40 ^ 2))
  diff(plain, folder, "--out " .. folder .. "/out")
  t.contains(t.read(folder .. "/out/recalculation.html"), "Peat &lt;b&gt;bogs&lt;/b&gt;")
end)

t.test("a key that changes is no change of a figure, and stands once for its gases and the rows below it", function()
  local stated = inventory { "inventory.lua", "adjust = {}", 'notation = { category = "1.A.3.a", key = "NO" }' }
  local out = t.folder() .. "/out"
  local text = diff(plain, stated, "--out " .. out).out
  assert(text:find "Notation keys that changed.-\n1%.A%.3%.a Domestic aviation +CO2, CH4, N2O +2020 +none +NO\n$", text)
  t.lacks(text, "Figures by category changed")
  t.equal(cells(out .. "/recalculation.xlsx").Keys.value("E", { B = "1.A.3.a Domestic aviation" }), "NO")
  t.contains(t.read(out .. "/recalculation.html"), "The notation keys that changed", "CO₂, CH₄, N₂O")
end)

t.test("a factor for a gas that was NE is a change of factors, and so is its removal", function()
  local new = inventory { "factors.csv", "kg/t\n", "kg/t\n,coal_dug,,nmvoc,2,kg/t\n" }
  check(by_category(plain, new), "1.B.1.a.i.1", "NMVOC", 0, 1, 0)
  check(by_category(new, plain), "1.B.1.a.i.1", "NMVOC", 0, -1, 0)
end)

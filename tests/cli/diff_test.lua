-- diff. Gas at 15 t C/TJ gives 55 kt CO2 for each 1,000 TJ; a tenth of its imports is lost.
local t = require "tests.support"

local function inventory(imports, carbon, share, more)
  return t.folder {
    ["s.csv"] = ("country,year,fuel,flow,value,unit\nX,2020,natural_gas,imports,%d,TJ\nX,2020,lignite,production,10,kt\n%s"):format(
      imports,
      more or ""
    ),
    ["f.csv"] = ("fuel,factor,value,unit,flow\nnatural_gas,carbon_content,%d,t C/TJ,\nlignite,heat_content,10,TJ/kt,exports\n"):format(
      carbon
    ),
    ["losses.lua"] = [[return function(b, options)
      b:deduct { fuel = "natural_gas", amount = options.share * b:energy("natural_gas", "imports"), reason = "r" } end]],
    ["inventory.lua"] = ('return require("refcarbon").inventory { data = "s.csv", factors = "f.csv", adjust = { "./losses.lua", share = %s } }'):format(
      share
    ),
  }
end

local function check(rows, data, factors, adjustments)
  local total = t.row(rows, { id = "fossil", year = 2020 })
  t.near(total.data_kt, data)
  t.near(total.factors_kt, factors)
  t.near(total.adjustments_kt, adjustments)
  for _, row in ipairs(rows) do
    assert(math.abs(row.data_kt + row.factors_kt + row.adjustments_kt - (row.new_co2_kt - row.old_co2_kt)) < 1e-12)
  end
end

local function diff(old, new)
  return t.csv(t.ok(("diff %s %s --format csv"):format(old, new)).out)
end

local old = inventory(1000, 15, 0.1)

t.test("a change of each kind goes to its own part alone", function()
  check(diff(old, old), 0, 0, 0)
  check(diff(old, inventory(2000, 15, 0.1)), 49.5, 0, 0)
  check(diff(old, inventory(1000, 18, 0.1)), 0, 9.9, 0)
  check(diff(old, inventory(1000, 15, 0.3)), 0, 0, -11)
end)

t.test("a new row is data, though it takes a factor that the old run never used", function()
  check(
    diff(old, inventory(1000, 15, 0.1, "X,2020,lignite,exports,5,kt\nX,2020,crude,imports,300,TJ\n")),
    22 - 5.06,
    0,
    0
  )
end)

t.test("data is replaced first, then factors, then adjustments; output folders serve without their inputs", function()
  local first, second, kept = inventory(1000, 15, 0.1), inventory(2000, 18, 0.3), t.folder()
  t.ok(("run %s --out %s/old"):format(first, kept))
  t.ok(("run %s --out %s/new"):format(second, kept))
  check(diff(kept .. "/old", second), 49.5, 19.8, -26.4)
  t.shell(("rm -r %s %s"):format(first, second))
  check(diff(kept .. "/old", kept .. "/new"), 49.5, 19.8, -26.4)
  local text = t.ok("diff old new", kept).out
  assert(text:find "natural_gas +2020 +49%.5 +92%.4 +%+42%.9 +%+86%.7%% +%+49%.5 +%+19%.8 +%-26%.4\n", text)
  t.lacks(text, "lignite")
  t.shell("echo >> old/ledger.csv", kept)
  t.refused("diff old new", kept, "old/ledger.csv has changed since it was written")
end)

t.test("a year that only one run has is a change of data", function()
  local ran = t.ok(("diff %s %s --format csv"):format(old, inventory(1000, 15, 0.1, "X,2021,crude,imports,300,TJ\n")))
  t.near(t.row(t.csv(ran.out), { year = 2021, id = "fossil" }).data_kt, 22)
  t.contains(ran.err, "X, 2021 is only in the new run")
end)

t.test("an adjustment follows another year's data, and a script's factor is an adjustment", function()
  local function filled(last, carbon)
    return t.folder {
      ["s.csv"] = ("country,year,fuel,flow,value,unit\nX,2019,crude,imports,%d,TJ\nX,2020,lpg,imports,0,TJ\n"):format(
        last
      ),
      ["inventory.lua"] = ([[return require("refcarbon").inventory { data = "s.csv", adjust = { years = 2020, function(b)
        b:add { fuel = "crude", flow = "imports", amount = b:in_year(2019):amount("crude", "imports"), reason = "r" }
        b:set_factor { fuel = "crude", factor = "carbon_content", value = "%d t C/TJ", reason = "r" } end } }]]):format(
        carbon
      ),
    }
  end
  check(diff(filled(300, 20), filled(600, 20)), 22, 0, 0)
  check(diff(filled(300, 20), filled(300, 21)), 0, 0, 1.1)
end)

t.test("the United States with one heat content changed", function()
  local folder =
    t.folder { ["f.csv"] = "fuel,factor,value,unit,basis\nanthracite,heat_content,23.57,million Btu/short ton,gross\n" }
  local usa = t.root .. "/scripts/inventories/usa-2007"
  t.ok(("run %s --factors f.csv --out new"):format(usa), folder)
  local total = t.row(diff(usa, folder .. "/new"), { id = "fossil" })
  t.near(total.factors_kt, 1557e-3 * 28.26 * 44 / 12, 1e-7)
  t.equal(total.data_kt + total.adjustments_kt, 0)
end)

local function scripted(script, imports, fields)
  return t.folder {
    ["s.csv"] = ("country,year,fuel,flow,value,unit\nX,2019,crude,imports,%s\nX,2020,crude,imports,%s\n"):format(
      imports,
      imports
    ),
    ["ratio.csv"] = "fuel,factor,value,unit\ncrude,heat_content,0.5,TJ/TJ\n",
    ["inventory.lua"] = ([[return require("refcarbon").inventory { years = 2020, data = "s.csv", %s adjust = function(b)
      local function less(amount) b:deduct { fuel = "crude", amount = amount, reason = "r" } end %s end }]]):format(
      fields or "",
      script
    ),
  }
end

-- Each script leaves a quarter of the crude oil, so 1,200 TJ more is 22 kt CO2.
for _, script in ipairs {
  'less(b:apparent_consumption "crude" / 2); less(b:apparent_consumption "crude" / 2)',
  'local all = b:apparent_consumption "crude"; less(all / 2); less(all / 4)',
  'local sum = 0; for _, fuel in ipairs(b:fuels()) do sum = sum + b:energy(fuel, "imports") end; less(0.75 * sum)',
  'less(0.75 * b:in_year(2019):energy("crude", "imports"))',
  'less(0.75 * b:amount("crude", "imports"))',
} do
  t.test("a change of data stays data under: " .. script, function()
    check(diff(scripted(script, "423,TJ"), scripted(script, ("%.17g,kt"):format(1623 / 42.3))), 22, 0, 0)
  end)
end

t.test("a factor that only one run has is a change of factors, either way", function()
  local plain, halved = scripted("", "600,TJ"), scripted("", "600,TJ", 'factors = "ratio.csv",')
  check(diff(plain, halved), 0, -22, 0)
  check(diff(halved, plain), 0, 22, 0)
end)

t.test("what a script takes from rows, or from non-energy use, follows the data", function()
  local function filled(imports, feedstock)
    return t.folder {
      ["s.csv"] = ("country,year,fuel,flow,value,unit,detail\nX,2019,crude,imports,%d,TJ,by sea\nX,2020,crude,feedstock,%d,TJ,\n"):format(
        imports,
        feedstock
      ),
      ["inventory.lua"] = [[return require("refcarbon").inventory { data = "s.csv", years = 2020, adjust = function(b)
        b:add { fuel = "crude", flow = "imports", amount = b:in_year(2019):entries()[1].amount, reason = "r" }
        b:deduct { fuel = "crude", amount = b:non_energy_use "crude", reason = "r" } end }]],
    }
  end
  check(diff(filled(3000, 300), filled(6000, 300)), 220, 0, 0)
  check(diff(filled(3000, 300), filled(3000, 600)), -44, 0, 0)
end)

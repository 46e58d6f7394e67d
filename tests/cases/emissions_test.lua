-- Fuel burnt, up the tree of categories. Natural gas has 15.3 t C/TJ, so 1,000 TJ give 56.1 kt CO2.
local sector = require "tests.sector"
local t = require "tests.support"

t.test("the shipped tree is that of the reporting tables", function()
  local wanted, shipped = t.csv(t.read(t.shared "energy/categories.csv")), t.csv(t.read "factors/categories.csv")
  t.equal(#shipped, #wanted)
  for i, row in ipairs(wanted) do
    t.equal(table.concat({ shipped[i].category, shipped[i].title, shipped[i].parent }, "|"), table.concat({ row.code, row.title, row.parent }, "|"))
  end
end)

t.test("a code of any depth and spelling is a flow, and takes its parent's default factors", function()
  local ran = sector.run { fuel = { "natural_gas,1a2F,1000,TJ", "natural_gas,manufacturing,2000,TJ,1.A.2.g.i" } }
  t.near(ran.kt("1.A.2.f", "CO2", "natural_gas"), 56.1)
  t.near(ran.kt("1.A.2.f", "CH4", "natural_gas"), 0.001) -- Table 2.3: 1 kg/TJ
  t.near(ran.kt("1.A.2.g", "CO2", "gaseous"), 112.2)
  t.near(ran.kt("1", "CO2e"), 168.3 + 0.003 * 28 + 0.0003 * 265)
  t.equal(ran.row("1.A.2", "CO2").activity, 3000)
  t.equal(ran.row("1.A.2", "CO2").method, "T1")
end)

t.test("an empty 1.B is NE, and marks the total of 1 alone", function()
  local tables = { fuel = { "natural_gas,1.A.2.f,1000,TJ", "natural_gas,imports,1000,TJ" } }
  local ran = sector.run(tables)
  t.equal(ran.row("1.B", "CH4").emissions_kt .. ran.row("1.B", "CH4").notation, "NE")
  t.equal(ran.row("1", "CO2e").notation, "NE")
  t.equal(ran.row("1.A", "CO2e").notation, "")
  t.equal(ran.err, "")
end)

t.test("a table may name the category in place of the flow", function()
  local ran = t.ok("emissions a.csv --format csv", { ["a.csv"] = "country,year,Category,fuel,value,unit\nX,2020,1.A.4.c.iii,natural_gas,1000,TJ\n" })
  t.near(t.row(t.csv(ran.out), { category = "1.A.4.c", id = "all", gas = "CO2" }).emissions_kt, 56.1)
end)

t.test("an amount on a parent is what its children leave out", function()
  local ran = sector.run { fuel = { "natural_gas,1.A.2,100,TJ", "natural_gas,1.A.2.f,30,TJ", "natural_gas,1.A.3,7,TJ" } }
  t.equal(ran.row("1.A.2", "CO2").activity, 130)
  t.equal(ran.row("1.A", "CO2").activity, 137)
end)

t.test("rows that sum their children are left out, at each level and across units, unless they have a detail", function()
  local rows = { "lpg,1.A,157.3,TJ", "lpg,1.A.2,110.5,TJ", "lpg,1.A.2.g,40,TJ", "lpg,1.A.2.g.i,40,TJ", "lpg,1.A.2.a,70,TJ", "lpg,road,1,kt" }
  local ran = sector.run { fuel = rows }
  t.near(ran.row("1.A", "CO2").activity, 110 + 47.3)
  t.contains(ran.err, "fuel.csv:2: the lpg of 1.A is left out", "fuel.csv:3:", "fuel.csv:4:")
  ran = sector.run { fuel = { "lpg,1.A.2,40,TJ,,,small firms", "lpg,1.A.2.a,40,TJ" } }
  t.equal(ran.row("1.A", "CO2").activity, 80)
end)

t.test("a row named Total sums only its own category, and one category twice is a duplicate", function()
  local rows = { "lpg,1.A.2.a,5,TJ", "lpg,1.A.2.f,1,TJ,,,A", "lpg,1.A.2.f,2,TJ,,,B", "lpg,1.A.2.f,3,TJ,,,Total" }
  t.equal(sector.run({ fuel = rows }).row("1.A", "CO2").activity, 8)
  sector.refused({ fuel = { "lpg,1.A.2.f,1,TJ", "lpg,manufacturing,2,TJ,1A2f" } }, "duplicate row: lpg 1.A.2.f")
  sector.refused({ fuel = { "lpg,1.A.2,1,TJ", "lpg,manufacturing,2,TJ,1.A.2" } }, "duplicate row")
end)

t.test("biomass CO2 and bunkers are memo items, and the other gases of biomass count", function()
  local ran = sector.run {
    fuel = { "wood,residential,1000,TJ", "jet_kerosene,aviation_bunkers,1000,TJ", "residual_fuel_oil,1.D.1.b,1000,TJ" },
  }
  t.near(ran.kt("1.A.4.b", "CO2", "biomass"), 30.5 * 44 / 12)
  t.near(ran.kt("1.D.3", "CO2"), 30.5 * 44 / 12)
  t.equal(ran.kt("1", "CO2"), 0)
  t.near(ran.kt("1", "CO2e"), 0.3 * 28 + 0.004 * 265)
  t.near(ran.kt("1.D.1.a", "CO2"), 71.5)
  t.near(ran.kt("1.D.1.b", "CO2"), 21.1 * 44 / 12)
  t.near(ran.kt("1.D.1.b", "CH4"), 0.007) -- Table 3.5.3
  t.near(ran.kt("1.D.1.a", "N2O"), 0.002) -- Table 3.6.5
end)

t.test("within a set a technology wins, and then the deepest category", function()
  local ran = sector.run {
    fuel = { "lpg,1.A.2.a,1000,TJ", "lpg,1.A.2.g.i,1000,TJ", "lpg,1.A.2.g.ii,1000,TJ,,My Kiln", "lpg,road,1000,TJ" },
    factors = { "lpg,,ch4,10,kg/TJ,1.A", "lpg,,ch4,20,kg/TJ,1.A.2.g", "lpg,,ch4,30,kg/TJ,,my_kiln", "liquid,,ch4,40,kg/TJ,1.A.2.g.i" },
  }
  t.near(ran.kt("1.A.2.a", "CH4"), 0.01)
  t.near(ran.kt("1.A.3.b", "CH4"), 0.01)
  t.near(ran.kt("1.A.2.g.i", "CH4"), 0.02)
  t.near(ran.kt("1.A.2.g.ii", "CH4", "lpg", "my_kiln"), 0.03)
  t.equal(ran.row("1.A.2.g.ii", "CH4").method .. " " .. ran.row("1.A.2", "CO2e").method, "T3 T1,T2,T3")
end)

t.test("a factor with a category reaches sectoral and reconcile, and never the Reference Approach", function()
  local tables = {
    fuel = { "natural_gas,imports,3000,TJ", "natural_gas,1.A.2.f,1000,TJ", "natural_gas,1.A.2.a,1000,TJ", "natural_gas,marine_bunkers,1000,TJ" },
    factors = { "natural_gas,,co2,55000,kg/TJ,1.A.2.f", "natural_gas,,co2,54,t CO2/TJ,1.D.1" },
  }
  local ran = sector.run(tables)
  t.near(ran.kt("1.A", "CO2"), 55 + 56.1)
  t.near(ran.kt("1.D.1", "CO2"), 54)
  local function figure(command, wanted, column)
    return t.row(t.csv(t.ok(command .. " . --format csv", ran.folder).out), wanted)[column]
  end
  t.near(figure("run", { id = "fossil" }, "co2_kt"), 112.2)
  t.near(figure("run", { id = "bunkers" }, "co2_kt"), 56.1)
  t.near(figure("sectoral", { category = "1.A.2", gas = "CO2" }, "emissions_kt"), 111.1)
  t.near(figure("reconcile", { group = "fossil", cause = "factors" }, "co2_kt"), 1.1)
end)

t.test("a data row counts without a category or technology that is none, with a notice", function()
  local ran = sector.run { fuel = { "natural_gas,road,1000,TJ,1.A.2.f", "natural_gas,1.A.1,1000,TJ,,boilr" } }
  t.near(ran.kt("1.A.3.b", "CO2", "natural_gas"), 56.1)
  t.near(ran.kt("1.A.1", "CO2", "natural_gas"), 56.1)
  t.contains(ran.err, 'fuel.csv:2: "1.A.2.f" is no category within the flow road', 'did you mean "boiler"?')
end)

t.test("a technology that fits no factor of its fuel is told, and so is a factor for one that nothing has", function()
  local ran = sector.run {
    fuel = { "lpg,road,1000,TJ,,kiln" },
    factors = { "natural_gas,,ch4,1,kg/TJ,,kiln", "lpg,,ch4,50,kg/TJ,,stove" },
  }
  t.contains(ran.err, 'no factor in force is for lpg in 1.A.3.b with the technology "kiln"', 'the technology "stove"')
end)

t.test("remarks under category, method or activity in a factors table are left out, with a notice", function()
  local ran = t.ok("run a.csv --factors f.csv --format csv", {
    ["a.csv"] = "country,year,fuel,flow,value,unit\nX,2020,lpg,imports,1000,TJ\n",
    ["f.csv"] = "fuel,factor,value,unit,category,method,activity\nlpg,carbon_content,18,t C/TJ,Oil products,lab,cooking\n",
  })
  t.near(t.row(t.csv(ran.out), { id = "fossil" }).co2_kt, 66)
  t.contains(ran.err, 'the column "category" is left out', 'the column "method"', 'the column "activity"')
end)

t.test("categories of one's own come from a table, in any order, or from a script", function()
  local ran = sector.run {
    categories = { "unit 1,First unit,north", "north,North,1.A.1.a", "2,Industrial processes," },
    fuel = { "natural_gas,Unit 1,1000,TJ", "natural_gas,energy_industries,2000,TJ,south", "natural_gas,2,4000,TJ" },
    factors = { "natural_gas,,ch4,7,kg/TJ,1.A.1.a.south" },
    script = [[
      balance:define_category { code = "south", title = "South", parent = "1.A.1.a" }
      balance:define_category { code = "1.A.1.a.south", title = "Its boiler", parent = "south" }
      balance:add { fuel = "natural_gas", category = "1.A.1.a.south", amount = balance:energy("natural_gas", "north"), reason = "r" }]],
  }
  t.near(ran.kt("north", "CO2"), 56.1)
  t.near(ran.kt("south", "CH4"), 0.002 + 0.007)
  t.near(ran.kt("1", "CO2"), 4 * 56.1)
  t.near(ran.kt("2", "CO2"), 4 * 56.1)
end)

for text, tables in pairs {
  ['unknown category "1.A.2.z"; the nearest is 1.A.2'] = { fuel = { "lpg,1.A.2.z,1,TJ" } },
  ['factors.csv:2: unknown category "1.A.9"'] = { fuel = { "lpg,road,1,TJ" }, factors = { "lpg,,ch4,1,kg/TJ,1.A.9" } },
  ["no fuel is burnt in the category 1 itself"] = { fuel = { "lpg,1,1,TJ" } },
  ["1.A.9 has no parent"] = { fuel = { "lpg,road,1,TJ" }, categories = { "1.A.9,Nine," } },
  ['categories.csv:2: unknown category "b"'] = { fuel = { "lpg,road,1,TJ" }, categories = { "a,A,b", "b,B,a" } },
  ["1.A.2.f is already defined, under 1.A.2"] = { fuel = { "lpg,road,1,TJ" }, categories = { "1.A.2.f,Cement,1.A.1" } },
  ["already names the flow road"] = { fuel = { "lpg,road,1,TJ" }, categories = { "Road,Road,1.A.5" } },
  ['"1A2gii" has several readings'] = { fuel = { "lpg,1A2gii,1,TJ" }, categories = { "1.A.2.g.i.i,Lathes,1.A.2.g.i" } },
  ['no factor names the technology "warp"'] = { script = 'balance:add { fuel = "lpg", flow = "road", technology = "warp", amount = "1 TJ", reason = "r" }' },
  ["1.A.2.f is no part of the flow road"] = { script = 'balance:add { fuel = "lpg", flow = "road", category = "1.A.2.f", amount = "1 TJ", reason = "r" }' },
  ["are different gases"] = { script = 'local _ = rc.quantity "1 t CH4" + rc.quantity "1 t N2O"' },
} do
  t.test("refused: " .. text, function()
    sector.refused(tables, text)
  end)
end

t.test("--depth and --category choose rows, and the text has Table 1's levels", function()
  local tables = { fuel = { "natural_gas,1.A.1.a.i,1000,TJ", "lpg,road,1,TJ" } }
  local ran = sector.run(tables, "--depth 3")
  assert(ran.row("1.A.1", "CO2") and not ran.row("1.A.1.a", "CO2"))
  ran = sector.run(tables, "--category energy_industries")
  assert(ran.row("1.A.1.a.i", "CO2", "natural_gas") and not ran.row("1.A", "CO2") and not ran.row("1.A.3", "CO2"))
  local text = t.ok("emissions .", ran.folder).out
  t.contains(text, "1.A.1.a Public electricity and heat production")
  t.lacks(text, "1.A.1.a.i")
  t.refused("emissions . --category 1.X", ran.folder, 'unknown category "1.X"')
end)

t.test("a name of the user's stays text in the CSV", function()
  local ran = sector.run { categories = { "=2+3,Sum,1.A.5" }, fuel = { "lpg,=2+3,1,TJ" } }
  t.contains(ran.out, "X,2020,'=2+3,total")
end)

t.test("a replacing row with a category replaces only what is in and below it", function()
  local files = sector.files { fuel = { "lpg,1.A.2.a,10,TJ", "lpg,1.A.2.g.i,20,TJ", "lpg,1.A.2.g.ii,40,TJ" } }
  files["new.csv"] = "fuel,flow,value,unit\nlpg,1.A.2.g,5,TJ\n"
  local rows = t.csv(t.ok("emissions . --replace new.csv --format csv", files).out)
  t.equal(t.row(rows, { category = "1.A", id = "all", gas = "CO2" }).activity, 15)
end)

t.test("only a run that needs them reads the factors for technologies and for 1.B", function()
  local function manifest(tables)
    return t.read(t.ok("run . --out out", sector.files(tables)).folder .. "/out/manifest.json")
  end
  local plain = manifest { fuel = { "lpg,1.A.2.f,1,TJ" } }
  t.lacks(plain, "/fugitive/")
  t.lacks(plain, "/technology/")
  t.contains(manifest { activities = { "1.B.1.a.i.1,raw_coal_underground,1,kt,underground_mining/low" } }, "/fugitive/")
end)

t.test("the text gives what is on a parent a line, so that the lines add up", function()
  local fuel = { "natural_gas,1.A.1,1000,TJ", "wood,1.A.1,500,TJ", "natural_gas,1.A.1.b,10000,TJ" }
  local text = t.ok("emissions .", sector.files { fuel = fuel }).out:gsub(" +", " ")
  -- 56.1 t CO2 and 1 kg CH4 for each TJ of gas; 30 kg CH4 for wood
  t.contains(text, "\n - in no subcategory 56.1 0.016 ")
  t.equal(select(2, text:gsub("in no subcategory", "")), 1)
end)

t.test("figures by category need no supply, and do not ask for it", function()
  local files = sector.files { fuel = { "natural_gas,1.A.1,1000,TJ" } }
  t.contains(t.ok("run .", files).err, "has no supply flows")
  for _, command in ipairs { "emissions", "key-categories", "uncertainty --by category", "explain --category 1.A" } do
    t.lacks(t.ok(command .. " .", files).err, "has no supply flows")
  end
end)

t.test("a script's activity with no uncertainty is told to be exact", function()
  local function told(amount)
    local script = 'balance:add_activity { category = "1.B.2.d", activity = "steam", amount = %s, reason = "x" }'
    local tables = { factors = { ",steam,co2,10,kg/t,,,5,20" }, fuel = { "lpg,road,1,TJ" }, script = script:format(amount) }
    return t.ok("uncertainty . --by category", sector.files(tables)).err
  end
  t.contains(told '"5 kt"', "the amount of steam in 1.B.2.d is taken as exact")
  t.lacks(told 'rc.quantity(5, "kt", { uncertainty = 10 })', "the amount of steam")
end)

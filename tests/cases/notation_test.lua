-- Statements of notation keys: how they are read, and what `emissions` and scripts make of them.
local inventory = require "tests.sector_inventory"
local t = require "tests.support"

local function emissions(fields, files, options)
  local ran = t.ok("emissions . --format csv " .. (options or ""), inventory(fields, files))
  return t.csv(ran.out), ran
end

local function key(rows, category, gas, id)
  return t.row(rows, { category = tonumber(category) or category, gas = gas, id = id or "all" }).notation
end

local only_fuel = "fuel,flow,value,unit\nnatural_gas,imports,100,TJ\nnatural_gas,residential,100,TJ\n"

local function without_fugitive(fields)
  local files = { ["d.csv"] = only_fuel }
  files["inventory.lua"] = ([[return require("refcarbon").inventory {
    country = "IRL", years = 2019, data = "d.csv", %s }]]):format(fields)
  return t.csv(t.ok("emissions . --format csv", files).out)
end

t.test("a statement about nothing that the run has leaves every line of emissions as it was", function()
  for _, options in ipairs { "", "--depth 3", "--category 1.A.3 --depth 4", "--category 1.D" } do
    local _, plain = emissions("", nil, options)
    local _, stated = emissions('no_data = "NO", notation = { fuel = "peat", key = "NO" }', nil, options)
    t.equal(stated.out, plain.out)
  end
end)

t.test("1.B is NE until the inventory has spoken for all of it", function()
  for fields, wanted in pairs {
    [""] = "NE NE",
    ['no_data = "NO"'] = "NO ",
    ['notation = { category = "1.B", key = "NA" }'] = "NA ",
    ['notation = { category = "1.B.1", key = "NO" }'] = "NO,NE NE",
    ['notation = { { category = "1.B.1", key = "NO" }, { category = "1.B.2", key = "ie" } }'] = "NO,IE ",
    ['no_data = "NO", notation = { category = "1.B.2.b.v", key = "NE" }'] = "NO,NE NE",
    ['notation = { category = "1.B", key = "NO", years = 2018 }'] = "NE NE",
    ['notation = { category = "1.B", key = "NO", country = "FRA" }'] = "NE NE",
  } do
    local rows = without_fugitive(fields)
    t.equal(fields .. key(rows, "1.B", "CH4") .. " " .. key(rows, "1", "CO2e"), fields .. wanted)
    t.near(t.row(rows, { category = 1, gas = "CO2", id = "all" }).emissions_kt, 5.61)
  end
end)

t.test("a fuel, a group and a gas get their keys, and the narrowest statement wins", function()
  local rows = emissions [[notation = {
    { category = "1.A.3.c", key = "NO" },
    { category = "1.A.3.c", gas = "N2O", key = "NE" },
    { category = "1.A.4.b", fuel = "Lignite", key = "C" },
    { category = "1.A.2.f", fuel = "solid", key = "IE" },
    { category = "1.B", gas = "N2O", key = "NA" },
  }]]
  t.equal(key(rows, "1.A.3.c", "CO2") .. " " .. key(rows, "1.A.3.c", "CO2e"), "NO NO,NE")
  t.equal(
    key(rows, "1.A.4.b", "CH4", "lignite") .. key(rows, "1.A.4", "CH4", "solid") .. key(rows, "1.A.4", "CH4"),
    "CCC"
  )
  t.equal(key(rows, "1.A.2.f", "CO2", "solid") .. key(rows, "1.A.2.f", "CO2"), "IE")
  t.equal(key(rows, "1.B.2.b.v", "N2O", "gas_mains") .. key(rows, "1.B.2.b.v", "CO2e", "gas_mains"), "NA")
  t.equal(key(rows, "1.B.2", "N2O"), "NA")
  t.equal(key(rows, "1.B.1.a.i.1", "CO2", "coal_dug"), "NE")
end)

t.test("a table of statements is read, with its years, and a column that nothing reads is told", function()
  local keys = "category,key,reason,years,plant\n1.A.5,NE,No survey,2010-2019,Ann\n1.A.3.c,NO,,2020,Ann\n"
  local rows, ran = emissions('notation = "keys.csv"', { ["keys.csv"] = keys })
  t.equal(key(rows, "1.A.5", "CO2"), "NE")
  t.lacks(ran.out, "1.A.3.c")
  t.contains(ran.err, 'keys.csv:1: the column "plant" is left out')
end)

t.test("NO for what has a figure gets a notice, and the figure counts", function()
  local rows, ran = emissions 'notation = { { category = "1.A.3.d", key = "NO" }, { category = "1.A", key = "NO" } }'
  t.near(t.row(rows, { category = "1.A.3.d", gas = "CO2", id = "all" }).emissions_kt, 100 * 0.0202 * 44 / 12)
  t.contains(ran.err, "states NO for 1.A.3.d, but 1.A.3.d has CO2 from gas_diesel_oil in 2019")
  t.lacks(ran.err, "states NO for 1.A,")
end)

t.test("a bad statement is refused with its place", function()
  for fields, message in pairs {
    ['no_data = "IE"'] = 'unknown key for no_data "IE"',
    ['notation = { category = "1.C", key = "none" }'] = 'entry 1 of notation: "none" is no notation key',
    ['notation = { key = "NO" }'] = "a statement needs a category or a fuel",
    ['notation = { category = "1.Q", key = "NO" }'] = '"1.Q"',
    ['notation = { fuel = "lignit", key = "NO" }'] = 'unknown fuel "lignit"',
    ['notation = { category = "1.C", gas = "CO3", key = "NO" }'] = 'unknown gas "CO3"',
    ['notation = { category = "1.C", key = "NO", included_in = "1.A" }'] = '"included_in" is for the key IE',
    ['notation = { category = "1.C", key = "NO", why = "x" }'] = 'has no field "why"',
  } do
    t.refused("run .", inventory(fields), "inventory.lua:", message)
  end
  for text, message in pairs {
    ["category,reason\n1.C,x\n"] = 'keys.csv:1: a table of notation needs the column "key"',
    ["category,key\n1.C,NO\n1.B,\n"] = 'keys.csv:3: "" is no notation key',
    ["category,key,years\n1.C,NO,soon\n"] = 'keys.csv:2: "soon" is not a year',
    ["category,key\n1.Q,NO\n"] = "keys.csv:2: ",
  } do
    t.refused("run .", inventory('notation = "keys.csv"', { ["keys.csv"] = text }), message)
  end
end)

t.test("a script reads the statements, and each NE and IE with its reason", function()
  local files = inventory [[notation = {
    { category = "1.A.5", key = "IE", included_in = "1.A.4.a" },
    { category = "1.A.3", fuel = "lubricants", key = "NE", reason = "Too small" },
  }]]
  files["measured.csv"] = files["measured.csv"] .. "1.A.3.b,CH4,0.01,kt,gas_diesel_oil,\n"
  files["list.lua"] = [[local result = require("refcarbon").run(".")[1]
    print(#result:statements(), result:notation { category = "1.A.5.b", fuel = "peat" }.included_in)
    print(result:notation { category = "1.A.5", key = "NE" }, result.no_data)
    for _, gap in ipairs(require("refcarbon.lib.completeness")(result)) do
      print(gap.key, gap.category, gap.id, gap.gas, gap.reason or gap.included_in)
    end]]
  local out = t.ok("script list.lua", files).out:gsub("\t", " ")
  t.contains(out, "2 1.A.4.a\nnil false\n", "NE 1.A.3.b.iv lubricants N2O Too small\n", "IE 1.A.5 nil CO2 1.A.4.a\n")
  t.contains(out, "NE 1.B.2.b.v gas_mains N2O nil\n", "IE 1.A.3.b.i gas_diesel_oil CH4 A measured figure includes it\n")
  t.lacks(out, "NE 1.A.3 lubricants")
end)

t.test("an importer's statements hold for its country and year, and the inventory's win", function()
  local files = { ["in.txt"] = "a,b\n1,2\n" }
  files["inventory.lua"] = [[return require("refcarbon").inventory {
    data = { { "in.txt", importer = { read = function(_, out)
      for year = 2018, 2019 do
        out:add { country = "IRL", year = year, fuel = "peat", flow = "residential", value = 1, unit = "TJ" }
      end
      out:notation { country = "Ireland", year = 2018, category = "1.B", key = "NO" }
      out:notation { country = "Ireland", year = 2018, category = "1.C", key = "NO" }
    end } } },
    notation = { category = "1.C", key = "NA" } }]]
  local rows = t.csv(t.ok("emissions . --format csv", files).out)
  for _, case in ipairs { { 2018, "1.B", "NO" }, { 2019, "1.B", "NE" }, { 2018, "1.C", "NA" } } do
    t.equal(t.row(rows, { year = case[1], category = case[2], gas = "CO2" }).notation, case[3])
  end
end)

t.test("a script picks several levels of the emissions, with statements and without", function()
  for _, stated in ipairs { "", 'no_data = "NO"' } do
    local files = require "tests.sector_inventory"(stated, {
      ["count.lua"] = [[local result, seen = require("refcarbon").run(".")[1], {}
        for _, row in ipairs(result:emissions { level = { "source", "total" } }) do seen[row.level] = true end
        print(seen.total, seen.group, seen.source)]],
    })
    t.equal(t.ok("script count.lua", files).out, "true\tnil\ttrue\n")
  end
end)

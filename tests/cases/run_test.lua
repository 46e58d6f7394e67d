-- `run` and `compare` on bare tables and small inventories. Each figure is worked by hand beside it.
local t = require "tests.support"

local HEADER = "country,year,fuel,flow,value,unit\n"
local CO2 = 44 / 12
local diesel = HEADER .. "POL,1990,gas_diesel_oil,imports,100,kt\n"

t.test("a bare table runs on the 2006 defaults, and on the 1996 edition when asked", function()
  local folder = t.folder { ["supply.csv"] = diesel .. "POL,1990,lignite,production,1000,kt\n" }
  t.near(t.total("supply.csv", folder), (4300 * 20.2 + 11900 * 27.6) / 1000 * CO2)
  -- Table 1-3 for diesel, and Poland's own lignite from Table 1-2.
  t.near(t.total("supply.csv --factors ipcc1996", folder), (4333 * 20.2 * 0.99 + 8360 * 27.6 * 0.98) / 1000 * CO2)
end)

t.test("an edition named first replaces the default, and any other set lies over it", function()
  local folder = t.folder {
    ["s.csv"] = HEADER .. "FRA,1990,crude_oil,imports,100,kt\n",
    ["f.csv"] = "fuel,factor,value,unit\ncrude_oil,heat_content,41,GJ/t\n",
  }
  t.refused("run s.csv --factors ipcc1996", folder, "no heat_content for crude_oil imports (FRA, 1990)")
  t.near(t.total("s.csv --factors f.csv", folder), 4100 * 0.02 * CO2)
  t.near(t.total("s.csv f.csv --factors ipcc1996", folder), 4100 * 0.02 * 0.99 * CO2)
end)

t.test("the CSV has the fixed columns, levels and ids", function()
  local out = t.ok("run s.csv --format csv", { ["s.csv"] = HEADER .. "Ireland,2019,crude_oil,imports,300,TJ\n" }).out
  t.equal(
    out,
    [[
country,year,level,id,energy_tj,carbon_kt,excluded_carbon_kt,net_carbon_kt,fraction_oxidised,co2_kt,notation
IRL,2019,fuel,crude_oil,300,6,0,6,1,22,
IRL,2019,group,liquid,300,6,0,6,,22,
IRL,2019,total,fossil,300,6,0,6,,22,
IRL,2019,memo,biomass,0,0,0,0,,0,
IRL,2019,memo,bunkers,0,0,0,0,,0,
]]
  )
  local json = t.ok("run s.csv --format json", { ["s.csv"] = HEADER .. "IE,2019,crude_oil,imports,300,TJ\n" }).out
  t.contains(json, '"country": "IRL"', '"co2_kt": 22,', '"level": "total", "id": "fossil"')
end)

t.test("a Table 1.A(b) is expressed by tables alone", function()
  local folder = t.folder {
    ["set/fuels.csv"] = "fuel,name,group,kind,aliases\nstill_gas,Still gas,gaseous,primary,off-gas\n",
    ["set/factors.csv"] = "fuel,factor,value,unit,basis\nstill_gas,heat_content,39,TJ/10^6 m3,gross\n"
      .. "still_gas,carbon_content,14,t C/TJ,gross\nstill_gas,fraction_oxidised,98,%,\n"
      .. "natural_gas,heat_content,0.9,TJ/TJ,\nnatural_gas,carbon_content,13.8,t C/TJ,gross\n",
    ["s.csv"] = HEADER
      .. "CAN,1990,Off-gas,production,100,10^6 m3\nCAN,1990,still_gas,non_energy,4.6,kt C\n"
      .. "CAN,1990,natural_gas,imports,1000,TJ\n",
  }
  local rows = t.csv(t.ok("run s.csv --factors set --basis gross --format csv --strict", folder).out)
  t.near(t.row(rows, { id = "still_gas" }).co2_kt, 50 * 0.98 * CO2)
  t.near(t.row(rows, { id = "natural_gas" }).co2_kt, 900 * 0.0138 * CO2)
  t.near(t.row(rows, { id = "fossil" }).energy_tj, 4800)
end)

t.test("rows that differ in detail add up, and a total beside them does not", function()
  local rows =
    "fuel,flow,value,unit,detail\ncrude,imports,100,TJ,sea\ncrude,imports,200,TJ,pipe\ncrude,imports,300,TJ,Total\n"
  local ran = t.ok("run s.csv --country X --year 2020 --format csv", { ["s.csv"] = rows })
  t.near(t.row(t.csv(ran.out), { id = "fossil" }).co2_kt, 22)
  t.contains(ran.err, 's.csv:4: "Total" is left out')
end)

t.test("notation keys count as zero, need no factor, and NE and C mark the total", function()
  local keys = diesel .. 'POL,1990,industrial_wastes,production,"NO,IE",kt\n'
  t.near(t.total("s.csv --strict", { ["s.csv"] = keys }), 4300 * 0.0202 * CO2)
  for _, key in ipairs { "NE", "C", ":", ".." } do
    local ran = t.ok("run s.csv", { ["s.csv"] = keys .. "POL,1990,lignite,imports," .. key .. ",\n" })
    t.contains(ran.out, "Fossil total (incomplete)", "NO,IE")
    t.contains(ran.err, "the total of POL, 1990 is incomplete", "lignite")
  end
end)

t.test("an inventory may declare what an ambiguous unit means", function()
  local folder = t.folder {
    ["s.csv"] = HEADER .. "USA,2000,lignite,production,1000,thousand tons\n",
    ["inventory.lua"] = 'return require("refcarbon").inventory { data = "s.csv", units = { ton = "short ton" } }',
  }
  t.near(t.total(".", folder), 907.18474 * 11.9 * 0.0276 * CO2)
end)

t.test("a user's script defines a fuel, a flow and a factor, which tables may name", function()
  local folder = t.folder {
    ["s.csv"] = HEADER .. "X,2020,Waste tyres,salvage,10,kt\n",
    ["f.csv"] = "fuel,factor,value,unit,flow\ntyres,heat_content,30,TJ/kt,salvage\n",
    ["rules/extra.csv"] = "value,unit\n60,TJ\n",
    ["rules/tyres.lua"] = [[
      local rc = require "refcarbon"
      return function(balance, options)
        balance:define_fuel { id = "tyres", name = "Waste tyres", group = "other_fossil", kind = "primary" }
        balance:define_flow { id = "salvage", sign = 1 }
        balance:set_factor { fuel = "tyres", factor = "carbon_content", value = "20 t C/TJ", reason = "measured" }
        for _, row in ipairs { rc.read("extra.csv")[1], rc.read(options.more)[1] } do
          balance:add { fuel = "tyres", flow = "imports", amount = row.amount, reason = row.place }
        end
      end]],
    ["extra.csv"] = "value,unit\n240,TJ\n",
    ["inventory.lua"] = [[return require("refcarbon").inventory {
      data = { "s.csv" }, factors = { "f.csv" }, adjust = { { "rules/tyres.lua", more = "./extra.csv" } } }]],
  }
  t.near(t.total(". --strict", folder), (300 + 60 + 240) * 0.02 * CO2)
end)

t.test("a script sees what earlier ones did, and nothing of a later one", function()
  local folder = t.folder {
    ["s.csv"] = HEADER .. "X,2020,crude_oil,imports,1200,TJ\n",
    ["more.lua"] = 'return function(b) b:add { fuel = "crude_oil", flow = "imports", amount = "600 TJ", reason = "r" } end',
    ["half.lua"] = 'return function(b) b:deduct { fuel = "crude_oil", amount = b:energy("crude", "imports") / 2, reason = "r" } end',
  }
  t.near(t.total("s.csv --adjust more.lua --adjust half.lua", folder), 66)
  t.near(t.total("s.csv --adjust half.lua --adjust more.lua", folder), 88)
end)

t.test("a shipped adjustment takes its options on the command line", function()
  local folder =
    t.folder { ["s.csv"] = HEADER .. "X,2020,crude,imports,900,TJ\n", ["t/f.csv"] = "fuel,value,unit\ncrude,600,TJ\n" }
  t.near(t.total("s.csv --adjust feedstocks,data=t/f.csv", folder), 22)
end)

t.test("compare gives (reference - sectoral) / sectoral, and flags a gap above 5%", function()
  local folder = t.folder {
    ["s.csv"] = HEADER .. "X,2020,crude_oil,imports,3600,TJ\nX,2020,crude_oil,non_energy,600,TJ\n",
    ["near.csv"] = "country,year,group,co2_kt,energy_tj\nX,2020,Liquid fuels,215,3200\n",
    ["far.csv"] = "country,year,group,co2_kt\nX,2020,liquid,200\nX,2020,Total,200\n",
  }
  local ran = t.ok("compare s.csv near.csv --format csv --strict", folder)
  t.contains(
    ran.out,
    "country,year,group,reference_tj,sectoral_tj,energy_difference_pct,reference_co2_kt,sectoral_co2_kt,co2_difference_pct,"
  )
  local total = t.row(t.csv(ran.out), { group = "fossil" })
  t.near(total.co2_difference_pct, 500 / 215)
  t.near(total.energy_difference_pct, 12.5)
  t.near(total.less_non_energy_difference_pct, -6.25)
  ran = t.run("compare s.csv far.csv --strict", folder)
  t.equal(ran.status, 3)
  t.contains(ran.err, "X, 2020, fossil: the two approaches differ by +10.0%")
  t.refused("compare s.csv", folder, "nothing to compare with; add a sectoral table")
end)

t.test("a label that a spreadsheet would take for a formula stays text", function()
  local out = t.ok("run s.csv --format csv", { ["s.csv"] = HEADER .. "=1+1,2020,crude_oil,imports,1,TJ\n" }).out
  t.contains(out, "\n'=1+1,2020,total")
end)

t.test("a heat content in TJ/TJ restates a row once, and not again what a script makes of it", function()
  t.near(
    t.total("s.csv f.csv --adjust half.lua", {
      ["s.csv"] = HEADER .. "X,2020,natural_gas,imports,1000,TJ\n",
      ["f.csv"] = "fuel,factor,value,unit\nnatural_gas,heat_content,0.9,TJ/TJ\n",
      ["half.lua"] = 'return function(b) b:deduct { fuel = "natural_gas", amount = b:energy("natural_gas", "imports") / 2, reason = "r" } end',
    }),
    450 * 0.0153 * CO2
  )
end)

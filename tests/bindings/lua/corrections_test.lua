-- balance:replace, scale, move and deduct within a flow, and deliveries.
local t = require "tests.support"

local data = [[
fuel,flow,value,unit,detail
lignite,production,100,kt,north
lignite,production,595,TJ,south
lignite,residential,50,kt,
diesel,imports,1000,TJ,
diesel,road,800,TJ,
]]

local function files(body, rows)
  local script = [[
local rc = require "refcarbon"
return function(balance)
  local function show(fuel, flow) print(fuel, flow, balance:energy(fuel, flow):number "TJ") end
  %s
end]]
  return { ["d.csv"] = rows or data, ["a.lua"] = script:format(body) }
end

local command = "run d.csv --country X --year 2020 --adjust a.lua"

-- The TJ that a script shows, in order.
local function shown(body, rows, ...)
  local got = {}
  for value in t.ok(command, files(body, rows)).err:gmatch "\t([-%d.e]+)\n" do
    table.insert(got, tonumber(value))
  end
  t.equal(#got, select("#", ...))
  for i, wanted in ipairs { ... } do
    t.near(got[i], wanted)
  end
end

t.test("replace brings a flow to the amount, whatever its units were", function()
  local body = [[
    balance:replace { fuel = "lignite", flow = "production", amount = "200 kt", reason = "census" }
    balance:replace { fuel = "diesel", flow = "exports", amount = "10 TJ", reason = "customs" }
    balance:replace { fuel = "diesel", flow = "road", amount = "NO", reason = "no roads" }
    show("lignite", "production") show("diesel", "exports") show("diesel", "road")]]
  shown(body, nil, 200 * 11.9, 10, 0)
end)

t.test("the ledger keeps the old figure, and has the difference", function()
  local folder = t.folder(files 'balance:replace { fuel = "diesel", flow = "imports", amount = "900 TJ", reason = "r" }')
  t.ok(command .. " --out out", folder)
  local ledger = t.csv(t.read(folder .. "/out/ledger.csv"))
  t.equal(t.row(ledger, { record = "data", flow = "imports" }).value, 1000)
  t.equal(t.row(ledger, { record = "adjustment", flow = "imports" }).value, -100)
end)

t.test("scale multiplies what the data and earlier calls gave", function()
  local body = [[
    balance:scale { fuel = "lignite", flow = "production", by = 1.1, reason = "r" }
    balance:scale { fuel = "lignite", flow = "production", by = "50 %", reason = "r" }
    show("lignite", "production")]]
  shown(body, nil, (1190 + 595) * 0.55)
  for _, by in ipairs { "-1", '"2 kt"', '"NE"' } do
    local call = ('balance:scale { fuel = "diesel", flow = "road", by = %s, reason = "r" }'):format(by)
    t.refused(command, files(call), "a.lua:4: cannot scale by")
  end
end)

t.test("move and deduct with a flow leave the others alone", function()
  local body = [[
    balance:move { from = "lignite", to = "peat", flow = "residential", amount = "10 kt", reason = "r" }
    balance:deduct { fuel = "diesel", flow = "road", amount = "800 TJ", reason = "r" }
    show("lignite", "residential") show("peat", "residential") show("lignite", "adjustment") show("diesel", "road")]]
  shown(body, nil, 40 * 11.9, 10 * 9.76, 0, 0)
  local call = 'balance:deduct { fuel = "diesel", flow = "road", amount = "801 TJ", reason = "r" }'
  t.refused(command, files(call), "cannot take 801 TJ of gas_diesel_oil out of road, which has 800 TJ")
end)

t.test("deliveries count what refineries make, once", function()
  local rows = [[
fuel,flow,value,unit
bitumen,exports,300,TJ
bitumen,refinery_output,1000,TJ
bitumen,production,1000,TJ
bitumen,transfers,-50,TJ
lubricants,production,400,TJ
lubricants,imports,100,TJ
lubricants,marine_bunkers,20,TJ
natural_gas,production,700,TJ
natural_gas,stock_change,100,TJ
]]
  local body = [[for _, fuel in ipairs { "bitumen", "lubricants", "natural_gas", "peat" } do
    print(fuel, balance:deliveries(fuel):number "TJ") end]]
  shown(body, rows, 650, 480, 600, 0)
end)

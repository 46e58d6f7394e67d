-- A plausible slip gets a notice, and --strict turns that into status 3.
local t = require "tests.support"

local function files(rows, factors)
  return {
    ["s.csv"] = "country,year,fuel,flow,value,unit,basis\nX,2019,lignite,imports,100,kt,\n" .. (rows or ""),
    ["f.csv"] = "fuel,factor,value,unit,basis,country\nlpg,heat_content,47,TJ/kt,,\n" .. (factors or ""),
    ["own.csv"] = "fuel,name,group,kind\nbrown,Brown,solid,primary\n",
  }
end

t.test("sound input gets none", function()
  t.equal(t.ok("run s.csv own.csv --factors f.csv --strict", files(nil, "lignite,heat_content,5,TJ/kt,,\n")).err, "")
end)

for message, case in pairs {
  ["f.csv:3: the heat_content of lignite, 8,400 TJ/kt, is far outside the usual range of 5.5 to 21.6 TJ/Gg; look for a slip of 1000"] = {
    nil,
    "lignite,heat_content,8400,TJ/kt,,\n",
  },
  ['101 t C/TJ, is far outside the usual range of 24.8 to 31.3 t C/TJ; if it is a CO2 factor, give it the unit "t CO2/TJ"'] = {
    nil,
    "lignite,carbon_content,101,t C/TJ,,\n",
  },
  ["the carbon_content of brown, 101 t C/TJ, is far outside"] = {
    "X,2019,brown,imports,1,TJ,\n",
    "brown,carbon_content,101,t C/TJ,,\n",
  },
  ["the heat_content of natural_gas, 38 GJ/m3, is far outside"] = {
    "X,2019,natural_gas,imports,1,bcm,\n",
    "natural_gas,heat_content,38,GJ/m3,,\n",
  },
  ["the fraction_oxidised of lignite, 0.99 %, is far outside"] = { nil, "solid,fraction_oxidised,0.99,%,,\n" },
  ["f.csv:3: the carbon_content of lignite is zero, so the fuel that uses it gives no CO2"] = {
    nil,
    "lignite,carbon_content,0,t C/TJ,,\n",
  },
  ["f.csv:3: the fraction_oxidised of lignite is the notation key IE"] = { nil, "lignite,fraction_oxidised,IE,,,\n" },
  ["f.csv:3: this heat_content is for amounts by volume alone, so lignite imports (X) takes the one at"] = {
    nil,
    "lignite,heat_content,9,GJ/m3,,\n",
  },
  ['f.csv:3: "Greese" is no known country and is not in the data'] = { nil, "lignite,heat_content,9,TJ/kt,,Greese\n" },
  ["s.csv:3: 2,380 TJ is deducted from lignite (X, 2019), which is more than its supply of 1,190 TJ"] = {
    "X,2019,lignite,adjustment,200,kt,\n",
  },
  ["is excluded from lignite (X, 2019), which is more than"] = { "X,2019,lignite,feedstock,1000,kt,\n" },
  ["the total of X, 2019 is -60.214 kt CO2; check the amounts"] = { "X,2019,lignite,feedstock,150,kt,\n" },
  ["the total of X, 2019 is -510.2386667 kt CO2"] = { "X,2019,lpg,bunkers,10,PJ,\n" },
  ["s.csv:4: these bunkers of lpg equal its marine and aviation bunkers"] = {
    "X,2019,lpg,marine_bunkers,5,kt,\nX,2019,lpg,bunkers,5,kt,\n",
  },
  ["natural_gas has amounts in Sm3, which are not converted"] = {
    "X,2019,natural_gas,imports,1,million Sm3,\n",
    "natural_gas,heat_content,38,MJ/Nm3,,\n",
  },
  ["X, 2020 has no supply flows"] = { "X,2020,lpg,road,5,kt,\n" },
  ["s.csv:3: the production of secondary fuels is ignored"] = { "X,2019,lpg,production,5,kt,\n" },
  ['s.csv:3: "-5 kt" of lpg imports is negative'] = { "X,2019,lpg,imports,-5,kt,\n" },
  ["s.csv:3: this row for natural_gas states no basis and is taken as net, but meets a gross figure (f.csv:3)"] = {
    "X,2019,natural_gas,imports,5,TJ,\n",
    "natural_gas,carbon_content,13.8,t C/TJ,gross,\n",
  },
  ["f.csv:3: this row for natural_gas states no basis"] = {
    "X,2019,natural_gas,imports,5,TJ,gross\n",
    "natural_gas,carbon_content,13.8,t C/TJ,,\n",
  },
} do
  t.test(message, function()
    local folder = t.folder(files(case[1], case[2]))
    t.contains(t.ok("run s.csv own.csv --factors f.csv", folder).err, "notice: ", message)
    t.equal(t.run("run s.csv own.csv --factors f.csv --strict", folder).status, 3)
  end)
end

t.test("an unconfirmed figure says so in its source, and when it is used", function()
  local data = { ["s.csv"] = "country,year,fuel,flow,value,unit\nX,1990,bitumen,non_energy,1,kt\n" }
  t.contains(t.ok("run s.csv --factors ipcc1996", data).err, "the fraction_excluded of bitumen, 1, is unconfirmed")
  local rows = t.csv(t.ok("factors ipcc1996 --fuel bitumen --format csv").out)
  t.contains(t.row(rows, { factor = "fraction_excluded" }).source, "unconfirmed")
end)

t.test("a misspelt optional column, and an adjustment's table that changes nothing", function()
  local folder = t.folder {
    ["s.csv"] = "country,year,fuel,flow,value,unit,bassis,lower\nIRL,2019,peat,imports,100,TJ,gross,90\nIRL,2020,peat,imports,9,TJ,\n",
    ["other.csv"] = "country,fuel,value,unit\nFRA,peat,1,TJ\n",
    ["any.csv"] = "fuel,value,unit\npeat,1,TJ\n",
  }
  t.contains(
    t.ok("run s.csv --adjust bunkers,data=other.csv --adjust feedstocks,data=any.csv", folder).err,
    'the column "bassis" is left out; did you mean "basis"?',
    'the column "lower" is left out; a data table gives its limits as "uncertainty"',
    "other.csv: no row is for a country and year of this run",
    "any.csv:2: this amount has no year, so it counts in every year"
  )
end)

t.test("what is left out, taken twice or taken from elsewhere is told", function()
  local folder = t.folder {
    ["data/s.csv"] = "country,year,fuel,flow,value,unit,detail\nX,2019,lignite,exports,1,kt,\nX,2019,lpg,imports,9,TJ,\n"
      .. "X,2019,lpg,imports,2,TJ,of which north\nX,2019,lpg,road,C,TJ,\nX,2019,diesel,road,9,TJ,\n",
    ["data/oil.txt"] = "country\tyear\n",
    ["f.csv"] = "fuel,factor,value,unit,flow\nlignite,heat_content,6,TJ/kt,production\ndiesel,ch4,3900,kg/TJ,road\n",
    ["t.csv"] = "fuel,value,unit,detail,bassis\nlpg,3,TJ,A,net\nlpg,-1,TJ,B,net\nlpg,2,TJ,Total,net\n",
    ["own.csv"] = "group,co2_kt\nliquid,1\nTotal,2\n",
  }
  local how = " data --factors f.csv --adjust territories,data=t.csv --format csv"
  local ran = t.ok("compare" .. how, folder)
  t.equal(t.row(t.csv(ran.out), { group = "liquid" }).reference_tj, 13)
  t.contains(
    ran.err,
    "oil.txt: this is left out of its folder",
    '"of which north" is added to the rows beside it',
    "this heat_content is for production alone, so lignite exports (X) takes the one at",
    't.csv:4: "Total" is left out',
    '"-1 TJ" of lpg territories is negative',
    'the column "bassis" is left out',
    "the sectoral figure of X, 2019 is incomplete"
  )
  t.contains(t.ok("sectoral" .. how, folder).err, "the ch4 of gas_diesel_oil, 3,900 kg/TJ, is far outside")
  t.contains(t.ok("compare data own.csv", folder).err, "this total is used, though its fossil groups add up to 1.0 kt")
end)

t.test("a script's own flow that takes more than the supply gets one", function()
  local own = files "X,2019,lignite,dumped,200,kt,\nX,2019,crude_oil,imports,900,kt,\n"
  own["a.lua"] = 'return function(b) b:define_flow { id = "dumped", sign = -1 } end'
  t.contains(t.ok("run s.csv --adjust a.lua", own).err, "s.csv:3: 2,380 TJ is deducted from lignite")
end)

for column, text in pairs {
  ["ethanol share"] = "value,unit,ethanol share\n10,kt,0.05\n",
  product = "product,value,unit\ndiesel,10,kt\n",
  flow = "value,unit,flow\n10,kt,exports\n",
} do
  t.test("a column that an adjustment does not read gets one: " .. column, function()
    local own = files "X,2019,motor_gasoline,imports,100,kt,\n"
    own["d.csv"], own["plain.csv"] = text, "no,value,unit,note,amount\n1,10,kt,3,10\n"
    t.contains(
      t.ok("run s.csv --adjust ethanol,data=d.csv", own).err,
      ('d.csv:1: the column "%s" is left out; no adjustment reads it'):format(column)
    )
    t.ok("run s.csv --adjust ethanol,data=plain.csv --strict", own)
  end)
end

t.test("figures to the right of the last heading get one", function()
  local wide = { ["w.csv"] = "fuel,unit,imports,exports,\nlignite,kt,100,20,7\n" }
  t.contains(t.ok("run w.csv --country X --year 2019", wide).err, "w.csv:1:5: the column with no heading is left out")
end)

local function inventory(fields, more)
  local all = files "X,2020,lignite,imports,100,kt,\n"
  all["inventory.lua"] = ('return require("refcarbon").inventory { data = "s.csv", %s }'):format(fields)
  for name, content in pairs(more or {}) do
    all[name] = content
  end
  return all
end

for message, case in pairs {
  ["g.csv:2: a script asks for the heat_content of lignite with no flow"] = inventory(
    'factors = "g.csv", adjust = function(b) b:factor("lignite", "heat_content") end',
    { ["g.csv"] = "fuel,factor,value,unit,flow\nlignite,heat_content,8,TJ/kt,imports\n" }
  ),
  ["this makes the exports of lignite negative, -595 TJ"] = inventory 'adjust = function(b) b:add { fuel = "lignite", flow = "exports", amount = "-50 kt", reason = "r" } end',
  ["d.csv: the rows for X end in 2019, so later years are not adjusted"] = inventory(
    'adjust = { "feedstocks", data = "d.csv" }',
    { ["d.csv"] = "year,fuel,value,unit\n2019,lignite,1,kt\n" }
  ),
  ['the adjustment "feedstocks" never runs'] = inventory 'adjust = { "feedstocks", years = 2002 }',
  ["d.csv:2 is also in the data, at s.csv:3, and is deducted twice"] = inventory(
    'adjust = { "bunkers", data = "d.csv" }',
    {
      ["s.csv"] = files("X,2019,lignite,bunkers,5,kt,\n")["s.csv"],
      ["d.csv"] = "fuel,value,unit\nlignite,5,kt\n",
    }
  ),
  ["c/X.lua.txt: this is not run"] = inventory(
    'countries = "c"',
    { ["c/X.lua.txt"] = "", ["c/KEN.LUA"] = "return {}" }
  ),
  ['"Kenyya" is taken as a country of its own; did you mean "Kenya"?'] = inventory("", {
    ["s.csv"] = "country,year,fuel,flow,value,unit\nKEN,2019,peat,imports,9,TJ\nKenyya,2019,peat,exports,1,TJ\n",
  }),
  ["no country has data for 2021, which the run asks for"] = inventory('years = "2019-2021"', {
    ["s.csv"] = files("Y,2020,peat,imports,1,TJ,\n")["s.csv"],
  }),
} do
  t.test(message, function()
    local ran = t.run("run . --strict", case)
    t.equal(ran.status, 3)
    t.contains(ran.err, message)
  end)
end

t.test("--basis gets one where it changes what the inventory's rows mean", function()
  local gross = inventory('basis = "gross"', { ["s.csv"] = files("X,2019,natural_gas,imports,5,TJ,\n")["s.csv"] })
  t.contains(t.ok("run . --basis net", gross).err, "s.csv:3: the inventory is gross, but with --basis")
  t.ok("run scripts/inventories/usa-1996 --basis net --strict")
end)

t.test("what could only do nothing is refused", function()
  t.refused("run .", inventory('countries = "c"', { ["c/notes.txt"] = "" }), 'the folder "c" has no script')
  local move = 'adjust = function(b) b:move { from = "lignite", to = "Lignite", amount = "1 kt", reason = "r" } end'
  t.refused("run .", inventory(move), '"from" and "to" are both lignite')
  t.refused("run .", inventory 'adjust = { "ethanol", fuel = "biogasoline", amount = "1 kt" }', "is the biofuel")
end)

t.test("--out holds back no notice, and gives those of the comparison that it writes", function()
  local slip = files("X,2019,peat,residential,100,kt,\n", "peat,heat_content,9000,TJ/kt,,\n")
  for _, command in ipairs { "run --format csv", "sectoral", "compare", "reconcile" } do
    t.contains(t.ok(command .. " s.csv --factors f.csv --out out", slip).err, "look for a slip of 1000")
  end
  t.ok("run s.csv --factors f.csv --strict", slip)
end)

t.test("a detail that names the whole, and is the sum of the others, counts and is told", function()
  local function told(detail, value)
    local rows = "X,2020,lpg,imports,100,TJ,North\nX,2020,lpg,imports,50,TJ,South\nX,2020,lpg,imports,%d,TJ,%s\n"
    return t.ok("run d.csv", { ["d.csv"] = "country,year,fuel,flow,value,unit,detail\n" .. rows:format(value, detail) }).err
  end
  t.contains(told("All regions", 150), 'd.csv:4: "All regions" is the sum of the rows beside it')
  t.equal(told("All regions", 70) .. told("All other regions", 150) .. told("East", 150), "")
end)

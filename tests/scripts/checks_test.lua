-- Each shipped check has a case that trips it, and one like it that does not.
local t = require "tests.support"

local gas = "2019,natural_gas,imports,100000,TJ\n" -- 100,000 TJ x 15.3 t C/TJ x 44/12 = 5,610 kt CO2
local co2 = 44 / 12

local function gas_in(...)
  local rows = {}
  for i, amount in ipairs { ... } do
    rows[#rows + 1] = amount and ("%d,natural_gas,imports,%d,TJ\n"):format(2018 + i, amount) or nil
  end
  return table.concat(rows)
end

local function check(case, options)
  local lines = { case.inventory }
  local files = { ["supply.csv"] = "year,fuel,flow,value,unit\n" .. case.data, ["own.lua"] = case.script }
  for field, header in pairs { sectoral = "year,group,co2_kt\n", factors = "fuel,factor,value,unit,basis\n" } do
    files[field .. ".csv"] = case[field] and header .. case[field]
  end
  lines[#lines + 1] = case.sectoral and 'sectoral = "sectoral.csv",'
  lines[#lines + 1] = case.factors and 'factors = { "ipcc2006", "factors.csv" },'
  files["feedstocks.csv"] = "fuel,value,unit\nnatural_gas,1000,TJ\n"
  local form = 'return require("refcarbon").inventory { country = "IRL", data = "supply.csv", %s }'
  files["inventory.lua"] = form:format(table.concat(lines, " "))
  return t.run("check . " .. (options or "--format csv"), files)
end

local feedstocks = 'adjust = { { "feedstocks", data = "feedstocks.csv" } },'
local with_peat = gas .. "2019,peat,production,1000,TJ\n"
local with_coal = gas .. "2019,anthracite,production,10000,TJ\n"
local one_oil = "2019,other_petroleum_products,imports,1000,TJ\n2019,other_petroleum_products,residential,600,TJ\n\z
  2019,other_petroleum_products,domestic_aviation,400,TJ\n"

-- The id, the finding's cells, the case that trips it, and the one that does not.
local cases = {
  {
    "factor_range",
    { fuel = "natural_gas", place = "factors.csv:2" },
    { data = "2019,natural_gas,imports,1,bcm\n", factors = "natural_gas,heat_content,350,MJ/m3,net\n" },
    { data = "2019,natural_gas,imports,1,bcm\n", factors = "natural_gas,heat_content,35,MJ/m3,net\n" },
  },
  {
    "default_heat_content",
    { co2_kt = 1000 * 11.9 * 0.0276 * co2 },
    { data = "2019,lignite,production,40000,TJ\n2019,lignite,imports,1000,kt\n" },
    { data = "2019,lignite,production,40000,TJ\n2019,lignite,imports,1,kt\n" },
  },
  {
    "gap",
    { group = "fossil", co2_kt = 310, year = 2019, place = "sectoral.csv:2" },
    { data = gas, sectoral = "2019,fossil,5300\n" },
    { data = gas, sectoral = "2019,fossil,5400\n" },
  },
  {
    "gap",
    { group = "solid", co2_kt = 268 * co2 - 900 },
    { data = with_coal, sectoral = "2019,gaseous,5610\n2019,solid,900\n" },
    { data = with_peat, sectoral = "2019,gaseous,5610\n2019,peat,50\n" },
  },
  {
    "gap_one_sided",
    { co2_kt = 110 },
    { data = gas_in(1e5, 1e5, 1e5), sectoral = "2019,fossil,5500\n2020,fossil,5600\n2021,fossil,5400\n" },
    { data = gas_in(1e5, 1e5, 1e5), sectoral = "2019,fossil,5500\n2020,fossil,5700\n2021,fossil,5400\n" },
  },
  {
    "gap_unknown",
    { year = 2019 },
    { data = gas .. "2019,industrial_wastes,manufacturing,5,kt\n" },
    { data = gas .. "2019,natural_gas,manufacturing,99000,TJ\n" },
  },
  {
    "factor_range",
    { fuel = "natural_gas", co2_kt = 170 * co2, place = "factors.csv:2" },
    { data = gas, factors = "natural_gas,carbon_content,17,t C/TJ,net\n" },
    { data = gas, factors = "natural_gas,carbon_content,13.8,t C/TJ,gross\n" },
  },
  {
    "factor_range",
    { fuel = "anthracite", co2_kt = 100 * (15 - 26.7) * 0.0268 * co2 },
    { data = "2019,anthracite,imports,100,kt\n", factors = "anthracite,heat_content,15,GJ/t,net\n" },
    { data = "2019,anthracite,imports,100,kt\n", factors = "anthracite,heat_content,25,GJ/t,net\n" },
  },
  {
    "default_heat_content",
    { fuel = "lignite", co2_kt = 1000 * 11.9 * 0.0276 * co2 },
    { data = gas .. "2019,lignite,production,1000,kt\n" },
    { data = gas .. "2019,lignite,production,100,kt\n2019,crude_oil,imports,1000,kt\n" },
  },
  {
    "negative_consumption",
    { fuel = "crude_oil", co2_kt = -20 * co2, place = "supply.csv:3" },
    { data = gas .. "2019,crude_oil,exports,1000,TJ\n" },
    { data = gas .. "2019,motor_gasoline,exports,1000,TJ\n" },
  },
  {
    "excluded_above_deliveries",
    { fuel = "naphtha", co2_kt = 40 * co2, place = "supply.csv:3" },
    { data = "2019,naphtha,imports,1000,TJ\n2019,naphtha,feedstock,3000,TJ\n" },
    { data = "2019,naphtha,imports,1000,TJ\n2019,naphtha,feedstock,3000,TJ\n2019,crude_oil,imports,9000,TJ\n" },
  },
  {
    "excluded_above_deliveries",
    { fuel = "naphtha", co2_kt = 40 * co2 },
    { data = "2019,naphtha,refinery_output,1000,TJ\n2019,naphtha,feedstock,3000,TJ\n2019,crude_oil,imports,9000,TJ\n" },
    { data = "2019,naphtha,refinery_output,3000,TJ\n2019,naphtha,feedstock,3000,TJ\n2019,crude_oil,imports,9000,TJ\n" },
  },
  {
    "none_excluded",
    { fuel = "bitumen", co2_kt = 22 * co2 },
    { data = gas .. "2019,bitumen,imports,1000,TJ\n" },
    { data = gas .. "2019,bitumen,imports,1000,TJ\n2019,bitumen,non_energy,1000,TJ\n" },
  },
  {
    "excluded_twice",
    { fuel = "natural_gas", co2_kt = 56.1, place = "feedstocks.csv:2" },
    { data = gas .. "2019,natural_gas,feedstock,2000,TJ\n", inventory = feedstocks },
    { data = gas, inventory = feedstocks },
  },
  { "jump", { year = 2020, co2_kt = 1683 }, { data = gas_in(1e5, 13e4) }, { data = gas_in(1e5, 11e4) } },
  {
    "jump",
    { group = "solid", co2_kt = -268 * co2 },
    { data = with_coal .. "2020,natural_gas,imports,110000,TJ\n" },
    { data = with_peat .. "2020,natural_gas,imports,110000,TJ\n" },
  },
  {
    "fuel_vanishes",
    { year = 2020, fuel = "peat", co2_kt = 28.9 * co2 },
    { data = gas_in(1e5, 1e5, 1e5) .. "2019,peat,production,1000,TJ\n2021,peat,production,1000,TJ\n" },
    { data = gas_in(1e5, 1e5, 1e5) .. "2019,peat,production,1000,TJ\n" },
  },
  {
    "missing_year",
    { year = 2020 },
    { data = gas_in(1e5, false, 1e5) },
    { data = gas_in(1e5, 1e5, 1e5), inventory = "years = { 2019, 2021 }," },
  },
  {
    "no_aviation_bunkers",
    { fuel = "jet_kerosene", co2_kt = 19.5 * co2 },
    { data = "2019,jet_kerosene,imports,1000,TJ\n" },
    { data = "2019,jet_kerosene,imports,1000,TJ\n2019,jet_kerosene,aviation_bunkers,NO,TJ\n" },
  },
  {
    "no_aviation_bunkers",
    { fuel = "other_petroleum_products", co2_kt = 0.4 * 20 * co2, place = "supply.csv:4" },
    { data = one_oil .. "2019,other_petroleum_products,marine_bunkers,NO,TJ\n" },
    { data = one_oil .. "2019,other_petroleum_products,aviation_bunkers,20,TJ\n" },
  },
  {
    "incomplete",
    { fuel = "natural_gas", place = "supply.csv:3" },
    { data = gas .. "2019,natural_gas,exports,NE,TJ\n" },
    { data = gas .. "2019,natural_gas,exports,NO,TJ\n" },
  },
  {
    "incomplete",
    { fuel = "peat" },
    { data = gas .. "2019,peat,production,C,TJ\n" },
    { data = gas .. "2019,wood,production,C,TJ\n" },
  },
}

for i, case in ipairs(cases) do
  t.test(("%s is found in case %d, and not in the one like it"):format(case[1], i), function()
    local tripped, passed = check(case[3]), check(case[4])
    local findings = t.csv(tripped.out)
    t.equal(tripped.status, 3)
    t.equal(#findings, 1)
    t.equal(findings[1].id, case[1])
    assert(#findings[1].advice > 20)
    for column, wanted in pairs(case[2]) do
      (type(wanted) == "number" and t.near or t.equal)(findings[1][column], wanted)
    end
    t.equal(#t.csv(passed.out), 0)
    t.equal(passed.status, 0)
  end)
end

t.test("a shipped check takes options", function()
  local case = { data = gas, sectoral = "2019,fossil,5400\n", inventory = 'checks = { { "gap", percent = 2 } },' }
  t.contains(t.row(t.csv(check(case).out), { id = "gap" }).text, "+3.9%, beyond 2%")
end)

local two_gaps = { data = gas_in(1e5, 1e5), sectoral = "2019,fossil,5000\n2020,fossil,5200\n" }

local function accepting(entries, options)
  return check(
    { data = two_gaps.data, sectoral = two_gaps.sectoral, inventory = "accept = { " .. entries .. " }," },
    options
  )
end

t.test("in text, a finding that recurs stands once, with its largest year", function()
  t.contains(
    check(two_gaps, "").out,
    "1 finding\n",
    "gap, fossil, 2019, sectoral.csv:2, 610.0 kt CO2",
    "Found in 2019-2020."
  )
  t.contains(check(two_gaps, "--format json").out, '"country": "IRL"', '"year": 2020', '"accepted": null')
end)

t.test("an accepted finding shows its reason, and does not fail", function()
  local ran = accepting('{ id = "gap", reason = "=flaring" }')
  t.equal(ran.status, 0)
  t.equal(t.row(t.csv(ran.out), { year = 2019 }).accepted, "'=flaring")
  t.contains(
    accepting('{ id = "gap", reason = "flaring" }', "").out,
    "no findings, and 1 accepted",
    "Accepted: flaring"
  )
end)

t.test("an acceptance covers only what it names", function()
  local ran = accepting('{ id = "gap", years = 2019, country = "Ireland", reason = "flaring" }')
  t.equal(ran.status, 3)
  t.equal(t.row(t.csv(ran.out), { accepted = "" }).year, 2020)
  for _, other in ipairs { 'group = "solid"', 'fuel = "peat"', 'country = "FRA"' } do
    ran = accepting('{ id = "gap", reason = "flaring", ' .. other .. " }")
    t.equal(ran.status, 3)
    t.contains(ran.err, 'inventory.lua:1: the inventory accepts "gap", but no such finding arose')
  end
end)

t.test("an acceptance needs a reason", function()
  t.contains(accepting('{ id = "gap" }').err, 'inventory.lua:1: an entry of accept needs the field "reason"')
  t.contains(accepting('{ id = "gap", reason = " " }').err, 'the reason for accepting "gap" is empty')
end)

local function own(body)
  local script = "return function(results) " .. body .. " end"
  return check { data = gas, inventory = 'checks = "./own.lua",', script = script }
end

t.test("an inventory's own check runs too, and is named after its script", function()
  local ran = own 'return { { text = "@too much", co2_kt = results[1].total.co2_kt - 5000 } }'
  t.equal(ran.status, 3)
  t.near(t.row(t.csv(ran.out), { id = "own", text = "'@too much" }).co2_kt, 610)
  t.equal(own("").status, 0)
end)

t.test("a check that returns something else is told what to return", function()
  for body, message in pairs {
    ['return { text = "a" }'] = "a check returns a list of findings",
    ['return { { txt = "a" } }'] = 'a finding has no field "txt"; did you mean "text"?',
    ['return { { text = "a", co2_kt = 1/0 } }'] = "the co2_kt of a finding is not a finite number",
    ['return { { text = "a", year = 1.5 } }'] = '"1.5" is not a year',
  } do
    local ran = own(body)
    t.equal(ran.status, 1)
    t.contains(ran.err, "own.lua: " .. message)
  end
end)

t.test("a finding is accepted by its fuel's name or group", function()
  for narrowing, status in pairs { ['fuel = "Bitumen"'] = 0, ['group = "liquid"'] = 0, ['group = "solid"'] = 3 } do
    local accept = ('accept = { { id = "none_excluded", %s, reason = "r" } },'):format(narrowing)
    t.equal(check({ data = gas .. "2019,bitumen,imports,1000,TJ\n", inventory = accept }).status, status)
  end
end)

t.test("a finding may name a category and a gas, and is accepted by any category above it", function()
  local script = 'return function() return { { text = "a", category = "1.A.3.b.ii", gas = "N2O", co2_kt = 2 } } end'
  for category, status in pairs { ["1.A.3.b.ii"] = 0, ["1.a.3."] = 0, ["1.A.3.b.i"] = 3 } do
    local form = 'checks = "./own.lua", accept = { { id = "own", category = %q, reason = "r" } },'
    local ran = check({ data = gas, inventory = form:format(category), script = script }, "")
    t.equal(ran.status, status)
    t.contains(ran.out, "own, 1.A.3.b.ii, N2O, 2.0 kt CO2e")
  end
end)

t.test("an acceptance for one gas leaves the others' findings open", function()
  local script = 'return function() return { { text = "a", category = "1.A.3.b", gas = "N2O" } } end'
  for accepted, status in pairs { n2o = 0, CH4 = 3 } do
    local form = 'checks = "./own.lua", accept = { { id = "own", gas = %q, reason = "r" } },'
    t.equal(check({ data = gas, inventory = form:format(accepted), script = script }, "").status, status)
  end
end)

t.test("an implausible factor's finding is never given to another fuel that uses its row", function()
  local factors = "solid,fraction_oxidised,0.01,,\n"
  t.equal(t.row(t.csv(check({ data = with_coal, factors = factors }).out), { id = "factor_range" }).fuel, "anthracite")
  local both = t.csv(check({ data = with_coal .. "2019,lignite,imports,900,TJ\n", factors = factors }).out)
  t.equal(#both, 2)
  t.contains(both[1].text .. both[2].text, "of anthracite", "of lignite")
  t.contains(both[1].text, both[1].fuel)
  t.contains(both[2].text, both[2].fuel)
end)

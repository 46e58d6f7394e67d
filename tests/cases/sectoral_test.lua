-- The Tier 1 sectoral approach, and the causes of the gap. Crude oil gives 22 kt CO2 for each 300 TJ.
local t = require "tests.support"

local function table_of(rows)
  return "fuel,flow,value,unit,detail\n" .. rows:gsub("^%s+", ""):gsub("%s+", ",TJ,\n") .. ",TJ,\n"
end

local function rows_of(command, files)
  local ran = t.ok(command .. " s.csv --country X --year 2020 --format csv", files)
  return t.csv(ran.out), ran.err
end

local burnt =
  { ["s.csv"] = table_of "natural_gas,1.A.1,1000 motor_gasoline,road,2000 wood,1.A.4.b,500 lignite,1.A.5,100" }

t.test("CO2, CH4 and N2O follow the 2006 defaults", function()
  local rows, err = rows_of("sectoral", burnt)
  local function emitted(category, fuel, gas)
    return t.row(rows, { category = category, fuel = fuel, gas = gas }).emissions_kt
  end
  -- Tables 1.3, 2.2, 2.5 and 3.2.2 of Volume 2.
  local co2, ch4, n2o = 56.1 + 138.6 + 10.12, 0.001 + 0.066 + 0.15, 0.0001 + 0.0064 + 0.002
  t.near(emitted("1.A.3.b", "motor_gasoline", "CH4"), 0.066)
  t.near(emitted("1.A", "fossil", "CO2"), co2)
  t.near(emitted("1.A", "fossil", "CH4"), ch4)
  t.near(emitted("1.A", "fossil", "CO2e"), co2 + 28 * ch4 + 265 * n2o)
  t.near(emitted("1.A", "biomass", "CO2"), 500 * 0.0305 * 44 / 12)
  t.equal(emitted("1.A.5", "lignite", "CH4"), "NE")
  t.contains(err, "is that of uncontrolled vehicles", "show as NE", "lignite,ch4,<value>,kg/TJ,other_combustion")
  for gwp, potentials in pairs { AR4 = { 25, 298 }, AR6 = { 27.9, 273 }, SAR = { 21, 310 } } do
    rows = rows_of("sectoral --gwp " .. gwp, burnt)
    t.near(emitted("1.A", "fossil", "CO2e"), co2 + potentials[1] * ch4 + potentials[2] * n2o)
  end
end)

t.test("the 1996 edition adds NOx, CO, NMVOC and SO2", function()
  local rows = rows_of("sectoral --factors ipcc1996 f.csv", {
    ["s.csv"] = table_of "lignite,energy_industries,1000 lpg,residential,10",
    ["f.csv"] = "fuel,factor,value,unit\nlignite,heat_content,10,TJ/kt\nlignite,sulphur_content,2,%\n",
  })
  -- Tables 1-9 to 1-11; and 100 kt x 2% sulphur x 70% not retained x 64/32.
  for gas, wanted in pairs { NOx = 0.3, CO = 0.02, NMVOC = 0.005, SO2 = 2.8, CO2 = 101.2 * 0.98 } do
    t.near(t.row(rows, { fuel = "lignite", gas = gas }).emissions_kt, wanted)
  end
  t.equal(t.row(rows, { fuel = "lpg", gas = "SO2" }).emissions_kt, "NE")
end)

local closed = table_of "crude_oil,imports,3000 crude_oil,manufacturing,3000"

t.test("the demand side leaves the Reference Approach alone, and compare says what it used", function()
  t.near(t.total("s.csv --country X --year 2020", { ["s.csv"] = closed .. "lpg,losses,5,kt,\nlpg,road,9,kt,\n" }), 220)
  local rows, err = rows_of("compare", { ["s.csv"] = closed })
  t.near(t.row(rows, { group = "fossil" }).sectoral_co2_kt, 220)
  t.contains(err, "computed from the fuel burnt")
end)

local function planted(flow, sign)
  return ("crude_oil,%s,300,TJ,\ncrude_oil,%s,300,TJ,more\n"):format(flow, sign > 0 and "imports" or "road")
end

for _, case in ipairs {
  { "statistical_difference", 22, planted("statistical_difference", 1) },
  { "losses", 22, planted("losses", 1) },
  { "uncounted_supply", -22, planted("other_sources", -1) },
  { "uncounted_supply", -22, "naphtha,production,300,TJ,\nnaphtha,rail,300,TJ,\n" },
  { "unexplained", 22, "crude_oil,production,300,TJ,\n" },
  -- 300 TJ of crude oil become 270 TJ of naphtha, whose own production is the same output.
  {
    "refineries",
    2.2,
    planted("refinery_input", 1)
      .. "naphtha,refinery_output,270,TJ,\nnaphtha,production,270,TJ,\nnaphtha,rail,270,TJ,\n",
  },
  {
    "solid_transformation",
    (25.8 - 0.75 * 29.2) * 44 / 12,
    table_of(
      "coking_coal,imports,1000 coking_coal,solid_transformation_input,1000 coke,solid_transformation_output,750 coke,1.A.2,750"
    ):match "\n(.*)",
  },
  {
    "other_transformation",
    22 - 5.61,
    planted("other_transformation_input", 1)
      .. "natural_gas,other_transformation_output,100,TJ,\nnatural_gas,1.A.1,100,TJ,\n",
  },
  {
    "transfers",
    (20 - 17.2) * 1.1,
    "crude_oil,production,300,TJ,\ncrude_oil,transfers,-300,TJ,\nlpg,transfers,300,TJ,\nlpg,road,300,TJ,\n",
  },
  { "excluded_carbon", 5.5, planted("non_energy", 1), "crude_oil,fraction_excluded,0.75,,\n" },
  { "excluded_carbon", 22, planted("process_combustion", 1) },
  { "factors", 11, "", "crude_oil,carbon_content,19,t C/TJ,manufacturing\n" },
  { "adjustments", -22, "", nil, 'b:deduct { fuel = "crude_oil", amount = "300 TJ", reason = "r" }' },
  { "adjustments", -22, "", nil, 'b:add { fuel = "crude_oil", flow = "road", amount = "300 TJ", reason = "r" }' },
  {
    "losses",
    22,
    "",
    nil,
    [[b:add { fuel = "crude_oil", flow = "losses", amount = "300 TJ", reason = "r" }
      b:add { fuel = "crude_oil", flow = "manufacturing", amount = "-300 TJ", reason = "r" }]],
  },
  -- The tonnes close: 100 kt x (11.9 - 8) TJ/kt x 27.6 t C/TJ x 44/12.
  {
    "factors",
    39.468,
    "lignite,production,100,kt,\nlignite,1.A.1,100,kt,\n",
    "lignite,heat_content,8,TJ/kt,energy_industries\n",
  },
} do
  t.test("a planted cause shows under its own name alone: " .. case[1], function()
    local rows = rows_of("reconcile f.csv --adjust a.lua", {
      ["s.csv"] = closed .. case[3],
      ["f.csv"] = "fuel,factor,value,unit,flow\npeat,fraction_excluded,1,,\n" .. (case[4] or ""),
      ["a.lua"] = ("return function(b) %s end"):format(case[5] or ""),
    })
    t.near(t.row(rows, { group = "fossil", cause = case[1] }).co2_kt, case[2])
    for _, row in ipairs(rows) do
      assert(row.cause == case[1] or math.abs(row.co2_kt) < 1e-10, row.cause)
    end
  end)
end

t.test("a supplied figure's distance is its own line, and each cause is explained to its rows", function()
  local folder = t.folder { ["s.csv"] = closed .. planted("losses", 1), ["own.csv"] = "group,co2_kt\nliquid,215\n" }
  t.near(t.row(rows_of("reconcile own.csv", folder), { group = "fossil", cause = "supplied_sectoral" }).co2_kt, 5)
  local how = " s.csv own.csv --country X --year 2020"
  local text = t.ok("reconcile" .. how, folder).out
  assert(text:find "losses: %+22%.0 kt\n +Mostly: Crude Oil %+22%.0%.\n +Fuel lost.*supplied_sectoral: %+5%.0", text)
  t.contains(t.ok("explain --cause losses" .. how, folder).out, "300 TJ  [s.csv:4]")
  t.contains(t.ok("explain --cause supplied_sectoral" .. how, folder).out, "[own.csv:2]", "[s.csv:3]")
end)

t.test("supply data alone is told which flows it needs", function()
  t.refused(
    "reconcile scripts/inventories/usa-2007",
    nil,
    "has supply data only",
    "energy_industries",
    "refinery_input"
  )
  t.refused("sectoral scripts/inventories/usa-2007", nil, "has supply data only")
end)

t.test("a sectoral total that lacks sectors, or has a confidential one, gets a notice", function()
  t.equal(select(2, rows_of("sectoral --strict", { ["s.csv"] = closed })), "")
  local _, err = rows_of("sectoral", { ["s.csv"] = closed .. "natural_gas,imports,1000,TJ,\nlpg,residential,C,TJ,\n" })
  t.contains(err, "no use is recorded for fuel of 56 kt CO2, beside the 220 kt", "X, 2020 is incomplete")
end)

t.test("one script's move to losses is told from another's deduction", function()
  local rows = rows_of("reconcile --adjust a.lua --adjust b.lua", {
    ["s.csv"] = closed,
    ["a.lua"] = [[return function(b) b:add { fuel = "crude_oil", flow = "losses", amount = "300 TJ", reason = "r" }
      b:add { fuel = "crude_oil", flow = "manufacturing", amount = "-300 TJ", reason = "r" } end]],
    ["b.lua"] = 'return function(b) b:deduct { fuel = "crude_oil", amount = "600 TJ", reason = "r" } end',
  })
  for cause, co2 in pairs { losses = 22, adjustments = -44, unexplained = 0 } do
    t.near(t.row(rows, { group = "fossil", cause = cause }).co2_kt, co2)
  end
end)

t.test("a secondary fuel that closes in tonnes leaves nothing unexplained", function()
  local rows = rows_of("reconcile f.csv", {
    ["s.csv"] = closed .. "coke,production,100,kt,\ncoke,imports,50,kt,\ncoke,manufacturing,150,kt,\n",
    ["f.csv"] = "fuel,factor,value,unit,flow\ncoke,heat_content,30,TJ/kt,production\n",
  })
  t.near(t.row(rows, { group = "fossil", cause = "factors" }).co2_kt, 100 * (30 - 28.2) * 0.0292 * 44 / 12)
  assert(math.abs(t.row(rows, { group = "fossil", cause = "unexplained" }).co2_kt) < 1e-9)
end)

-- The set ipcc2006 as a whole, against the tables of Volume 2 of the 2006 Guidelines.
local t = require "tests.support"
local sets = require "tests.factors.sets"

t.test("ipcc2006 has the fuels of the source, and no others", function()
  local shipped, wanted = sets.fuels "ipcc2006", {}
  for _, fuel in ipairs(sets.reference "ipcc2006/fuels.csv") do
    table.insert(wanted, { fuel = fuel.id, group = fuel.group, kind = fuel.kind })
    t.equal(t.row(shipped, { fuel = fuel.id }).name, fuel.name)
  end
  sets.same_rows(shipped, wanted)
end)

-- Where the source has several technologies, the set takes one. It has no row for off-road machines or ethanol.
local is_shipped_technology = { [""] = true, uncontrolled = true, ocean_going_ships = true }

t.test("ipcc2006 has the factors and limits of the source, and no others", function()
  local wanted = sets.net_per_gross()
  local function want(fuel, factor, unit, flow, value, lower, upper)
    if value ~= "" then
      table.insert(wanted, { fuel = fuel, factor = factor, unit = unit, flow = flow, basis = "net", value = value, lower = lower, upper = upper })
    end
  end
  local function want_gases(row, flow)
    for _, gas in ipairs { "ch4", "n2o" } do
      want(row.fuel, gas, "kg/TJ", flow or assert(sets.flows[row.sector]), row[gas .. "_kg_per_tj"], row[gas .. "_lower"], row[gas .. "_upper"])
    end
  end
  for _, fuel in ipairs(sets.reference "ipcc2006/fuels.csv") do
    want(fuel.id, "heat_content", "TJ/Gg", nil, fuel.ncv_tj_per_gg, fuel.ncv_lower, fuel.ncv_upper)
    want(fuel.id, "carbon_content", "t C/TJ", nil, fuel.carbon_t_per_tj, fuel.carbon_lower, fuel.carbon_upper)
  end
  for _, row in ipairs(sets.reference "ipcc2006/stationary-ch4-n2o.csv") do
    want_gases(row)
  end
  for _, row in ipairs(sets.reference "ipcc2006/mobile-ch4-n2o.csv") do
    if is_shipped_technology[row.technology] and not row.sector:find "^off_road" then
      want_gases(row)
    end
    if row.sector == "aviation" or row.sector == "navigation" then
      want_gases(row, "bunkers")
    end
  end
  for _, group in ipairs(sets.groups) do -- Equation 6.4 and section 6.7
    table.insert(wanted, sets.fraction(group, "fraction_excluded", 1))
    table.insert(wanted, sets.fraction(group, "fraction_oxidised", 1))
  end
  sets.same_rows(sets.factors "ipcc2006", wanted)
end)

-- Tables 2.2 to 2.5 give like fuels the same factors, in kg/TJ for these categories.
local stationary = { "1.A.1", "1.A.2", "1.A.4.a", "1.A.4.b", "1.A.4.c" }
local oil = { CH4 = { 3, 3, 10, 10, 10 }, N2O = { 0.6, 0.6, 0.6, 0.6, 0.6 } }
local gas = { CH4 = { 1, 1, 5, 5, 5 }, N2O = { 0.1, 0.1, 0.1, 0.1, 0.1 } }
local waste = { CH4 = { 30, 30, 300, 300, 300 }, N2O = { 4, 4, 4, 4, 4 } }
local by_group = {
  liquid = oil,
  solid = { CH4 = { 1, 10, 10, 300, 300 }, N2O = { 1.5, 1.5, 1.5, 1.5, 1.5 } },
  gaseous = gas,
  other_fossil = waste,
  peat = { CH4 = { 1, 2, 10, 300, 300 }, N2O = { 1.5, 1.5, 1.4, 1.4, 1.4 } },
  biomass = waste,
}
local by_fuel = {
  sulphite_lyes = { CH4 = { 3, 3, 3, 3, 3 }, N2O = { 2, 2, 2, 2, 2 } },
  charcoal = { CH4 = { 200, 200, 200, 200, 200 }, N2O = { 4, 4, 1, 1, 1 } },
  biogasoline = oil,
  biodiesels = oil,
  other_liquid_biofuels = oil,
}
for fuel in ("lpg ethane refinery_gas gas_coke gas_works_gas coke_oven_gas blast_furnace_gas \z
  oxygen_steel_furnace_gas landfill_gas sludge_gas other_biogas"):gmatch "%S+" do
  by_fuel[fuel] = gas
end

-- Tables 3.2.2, 3.4.1, 3.5.3 and 3.6.5: the code, the fuel, and kg/TJ of CH4 and N2O.
local mobile = {
  { "1.A.3.a", "jet_kerosene", 0.5, 2 },
  { "1.A.3.a", "jet_gasoline", 0.5, 2 },
  { "1.A.3.a", "aviation_gasoline", 0.5, 2 },
  { "1.A.3.b", "motor_gasoline", 33, 3.2 },
  { "1.A.3.b", "gas_diesel_oil", 3.9, 3.9 },
  { "1.A.3.b", "natural_gas", 92, 3 },
  { "1.A.3.b", "lpg", 62, 0.2 },
  { "1.A.3.c", "gas_diesel_oil", 4.15, 28.6 },
  { "1.A.3.c", "sub_bituminous_coal", 2, 1.5 },
  { "1.A.3.d", "residual_fuel_oil", 7, 2 },
  { "1.A.3.d", "gas_diesel_oil", 7, 2 },
}

t.test("1,000 TJ of each fuel in each sector emit the CH4 and N2O of the Guidelines", function()
  local cases = table.move(mobile, 1, #mobile, 1, {})
  for _, fuel in ipairs(sets.fuels "ipcc2006") do
    local factors = by_fuel[fuel.fuel] or by_group[fuel.group]
    for i, code in ipairs(stationary) do
      table.insert(cases, { code, fuel.fuel, factors.CH4[i], factors.N2O[i] })
    end
  end
  t.equal(#cases, 11 + 53 * 5)
  local data = { "flow,fuel,value,unit" }
  for _, case in ipairs(cases) do
    table.insert(data, ("%s,%s,1000,TJ"):format(case[1], case[2]))
  end
  local rows = t.csv(t.ok("sectoral s.csv --country X --year 2020 --format csv", { ["s.csv"] = table.concat(data, "\n") }).out)
  for _, case in ipairs(cases) do
    for name, factor in pairs { CH4 = case[3], N2O = case[4] } do
      local tonnes = 1000 * t.row(rows, { category = case[1], fuel = case[2], gas = name }).emissions_kt
      assert(math.abs(tonnes / factor - 1) < 1e-9, ("%s in %s emits %g t %s, not %g"):format(case[2], case[1], tonnes, name, factor))
    end
  end
end)

t.test("international aviation and navigation have the CH4 and N2O of their fuels, outside the total", function()
  local data = "flow,fuel,value,unit\naviation_bunkers,jet_kerosene,1000,TJ\nmarine_bunkers,residual_fuel_oil,2000,TJ\n\z
    bunkers,gas_diesel_oil,100,TJ\nroad,gas_diesel_oil,1000,TJ\n"
  local rows = t.csv(t.ok("emissions s.csv --country X --year 2020 --format csv", { ["s.csv"] = data }).out)
  for category, tonnes in pairs { ["1.D.1.a"] = { 0.5, 2 }, ["1.D.1.b"] = { 14, 4 }, ["1.D.1"] = { 15.2, 6.2 }, [1] = { 3.9, 3.9 } } do
    t.near(1000 * t.row(rows, { category = category, level = "total", gas = "CH4" }).emissions_kt, tonnes[1])
    t.near(1000 * t.row(rows, { category = category, level = "total", gas = "N2O" }).emissions_kt, tonnes[2])
  end
end)

t.test("the factors of bunkers are listed for their category", function()
  local rows = t.csv(t.ok("factors --category 1.D.1.b --fuel residual_fuel_oil --format csv").out)
  t.equal(t.row(rows, { factor = "ch4", flow = "bunkers" }).value, 7)
end)

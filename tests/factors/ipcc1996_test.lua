-- The set ipcc1996 as a whole, against the tables of chapter 1 of the 1996 Reference Manual.
-- The set uses the fuels of 2006. The lists that match the two editions' names are model-labelled.
local t = require "tests.support"
local sets = require "tests.factors.sets"

local HARD_COAL, BROWN_COAL = "anthracite coking_coal other_bituminous_coal", "sub_bituminous_coal lignite"

-- The fuels behind the names that Table 1-1 does not have.
local other_names = {
  ["NGL"] = "natural_gas_liquids",
  ["Refinery Gas"] = "refinery_gas",
  ["Heavy Fuel Oil"] = "residual_fuel_oil",
  ["Diesel"] = "gas_diesel_oil",
  ["Coal"] = HARD_COAL .. " " .. BROWN_COAL,
  ["Hard Coal"] = HARD_COAL,
  ["Brown Coal"] = BROWN_COAL,
  ["Lignite and Sub-Bituminous Coal"] = BROWN_COAL,
  ["Patent Fuel/BKB"] = "brown_coal_briquettes patent_fuel",
  ["Coal Oils and Tars"] = "coal_tar",
  ["Natural Gas"] = "natural_gas",
  ["Municipal Waste"] = "municipal_wastes_non_biomass municipal_wastes_biomass",
  ["Industrial Waste"] = "industrial_wastes",
  ["Black Liquor"] = "sulphite_lyes",
  ["Fuelwood"] = "wood",
  ["Other Biomass"] = "other_primary_solid_biomass",
}

-- The columns of Tables 1-7 to 1-11.
local columns = {
  coal = "solid",
  natural_gas = "gaseous",
  oil = "liquid",
  gasoline = "motor_gasoline",
  diesel = "gas_diesel_oil",
  wood = "wood",
  charcoal = "charcoal",
  other_biomass_and_wastes = "biomass other_fossil",
}

-- The countries of Table 1-2 that factors/countries.csv spells otherwise, or that are no more.
local other_countries = {
  ["Angola Cabinda"] = "AGO",
  ["Former Yugoslavia"] = "YUG",
  ["Netherlands Antilles"] = "ANT",
  ["Neutral Zone"] = "NTZ",
  ["Viet Nam"] = "VNM",
  ["Zaire"] = "COD",
}

-- The Workbook's Table 1-2 adds these, in t C/TJ.
local workbook_carbon = { refinery_gas = 18.2, coke_oven_gas = 13.0, blast_furnace_gas = 66.0 }

-- The ids of the fuels behind each name of this edition, as words. Refinery gas has rows of its own.
local function fuels_by_name()
  local fuels = setmetatable({}, { __index = other_names })
  for _, fuel in ipairs(sets.reference "ipcc2006/fuels.csv") do
    if fuel.id ~= "refinery_gas" then
      fuels[fuel.fuel_1996] = (fuels[fuel.fuel_1996] or "") .. " " .. fuel.id
    end
  end
  return fuels
end

local function country_codes()
  local codes = setmetatable({}, { __index = other_countries })
  for _, country in ipairs(t.csv(t.read "factors/countries.csv")) do
    for name in (country.name .. ";" .. country.aliases):gmatch "[^;|]+" do
      codes[name] = country.code
    end
  end
  return codes
end

-- Adds a copy of the row for each of the fuels.
local function add(rows, fuels, row)
  for fuel in fuels:gmatch "%S+" do
    local copy = { fuel = fuel }
    for column, value in pairs(row) do
      copy[column] = value
    end
    table.insert(rows, copy)
  end
end

local function add_contents(rows, fuels)
  for _, row in ipairs(sets.reference "ipcc1996/fuels.csv") do
    add(rows, fuels[row.fuel], { factor = "carbon_content", value = row.t_c_per_tj, unit = "t C/TJ", basis = "net" })
  end
  for fuel, value in pairs(workbook_carbon) do
    add(rows, fuel, { factor = "carbon_content", value = value, unit = "t C/TJ", basis = "net" })
  end
  for _, row in ipairs(sets.reference "ipcc1996/ncv.csv") do
    add(rows, fuels[row.fuel], { factor = "heat_content", value = row.tj_per_kt, unit = "TJ/kt", basis = "net" })
  end
  local codes = country_codes()
  for _, row in ipairs(sets.reference "ipcc1996/country-ncv-1990.csv") do
    local country = assert(codes[row.country], row.country)
    add(rows, fuels[row.fuel], { country = country, flow = row.flow, factor = "heat_content", value = row.tj_per_kt, unit = "TJ/kt", basis = "net" })
  end
end

local function add_fractions(rows, fuels)
  for _, row in ipairs(sets.reference "ipcc1996/carbon-stored.csv") do
    local stored = row.fuel == "Coal Oils and Tars" and "coal_tar coking_coal" or fuels[row.fuel]
    add(rows, stored, { factor = "fraction_excluded", value = row.fraction_stored, unit = "fraction" })
  end
  table.insert(rows, sets.fraction("lubricants", "fraction_excluded", 0.5, "bunkers")) -- Table 1-1, column 21
  for _, row in ipairs(sets.reference "ipcc1996/oxidation.csv") do
    table.insert(rows, sets.fraction(row.fuel == "Peat" and "peat" or row.group, "fraction_oxidised", row.fraction_oxidised))
  end
  table.insert(rows, sets.fraction("biomass", "fraction_oxidised", 1)) -- assumed; the edition has none
end

local bunkers = { aviation = "aviation_bunkers", navigation = "marine_bunkers" }

-- The set takes agriculture as stationary, and of three grades of sulphur the medium one.
local function add_other_gases(rows, fuels)
  for _, row in ipairs(sets.reference "ipcc1996/non-co2.csv") do
    for _, flow in ipairs(row.sector == "agriculture_forestry_fishing_mobile" and {} or { assert(sets.flows[row.sector]), bunkers[row.sector] }) do
      add(rows, columns[row.fuel_group], { flow = flow, factor = row.gas:lower(), value = row.kg_per_tj, unit = "kg/TJ", basis = "net" })
    end
  end
  for _, row in ipairs(sets.reference "ipcc1996/sulphur.csv") do
    local factor = row.parameter == "retention_in_ash" and "sulphur_retention" or row.parameter
    if row.grade == "road" then
      add(rows, columns[row.fuel:lower()], { flow = "road", factor = factor, value = row.percent, unit = "%" })
    elseif row.grade == "" or row.grade == "medium" then
      add(rows, fuels[row.fuel], { factor = factor, value = row.percent, unit = "%" })
    end
  end
end

t.test("ipcc1996 has the factors of the source, and no others", function()
  local wanted, fuels = sets.net_per_gross(), fuels_by_name()
  add_contents(wanted, fuels)
  add_fractions(wanted, fuels)
  add_other_gases(wanted, fuels)
  sets.same_rows(sets.factors "ipcc1996", wanted)
end)

t.test("ipcc1996 has the fuels of 2006, in the groups of its own Table 1-1", function()
  local wanted, own = {}, sets.reference "ipcc1996/fuels.csv"
  for _, fuel in ipairs(sets.reference "ipcc2006/fuels.csv") do
    local group = fuel.fuel_1996 == "" and fuel.group or t.row(own, { fuel = fuel.fuel_1996 }).group
    table.insert(wanted, { fuel = fuel.id, group = group, kind = fuel.kind })
  end
  sets.same_rows(sets.fuels "ipcc1996", wanted)
end)

t.test("the N2O of ipcc1996 is that of Table 1-8, which goes by the fuel with few exceptions", function()
  local by_fuel = { solid = 1.4, gaseous = 0.1, liquid = 0.6, motor_gasoline = 0.6, gas_diesel_oil = 0.6, wood = 4, charcoal = 4, biomass = 4, other_fossil = 4 }
  local exceptions = { ["liquid domestic_aviation"] = 2, ["liquid aviation_bunkers"] = 2, ["charcoal commercial"] = 1, ["charcoal residential"] = 1, ["charcoal agriculture"] = 1 }
  local count = 0
  for _, row in ipairs(sets.factors "ipcc1996") do
    if row.factor == "n2o" then
      local use = row.fuel .. " " .. row.flow
      t.equal(("%s %g %s"):format(use, row.value, row.unit), ("%s %g kg/TJ"):format(use, exceptions[use] or by_fuel[row.fuel]))
      count = count + 1
    end
  end
  t.equal(count, 5 * 7 + 8 + 3) -- five stationary sectors, transport and bunkers
end)

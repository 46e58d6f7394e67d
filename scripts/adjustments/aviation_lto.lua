-- Tier 2 for jet fuel: landings and take-offs (LTO) by aircraft, and the rest of the fuel as cruise.
-- 2006 Guidelines, Equations 3.6.2 to 3.6.5.
--
--   { "aviation_lto", data = "flights.csv" }
--
-- The table has aircraft and value (the cycles), and may have country, year and flow (or category): domestic_aviation
-- unless it says aviation_bunkers. The option fuel is jet_kerosene unless given. precursors = true adds NOx, CO, NMVOC
-- and SO2. The fuel stays as it is; its emissions are replaced.
local rc = require "refcarbon"
local models = require "refcarbon.adjustments.lib.models"

---@class lto.Flights one row
---@field aircraft string
---@field cycles rc.Quantity
---@field fuel rc.Quantity the mass that they burn

local is_aviation = { domestic_aviation = true, aviation_bunkers = true }
local co2_per_carbon = rc.quantity(44, "t CO2") / rc.quantity(12, "t C")

---@param balance rc.Balance
---@param category string
---@param activity string
---@param aircraft string
---@param factor string
---@return rc.Quantity?
local function factor_of(balance, category, activity, aircraft, factor)
  return balance:activity_factor { category = category, activity = activity, technology = aircraft, factor = factor }
end

---@param balance rc.Balance
---@param row rc.Row
---@return string category
---@return lto.Flights
local function read(balance, row)
  local category = balance:category(row.category or row.flow or "domestic_aviation")
  if not is_aviation[category.flow or ""] then
    error(("%s is not aviation; write domestic_aviation or aviation_bunkers"):format(category.code))
  end
  local known = models.technologies(balance, category.code, "lto_cycles")
  local aircraft = models.technology(tostring(row.aircraft), known, "lto_cycles")
  local cycles = models.checked(row.unit and row.amount or row.amount * rc.quantity "1 LTO", "LTO", "the cycles")
  local per_cycle = factor_of(balance, category.code, "lto_cycles", aircraft, "parameter")
    or error(("%s has no fuel use; add a factor row lto_cycles,%s,parameter,<value>,kg/LTO"):format(aircraft, aircraft))
  return category.code, { aircraft = aircraft, cycles = cycles, fuel = cycles * per_cycle }
end

---Equation 3.6.4. The precursors' factors are by aircraft, and these share the cruise as they share the LTO fuel.
---@param balance rc.Balance
---@param cruise {fuel: string, category: string, energy: rc.Quantity, per_lto_fuel: rc.Quantity}
---@param flights lto.Flights[]
---@param gas string
---@return rc.Quantity
local function cruise_gas(balance, cruise, flights, gas)
  ---@param name rc.FactorName
  ---@return rc.Quantity
  local function factor(name)
    return balance:factor(cruise.fuel, name, cruise.category, "cruise")
  end
  if gas == "co2" then
    return cruise.energy * factor "carbon_content" * factor "fraction_oxidised" * co2_per_carbon
  elseif gas == "ch4" or gas == "n2o" then
    return cruise.energy * factor(gas)
  end
  local sum
  for _, each in ipairs(flights) do
    local per_mass = factor_of(balance, cruise.category, "cruise_fuel_mass", each.aircraft, gas)
    local emitted = per_mass and each.fuel * cruise.per_lto_fuel * per_mass or rc.quantity "NE"
    sum = sum and sum + emitted or emitted
  end
  return sum
end

---Equation 3.6.5.
---@param balance rc.Balance
---@param fuel string
---@param category string
---@param flights lto.Flights[]
---@return table
local function cruise_of(balance, fuel, category, flights)
  local mass = flights[1].fuel
  for i = 2, #flights do
    mass = mass + flights[i].fuel
  end
  local total, lto = balance:energy(fuel, category), balance:to_energy(fuel, category, mass)
  local energy = total - lto
  if energy:describe().value < 0 then
    local text = "the cruise fuel would be negative: the landings and take-offs of %s burn %.6g TJ of %s, and the \z
      balance has %.6g TJ there; check the cycles, and the split of fuel between domestic and international flights"
    error(text:format(category, lto:describe().base_value, fuel, total:describe().base_value))
  end
  return { fuel = fuel, category = category, energy = energy, per_lto_fuel = energy / lto }
end

---@param balance rc.Balance
---@param options {data: string, fuel: string?, precursors: boolean?}
return function(balance, options)
  rc.options(options, { data = "string", fuel = "string?", precursors = "boolean?" })
  local fuel, by_category = balance:fuel(options.fuel or "jet_kerosene").id, {}
  if fuel == "aviation_gasoline" then
    error("Tier 2 is for jet fuel only; aviation gasoline stays at Tier 1")
  end
  ---@param row rc.Row
  balance:each_row(options.data, { "aircraft", "value" }, function(row)
    local category, flights = read(balance, row)
    if flights.fuel:describe().value > 0 then
      by_category[category] = by_category[category] or {}
      table.insert(by_category[category], flights)
    end
  end)
  for category, flights in pairs(by_category) do
    local cruise = cruise_of(balance, fuel, category, flights)
    for _, gas in ipairs { "co2", "ch4", "n2o", table.unpack(options.precursors and models.precursors or {}) } do
      ---@param amount rc.Amount
      ---@param reason string
      local function emit(amount, reason)
        balance:emit { category = category, fuel = fuel, gas = gas, amount = amount, method = "T2", reason = reason }
      end
      models.check_not_measured(balance, fuel, category, gas)
      for _, each in ipairs(flights) do
        local per_cycle = factor_of(balance, category, "lto_cycles", each.aircraft, gas)
        emit(per_cycle and each.cycles * per_cycle or "NE", "landings and take-offs of " .. each.aircraft)
      end
      emit(cruise_gas(balance, cruise, flights, gas), "cruise")
    end
  end
end

-- Tier 3 for road transport: CH4 and N2O by vehicle and kilometre, with cold starts. CO2 follows the fuel sold.
--
--   { "road_distance", data = "fleet.csv", trip_length = "12 km" }
--
-- The table has fuel, vehicle, technology, value and unit (the distance), and may have country, year, category, mode,
-- starts or trip_length, and consumption (in MJ/km, or in its consumption_unit). It holds the whole fleet of each
-- fuel that it names. There is a notice where the fleet's consumption misses the fuel sold by more than the option
-- tolerance, 0.05 unless given; fit = true scales the distances to close the difference.
local rc = require "refcarbon"
local models = require "refcarbon.adjustments.lib.models"
local vehicles = require "refcarbon.adjustments.lib.vehicles"

local blended = { motor_gasoline = "biogasoline", gas_diesel_oil = "biodiesels" }

---@param fleet vehicles.Class[]
---@return rc.Quantity? energy nil where no row has a consumption
local function consumption(fleet)
  local sum
  for _, class in ipairs(fleet) do
    if (class.energy == nil) ~= (fleet[1].energy == nil) then
      error(("%s: give a consumption for every row of %s, or for none"):format(class.place, class.fuel), 0)
    end
    sum = sum and sum + class.energy or class.energy
  end
  return sum
end

---Section 3.2.1.3: the distances must account for the fuel that was sold.
---@param balance rc.Balance
---@param fleet vehicles.Class[]
---@param sold rc.Quantity
---@param options table
---@return rc.Quantity? fit what the distances are to be multiplied by
local function check(balance, fleet, sold, options)
  local when = ("%s, %d: "):format(balance.country, balance.year)
  local fuel, used, tj = fleet[1].fuel, consumption(fleet), sold:describe().base_value
  if tj <= 0 then
    error(("%s: the balance has no %s on the road; add the fuel sold"):format(fleet[1].place, fuel), 0)
  elseif options.fit then
    return sold / (used or error(("fit = true needs the consumption of the rows for %s"):format(fuel)))
  elseif not used then
    local km = 0
    for _, class in ipairs(fleet) do
      for _, part in ipairs(class.distances) do
        km = km + (part.distance / rc.quantity "1 km"):describe().base_value
      end
    end
    local text = "the %s sold comes to %.3g MJ for each km of the fleet; add a consumption column to have this checked"
    rc.notice(when .. text:format(fuel, tj * 1e6 / km))
  elseif math.abs(used:describe().base_value / tj - 1) > (options.tolerance or 0.05) then
    local text = "the fleet's distances take %.6g TJ of %s, and %.6g TJ were sold (%+.1f%%); correct them, or give \z
      fit = true to scale them"
    rc.notice(when .. text:format(used:describe().base_value, fuel, tj, 100 * (used:describe().base_value / tj - 1)))
  end
end

---Shares the fuel that the data has under road as a whole among the kinds of vehicle, as their consumption is shared.
---@param balance rc.Balance
---@param fuel string
---@param fleet vehicles.Class[]
local function share_fuel(balance, fuel, fleet)
  local entries, used, by_category = balance:entries { fuel = fuel, flow = "road" }, consumption(fleet), {}
  for _, entry in ipairs(entries) do
    if entry.category ~= "1.A.3.b" or entry.technology then
      return
    end
  end
  for _, class in ipairs(fleet) do
    local sum = by_category[class.category]
    by_category[class.category] = sum and sum + class.energy or class.energy
  end
  local reason = "shared among the vehicles by their consumption"
  for _, entry in ipairs(used and used:describe().value > 0 and entries or {}) do
    balance:add { fuel = fuel, flow = "road", amount = -entry.amount, reason = reason }
    for category, energy in pairs(by_category) do
      balance:add { fuel = fuel, category = category, amount = entry.amount * (energy / used), reason = reason }
    end
  end
end

---Puts the fleet's emissions of a gas in the place of those from its fuels, if it has factors for that gas.
---@param balance rc.Balance
---@param fuels string[]
---@param fleet vehicles.Class[]
---@param gas string
---@param fit? rc.Quantity
local function replace(balance, fuels, fleet, gas, fit)
  local amounts = {}
  for i, class in ipairs(fleet) do
    amounts[i] = vehicles.emissions(balance, class, gas)
  end
  if not next(amounts) then
    return
  end
  for _, fuel in ipairs(fuels) do
    models.check_not_measured(balance, fuel, "1.A.3.b", gas)
    balance:emit { category = "1.A.3.b", fuel = fuel, gas = gas, amount = "IE", reason = "counted by distance" }
  end
  for i, class in ipairs(fleet) do
    local amount = amounts[i] and fit and amounts[i] * fit or amounts[i] or "NE"
    local category, fuel = class.category, class.fuel
    balance:emit { category = category, fuel = fuel, gas = gas, amount = amount, method = "T3", reason = class.name }
  end
end

---@param balance rc.Balance
---@param options {data: string, trip_length: rc.Amount?, tolerance: number?, fit: boolean?}
return function(balance, options)
  local shape = { data = "string", trip_length = "quantity|string|number?", tolerance = "number?", fit = "boolean?" }
  rc.options(options, shape)
  if options.tolerance and (options.tolerance < 0 or options.tolerance >= 1) then
    error(("the tolerance %g is not between 0 and 1; write 0.1 for 10%%"):format(options.tolerance))
  end
  local fleets, typical = {}, nil
  ---@param row rc.Row
  balance:each_row(options.data, { "fuel", "vehicle", "technology", "value" }, function(row)
    local class = vehicles.read(balance, row, options)
    fleets[class.fuel], typical = fleets[class.fuel] or {}, typical or class.has_typical_modes and row.place
    table.insert(fleets[class.fuel], class)
  end)
  if typical then
    rc.notice(("%s and other rows without a mode take a typical split of urban, rural and highway"):format(typical))
  end
  for fuel, fleet in pairs(fleets) do
    -- A vehicle's factors are for all that is in its tank.
    local fuels, sold = { fuel }, balance:energy(fuel, "road")
    for _, entry in ipairs(balance:entries { flow = "road" }) do
      if entry.fuel == blended[fuel] and not fleets[entry.fuel] and not fuels[2] then
        fuels[2], sold = entry.fuel, sold + balance:energy(entry.fuel, "road")
      end
    end
    local fit = check(balance, fleet, sold, options)
    for _, each in ipairs(fuels) do
      share_fuel(balance, each, fleet)
    end
    for _, gas in ipairs { "ch4", "n2o", table.unpack(models.precursors) } do
      replace(balance, fuels, fleet, gas, fit)
    end
  end
end

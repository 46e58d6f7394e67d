-- One row of a fleet, and what it emits: 2006 Guidelines, Equation 3.2.5.
local rc = require "refcarbon"
local models = require "refcarbon.adjustments.lib.models"

---@class vehicles.Class
---@field fuel string
---@field name string fuel/vehicle/technology
---@field category string
---@field distances {technology: string, distance: rc.Quantity}[] by mode
---@field starts? rc.Quantity
---@field energy? rc.Quantity what it burns, by its consumption
---@field has_typical_modes? boolean
---@field place string

local vehicles = {}

local categories = {
  car = "1.A.3.b.i",
  lightdutytruck = "1.A.3.b.ii",
  heavyduty = "1.A.3.b.iii",
  bus = "1.A.3.b.iii",
  motorcycle = "1.A.3.b.iv",
}
local modes = { "urban_cold", "urban_hot", "urban", "rural", "highway" }

---@param balance rc.Balance
---@param class vehicles.Class
---@param activity string
---@param technology string
---@param name string
---@return rc.Quantity?
local function factor(balance, class, activity, technology, name)
  local wanted = { category = class.category, activity = activity, technology = technology, factor = name }
  return balance:activity_factor(wanted)
end

---Table 3.2.5 has its factors by mode. Its note 2 gives a typical split of a car's distance.
---@param balance rc.Balance
---@param class vehicles.Class
---@param vehicle string
---@param distance rc.Quantity
---@param known string[]
local function split_by_mode(balance, class, vehicle, distance, known)
  local own, sum = {}, 0
  for _, mode in ipairs(modes) do
    local technology = models.find(class.name .. "/" .. mode, known)
    local share = technology and factor(balance, class, "mileage_share", vehicle .. "/" .. mode, "parameter")
    if technology then
      table.insert(own, mode)
    end
    if share then
      table.insert(class.distances, { technology = technology, distance = distance * share })
      sum = sum + share:describe().base_value
    end
  end
  if own[1] and math.abs(sum - 1) > 1e-6 then
    error(("%s has its factors by mode; give it a row for each of %s"):format(class.name, table.concat(own, ", ")))
  end
  class.has_typical_modes = own[1] ~= nil
end

---Table 3.2.3 adds an amount for each cold start.
---@param balance rc.Balance
---@param class vehicles.Class
---@param row rc.Row
---@param options table
---@return rc.Quantity?
local function starts_of(balance, class, row, options)
  local technology, trip = class.distances[1].technology, row.trip_length or options.trip_length
  if not models.find(technology, models.technologies(balance, class.category, "starts")) then
    if row.starts or row.trip_length then
      rc.notice(("%s: %s has no factor for a start, so its starts add nothing"):format(row.place, technology))
    end
    return nil
  elseif row.starts then
    return models.checked(models.quantity(row.starts, "start", row.place), "start", "the starts")
  elseif not trip then
    error(('%s emits more after a cold start; give its starts, or a trip_length such as "12 km"'):format(technology))
  end
  local length = models.checked(models.quantity(trip, "km", row.trip_length and row.place), "km", "the trip length")
  if length:describe().value == 0 then
    error("the trip length cannot be 0; correct it, or give the starts")
  end
  return row.amount / length * rc.quantity "1 start"
end

---@param balance rc.Balance
---@param row rc.Row
---@param options table
---@return vehicles.Class
function vehicles.read(balance, row, options)
  local fuel, distance = balance:fuel(row.fuel).id, models.checked(row.amount, "km", "the distance")
  local category = balance:category(row.category or categories[rc.key(tostring(row.vehicle))] or "road")
  if category.flow ~= "road" then
    error(("%s is not road transport; give 1.A.3.b or a category below it"):format(category.code))
  end
  local name = ("%s/%s/%s"):format(fuel, row.vehicle, row.technology)
  local class = { fuel = fuel, name = name, category = category.code, distances = {}, place = row.place }
  local known = models.technologies(balance, class.category, "vehicle_km")
  if not row.mode and not models.find(name, known) then
    split_by_mode(balance, class, row.vehicle, distance, known)
  end
  if not class.distances[1] then
    class.name = models.technology(row.mode and name .. "/" .. row.mode or name, known, "vehicle_km")
    class.distances[1] = { technology = class.name, distance = distance }
  end
  class.starts = starts_of(balance, class, row, options)
  if row.consumption then
    local per_km = models.quantity(row.consumption, row.consumption_unit or "MJ/km", row.place)
    class.energy = models.checked(balance:to_energy(fuel, "road", distance * per_km), "TJ", "the fuel used")
  end
  return class
end

---@param balance rc.Balance
---@param class vehicles.Class
---@param gas string
---@return rc.Quantity? nil where it has no factor
function vehicles.emissions(balance, class, gas)
  local sum
  for _, part in ipairs(class.distances) do
    local per_km = factor(balance, class, "vehicle_km", part.technology, gas)
    if not per_km then
      return nil
    end
    sum = sum and sum + part.distance * per_km or part.distance * per_km
  end
  local per_start = class.starts and factor(balance, class, "starts", class.distances[1].technology, gas)
  sum = per_start and sum + class.starts * per_start or sum
  if sum:describe().value < 0 then
    local text = "%s: the %s of %s is negative, since its factor for a start is and its trips are so short; check them"
    error(text:format(class.place, gas:upper(), class.name), 0)
  end
  return sum
end

return vehicles

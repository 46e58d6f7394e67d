-- Takes a blended biofuel out of a fossil fuel, and shows it in the biomass memo.
--
--   { "ethanol", data = "ethanol.csv" }
--   { "ethanol", fuel = "gas_diesel_oil", share = 0.07, deliveries = "2400 kt" }
--
-- The table has value and unit, and may have fuel, biofuel, share, country and year. The value is
-- the biofuel as the statistics counted it; with a share, it is the deliveries of the blend. A share
-- is never of apparent consumption, which for a secondary fuel may be negative. Give memo = false
-- if the statistics also list the biofuel under its own name. burnt_in names the flow in which
-- the blend is burnt, such as "road", to take the biofuel out there too.
local rc = require "refcarbon"
local burnt_in = require "refcarbon.adjustments.lib.burnt_in"

local usual_biofuel = { motor_gasoline = "biogasoline", gas_diesel_oil = "biodiesels", natural_gas = "other_biogas" }

---@param balance rc.Balance
---@param options table
return function(balance, options)
  rc.options(options, {
    data = "string?",
    fuel = "string?",
    biofuel = "string?",
    memo = "boolean?",
    amount = "quantity|string?",
    share = "quantity|number?",
    deliveries = "quantity|string?",
    burnt_in = "string|boolean?",
  })

  local use_of = burnt_in(balance, options)
  ---@param row table
  local function take_out(row)
    local fuel, share, amount =
      balance:fuel(row.fuel or options.fuel or "motor_gasoline"), row.share or options.share, row.amount
    if fuel.group == "biomass" then
      error(("%s is the biofuel; give it as biofuel, and the fossil fuel that holds it as fuel"):format(fuel.id))
    elseif share and (type(share) == "string" or share < 0 or share > 1) then
      error(("the share %s is not between 0 and 1; write 0.1 for 10%%"):format(share))
    end
    amount = share and share * amount or amount
    local reason = row.reason or ("biofuel blended into %s"):format(fuel.id)
    local biofuel = row.biofuel or options.biofuel or usual_biofuel[fuel.id]
    if options.memo ~= false and (not biofuel or balance:fuel(biofuel).group ~= "biomass") then
      error(('name the biomass fuel that is blended into %s, as in biofuel = "biodiesels"'):format(fuel.id))
    end
    for _, flow in ipairs { false, use_of(fuel, row) } do -- supply, then use
      if options.memo == false then
        balance:deduct { fuel = fuel, flow = flow or nil, amount = amount, reason = reason }
      else
        balance:move { from = fuel, to = biofuel, flow = flow or nil, amount = amount, reason = reason }
      end
    end
  end

  local stated = options.share and options.deliveries or not options.share and options.amount
  if options.data and not (options.amount or options.deliveries) then
    balance:each_row(options.data, { "value", "share?", "fuel?" }, take_out)
  elseif stated and not options.data and not (options.amount and options.deliveries) then
    take_out { amount = rc.quantity(stated) }
  else
    error("give one of these: data; or amount; or share with deliveries")
  end
end

-- The amounts of oil and gas that a balance gives, by the names in segments.csv. Most are the fallbacks of
-- Table 4.2.7 in the 2006 Guidelines. Each is a function of the estimate, and gives the amount and its reason.
local rc = require "refcarbon"
local physical = require "./physical"

---@alias fugitive.Measure fun(estimate: fugitive.Estimate, fuel: string, flow: string): rc.Quantity
---@alias fugitive.Throughput fun(estimate: fugitive.Estimate): rc.Quantity?, string?

---@type table<string, fugitive.Throughput>
local throughput = {}

---@param estimate fugitive.Estimate
---@param fuel string
---@param flow string
---@return rc.Quantity
local function volume(estimate, fuel, flow)
  if fuel == "natural_gas" then
    return physical.gas(estimate, flow)
  end
  local density = fuel == "motor_gasoline" and "gasoline_density" or "oil_density"
  return physical.oil_volume(estimate, physical.amount(estimate, fuel, flow), density)
end

---@param estimate fugitive.Estimate
---@param fuel string
---@param flow string
---@return rc.Quantity
local function energy(estimate, fuel, flow)
  return physical.on_basis(estimate.balance, fuel, estimate.balance:energy(fuel, flow), "net")
end

---A sum of flows. One that comes out negative is not an activity, so it is NE, and is told.
---@param measure fugitive.Measure
---@param fuels string[]
---@param formula string such as "production + imports - exports"
---@return fugitive.Throughput
local function sum(measure, fuels, formula)
  local reason = ("%s: %s"):format(table.concat(fuels, ", "), formula)
  ---@type fugitive.Throughput
  return function(estimate)
    local total
    for _, fuel in ipairs(fuels) do
      for sign, flow in ("+ " .. formula):gmatch "([+-]) (%S+)" do
        if estimate.balance:entries({ fuel = fuel, flow = flow })[1] then
          local term = measure(estimate, fuel, flow)
          term = sign == "-" and -term or term
          total = total and total + term or term
        end
      end
    end
    if total and total:describe().value < 0 then
      estimate:note(("NE where %s is needed, since that is negative"):format(reason))
      return rc.quantity "NE", reason .. " is negative"
    end
    return total, reason
  end
end

---The part that an option gives, or the rest.
---@param whole fugitive.Throughput
---@param option string
---@param is_rest? boolean
---@return fugitive.Throughput
local function part(whole, option, is_rest)
  ---@type fugitive.Throughput
  return function(estimate)
    local amount, reason = whole(estimate)
    if amount and estimate.counts(amount) then
      local share = estimate:assume(option, "fraction")
      share = is_rest and 1 - share or share
      return amount * share, ("%s, %s %s"):format(reason, is_rest and "less" or "times", option)
    end
  end
end

---Production on land: what the table's offshore production leaves, or else the option.
---@param produced fugitive.Throughput
---@param fuel "oil"|"gas"
---@return fugitive.Throughput
local function onshore(produced, fuel)
  local activity, by_share = ("offshore_%s_production"):format(fuel), part(produced, fuel .. "_offshore_share", true)
  ---@type fugitive.Throughput
  return function(estimate)
    local offshore, whole, reason = estimate.given[activity], produced(estimate)
    if not (offshore and whole) or estimate.options[fuel .. "_offshore_share"] then
      return by_share(estimate)
    elseif estimate.central(offshore - whole) > 0 then
      estimate:note(("no %s from land, as your %s is more than the balance's production"):format(fuel, activity))
    end
    return rc.max(whole - offshore, 0 * whole), ("%s, less %s"):format(reason, activity)
  end
end

---The first that the balance has.
---@param best fugitive.Throughput
---@param fallback fugitive.Throughput
---@return fugitive.Throughput
local function either(best, fallback)
  ---@type fugitive.Throughput
  return function(estimate)
    local amount, reason = best(estimate)
    if amount and amount:describe().value > 0 then
      return amount, reason
    end
    return fallback(estimate)
  end
end

---What no balance has. It is NE where another flow shows that it occurs.
---@param what string
---@param fuel string
---@param formula string
---@return fugitive.Throughput
local function unknown(what, fuel, formula)
  ---@type fugitive.Throughput
  return function(estimate)
    for flow in formula:gmatch "[^ +]+" do
      if estimate.counts(physical.as_given(estimate.balance, fuel, flow)) then
        estimate:note(("NE for %s, which no balance has; give them in the table"):format(what))
        return rc.quantity "NE", "no balance has " .. what
      end
    end
  end
end

---A table of fuel burnt may come without the supply. The gas has then still gone through pipes.
---@param supply fugitive.Throughput
---@return fugitive.Throughput
local function needed_if_gas_is_burnt(supply)
  ---@type fugitive.Throughput
  return function(estimate)
    local amount, reason = supply(estimate)
    if not amount and estimate.counts(physical.as_given(estimate.balance, "natural_gas", "1.A")) then
      estimate:note "NE for gas pipelines, as natural_gas is burnt and has no supply; add its production and imports"
      return rc.quantity "NE", "the balance has no supply of natural_gas"
    end
    return amount, reason
  end
end

local oil, gas = { "crude_oil" }, { "natural_gas" }
local refined = { "crude_oil", "natural_gas_liquids", "refinery_feedstocks" }

-- The factors of 1996 are by energy, and the later ones by volume.
for suffix, measure in pairs { [""] = volume, _energy = energy } do
  throughput["oil_produced" .. suffix] = sum(measure, oil, "production")
  throughput["oil_refined" .. suffix] =
    either(sum(measure, refined, "refinery_input"), sum(measure, oil, "production + imports - exports"))
  throughput["gas_produced" .. suffix] = sum(measure, gas, "production")
  throughput["gas_consumed" .. suffix] =
    needed_if_gas_is_burnt(sum(measure, gas, "production + imports - exports - stock_change"))
  throughput["gas_in_industry" .. suffix] = sum(measure, gas, "energy_industries + manufacturing")
end
throughput.oil_and_gas_energy = sum(energy, { "crude_oil", "natural_gas" }, "production")
throughput.gas_in_buildings_energy = sum(energy, gas, "residential + commercial")

throughput.oil_moved = sum(volume, oil, "production + imports")
throughput.gasoline_burnt = sum(volume, { "motor_gasoline" }, "1.A")
throughput.gas_marketable = needed_if_gas_is_burnt(sum(volume, gas, "production + imports"))
throughput.gas_sold = needed_if_gas_is_burnt(sum(volume, gas, "production + imports - exports"))

throughput.oil_offshore = part(throughput.oil_produced, "oil_offshore_share")
throughput.oil_onshore = onshore(throughput.oil_produced, "oil")
throughput.gas_offshore = part(throughput.gas_produced, "gas_offshore_share")
throughput.gas_onshore = onshore(throughput.gas_produced, "gas")
throughput.gas_sour = part(throughput.gas_produced, "sour_share")

throughput.oil_wells = unknown("abandoned_wells", "crude_oil", "production")
throughput.gas_wells = unknown("abandoned_wells", "natural_gas", "production")
throughput.appliances = unknown("gas_appliances", "natural_gas", "residential + commercial")
throughput.oil_tankered = unknown("oil_tankered", "crude_oil", "imports + exports")

return throughput

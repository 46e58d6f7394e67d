-- Gases that escape in making charcoal and coke (1.B.1.b), by section 4.3 of the 2019 Refinement.
--
--   { "fuel_transformation", flared_share = 0.03, burnt_in = "1.A.1.c", data = "kilns.csv" }
--
-- The amounts are the balance's output of charcoal, coke and coke oven gas. The table has activity, value and unit,
-- and may have technology, country and year. Its rows replace those amounts, or add others, such as biochar_produced.
local rc = require "refcarbon"
local Estimate = require "refcarbon.lib.fugitive.estimate"
local overlaps = require "refcarbon.lib.fugitive.overlaps"
local physical = require "refcarbon.lib.fugitive.physical"

-- A table of supply alone has the output as production, and some balances have it as from other sources.
local outputs = { "solid_transformation_output", "other_transformation_output", "production", "other_sources" }
local is_supply = { production = true, other_sources = true }

---@param balance rc.Balance
---@param fuel string
---@param amount rc.Quantity
---@return rc.Quantity
local function net(balance, fuel, amount)
  return physical.on_basis(balance, fuel, amount, "net")
end

---@param estimate fugitive.Estimate
---@param fuel string
---@param as_energy? boolean
---@return rc.Quantity? amount
---@return string? reason
local function made(estimate, fuel, as_energy)
  local balance, total = estimate.balance, nil
  for _, flow in ipairs(outputs) do
    local amount = as_energy and net(balance, fuel, balance:energy(fuel, flow)) or physical.amount(estimate, fuel, flow)
    if estimate.counts(amount) and not (total and is_supply[flow]) then
      total = total and total + amount or amount
    end
  end
  return total, "the balance's output of " .. fuel
end

---Equation 4.3.3. Unless burnt_in names where to take it from, it is no more than the balance leaves unburnt.
---@param estimate fugitive.Estimate
---@return rc.Quantity? amount
---@return string? reason
local function coke_oven_gas_flared(estimate)
  local balance, gas = estimate.balance, made(estimate, "coke_oven_gas", true)
  if not gas then
    return
  end
  local usual = estimate:parameter("1.B.1.b.ii", "coke_oven_gas_flaring", "fraction_flared")
  local flared = gas * estimate:assume("flared_share", "fraction", usual)
  local used = balance:energy("coke_oven_gas", "1.A") + balance:non_energy_use "coke_oven_gas"
  local unburnt = gas - net(balance, "coke_oven_gas", used)
  if estimate.options.burnt_in == nil and estimate.central(flared - unburnt) > 0 then
    estimate:note "no more coke oven gas is flared than the balance leaves unused, as the rest is in 1.A (see burnt_in)"
    return rc.max(unburnt, 0 * flared), "the coke oven gas that the balance leaves unused"
  end
  return flared, "a share of the balance's output of coke_oven_gas"
end

---@param balance rc.Balance
---@param options table
return function(balance, options)
  options = rc.options(options, {
    data = "string?",
    flared_share = "quantity|number|string?",
    burnt_in = "string|boolean?",
    leave_out = "string?",
  })
  if overlaps.has_run(balance, options, "fuel_transformation", "1.B.1.b") then
    return
  end
  local estimate = Estimate.new(balance, options, "fuel_transformation", "1.B.1.b")
  estimate:only_for { flared_share = "2019" }
  local sources, known = {}, {}
  ---@param category string
  ---@param activity string
  ---@param technology string
  ---@param amount fun(): rc.Quantity?, string?
  local function source(category, activity, technology, amount)
    sources[#sources + 1] = { category = category, activity = activity, technology = technology, amount = amount }
    known[activity] = true
  end
  source("1.B.1.b.i", "charcoal_produced", "charcoal_production", function()
    return made(estimate, "charcoal", estimate.edition == 1996)
  end)
  source("1.B.1.b.ii", "coke_produced", "coke_production", function()
    return made(estimate, "coke_oven_coke")
  end)
  if estimate.edition == 2019 then
    source("1.B.1.b.ii", "coke_oven_gas_flared", "coke_oven_gas_flaring", function()
      return coke_oven_gas_flared(estimate)
    end)
  end
  estimate:read(known)
  estimate:add(sources)
  for _, row in ipairs(options.burnt_in and balance:activities { activity = "coke_oven_gas_flared" } or {}) do
    local energy = physical.on_basis(balance, "coke_oven_gas", row.amount, balance.basis)
    estimate:take_from_combustion("coke_oven_gas", energy)
  end
  if estimate.given.coke_oven_gas_flared and options.burnt_in == nil then
    estimate:note "burnt_in = false (your coke_oven_gas_flared is not also in 1.A; else name its category there)"
  end
  local assumptions = estimate:assumptions()
  if assumptions then
    rc.notice(assumptions)
  end
end

-- A flow of the balance as the mass or volume that a fugitive factor needs.
local rc = require "refcarbon"

local physical = {}

local volume, energy = "thousand m3", "TJ"

---@param balance rc.Balance
---@param fuel string
---@param flow string
---@return rc.Quantity amount as given if its rows are all masses or all volumes, else as energy
function physical.as_given(balance, fuel, flow)
  local unit
  for _, entry in ipairs(balance:entries { fuel = fuel, flow = flow }) do
    local own = entry.amount:describe().base_unit
    if own == energy or unit and own ~= "" and own ~= unit then
      return balance:energy(fuel, flow)
    end
    unit = own ~= "" and own or unit
  end
  return balance:amount(fuel, flow)
end

---@param amount rc.Quantity
---@param unit string a base unit
---@return boolean
local function is_in(amount, unit)
  return amount:describe().base_unit == unit
end

---A mass, or a volume if the fuel is measured so. Energy is turned back by the fuel's heat content, which is told.
---@param estimate fugitive.Estimate
---@param fuel string
---@param flow string
---@return rc.Quantity
function physical.amount(estimate, fuel, flow)
  local amount = physical.as_given(estimate.balance, fuel, flow)
  if not is_in(amount, energy) then
    return amount
  elseif amount:describe().value == 0 then
    return rc.quantity(amount:describe().keys or "NO")
  end
  local heat_content = estimate.balance:factor(fuel, "heat_content", flow)
  estimate:note(("heat_content of %s = %s (a factor; the amount is given as energy)"):format(fuel, heat_content))
  return amount / heat_content
end

---@param estimate fugitive.Estimate
---@param amount rc.Quantity a mass or a volume
---@param density string the option that has it
---@return rc.Quantity
function physical.oil_volume(estimate, amount, density)
  return is_in(amount, "kt") and amount / estimate:assume(density, "kg/m3") or amount
end

---A fuel's energy on another basis. The factors by energy are net.
---@param balance rc.Balance
---@param fuel string
---@param amount rc.Quantity
---@param basis rc.Basis
---@return rc.Quantity
function physical.on_basis(balance, fuel, amount, basis)
  local node = amount:describe()
  local from = node.basis or balance.basis
  if from == basis or node.blank then
    return amount
  end
  local ratio = balance:factor(fuel, "net_per_gross")
  local terajoules = amount / rc.quantity(1, energy, { basis = from })
  return (basis == "net" and terajoules * ratio or terajoules / ratio) * rc.quantity(1, energy, { basis = basis })
end

---The option, or else the gas's own heat content if that is by volume, or else the default.
---@param estimate fugitive.Estimate
---@return rc.Quantity
local function gas_heat_content(estimate)
  local balance = estimate.balance
  local has_own, own = pcall(balance.factor, balance, "natural_gas", "heat_content")
  if has_own and not estimate.options.gas_heat_content and estimate.fits(own, "MJ/m3") then
    return own
  end
  return estimate:assume("gas_heat_content", "MJ/m3")
end

---A normal cubic metre is mostly one at 0 °C, which holds more gas than those of the factors.
---@param estimate fugitive.Estimate
---@param amount rc.Quantity
---@param degrees integer the factors' temperature
local function note_normal_volume(estimate, amount, degrees)
  if amount:describe().unit:find "Nm" then
    local text = "Nm3 are at %d °C (if yours are at 0 °C, multiply them by %.3f and write m3)"
    estimate:note(text:format(degrees, 1 + degrees / 273.15))
  end
end

---@param estimate fugitive.Estimate
---@param amount rc.Quantity natural gas, as energy or volume
---@return rc.Quantity
function physical.gas_volume(estimate, amount)
  if not is_in(amount, energy) then
    note_normal_volume(estimate, amount, 15)
    return amount
  end
  local heat_content = gas_heat_content(estimate)
  local basis = heat_content:describe().basis or estimate.balance.basis
  return physical.on_basis(estimate.balance, "natural_gas", amount, basis) / heat_content
end

---@param estimate fugitive.Estimate
---@param amount rc.Quantity a volume of natural gas
---@return rc.Quantity energy on the inventory's basis
function physical.gas_energy(estimate, amount)
  return physical.on_basis(estimate.balance, "natural_gas", amount * gas_heat_content(estimate), estimate.balance.basis)
end

---@param estimate fugitive.Estimate
---@param flow string
---@return rc.Quantity volume of natural gas
function physical.gas(estimate, flow)
  local amount = physical.as_given(estimate.balance, "natural_gas", flow)
  return physical.gas_volume(estimate, is_in(amount, volume) and amount or estimate.balance:energy("natural_gas", flow))
end

---An amount of the user's as its factors need it. The Guidelines' are per million m3 of gas, and per thousand of oil.
---@param estimate fugitive.Estimate
---@param activity string
---@param amount rc.Quantity
---@return rc.Quantity
function physical.for_factors(estimate, activity, amount)
  local per = activity == "gas_flared_or_vented" and "1e6 m3" or nil
  for _, row in ipairs(estimate.balance:activity_factors { category = estimate.category, activity = activity }) do
    per = row.value:describe().unit:match "/(.+)" or per
  end
  if per == "1e6 m3" then
    amount = physical.gas_volume(estimate, amount)
  elseif per == "1e3 m3" then
    amount = physical.oil_volume(estimate, amount, activity:find "^product_" and "gasoline_density" or "oil_density")
  end
  if (per == "1e6 m3" or per == "1e3 m3") and not (is_in(amount, volume) or amount:describe().blank) then
    error(("%s cannot be an amount of %s; give it in a unit such as %s"):format(amount, activity, per), 0)
  end
  return amount
end

---@param estimate fugitive.Estimate
---@param amount rc.Quantity a mass or a volume of methane, whose unit may say "CH4"
---@return rc.Quantity mass
function physical.methane(estimate, amount)
  local unit = amount:describe().unit
  if unit:find "CH4$" then
    amount = amount / rc.quantity(1, unit) * rc.quantity(1, (unit:gsub("%s*CH4$", "")))
  end
  if is_in(amount, volume) then
    note_normal_volume(estimate, amount, 20)
    return amount * estimate.balance:activity_factor { category = "1.B", activity = "ch4", factor = "density" }
  elseif not (is_in(amount, "kt") or amount:describe().blank) then
    error(("%s cannot be an amount of methane; give a mass or a volume"):format(amount), 0)
  end
  return amount
end

return physical

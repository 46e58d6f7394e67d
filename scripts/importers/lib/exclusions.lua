-- The carbon that the 2006 Guidelines exclude from the Reference Approach, beyond a balance's non-energy use.
local flows = require "./flows"

local exclusions = { coke = "coke_oven_coke" }

local is_steel_gas = { blast_furnace_gas = true, oxygen_steel_furnace_gas = true }
local is_wholly_excluded = { lubricants = true, bitumen = true, paraffin_waxes = true, white_spirit_sbp = true }

---Section 6.6.2 applies where a balance shows coke in a row that its mapping marks as `reductant`.
---@param year importers.Year
---@return boolean
function exclusions.has_reductant_coke(year)
  for _, product in ipairs(year.products) do
    if product.fuel == exclusions.coke and not year.options.keep_coke then
      for _, flow in ipairs(year.mapping.coke_flows) do
        if (year:value(product, flow) or 0) ~= 0 then
          return true
        end
      end
    end
  end
  return false
end

---Section 6.6.2: coke for iron, steel and other metals is a reductant. The carbon of the gas that a steelworks makes
---from it and burns has left with the coke, so that gas is in neither approach.
---@param fuel string one that the mapping names as `reductant` in this row
---@param is_secondary boolean
---@return string flow
function exclusions.reductant_flow(fuel, is_secondary)
  if is_steel_gas[fuel] or is_secondary and fuel ~= exclusions.coke then
    return "process_combustion"
  end
  return "reductant"
end

---Table 6.2 excludes all deliveries of lubricants, bitumen, waxes and white spirit. What a balance shows as burnt
---stays in the sectoral approach, and is non-energy use as well. A negative process combustion keeps the balance
---closed, and makes `reconcile` name excluded carbon as the cause of this gap.
---@param fuel string
---@param flow string
---@return {flow: string, times: number}[] rows those that an amount gives beside its own
function exclusions.of_burnt(fuel, flow)
  if is_wholly_excluded[fuel] and flows.is_burnt(flow) then
    return { { flow = "non_energy", times = 1 }, { flow = "process_combustion", times = -1 } }
  end
  return {}
end

return exclusions

-- What the shipped checks share.
local fuel_rows = require "refcarbon.reports.lib.fuel_rows"

local years = require "refcarbon.reports.lib.years"

local common = { co2_per_carbon = 44 / 12 }

---Decision 18/CMA.1, annex, paragraph 32: what is below both of these is insignificant.
local least_share, least_kt = 0.0005, 500

---@param total_kt number
---@param co2_kt number
---@return boolean
function common.is_significant_in(total_kt, co2_kt)
  return math.abs(co2_kt) > math.min(least_share * math.abs(total_kt), least_kt)
end

---@param result rc.Result
---@param co2_kt number
---@return boolean
function common.is_significant(result, co2_kt)
  return common.is_significant_in(result.total.co2_kt, co2_kt)
end

---The value in base units: kt, TJ, kt C or kt CO2.
---@param q rc.Quantity
---@return number
function common.value(q)
  return q:describe().base_value
end

---@param result rc.Result
---@return rc.Line[]
function common.fossil_fuels(result)
  local fuels = {}
  for _, line in ipairs(result.lines) do
    fuels[#fuels + 1] = line.level == "fuel" and line.group ~= "biomass" and line or nil
  end
  return fuels
end

---The IPCC's fuel that heads the row of Table 1.A(b) where this one belongs.
---@param id string
---@return string?
function common.counts_as(id)
  return fuel_rows.by_fuel[id] and fuel_rows.by_fuel[id].fuel
end

---A flow in TJ; 0 where it has no heat content, which a flow outside the total does not need.
---@param result rc.Result
---@param fuel string
---@param flow string
---@return number
function common.energy(result, fuel, flow)
  local ok, energy = pcall(result.balance.energy, result.balance, fuel, flow)
  return ok and common.value(energy) or 0
end

---The CO2 of some TJ of a fuel; 0 where it has no carbon content.
---@param result rc.Result
---@param fuel string
---@param energy number
---@return number
function common.co2_of(result, fuel, energy)
  local ok, content = pcall(result.balance.factor, result.balance, fuel, "carbon_content")
  return ok and energy * common.value(content) * common.co2_per_carbon or 0
end

---The row of a table that an entry came from, or else its script's line.
---@param entry rc.Entry
---@return string
function common.origin(entry)
  local left = entry.step > 0 and entry.amount:describe().left
  return left and left:describe().place or entry.place
end

---Where a fuel's largest entry is.
---@param result rc.Result
---@param fuel string
---@param role? string only among the flows of this role
---@return string?
function common.place(result, fuel, role)
  local found, largest, counts = nil, -1, {}
  for _, entry in ipairs(result.balance:entries { fuel = fuel }) do
    if counts[entry.flow] == nil then
      local flow = result.balance:flow(entry.flow)
      counts[entry.flow] = flow.role == role or not role and flow.sign ~= 0
    end
    local size = counts[entry.flow] and math.abs(common.value(entry.amount))
    if size and size > largest then
      found, largest = entry, size
    end
  end
  return found and common.origin(found)
end

---Whether it has an activity, a measured figure or a technology, and so is more than a bare energy balance.
---@param balance rc.Balance
---@return boolean
function common.goes_beyond_the_balance(balance)
  if balance:measured()[1] then
    return true
  end
  for _, record in ipairs(balance:activities()) do
    if record.step > 0 or record.activity ~= "waste_gas" then -- energy statistics come with the gas that is flared
      return true
    end
  end
  for _, entry in ipairs(balance:entries()) do
    if entry.technology then
      return true
    end
  end
  return false
end

---Makes a check of a function that looks at one year.
---@param look fun(result: rc.Result, report: fun(finding: rc.Finding))
---@return fun(results: rc.Result[]): rc.Finding[]
function common.each_year(look)
  ---@param results rc.Result[]
  ---@return rc.Finding[]
  return function(results)
    local findings = {}
    for _, result in ipairs(years.complete(results)) do
      ---@param finding rc.Finding
      look(result, function(finding)
        finding.year, findings[#findings + 1] = result.year, finding
      end)
    end
    return findings
  end
end

return common

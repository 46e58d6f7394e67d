-- Implied factors of fuels, against the 95% ranges of the 2006 Guidelines, Volume 2.
local common = require "../lib/common"
local rc = require "refcarbon"

---The Guidelines print three digits, and a factor for CO2 may take in an oxidation of 0.98.
local rounding, least_oxidised = 1.005, 0.98

---Machinery in these sectors emits as vehicles do, so their liquid fuels get the widest range of any sector.
local has_machinery = { manufacturing = true, commercial = true, residential = true, agriculture = true }

local most_named = 6

local ranges, net_per_gross

---@param key string
---@param lower number
---@param upper number
local function widen(key, lower, upper)
  local range = ranges[key] or { lower, upper }
  ranges[key] = { math.min(range[1], lower), math.max(range[2], upper) }
end

---Each range is kept for its fuel and its group, in its flow and in any.
local function read_ranges()
  local folder, group_of = "../../../factors/ipcc2006/", {}
  ranges, net_per_gross = {}, {}
  for _, row in ipairs(rc.read(folder .. "fuels.csv")) do
    group_of[row.fuel] = row.group
  end
  for _, file in ipairs { "factors.csv", "ch4-n2o.csv" } do
    for _, row in ipairs(rc.read(folder .. file)) do
      local gas = ({ carbon_content = "CO2", ch4 = "CH4", n2o = "N2O" })[row.factor]
      local scale = gas == "CO2" and common.co2_per_carbon or 1
      net_per_gross[row.fuel] = row.factor == "net_per_gross" and row.value or net_per_gross[row.fuel]
      for _, name in ipairs(gas and row.lower and { row.fuel, group_of[row.fuel] } or {}) do
        widen(("%s %s %s"):format(name, gas, row.flow), row.lower * scale, row.upper * scale)
        widen(("%s %s nil"):format(name, gas), row.lower * scale, row.upper * scale)
      end
    end
  end
end

---A fuel that the Guidelines do not list, such as a workbook's "Solid fuels", has the range of its whole group.
---@param year review.Year
---@param row rc.EmissionRow
---@return number[]? range
local function range_of(year, row)
  if not ranges then
    read_ranges()
  end
  local flow = year.result.balance:category(row.category).flow
  flow = not (row.group == "liquid" and has_machinery[flow]) and flow or nil
  local name = ranges[row.fuel .. " CO2 nil"] and row.fuel or row.group
  return ranges[("%s %s %s"):format(name, row.gas, flow)] or ranges[("%s %s nil"):format(name, row.gas)]
end

---Whether the check of the factors has judged this one already, as the fuel's carbon content in the Reference Approach.
---@param year review.Year
---@param row rc.EmissionRow
---@return boolean
local function is_judged(year, row)
  if row.gas ~= "CO2" or not (row.factor and year.result.fuels[row.fuel]) then
    return false
  end
  local balance = year.result.balance
  local is_known, content = pcall(balance.factor, balance, row.fuel, "carbon_content")
  return is_known and year.place(content) == year.place(row.factor)
end

---@param year review.Year
---@param row? rc.EmissionRow
---@return rc.Finding?
local function judge(year, row)
  local implied = row and not (row.factor and row.factor_kind == "D") and year:implied(row)
  local range = row and implied and range_of(year, row)
  if not (row and implied and range) then
    return nil
  end
  local ratio = year.result.basis == "gross" and (net_per_gross[row.group] or net_per_gross.solid) or 1
  local lower, upper = range[1] * ratio, range[2] * ratio
  local is_inside = implied.value <= upper * rounding
    and implied.value >= lower / rounding * (row.gas == "CO2" and least_oxidised or 1)
  if is_inside or is_judged(year, row) then
    return nil
  end
  local excess = implied.value - (implied.value > upper and upper or lower)
  return {
    id = "implied_range",
    category = row.category,
    fuel = row.fuel,
    gas = row.gas,
    place = year.place(row.factor or row.emissions),
    co2_kt = excess * implied.kt_per_unit * year.potentials[row.gas],
    text = ("%s: the implied factor for %s is %.4g %s, outside the IPCC range of %.3g to %.3g%s."):format(
      year:name(row),
      row.gas,
      implied.value,
      implied.unit,
      lower,
      upper,
      ratio ~= 1 and " on a gross basis" or ""
    ),
    advice = "Check the units of the amount and the emission. If the factor is right, document its source.",
  }
end

---A fuel whose factor is off on the same side in several categories has one finding: the largest, with all their sizes.
---@param year review.Year
---@param alike rc.Finding[]
local function report(year, alike)
  local largest, size = alike[1], 0
  for _, finding in ipairs(alike) do
    largest, size = math.abs(finding.co2_kt) > math.abs(largest.co2_kt) and finding or largest, size + finding.co2_kt
  end
  local others = {}
  for _, finding in ipairs(alike) do
    others[#others + 1] = finding ~= largest and year:category_name(finding.category) or nil
  end
  if others[1] then
    local more = others[most_named + 1] and (" and %d more categories"):format(#others - most_named) or ""
    local named = table.concat(others, ", ", 1, math.min(#others, most_named))
    local text = " It is too %s in %s%s as well; the size is of them all."
    largest.text = largest.text .. text:format(size > 0 and "high" or "low", named, more)
  end
  if year:is_significant(size) then
    largest.co2_kt = size
    year:report(largest)
  end
end

---@param year review.Year
return function(year)
  local by_cause = {}
  for _, source in ipairs(year.sources) do
    for _, gas in ipairs(source.first.fuel and year.gases or {}) do
      local finding = judge(year, source.gases[gas])
      if finding then
        local cause = ("%s %s %s"):format(finding.fuel, gas, finding.co2_kt > 0)
        local alike = by_cause[cause] or {}
        by_cause[#by_cause + 1], by_cause[cause] = not alike[1] and alike or nil, alike
        table.insert(alike, finding)
      end
    end
  end
  for _, alike in ipairs(by_cause) do
    report(year, alike)
  end
end

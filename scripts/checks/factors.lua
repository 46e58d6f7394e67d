-- The factors in use, against the 95% ranges of Tables 1.2 and 1.3 of the 2006 Guidelines.
local common = require "./lib/common"
local rc = require "refcarbon"
local words = require "refcarbon.reports.lib.words"

local rounding = 0.05 -- the tables print one decimal
local large_share, wide_range = 0.05, 0.5 -- of the total, and of the default value
local base_units = { heat_content = "TJ/kt", carbon_content = "kt C/TJ" }

local defaults = {}
for _, row in ipairs(rc.read("../../factors/ipcc2006/factors.csv")) do
  defaults[row.fuel .. " " .. row.factor] = row
end

---@param result rc.Result
---@param use rc.FactorUse
---@param default rc.Row
---@return number? value in the default's unit and basis
local function comparable(result, use, default)
  local node = use.value:describe()
  local ratio = defaults[result.fuels[use.fuel].group .. " net_per_gross"]
  if node.blank or node.base_unit ~= base_units[use.factor] then
    return nil
  elseif (node.basis or result.basis) == "net" then
    return use.value:number(default.unit)
  end
  return ratio and use.value:number(default.unit) * ratio.value ^ (use.factor == "heat_content" and 1 or -1)
end

---The terms of a sum that a factor goes into.
---@param q rc.Quantity
---@param factor rc.Quantity
---@param known table<rc.Quantity, number>
---@return number
local function part_on(q, factor, known)
  if not known[q] then
    local node = q:describe()
    local left = node.left and part_on(node.left, factor, known) or 0
    local right = node.right and part_on(node.right, factor, known) or 0
    if node.op == "+" or node.op == "-" then
      known[q] = node.op == "+" and left + right or left - right
    else
      known[q] = node.op == "label" and left or (left ~= 0 or right ~= 0) and node.base_value or 0
    end
  end
  return known[q]
end

---The CO2 that rests on a factor's row.
---@param result rc.Result
---@param use rc.FactorUse
---@param value number
---@param default rc.Row
---@return number
local function co2_at_default(result, use, value, default)
  local line = result.fuels[use.fuel]
  local energy, oxidised = line.energy_tj, line.fraction_oxidised or 1
  if use.factor == "heat_content" then
    energy = part_on(line.energy, use.value, { [use.value] = 1 })
    return value == 0 and 0 or common.co2_of(result, use.fuel, energy) * oxidised * default.value / value
  elseif use.flow then
    energy = result.balance:flow(use.flow).sign * common.energy(result, use.fuel, use.flow)
  end
  return energy * common.value(default.amount) * oxidised * common.co2_per_carbon
end

---@param result rc.Result
---@param use rc.FactorUse
---@param default rc.Row
---@return rc.Finding?
local function judge(result, use, default)
  local value, line = comparable(result, use, default), result.fuels[use.fuel]
  if not value then
    return nil
  end
  local co2 = co2_at_default(result, use, value, default)
  local range = ("%g to %g %s"):format(default.lower, default.upper, default.unit)
  local spread, effect = (default.upper - default.lower) / default.value, co2 * (value / default.value - 1)
  if value < default.lower - rounding or value > default.upper + rounding then
    return (value == 0 or common.is_significant(result, effect))
        and {
          id = "factor_range",
          co2_kt = value ~= 0 and effect or nil,
          text = ("%s: the %s%s is %.4g %s net, outside the IPCC range of %s."):format(
            line.name,
            words.spelt(use.factor):lower(),
            use.flow and " for " .. words.spelt(use.flow):lower() or "",
            value,
            default.unit,
            range
          ),
          advice = "Check its unit and basis. If it is right, document its source.",
        }
      or nil
  elseif use.factor == "heat_content" and use.source == default.source and spread > wide_range then
    return math.abs(co2) > large_share * math.abs(result.total.co2_kt)
        and {
          id = "default_heat_content",
          co2_kt = co2,
          text = ("%s gives %s kt CO2 on the default calorific value, %g %s, whose range is %s."):format(
            line.name,
            words.number(co2),
            value,
            default.unit,
            range
          ),
          advice = "Give the country's own value, in a factors table.",
        }
      or nil
  end
end

---@param result rc.Result
---@param report fun(finding: rc.Finding)
return common.each_year(function(result, report)
  local slips = {} -- the run judges more than Tables 1.2 and 1.3 cover: volumes, fractions and own fuels
  for _, notice in ipairs(result:notices()) do
    slips[notice.place or ""] = notice.kind == "implausible_factor" and notice.text or slips[notice.place or ""]
  end
  for _, use in ipairs(result:factors()) do
    local default, line = defaults[use.fuel .. " " .. use.factor], result.fuels[use.fuel]
    local finding = default and default.lower and line and line.group ~= "biomass" and judge(result, use, default)
    local slip = line and line.group ~= "biomass" and slips[use.place]
    if slip and not finding and slip:find(" of " .. use.fuel .. "[, ]") then
      local text = slip:gsub("^%l", string.upper):gsub(";.*", ".")
      finding =
        { id = "factor_range", text = text, advice = "Check its value and unit. If it is right, document its source." }
    end
    if finding then
      finding.fuel, finding.place = use.fuel, use.place
      report(finding)
    end
  end
end)

-- The factors in use, against the 95% ranges of Tables 1.2 and 1.3 of the 2006 Guidelines.
local common = require "./lib/common"
local dimensions = require "refcarbon.reports.lib.dimensions"
local rc = require "refcarbon"
local walk = require "refcarbon.lib.walk"
local words = require "refcarbon.reports.lib.words"

local rounding = 0.05 -- the tables print one decimal
local large_share, wide_range = 0.05, 0.5 -- of the total, and of the default value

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
  if node.blank or node.base_unit ~= dimensions[use.factor] then
    return nil
  elseif (node.basis or result.basis) == "net" then
    return use.value:number(default.unit)
  end
  return ratio and use.value:number(default.unit) * ratio.value ^ (use.factor == "heat_content" and 1 or -1)
end

---The part of a node that a factor goes into, from those of its operands.
---@param _ rc.Quantity
---@param node rc.Node
---@param left? number
---@param right? number
---@return number
local function part_on_factor(_, node, left, right)
  left, right = left or 0, right or 0
  if node.op == "+" or node.op == "-" then
    return node.op == "+" and left + right or left - right
  end
  return node.op == "label" and left or (left ~= 0 or right ~= 0) and node.base_value or 0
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
    energy = walk(line.energy, { leave = part_on_factor, values = { [use.value] = 1 } })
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
  local is_outside = value < default.lower - rounding or value > default.upper + rounding
  local is_wide = (default.upper - default.lower) / default.value > wide_range
  if not (is_outside or is_wide and use.factor == "heat_content" and use.source == default.source) then
    return nil
  end
  local co2 = co2_at_default(result, use, value, default)
  local range = ("%g to %g %s"):format(default.lower, default.upper, default.unit)
  if is_outside then
    local effect = co2 * (value / default.value - 1)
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
  elseif math.abs(co2) > large_share * math.abs(result.total.co2_kt) then
    return {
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
  end
end

---The run judges more than Tables 1.2 and 1.3 cover: volumes, fractions and own fuels.
---@param notice rc.Notice about a factor's row
---@param uses rc.FactorUse[] those of fossil fuels
---@param found table<rc.FactorUse, rc.Finding?>
---@return rc.Finding? finding with no fuel if several use the row, and the notice does not say which
local function from_notice(notice, uses, found)
  local named, fuel, is_shared = notice.subject, nil, false
  for _, use in ipairs(uses) do
    if use.place == notice.place and use.fuel == (named or use.fuel) then
      if found[use] then
        return nil
      end
      fuel, is_shared = use.fuel, is_shared or use.fuel ~= (fuel or use.fuel)
    end
  end
  return fuel
    and {
      id = "factor_range",
      fuel = not is_shared and fuel or nil,
      place = notice.place,
      text = notice.text:gsub("^%l", string.upper):gsub(";.*", "."),
      advice = "Check its value and unit. If it is right, document its source.",
    }
end

---@param result rc.Result
---@param report fun(finding: rc.Finding)
return common.each_year(function(result, report)
  local uses, found = {}, {}
  for _, use in ipairs(result:factors()) do
    local default, line = defaults[use.fuel .. " " .. use.factor], result.fuels[use.fuel]
    if line and line.group ~= "biomass" then
      local finding = default and default.lower and judge(result, use, default)
      uses[#uses + 1], found[use] = use, finding
      if finding then
        finding.fuel, finding.place = use.fuel, use.place
        report(finding)
      end
    end
  end
  for _, notice in ipairs(result:notices()) do
    local finding = notice.kind == "implausible_factor" and from_notice(notice, uses, found)
    if finding then
      report(finding)
    end
  end
end)

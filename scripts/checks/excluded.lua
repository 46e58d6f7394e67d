-- Excluded carbon: section 6.6 of the 2006 Guidelines.
local common = require "./lib/common"
local words = require "refcarbon.reports.lib.words"

local made_by =
  { "refinery_output", "solid_transformation_output", "other_transformation_output", "other_sources", "transfers" }
local statistical_slack = 1.05
local never_burnt = { bitumen = true, lubricants = true }

---The CO2 in what was delivered of a fuel; nil where its making is not in the data.
---@param result rc.Result
---@param line rc.Line
---@return number?
local function deliveries(result, line)
  local made = 0
  for _, flow in ipairs(made_by) do
    made = made + math.max(common.energy(result, line.id, flow), 0)
  end
  if line.kind == "secondary" then
    made = made + common.energy(result, line.id, "production")
    if made == 0 then
      return nil
    end
  end
  return line.carbon_kt * common.co2_per_carbon + common.co2_of(result, line.id, made)
end

---The CO2 in a fuel's own supply, and in all that it could be made from.
---@param result rc.Result
---@param line rc.Line
---@return number
local function most_deliveries(result, line)
  local carbon = line.carbon_kt
  for _, other in ipairs(common.fossil_fuels(result)) do
    local is_source = other.kind == "primary" or other.id == "refinery_feedstocks"
    if is_source and other.group == line.group and other ~= line then
      carbon = carbon + math.max(other.carbon_kt, 0)
    end
  end
  return carbon * common.co2_per_carbon
end

---@param result rc.Result
---@param line rc.Line
---@return rc.Finding?
local function above_deliveries(result, line)
  local excluded = line.excluded_carbon_kt * common.co2_per_carbon
  local delivered = math.max(deliveries(result, line) or most_deliveries(result, line), 0)
  if excluded > statistical_slack * delivered and common.is_significant(result, excluded - delivered) then
    return {
      id = "excluded_above_deliveries",
      place = common.place(result, line.id, "excluded"),
      co2_kt = excluded - delivered,
      text = ("%s has %s kt C excluded, but its deliveries hold at most %s kt C."):format(
        line.name,
        words.number(line.excluded_carbon_kt),
        words.number(delivered / common.co2_per_carbon)
      ),
      advice = "Check the unit of its non-energy use, and look for missing supply.",
    }
  end
end

---@param result rc.Result
---@param line rc.Line
---@return rc.Finding?
local function none_excluded(result, line)
  if not never_burnt[common.counts_as(line.id)] then
    return nil
  end
  local co2 = deliveries(result, line) or line.carbon_kt * common.co2_per_carbon
  -- Net exports show that it is made here, and hide how much is used.
  if common.is_significant(result, co2) and (co2 > 0 or not deliveries(result, line)) then
    return {
      id = "none_excluded",
      place = common.place(result, line.id),
      co2_kt = co2 > 0 and co2 or nil,
      text = ("%s has no carbon excluded, so all that is used counts as burnt."):format(line.name),
      advice = "Add its deliveries as the flow non_energy.",
    }
  end
end

---@param result rc.Result
---@param line rc.Line
---@return rc.Finding?
local function excluded_twice(result, line)
  for _, entry in ipairs(result.balance:entries { fuel = line.id, flow = "adjustment" }) do
    local said = ("%s %s"):format(entry.adjustment or "", entry.reason or entry.detail or ""):lower()
    if (said:find("feedstock") or said:find("non.energy")) and common.value(entry.amount) > 0 then
      local deducted = common.co2_of(result, line.id, common.energy(result, line.id, "adjustment"))
      return {
        id = "excluded_twice",
        place = common.origin(entry),
        co2_kt = math.min(math.abs(deducted), line.excluded_carbon_kt * common.co2_per_carbon),
        text = ("%s is deducted as feedstock, and has %s kt C excluded as non-energy use too."):format(
          line.name,
          words.number(line.excluded_carbon_kt)
        ),
        advice = "Make sure that the two are different amounts. If they are the same, keep one.",
      }
    end
  end
end

---@param result rc.Result
---@param report fun(finding: rc.Finding)
return common.each_year(function(result, report)
  for _, line in ipairs(common.fossil_fuels(result)) do
    for _, look in ipairs(line.excluded_carbon_kt > 0 and { above_deliveries, excluded_twice } or { none_excluded }) do
      local finding = look(result, line)
      if finding then
        finding.fuel = line.id
        report(finding)
      end
    end
  end
end)

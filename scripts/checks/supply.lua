-- Supply figures that cannot be right, or are not all there.
local common = require "./lib/common"
local fuel_rows = require "refcarbon.reports.lib.fuel_rows"
local words = require "refcarbon.reports.lib.words"

local missing_keys = { NE = "not estimated (NE)", C = "confidential (C)" }
local aviation_fuels = { jet_kerosene = true, motor_gasoline = true } -- the rows of Table 1.A(b) that hold them

---@param entry rc.Entry
---@return boolean has_figure_or_key
local function is_stated(entry)
  local node = entry.amount:describe()
  return node.value ~= 0 or node.keys ~= nil
end

---A country's own row of Table 1.A(b) passes for a primary fuel, so that its production counts. With none, it may as
---well be a product.
---@param result rc.Result
---@param line rc.Line
---@return boolean
local function is_primary(result, line)
  for _, row in ipairs(fuel_rows.list) do
    if row.role == "parent" and line.id:find(row.fuel .. "_", 1, true) == 1 then
      return line.kind == "primary" and common.energy(result, line.id, "production") ~= 0
    end
  end
  return line.kind == "primary"
end

---A secondary fuel's may be negative: its production is counted in the fuel that it was made from.
---@param result rc.Result
---@param line rc.Line
---@return rc.Finding?
local function negative_consumption(result, line)
  local co2 = line.carbon_kt * common.co2_per_carbon
  if line.energy_tj < 0 and is_primary(result, line) and common.is_significant(result, co2) then
    return {
      id = "negative_consumption",
      place = common.place(result, line.id),
      co2_kt = co2,
      text = ("%s is a primary fuel, and its apparent consumption is %s TJ."):format(
        line.name,
        words.number(line.energy_tj)
      ),
      advice = "Look for missing production or imports, and check that a stock build is positive.",
    }
  end
end

---@param result rc.Result
---@param line rc.Line
---@return rc.Finding?
local function no_aviation_bunkers(result, line)
  if common.counts_as(line.id) ~= "jet_kerosene" then
    return nil
  end
  local has_amounts, roles = false, {}
  for _, entry in ipairs(result.balance:entries { fuel = line.id }) do
    roles[entry.flow] = roles[entry.flow] or result.balance:flow(entry.flow).role
    if roles[entry.flow] == "bunker" and is_stated(entry) then
      return nil
    end
    has_amounts = has_amounts or common.value(entry.amount) ~= 0
  end
  return has_amounts
      and {
        id = "no_aviation_bunkers",
        place = common.place(result, line.id),
        co2_kt = line.co2_kt > 0 and line.co2_kt or nil,
        text = ("%s has no aviation bunkers, so international flights count in the total."):format(line.name),
        advice = "Add its aviation_bunkers, or the key NO if there are no such flights.",
      }
    or nil
end

---Where jet fuel is not told apart from other oil products, flights show only in the fuel of domestic aviation.
---@param result rc.Result
---@return rc.Finding?
local function flights_without_bunkers(result)
  local balance, flown = result.balance, nil
  for _, entry in ipairs(balance:entries { flow = "domestic_aviation" }) do
    local is_general = not aviation_fuels[common.counts_as(entry.fuel)] and balance:fuel(entry.fuel).group == "liquid"
    if is_general and common.value(entry.amount) > 0 then
      flown = flown or entry
    end
  end
  if not flown or result.fuels.jet_kerosene and result.fuels.jet_kerosene.energy_tj ~= 0 then
    return nil
  end
  for _, flow in ipairs { "aviation_bunkers", "bunkers" } do
    for _, entry in ipairs(balance:entries { flow = flow }) do
      if entry.flow == flow and is_stated(entry) then
        return nil
      end
    end
  end
  local energy = common.energy(result, flown.fuel, "domestic_aviation")
  return {
    id = "no_aviation_bunkers",
    fuel = flown.fuel,
    place = common.origin(flown),
    co2_kt = common.co2_of(result, flown.fuel, energy),
    text = ("Domestic aviation burns %s TJ of %s, and there are no aviation bunkers, so international flights \z
      count in the total."):format(words.number(energy), balance:fuel(flown.fuel).name),
    advice = "Add its aviation_bunkers, or the key NO if there are no such flights.",
  }
end

---@param result rc.Result
---@param line rc.Line
---@return rc.Finding?
local function incomplete(result, line)
  local said, place = {}, nil
  for key in (line.notation or ""):gmatch("%u+") do
    said[#said + 1] = missing_keys[key]
  end
  for _, entry in ipairs(said[1] and result.balance:entries { fuel = line.id } or {}) do
    local keys = entry.amount:describe().keys or ""
    place = place or (keys:find("NE") or keys:find("C")) and entry.place
  end
  return said[1]
    and {
      id = "incomplete",
      place = place,
      text = ("%s has a figure that is %s, which counts as zero in the total."):format(
        line.name,
        table.concat(said, " or ")
      ),
      advice = "Enter the figure or an estimate, or say why the total is complete without it.",
    }
end

---@param result rc.Result
---@param report fun(finding: rc.Finding)
return common.each_year(function(result, report)
  for _, line in ipairs(common.fossil_fuels(result)) do
    for _, look in ipairs { negative_consumption, no_aviation_bunkers, incomplete } do
      local finding = look(result, line)
      if finding then
        finding.fuel = line.id
        report(finding)
      end
    end
  end
  local finding = flights_without_bunkers(result)
  if finding then
    report(finding)
  end
end)

-- What the methods above Tier 1 share.
local rc = require "refcarbon"

local models = {}

models.precursors = { "nox", "co", "nmvoc", "so2" }

local most_listed = 12

---The names that begin most like the one that was given.
---@param name string
---@param names string[]
---@return string
local function nearest(name, names)
  local key, list = rc.key(name), names
  for length = 1, #key do
    local fewer = {}
    for _, known in ipairs(list) do
      if rc.key(known):sub(1, length) == key:sub(1, length) then
        table.insert(fewer, known)
      end
    end
    if #list <= most_listed or not fewer[1] then
      break
    end
    list = fewer
  end
  return table.concat(list, ", ", 1, math.min(#list, most_listed)) .. (list[most_listed + 1] and " and so on" or "")
end

---@param name string
---@param names string[]
---@return string? name as the factors spell it
function models.find(name, names)
  local key = rc.key(name)
  for _, known in ipairs(names) do
    if rc.key(known) == key then
      return known
    end
  end
end

---The same, and it must be there.
---@param name string
---@param names string[] the technologies that have factors
---@param what string where it was sought
---@return string
function models.technology(name, names, what)
  local known = names[1] and ("use %s, or "):format(nearest(name, names)) or ""
  if not names[1] and (what == "lto_cycles" or what == "vehicle_km") then
    known = "the factor sets have none, so list ipcc2006 before them, or "
  end
  return models.find(name, names)
    or error(('unknown technology "%s" for %s; %sgive it factors of your own'):format(name, what, known), 2)
end

---The technologies that have factors for an activity.
---@param balance rc.Balance
---@param category string
---@param activity string
---@return string[]
function models.technologies(balance, category, activity)
  local names, is_listed = {}, {}
  for _, row in ipairs(balance:activity_factors { category = category, activity = activity }) do
    if row.technology and not is_listed[row.technology] then
      is_listed[row.technology] = true
      table.insert(names, row.technology)
    end
  end
  return names
end

---A model's figure would be added to a measured one, and the fuel would count twice.
---@param balance rc.Balance
---@param fuel string
---@param category string
---@param gas string
function models.check_not_measured(balance, fuel, category, gas)
  local rows, above = balance:measured { category = category, gas = gas }, balance:category(category).parent
  while above do
    for _, row in ipairs(balance:measured { category = above, gas = gas }) do
      if row.category == above then
        table.insert(rows, row)
      end
    end
    above = balance:category(above).parent
  end
  for _, row in ipairs(rows) do
    if row.fuel == fuel and row.kind ~= "recovered" then
      error(("the %s of %s in %s is already given at %s; keep one"):format(gas:upper(), fuel, category, row.place), 2)
    end
  end
end

---A quantity from a cell or an option: a number in the usual unit, or text with its own.
---@param value rc.Amount
---@param unit string
---@param source? string
---@return rc.Quantity
function models.quantity(value, unit, source)
  if type(value) == "number" then
    return rc.quantity(value, unit, { source = source })
  end
  return type(value) == "string" and rc.quantity(value, nil, { source = source }) or value --[[@as rc.Quantity]]
end

---@param q rc.Quantity
---@param unit string
---@param what string
---@return rc.Quantity q which is of that unit's kind, and not negative
function models.checked(q, unit, what)
  local node = q:describe()
  if node.base_unit ~= rc.quantity(1, unit):describe().base_unit or node.blank or node.value < 0 then
    error(("%s cannot be %s; give a figure that is not negative, in a unit such as %s"):format(what, q, unit), 2)
  end
  return q
end

return models

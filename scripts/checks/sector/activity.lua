-- Emissions with no activity, and activity with no emissions or key.
local words = require "refcarbon.reports.lib.words"

---The CRF has no cell for the activity of abandoned mines, and no form has one for the last two memo items.
---@param row rc.EmissionRow
---@return boolean
local function needs_activity(row)
  return row.amount ~= nil or not (row.category == "1.B.1.a.i.3" or row.category:find("^1%.D%.[34]"))
end

---A figure may stand on a category while the other one, its amount or its emission, is above or below it.
---@param year review.Year
---@param source review.Source
---@param has fun(other: review.Source): boolean?
---@return boolean
local function is_nearby(year, source, has)
  local first = source.first
  for _, other in ipairs(year.sources) do
    local row = other.first
    if other ~= source and (row.group == first.group or not first.group) and has(other) then
      -- A workbook's own fuels stand below the row that they are named after.
      local is_part = not first.fuel or row.category ~= first.category or row.id:find(first.id, 1, true) == 1
      local is_whole = row.id == first.id and year:lies_in(first.category, row.category)
      if is_whole or is_part and year:lies_in(row.category, first.category) then
        return true
      end
    end
  end
  return false
end

---@param source review.Source
---@return boolean
local function has_amount(source)
  local first = source.first
  local keys = first.amount and not first.activity and first.amount:describe().keys or ""
  return (first.activity or 0) ~= 0 or keys:find("C") ~= nil or keys:find("IE") ~= nil
end

---@param source review.Source
---@return boolean
local function has_emissions(source)
  for _, row in pairs(source.gases) do
    if (row.emissions_kt or 0) ~= 0 then
      return true
    end
  end
  return false
end

---@param year review.Year
---@param source review.Source
local function without_activity(year, source)
  local size, largest = 0, nil
  for _, gas in ipairs(year.gases) do
    local row = source.gases[gas]
    local co2e = row and (row.emissions_kt or 0) * year.potentials[gas] or 0
    size, largest = size + co2e, co2e > (largest and largest.co2e or 0) and { co2e = co2e, row = row } or largest
  end
  if largest and size > 0 and not is_nearby(year, source, has_amount) then
    local row = largest.row
    local keys = row.amount and row.amount:describe().keys
    year:report({
      id = "no_activity",
      place = year.place(row.emissions),
      co2_kt = largest.co2e,
      text = ("%s emits %s kt of %s, and its activity is %s."):format(
        year:name(row),
        words.number(row.emissions_kt, row.emissions_kt < 10 and 3 or 1),
        row.gas,
        keys or row.activity and "0" or "not given"
      ),
      advice = "Give the activity that the emission comes from, or the key C or IE for it.",
    }, row)
  end
end

---What the fuel would emit at the mean implied factor of its group, or else of all fuels, in kt CO2 equivalent.
---@param year review.Year
---@param row rc.EmissionRow
---@param group? string
---@return number?
local function likely_size(year, row, group)
  local energy, emitted = 0, 0
  for _, source in ipairs(row.fuel and year.sources or {}) do
    local other = source.gases[row.gas]
    if other and other.fuel and other.group == (group or other.group) and (other.emissions_kt or 0) > 0 then
      energy, emitted = energy + (other.activity or 0), emitted + (other.activity and other.emissions_kt or 0)
    end
  end
  if energy > 0 then
    return row.activity * emitted / energy * year.potentials[row.gas]
  end
  return group and likely_size(year, row)
end

---The NE that stands for a missing factor or an empty cell is no key of the country's. A factor that is NE is one.
---@param year review.Year
---@param row rc.EmissionRow
---@return boolean
local function lacks_figure(year, row)
  if row.emissions_kt then
    return row.emissions_kt == 0 and row.gas == "CO2" and row.fuel ~= nil
  end
  local about = { category = row.category, fuel = row.fuel, activity = not row.fuel and row.id or nil, gas = row.gas }
  about.key = "NE"
  return row.notation == "NE" and not (row.factor and row.factor:describe().keys) and not year.result:notation(about)
end

---The Guidelines have no CH4 and N2O factors for many minor uses of a fuel, so a missing factor must matter. One that
---does not is left to the check of the keys.
---@param year review.Year
---@param source review.Source
---@param row rc.EmissionRow
local function without_emissions(year, source, row)
  local place, size = year.place(row.emissions), likely_size(year, row, row.group)
  if not (row.fuel or place) then
    return -- an activity's gas with no factor is an NE that needs a reason
  end
  local is_found = place or not year.is_bare and (not size or year:is_significant(size))
  year.told[source.key .. " " .. row.gas] = (is_found or year.is_bare) and true or nil
  if is_found then
    year:report({
      id = "no_emissions",
      place = place or year.place(row.amount),
      co2_kt = size,
      text = ("%s has %s %s, and %s for %s."):format(
        year:name(row),
        words.number(row.activity),
        row.activity_unit,
        row.emissions_kt and "0" or place and "no figure" or "no factor",
        row.gas
      ),
      advice = "Give the emission or its factor, or a notation key with its reason.",
    }, row)
  end
end

---@param year review.Year
return function(year)
  for _, source in ipairs(year.sources) do
    if (source.first.activity or 0) > 0 then
      for _, gas in ipairs(year.gases) do
        local row = source.gases[gas]
        if row and lacks_figure(year, row) and not (row.emissions_kt and is_nearby(year, source, has_emissions)) then
          without_emissions(year, source, row)
        end
      end
    elseif not has_amount(source) and needs_activity(source.first) then
      without_activity(year, source)
    end
  end
end

-- A trend means little where one of its years lacks all of fuel combustion, or all fugitive emissions.
local emissions = require "lua.api.emissions"

---@param year private.Year
---@return table<string, boolean> by code, whether it has a figure, or a key that says there is none
local function estimated(year)
  local found = {}
  for _, row in ipairs(emissions.rows(year, { depth = 2, level = "total" })) do
    if row.gas == "CO2e" then
      found[row.category] = row.emissions_kt ~= nil or not row.notation:find("NE")
    end
  end
  return found
end

---@param year private.Year
---@param base private.Year
---@return private.Message? notice
return function(year, base)
  local now, before = estimated(year), estimated(base)
  for _, code in ipairs { "1.A", "1.B" } do
    if now[code] ~= before[code] then
      local with, without = now[code] and year or base, now[code] and base or year
      local text = "%s: %s has a figure in %d and none in %d, where it counts as zero in the trend; estimate both years"
      return { kind = "uneven_years", text = text:format(year.country, code, with.year, without.year) }
    end
  end
end

-- What `refcarbon diff --out` writes for a country.
local page = require "./page"
local workbook = require "./workbook"

---@param compared recalculation.Country
---@return rc.Files
return function(compared)
  return { ["recalculation.xlsx"] = workbook(compared), ["recalculation.html"] = page(compared) }
end

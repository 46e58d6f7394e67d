-- Checks a product's supply flows against the source's own supply total. Sources differ in the sign
-- of a stock change, and a wrong one gives a plausible wrong total.
--
--   local supply_check = require "refcarbon.importers.lib.supply_check"
--   supply_check(out, { product = "Peat", total = 70, parts = { 100, -20, -10 }, stock = -10, unit = "TJ" })
local rounding = require "./rounding"

---@class importers.Supply
---@field product string as the source names it
---@field total number the source's own
---@field parts number[] each signed as it adds to supply; a zero counts, since it may be a rounded figure
---@field stock? number the part that is the stock change
---@field unit? string
---@field step? number what the figures are rounded to; without it, the last decimal that any of them uses
---@field country? string
---@field year? integer
---@field place? string|rc.Origin that of the total

---Gives a notice if the two differ by more than rounding explains.
---@param out rc.Out
---@param supply importers.Supply
---@return boolean agrees
return function(out, supply)
  local sum = 0
  for _, part in ipairs(supply.parts) do
    sum = sum + part
  end
  local allowed = rounding({ supply.total, table.unpack(supply.parts) }, supply.step)
  if math.abs(sum - supply.total) <= allowed then
    return true
  end
  local unit = supply.unit and " " .. supply.unit or ""
  local is_reversed = supply.stock and math.abs(sum - 2 * supply.stock - supply.total) <= allowed
  out:notice {
    kind = "supply_differs",
    subject = supply.product,
    size = math.abs(sum - supply.total),
    country = supply.country,
    year = supply.year,
    place = supply.place,
    text = ('the flows of "%s" add up to %.10g%s, but the file gives its supply as %.10g%s; \z
      the flows are used, so %s'):format(
      supply.product,
      sum,
      unit,
      supply.total,
      unit,
      is_reversed and "check the sign of the stock change: with the other sign the two agree"
        or "check them and their signs"
    ),
  }
  return false
end

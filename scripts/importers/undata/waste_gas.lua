-- The natural gas that is flared or vented. It is outside the balance, as production is given net of it. It becomes the
-- activity waste_gas, which is NE until the adjustment oil_and_gas takes it up.
local rc = require "refcarbon"

local waste_gas = {}

local kinds = { flared = "flared", vented = "vented", flaredandvented = "both" }
local categories = { flared = "1.B.2.c.ii.3", vented = "1.B.2.c.i.3", flared_or_vented = "1.B.2.c" }

---@alias importers.WasteGas {value: number, unit: string, place: rc.Origin}
---@type table<string, table<string, importers.WasteGas>> by country and year, then kind
local found = {}
local has_factors = {}

---@param product? importers.Product
---@param transaction string
---@return string? kind if the row is one of waste gas
function waste_gas.kind(product, transaction)
  return product and product.fuel == "natural_gas" and kinds[rc.key(transaction)] or nil
end

---@param out rc.Out
---@param country string
---@param year integer
---@param kind string
---@param cell importers.WasteGas
function waste_gas.keep(out, country, year, kind, cell)
  local cells = found[country .. year] or {}
  local earlier = cells[kind]
  if earlier and earlier.value ~= cell.value then
    local text = "%s, %d: the gas flared or vented is %.10g here, and %.10g at %s, which counts; keep one of the two"
    text = text:format(country, year, cell.value, earlier.value, tostring(earlier.place))
    out:notice { kind = "parts_differ", country = country, year = year, place = cell.place, text = text }
  end
  found[country .. year], cells[kind] = cells, earlier or cell
end

---Hands on the two parts, and whatever their sum has beyond them and their rounding.
---@param year importers.Year
function waste_gas.book(year)
  local cells = found[year.country .. year.year] or {}
  local both = cells.both
  if both then
    local rest = both.value
    for _, kind in ipairs { "flared", "vented" } do
      rest = rest - (cells[kind] and rc.quantity(cells[kind].value, cells[kind].unit):number(both.unit) or 0)
    end
    if rest > 1e-3 * both.value then
      cells.flared_or_vented = { value = rest, unit = both.unit, place = both.place }
    end
  end
  for kind, category in pairs(categories) do
    local cell = cells[kind]
    if cell and cell.value > 0 then
      local row = { country = year.country, year = year.year, category = category, activity = "waste_gas" }
      row.technology, row.value, row.unit, row.basis, row.place = kind, cell.value, cell.unit, "gross", cell.place
      year.out:activity(row)
      for _, gas in ipairs(has_factors[kind] and {} or { "co2", "ch4", "n2o" }) do
        local factor = { activity = "waste_gas", technology = kind, factor = gas, value = "NE", unit = "kg/TJ" }
        factor.source, factor.place = "estimated only by the adjustment oil_and_gas", cell.place
        year.out:factor(factor)
      end
      has_factors[kind] = true
    end
  end
end

return waste_gas

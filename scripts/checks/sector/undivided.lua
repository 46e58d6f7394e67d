-- Fuel that stands on a category whose subcategories have figures too. The reporting tables have no row for it, so
-- the category is more than its parts there. A workbook's own totals are held against their parts as it is read.
local words = require "refcarbon.reports.lib.words"

---@param year review.Year
---@return table<string, true> codes those with a figure in a subcategory
local function divided(year)
  local codes = {}
  for _, row in ipairs(year.rows) do
    if row.level == "total" and row.gas == "CO2e" and (row.emissions_kt or 0) ~= 0 then
      local category = year.result.balance:category(row.category)
      codes[not category.is_own and category.parent or ""] = true
    end
  end
  return codes
end

---@param year review.Year
return function(year)
  if year.is_bare then
    return
  end
  local is_divided, sizes, largest = divided(year), {}, nil
  for _, source in ipairs(year.sources) do
    local row = source.gases.CO2
    if row and row.fuel and row.factor and not row.biomass and row.emissions_kt and is_divided[row.category] then
      sizes[#sizes + 1] = not sizes[row.category] and row.category or nil
      sizes[row.category] = (sizes[row.category] or 0) + row.emissions_kt
      largest = (not largest or row.emissions_kt > largest.emissions_kt) and row or largest
    end
  end
  local texts, size = {}, 0
  for _, code in ipairs(sizes) do
    if year:is_significant(sizes[code]) then
      texts[#texts + 1], size = ("%s by %s kt CO2"):format(code, words.number(sizes[code])), size + sizes[code]
    end
  end
  if largest and texts[1] then
    year:report {
      id = "sum_differs",
      place = year.place(largest.amount),
      co2_kt = size,
      text = ("These are more than their subcategories, as they have fuel of their own: %s."):format(
        table.concat(texts, "; ")
      ),
      advice = 'Give that fuel a subcategory, such as "Other". The reporting tables have no row for it.',
    }
  end
end

-- Implied factors that move much from one year to the next.
local words = require "refcarbon.reports.lib.words"

---The carbon in a fuel hardly varies. Other factors follow the technology in use, and get this many times the limit.
local for_others = 5

---Last year's row of the same source. Where a measured figure now replaces several, it is their sum.
---@param before review.Year
---@param year review.Year
---@param source review.Source
---@param gas string
---@return rc.EmissionRow?
local function earlier_row(before, year, source, gas)
  local row, earlier = source.gases[gas], before.by_key[source.key]
  if not year.replaced[row] then
    return earlier and earlier.gases[gas]
  end
  local sum = { category = row.category, id = row.id, fuel = row.fuel, gas = gas, activity = 0, emissions_kt = 0 }
  for _, other in ipairs(before.sources) do
    local part = other.gases[gas]
    if part and part.fuel == row.fuel and before:lies_in(part.category, row.category) then
      sum.activity, sum.emissions_kt = sum.activity + (part.activity or 0), sum.emissions_kt + (part.emissions_kt or 0)
    end
  end
  return sum --[[@as rc.EmissionRow]]
end

---@param before review.Year
---@param year review.Year
---@param source review.Source
---@param gas string
---@param percent number
local function judge(before, year, source, gas, percent)
  local row = source.gases[gas]
  local new = year:implied(row)
  local old = new and before:implied(earlier_row(before, year, source, gas))
  if not (old and new and old.unit == new.unit) then
    return
  end
  local limit = 1 + percent / 100 * (gas == "CO2" and row.fuel and 1 or for_others)
  local size = (new.value - old.value) * new.kt_per_unit * year.potentials[gas]
  if math.max(new.value / old.value, old.value / new.value) > limit and year:is_significant(size) then
    year:report({
      id = "implied_jump",
      place = year.place(row.factor or row.emissions),
      co2_kt = size,
      text = ("%s: the implied factor for %s goes from %.4g %s in %d to %.4g in %d, or %s."):format(
        year:name(row),
        gas,
        old.value,
        old.unit,
        before.result.year,
        new.value,
        year.result.year,
        words.percent(100 * (new.value / old.value - 1))
      ),
      advice = "Look for a change of unit, fuel or method. If it is real, explain it.",
    }, row)
  end
end

---@param before review.Year
---@param year review.Year
---@param percent number
return function(before, year, percent)
  for _, source in ipairs(year.sources) do
    for _, gas in ipairs(year.gases) do
      judge(before, year, source, gas, percent)
    end
  end
end

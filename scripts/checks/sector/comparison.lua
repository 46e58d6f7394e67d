-- The sectoral figures of the comparison, Table 1.A(c), against those that the categories add up to, Table 1.A(a).
local optional = require "refcarbon.reports.lib.optional"
local words = require "refcarbon.reports.lib.words"

---Figures for the comparison are often typed with few digits.
local tolerance, least_kt = 1e-4, 0.05

---@param year review.Year
---@return table<string, {co2: number, energy: number}> sums by group, before any capture
local function fuel_burnt(year)
  local sums = {}
  for _, row in ipairs(year.rows) do
    if row.level == "source" and row.gas == "CO2" and row.kind ~= "recovered" and row.category:find("^1%.A") then
      for _, group in ipairs(row.biomass and {} or { "fossil", row.group }) do
        local sum = sums[group] or { co2 = 0, energy = 0 }
        sum.co2, sum.energy = sum.co2 + (row.emissions_kt or 0), sum.energy + (row.fuel and row.activity or 0)
        sums[group] = sum
      end
    end
  end
  return sums
end

---@param row rc.Comparison
---@param sum {co2: number, energy: number}
---@return rc.Finding?
local function judge(row, sum)
  local co2, energy = row.sectoral_co2_kt or 0, row.sectoral_tj
  local size, text = co2 - sum.co2, ("%s kt CO2, and its categories add up to %s kt"):format(
    words.number(co2),
    words.number(sum.co2)
  )
  local limit = math.max(tolerance * math.abs(co2), least_kt)
  if math.abs(size) <= limit and energy and sum.energy ~= 0 then
    size = (energy - sum.energy) * sum.co2 / sum.energy
    text = ("%s TJ, and its categories add up to %s TJ"):format(words.number(energy), words.number(sum.energy))
  end
  return math.abs(size) > limit
      and {
        id = "tables_disagree",
        group = row.group,
        place = row.sectoral_co2:describe().place,
        co2_kt = size,
        text = ("%s: the comparison, Table 1.A(c), gives the sectoral approach %s in Table 1.A(a)."):format(
          words.group(row.group),
          text
        ),
        advice = "Give the comparison the figures of Table 1.A(a), before any CO2 is captured.",
      }
    or nil
end

---@param year review.Year
return function(year)
  local sums = year.is_bare and {} or fuel_burnt(year)
  local rows = sums.fossil and optional(year.result, "compare")
  local has_found = false
  for _, row in ipairs(rows and rows.source == "supplied" and rows or {}) do
    local finding = row.sectoral_co2 and judge(row, sums[row.group] or { co2 = 0, energy = 0 })
    if finding and not (row.group == "fossil" and has_found) then
      has_found = true
      year:report(finding)
    end
  end
end

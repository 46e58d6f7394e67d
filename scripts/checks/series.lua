-- Breaks in the time series.
--
--   checks = { { "series", percent = 10 } }
local common = require "./lib/common"
local rc = require "refcarbon"
local words = require "refcarbon.reports.lib.words"
local years = require "refcarbon.reports.lib.years"

local share_of_total = 0.05

---The total jumps, or else a group does by twice as much, and by enough to matter.
---@param before rc.Result
---@param result rc.Result
---@param limit number in percent
---@return rc.Finding?
local function jump(before, result, limit)
  local id, old, new = "fossil", before.total.co2_kt, result.total.co2_kt
  if math.abs(new - old) <= limit / 100 * math.abs(old) then
    local largest = share_of_total * math.abs(old)
    id = ""
    for _, group in ipairs(words.groups) do
      local from, to = (before.groups[group.id] or {}).co2_kt or 0, (result.groups[group.id] or {}).co2_kt or 0
      if math.abs(to - from) > math.max(largest, 2 * limit / 100 * math.abs(from)) then
        id, old, new, largest = group.id, from, to, math.abs(to - from)
      end
    end
  end
  return id ~= ""
      and {
        id = "jump",
        year = result.year,
        group = id,
        co2_kt = new - old,
        text = ("%s: from %s kt CO2 in %d to %s kt in %d%s."):format(
          words.group(id),
          words.number(old),
          before.year,
          words.number(new),
          result.year,
          old > 0 and ", or " .. words.percent(100 * (new - old) / old) or ""
        ),
        advice = "Look for a change of unit, source or factor. If it is real, explain it.",
      }
    or nil
end

---@param result rc.Result
---@param fuel string
---@return number
local function co2_of(result, fuel)
  return result.fuels[fuel] and result.fuels[fuel].carbon_kt * common.co2_per_carbon or 0
end

---@param findings rc.Finding[]
---@param before rc.Result
---@param result rc.Result
---@param after rc.Result
local function add_vanished(findings, before, result, after)
  for _, line in ipairs(common.fossil_fuels(before)) do
    local old, later = co2_of(before, line.id), co2_of(after, line.id)
    if co2_of(result, line.id) == 0 and common.is_significant(before, old) and common.is_significant(after, later) then
      findings[#findings + 1] = {
        id = "fuel_vanishes",
        year = result.year,
        fuel = line.id,
        place = common.place(before, line.id),
        co2_kt = (old + later) / 2,
        text = ("%s is consumed in %d and %d, but not in %d."):format(line.name, before.year, after.year, result.year),
        advice = "Add its rows for that year, or estimate them in an adjustment.",
      }
    end
  end
end

---A year that the data has, and the run leaves out, is not missing.
---@param findings rc.Finding[]
---@param before rc.Result
---@param result rc.Result
local function add_missing(findings, before, result)
  local present = {}
  for _, year in ipairs(result.balance:years()) do
    present[year] = true
  end
  for year = before.year + 1, result.year - 1 do
    findings[#findings + 1] = not present[year]
        and {
          id = "missing_year",
          year = year,
          text = ("The series has no data between %d and %d."):format(before.year, result.year),
          advice = "Add what is missing, or fill it in by a method of Volume 1, Chapter 5 of the 2006 Guidelines.",
        }
      or nil
  end
end

---@param results rc.Result[]
---@param options {percent: number?}
---@return rc.Finding[]
return function(results, options)
  rc.options(options, { percent = "number?" })
  local findings = {}
  results = years.latest(results).partial and {} or years.complete(results)
  for i = 2, #results do
    local before, result, after = results[i - 1], results[i], results[i + 1]
    if result.year > before.year + 1 then
      add_missing(findings, before, result)
    else
      findings[#findings + 1] = jump(before, result, options.percent or 20)
    end
    if after then
      add_vanished(findings, before, result, after)
    end
  end
  return findings
end

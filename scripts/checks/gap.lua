-- The gap between the two approaches. Section 6.8 of the 2006 Guidelines expects 5% or less.
--
--   checks = { { "gap", percent = 2 } }
local optional = require "refcarbon.reports.lib.optional"
local rc = require "refcarbon"
local words = require "refcarbon.reports.lib.words"

local share_that_matters = 0.05
local least_years = 3

---@param row rc.Comparison
---@param total rc.Comparison
---@param limit number
---@return string?
local function gap_text(row, total, limit)
  local sectoral, percent = row.sectoral_co2_kt, row.co2_difference_pct
  local size = math.max(math.abs(row.reference_co2_kt), sectoral or 0)
  if not sectoral or size <= share_that_matters * math.abs(total.sectoral_co2_kt or total.reference_co2_kt) then
    return nil
  elseif not percent or math.abs(percent) > limit then
    return ("%s: the Reference Approach gives %s kt CO2 and the sectoral approach %s kt%s."):format(
      words.group(row.group),
      words.number(row.reference_co2_kt),
      words.number(sectoral),
      percent and (", a gap of %s, beyond %g%%"):format(words.percent(percent), limit) or ""
    )
  end
end

---@param totals rc.Comparison[] one for each year
---@return rc.Finding?
local function one_sided(totals)
  local above, below, sum = 0, 0, 0
  for _, total in ipairs(totals) do
    local percent = total.co2_difference_pct or 0
    above, below = above + (percent >= 0.05 and 1 or 0), below + (percent <= -0.05 and 1 or 0)
    sum = sum + total.reference_co2_kt - (total.sectoral_co2_kt or 0)
  end
  if #totals >= least_years and math.max(above, below) == #totals then
    return {
      id = "gap_one_sided",
      group = "fossil",
      co2_kt = sum / #totals,
      text = ("The Reference Approach is %s the sectoral approach in all %d years, by %s kt CO2 on average."):format(
        above > 0 and "above" or "below",
        #totals,
        words.number(math.abs(sum) / #totals)
      ),
      advice = "Look for a standing cause, such as losses, a use that one approach omits, or different factors.",
    }
  end
end

---@param results rc.Result[]
---@param options {percent: number?}
---@return rc.Finding[]
return function(results, options)
  rc.options(options, { percent = "number?" })
  local findings, totals = {}, {}
  for _, result in ipairs(results) do
    local rows, problem
    if not result.partial then
      rows, problem = optional(result, "compare")
    end
    findings[#findings + 1] = problem
      and {
        id = "gap_unknown",
        year = result.year,
        text = "The approaches cannot be compared: " .. problem:gsub("^[^\n]-%.lua:%d+: ", ""),
        advice = "Supply what the sectoral approach lacks, or give its figures in a sectoral table.",
      }
    for _, row in ipairs(rows or {}) do
      local text = gap_text(row, rows[#rows], options.percent or 5)
      findings[#findings + 1] = text
        and {
          id = "gap",
          year = result.year,
          group = row.group,
          place = row.sectoral_co2:describe().place,
          co2_kt = row.reference_co2_kt - row.sectoral_co2_kt,
          text = text,
          advice = "Find the cause, and explain it in Table 1.A(c). The command reconcile helps.",
        }
    end
    totals[#totals + 1] = rows and rows[#rows]
  end
  findings[#findings + 1] = one_sided(totals)
  return findings
end

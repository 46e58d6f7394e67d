-- report.html: one page that needs no network and no JavaScript. With several countries, each has its own,
-- and one more compares them.
local findings = require "./report/findings"
local fuels = require "./report/fuels"
local index = require "./report/index"
local optional = require "./lib/optional"
local reference = require "./report/reference"
local summary = require "./report/summary"
local uncertainty = require "./report/uncertainty"
local words = require "./lib/words"
local years = require "./lib/years"

---@param results rc.Result[]
---@param context rc.Context
---@return rc.Files
local function country(results, context)
  local complete, last = years.complete(results), years.latest(results)
  local subject = ("%s, %s"):format(last.country_name, words.period(results))
  local uncertain = optional(last, "uncertainty")
  local sections = {
    summary.failed(context.failed),
    summary.figures(last, context, uncertain and uncertain.total),
    reference.by_group(results),
    summary.partial(results),
    findings.section(context.findings),
    reference.gap(results),
    reference.adjustments(last),
    reference.reconciliation(last),
    uncertainty(complete, uncertain),
    fuels.fossil(last),
    fuels.memo(last),
    summary.notices(context),
    summary.sources(context.files, last),
  }
  return summary.page(context, "reference", subject, summary.links(results, context), sections)
end

---@type rc.Report
return { country = country, index = index }

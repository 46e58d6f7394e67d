-- report.html: one page that needs no network and no JavaScript. With several countries, each has its own,
-- and one more compares them.
local findings = require "./report/finding_list"
local fuels = require "./report/fuels"
local index = require "./report/index"
local optional = require "./lib/optional"
local reference = require "./report/reference_approach"
local sector = require "./report/sector_totals"
local summary = require "./report/summary"
local uncertainty = require "./report/uncertainty"
local words = require "./lib/words"
local years = require "./lib/years"

---Where there is nothing but supply, the Reference Approach is the result.
---@param results rc.Result[]
---@param context rc.Context
---@return report.Content
local function reference_alone(results, context)
  local last = years.latest(results)
  local uncertain = optional(last, "uncertainty")
  return {
    summary.figures(last, context, uncertain and uncertain.total),
    reference.by_group(results),
    summary.partial(results),
    findings.section(context.findings),
    reference.gap(results),
    reference.adjustments(last),
    reference.reconciliation(last),
    uncertainty.of_reference(years.complete(results), uncertain),
    fuels.fossil(last),
    fuels.memo(last),
  }
end

---@param results rc.Result[]
---@return report.Content
local function reference_as_check(results)
  local last = years.latest(results)
  local uncertain = optional(last, "uncertainty")
  return {
    reference.heading(last, uncertain and uncertain.total),
    reference.gap(results),
    reference.reconciliation(last),
    reference.by_group(results),
    reference.adjustments(last),
    fuels.fossil(last),
    fuels.memo(last),
  }
end

---@param results rc.Result[]
---@param all report.SectorYear[]
---@param context rc.Context
---@return report.Content
local function whole_sector(results, all, context)
  local last = years.latest(all)
  local intervals, interval, is_assumed = uncertainty.of_sector(years.complete(all), sector.gwp)
  local has_supply = reference.has_supply(last.result)
  return {
    summary.sector_figures(last, context, interval, is_assumed, has_supply),
    sector.by_category(all),
    summary.partial(results),
    sector.by_gas(all),
    findings.section(context.findings),
    require "./report/key_categories"(results),
    require "./report/categories"(last.result, sector.gwp),
    intervals,
    has_supply and reference_as_check(results),
  }
end

---@param results rc.Result[]
---@param context rc.Context
---@return rc.Files
local function country(results, context)
  local last, all, problems = years.latest(results), sector.years(results)
  local subject, is_sector = ("%s, %s"):format(last.country_name, words.period(results)), all[1] ~= nil
  return summary.page(context, is_sector and "sector" or "reference", subject, summary.links(results, context), {
    summary.failed(context.failed),
    summary.no_sector(problems),
    is_sector and whole_sector(results, all, context) or reference_alone(results, context),
    summary.notices(context),
    summary.sources(context.files, last, is_sector),
  })
end

---@type rc.Report
return { country = country, index = index }

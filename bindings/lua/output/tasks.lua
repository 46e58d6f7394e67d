-- What a worker makes for --out: a country's results, ledger and reports, or the reports of one of its years.
local checks = require "lua.run.checks"
local core = require "core"
local emissions = require "lua.api.emissions"
local ledger = require "lua.output.ledger"
local lists = require "lua.sandbox.lists"
local outcomes = require "lua.run.outcome"
local plans = require "lua.load.plan"
local reports = require "lua.output.reports"
local results = require "lua.output.results"
local strict = require "lua.sandbox.strict"

---@class private.Task
---@field country string
---@field year? integer for the reports of that year alone

---@class private.Written a task's part of the output folder
---@field files private.File[]
---@field csv? string[] the results by year
---@field json? string[]
---@field ledger? string[]
---@field emissions? string[]
---@field summary? rc.Summary

---@class private.OutputTasks
---@field plan private.Plan
---@field settings private.OutputSettings
---@field last? private.KnownYears|{country: string} of the last country that this worker computed
---@field scripts table<string, table>
---@field live_kb number what the last full collection left
local OutputTasks = {}
OutputTasks.__index = OutputTasks

local workbook_kb = 16 * 1024
local ledger_columns = table.move(ledger.columns, 3, #ledger.columns, 1, {})

---@param plan private.Plan
---@param code string
---@return integer[] the years whose reports are tasks of their own
local function years_apart(plan, code)
  local years = plans.years(plan, code)
  return years[2] and years or {}
end

---@param plan private.Plan
---@return private.Task[]
function OutputTasks.list(plan)
  local tasks = {}
  for _, code in ipairs(plan.codes) do
    tasks[#tasks + 1] = { country = code }
    for _, year in ipairs(years_apart(plan, code)) do
      tasks[#tasks + 1] = { country = code, year = year }
    end
  end
  return tasks
end

---@param plan private.Plan
---@param settings private.OutputSettings
---@return private.OutputTasks
function OutputTasks.new(plan, settings)
  return setmetatable({ plan = plan, settings = settings, scripts = {}, live_kb = 0 }, OutputTasks)
end

---A year whose sources cannot be summed still has its Reference Approach.
---@param year private.Year
---@return string lines
local function emissions_of(year)
  local is_done, answer = strict.try(emissions.csv, year)
  if not is_done then
    local text = "%s, %d is left out of emissions.csv and the sector's tables: %s"
    text = text:format(year.country, year.year, answer)
    year.owner.context.tell(year:notice { kind = "no_emissions", text = text })
  end
  return is_done and answer or ""
end

---@param years private.Year[] one country's
---@param failed integer[]
---@return private.Written
function OutputTasks:country(years, failed)
  local code, written = years[1].country, { csv = {}, json = {}, ledger = {}, emissions = {} }
  self.last = { country = code, years = {}, failed = failed }
  for i, year in ipairs(years) do
    self.last.years[i] = year.year
    written.csv[i], written.json[i] = results.show(year, "csv"), results.show(year, "json")
    written.ledger[i] = core.csv(ledger_columns, ledger.rows(year), core.csv_prefix(code, year.year))
    written.emissions[i] = emissions_of(year)
  end
  self.last.files = lists.merge(self.plan.files, years[1].owner.context.usage.files)
  self.last.findings = checks.fold(checks.findings(years))
  written.files, written.summary =
    reports.country(years, self.settings, self.last, years_apart(self.plan, code)[1] ~= nil)
  return written
end

---The workbook of a year quotes only findings that are accepted, so without any the checks need not run.
---@param plan private.Plan
---@param code string
---@return private.KnownYears
local function survey(plan, code)
  local visitor = {}
  if plan.inventory.accept[1] then
    ---@param years private.Year[]
    ---@param output table
    function visitor.last(years, output)
      output.findings = checks.fold(checks.findings(years))
    end
  end
  local outcome = outcomes.of(plan, code, visitor)
  return { country = code, years = outcome.years, failed = outcome.failed, findings = outcome.output.findings }
end

---Collects between two years, when the least is alive, and not while a workbook of the usual size is made.
---@param self private.OutputTasks
local function collect(self)
  if collectgarbage("count") > 2 * self.live_kb then
    collectgarbage()
    self.live_kb = collectgarbage("count")
    collectgarbage("step", -workbook_kb)
  end
end

---The year is computed anew, so that its reports do not depend on what this worker did before.
---@param task private.Task
---@return private.Outcome
function OutputTasks:year(task)
  collect(self)
  local quiet = lists.merge(self.plan, { context = self.plan.context:quiet() })
  if not (self.last and self.last.country == task.country) then
    self.last = survey(quiet, task.country)
  end
  ---@param country private.Country
  ---@param outcome private.Outcome
  return outcomes.of_work(quiet, task.country, function(country, outcome)
    local year = lists.set(self.last.years)[task.year] and country:compute(task.year)
    if year and not year.errors[1] then
      year:announce()
      outcome.output.written = { files = reports.year(year, self.settings, self.last, self.scripts) }
    end
  end)
end

return OutputTasks

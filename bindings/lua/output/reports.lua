-- Runs the report scripts, shipped ones first, and gives the files that they return.
local account = require "lua.sandbox.account"
local folders = require "lua.output.folder"
local inventories = require "lua.load.inventory"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local paths = require "lua.sandbox.paths"
local recurring = require "lua.run.recurring"
local steps = require "lua.sandbox.steps"
local strict = require "lua.sandbox.strict"
local tell_unused = require "lua.load.unused"
local views = require "lua.api.result"
local workbook = require "lua.output.workbook"
local workspace = require "lua.sandbox.workspace"

---@class private.File
---@field name string
---@field content? string
---@field problem? string why it could not be made

---@class private.Reporting
---@field context private.Context
---@field scratch string a folder for the files of a workbook while it is made
---@field given rc.Context what the scripts are told
---@field files private.File[]

---@class private.KnownYears what the reports of any year are told of the whole country
---@field years integer[]
---@field failed integer[]
---@field findings? rc.Finding[]
---@field files? table<string, string> those that its figures rest on

local reports = {}

local parts = { year = "function?", country = "function?", index = "function?" }

---What the figures rest on. The files that only lay them out are left to the manifest.
---@param hashes table<string, string>
---@return {name: string, sha256: string}[]
local function files_read(hashes)
  local files = {}
  for name, hash in lists.pairs(hashes) do
    local shipped = name:match("^" .. workspace.shipped_prefix .. "(.*)")
    if not shipped or shipped:find("^factors/.*/") or shipped:find("^scripts/[ai]") then
      files[#files + 1] = { name = name, sha256 = hash }
    end
  end
  return files
end

---What a run of this one country will tell of at its end.
---@param country private.Country
---@return private.Message[]
local function unused_by(country)
  local notices, all = {}, account.new()
  account.add(all, country.plan.account)
  account.add(all, country.context.account)
  tell_unused(country.context:keeping(notices):with { account = all }, true)
  return notices
end

---@param files any
---@param scratch string
---@return table<string, string|function>
local function contents(files, scratch)
  local checked = {}
  if type(files) ~= "table" then
    strict.fail('a report returns its files by name, not a %s; write: return { ["total.txt"] = text }', type(files))
  end
  for name, content in lists.pairs(files) do
    if type(name) ~= "string" or not folders.is_safe(name) then
      strict.fail('"%s" cannot name a file in the output folder; give a plain name such as "total.txt"', name)
    end
    checked[name] = type(content) == "table" and workbook.fill(content, scratch)
      or type(content) == "string" and content
      or strict.fail('the content of "%s" is a %s; give text, or a list of sheets', name, strict.type(content))
  end
  return checked
end

---@param context private.Context
---@param step private.Step
---@return table<string, function>
local function parts_of(context, step)
  local script = steps.load(context, step)
  if type(script) ~= "table" then
    return { country = script or false } -- steps.call refuses what is no function
  end
  ---@return table
  return steps.examine(context, step, function()
    return lists.merge(strict.fields(script, parts, "a report"))
  end)
end

---@param self private.Reporting
---@param step private.Step
---@param part? function
---@param subject table
local function add_files(self, step, part, subject)
  if part == nil then
    return
  end
  local returned = steps.call(self.context, step, part, subject, lists.copy(self.given))
  for name, content in lists.pairs(steps.examine(self.context, step, contents, returned or {}, self.scratch)) do
    local file = { name = self.given.folder and self.given.folder .. "/" .. name or name, content = content }
    if type(content) == "function" then
      file.content, file.problem = content()
    end
    table.insert(self.files, file)
  end
end

---@param result rc.Result
---@return number? kt CO2e
local function sector_total(result)
  local ok, rows = pcall(result.emissions, result, { depth = 1, level = "total" })
  for _, row in ipairs(ok and rows or {}) do
    if row.category == "1" and row.gas == "CO2e" then
      return row.emissions_kt
    end
  end
end

---@param results rc.Result[]
---@param context rc.Context
---@return rc.Summary
local function summary(results, context)
  local years = {}
  for i, result in ipairs(results) do
    local ok, compared = pcall(result.compare, result)
    local total = ok and compared and compared[#compared] or {}
    years[i] = {
      year = result.year,
      co2_kt = result.total.co2_kt,
      co2e_kt = sector_total(result),
      incomplete = result.incomplete,
      partial = result.partial,
      sectoral_co2_kt = total.sectoral_co2_kt,
      co2_difference_pct = total.co2_difference_pct,
      groups = {},
    }
    for id, line in pairs(result.groups) do
      years[i].groups[id] = line.co2_kt
    end
  end
  return {
    country = results[1].country,
    country_name = results[1].country_name,
    folder = context.folder,
    findings = context.findings,
    years = years,
  }
end

---@param plan private.Plan
---@param hashes table<string, string>
---@return rc.Context
local function common_fields(plan, hashes)
  return { title = plan.inventory.title, files = files_read(hashes), notices = messages.for_scripts(plan.notices) }
end

---@param country private.Country
---@param settings private.OutputSettings
---@param known private.KnownYears
---@return private.Reporting
local function begin(country, settings, known)
  local plan, context = country.plan, country.context
  local given = common_fields(plan, known.files or plan.files)
  given.folder, given.reported_under = settings.folders[country.code], plan.inventory.reported_under
  given.information = plan.information[country.code] or {}
  given.years, given.findings, given.failed = known.years, known.findings, {}
  for i, number in ipairs(known.failed) do
    given.failed[i] = ("%s %d"):format(country.code, number)
  end
  return { context = context, scratch = settings.scratch, given = given, files = {} }
end

---A country's reports. With `years_apart`, those of `reports.year` are left to that.
---@param years private.Year[]
---@param settings private.OutputSettings
---@param known private.KnownYears
---@param years_apart boolean
---@return private.File[]
---@return rc.Summary? summary in a run over several countries
function reports.country(years, settings, known, years_apart)
  local country, notices = years[1].owner, {}
  local self = begin(country, settings, known)
  for i = #years, 1, -1 do
    lists.extend(notices, years[i].notices)
  end
  if not (country.plan.codes[2] or self.given.failed[1]) then
    lists.extend(self.given.notices, messages.for_scripts(unused_by(country)))
  end
  self.given.year_notices = messages.for_scripts(recurring.notices(notices))
  for _, step in ipairs(inventories.fresh_steps(self.context, country.plan.inventory, "reports")) do
    local script = parts_of(self.context, step)
    if script.year and not (years_apart and step.is_shipped) then
      for _, year in ipairs(years) do
        add_files(self, step, script.year, views.view(year))
      end
    end
    add_files(self, step, script.country, views.views(years))
  end
  return self.files, self.given.folder and summary(views.views(years), self.given)
end

---The shipped reports of one year. They keep nothing between years, so any thread may make them. A user's script
---may, so its years stay together.
---@param year private.Year
---@param settings private.OutputSettings
---@param known private.KnownYears
---@param scripts table<string, table> the parts of each report, which this Lua state loads once
---@return private.File[]
function reports.year(year, settings, known, scripts)
  local self = begin(year.owner, settings, known)
  ---@param notice private.Message
  local function tell(notice)
    year.owner.context.tell(year:notice(notice))
  end
  self.context = self.context:with { tell = tell }
  for _, step in ipairs(steps.with_shipped(year.owner.plan.inventory.reports, "reports")) do
    if step.is_shipped then
      scripts[step.name] = scripts[step.name] or parts_of(self.context, step)
      add_files(self, step, scripts[step.name].year, views.view(year))
    end
  end
  return self.files
end

---The workbook and the page of `diff`.
---@param context private.Context
---@param settings private.OutputSettings
---@param compared recalculation.Country
---@return private.File[]
function reports.recalculation(context, settings, compared)
  local given = { folder = settings.folders[compared.country] }
  local self = { context = context, scratch = settings.scratch, given = given, files = {} }
  local step = steps.parse("./recalculation/files.lua", "reports", paths.home .. "/scripts/reports")
  add_files(self, step, parts_of(context, step).country, compared)
  return self.files
end

---The reports over all the countries of a run.
---@param run private.Run
---@param settings private.OutputSettings
---@param summaries rc.Summary[]
---@return private.File[]
function reports.index(run, settings, summaries)
  local context = run.plan.context
  local given = lists.merge(common_fields(run.plan, context.usage.files), { failed = run.failed })
  lists.extend(given.notices, messages.for_scripts(run.unused))
  local self = { context = context, scratch = settings.scratch, given = given, files = {} }
  for _, step in ipairs(inventories.fresh_steps(context, run.plan.inventory, "reports")) do
    add_files(self, step, parts_of(context, step).index, lists.copy(summaries))
  end
  return self.files
end

return reports

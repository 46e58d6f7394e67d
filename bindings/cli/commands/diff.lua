local Notices = require "lua.run.notices"
local Printer = require "lua.output.printer"
local RecalculationFiles = require "lua.output.recalculation_files"
local Run = require "lua.run.run"
local arguments = require "cli.arguments"
local change_text = require "lua.output.change_text"
local console = require "cli.console"
local contexts = require "lua.sandbox.context"
local core = require "core"
local differences = require "lua.output.differences"
local folders = require "lua.output.folder"
local format = require "lua.output.format"
local inventories = require "lua.load.inventory"
local job = require "cli.job"
local lists = require "lua.sandbox.lists"
local manifest = require "lua.output.manifest"
local paths = require "lua.sandbox.paths"
local rc = require "lua.module.rc"
local reports = require "lua.output.reports"
local requests = require "lua.load.request"
local stored = require "lua.output.stored"
local target = require "cli.target"
local workspace = require "lua.sandbox.workspace"

---@class private.DiffCommand: private.DiffSettings
---@field format string
---@field field "reference"|"categories" the rows to print
---@field output? private.OutputSettings

arguments.options.by =
  { choices = { "fuel", "category" }, help = "the Reference Approach's fuels, or the sector's categories (fuel)" }

local split = { "change_kt", "data_kt", "factors_kt", "adjustments_kt", "change_pct", "incomplete" }
local columns = {
  reference = lists.join({ "country", "year", "level", "id", "old_co2_kt", "new_co2_kt" }, split),
  categories = lists.join(
    { "country", "year", "category", "gas", "old_kt", "new_kt", "old_notation", "new_notation" },
    split
  ),
}

---@param compared recalculation.Country
---@param settings private.DiffCommand
---@return string[]
local function items_of(compared, settings)
  if settings.format == "text" then
    return { change_text.of_country(compared, settings.field) }
  end
  local items = {}
  for _, year in ipairs(compared.years) do
    local place, rows = { country = compared.country, year = year.year }, year[settings.field]
    items[#items + 1] = rows and format.rows(settings.format, columns[settings.field], place, rows)
  end
  return items
end

---@param plans private.Plan[]
---@param settings private.DiffCommand
---@return fun(task: {country: string, years: integer[]}): private.Outcome
local function new_worker(plans, settings)
  local space = workspace.new(paths.home, rc, true) -- only formulas and shipped scripts run here
  ---@param task {country: string, years: integer[]}
  ---@return private.Outcome
  return function(task)
    local outcome = { notices = {}, output = {} }
    local context = contexts.new(space, contexts.ignore):keeping(outcome.notices)
    local is_done, problem = pcall(function()
      local compared = differences.of_country(context, settings, plans, task)
      outcome.output.items = items_of(compared, settings)
      if settings.format ~= "text" and not settings.by_category then
        outcome.output.remark = change_text.other_figures(compared)
      end
      outcome.output.files = settings.output and reports.recalculation(context, settings.output, compared)
    end)
    if not is_done then
      outcome.fatal = { kind = core.failure_kind(problem), text = tostring(problem) }
    end
    return outcome
  end
end

---An inventory is run through once before anything is printed, to see that all of it runs.
---@param path string as typed
---@param given private.Arguments
---@param plans private.Plan[] takes its plan
---@return private.ComparedRun
local function run_inventory(path, given, plans)
  local run <close> = Run.open(target.open(lists.merge(given, { out = false }), { path }))
  local years = {}
  ---@param outcome private.Outcome
  local function take(outcome)
    years[outcome.country] = lists.set(outcome.years)
  end
  if job.compute(run, { take = take }) then
    error(('"%s" does not run, so nothing is compared; correct it first'):format(path), 0)
  end
  plans[#plans + 1] = run.plan
  return { name = path, plan = #plans, years = years }
end

---@param context private.Context
---@param given private.Arguments
---@param runs private.ComparedRun[]
---@return {country: string, years: integer[]}[]
local function tasks_of(context, given, runs)
  local countries, wanted, tasks = inventories.countries(context, given.country), inventories.years(given.year), {}
  for _, each in ipairs(stored.countries_and_years(runs[1].years, runs[2].years)) do
    local years = {}
    for _, year in ipairs(each.years) do
      if not wanted or wanted[year] then
        years[#years + 1] = year
      end
    end
    if years[1] and (not countries or countries[each.country]) then
      tasks[#tasks + 1] = { country = each.country, years = years }
    end
  end
  return tasks
end

---@param context private.Context
---@param given private.Arguments
---@return private.ComparedRun[]
---@return private.Plan[] of those that are inventories
local function open_runs(context, given)
  local runs, plans = {}, {}
  for i, path in ipairs(given.paths) do
    if core.kind_of(path .. "/" .. manifest.name) and not requests.is_inventory(paths.absolute(path)) then
      if given.factors or given.adjust or given.replace or given.basis then
        local said =
          "this folder is compared as it was written; --factors, --adjust, --replace and --basis need an inventory"
        context.tell { kind = "options", place = path, text = said }
      end
      runs[i] = differences.open_folder(context, path)
    else
      runs[i] = run_inventory(path, given, plans)
    end
  end
  return runs, plans
end

---@param given private.Arguments
local function run(given)
  local context = target.context(paths.absolute("."), given)
  local runs, plans = open_runs(context, given)
  local last = plans[#plans]
  local tasks = tasks_of(last and last.context or context, given, runs)
  if not tasks[1] then
    error("neither run has the countries and years asked for", 0)
  end
  local notices <close> = Notices.new(context.tell, last and last.inventory.accept)
  local folder <close> = given.out and folders.open(given.out)
  local files = folder and RecalculationFiles.new(folder, tasks)
  local settings = {
    runs = runs,
    format = given.format,
    field = given.by == "category" and "categories" or "reference",
    by_category = given.by == "category",
    splits_categories = given.by == "category" or folder ~= nil,
    with_inputs = given.format == "text" or folder ~= nil,
    output = files and files.settings,
  }
  local printer = Printer.new(given.format, columns[settings.field], console.write)
  local told = context:with { tell = notices.tell }
  local work = { module = "cli.commands.diff", plans = plans, settings = settings, tasks = tasks }
  ---@param outcome private.Outcome
  ---@param number integer
  job.spread(context, work, function(outcome, number)
    printer:print_all(outcome.output.items)
    Run.check_outcome(told, outcome)
    told:tell_or_raise(outcome.notices)
    if outcome.output.remark then
      console.tell(("%s: %s"):format(tasks[number].country, outcome.output.remark))
    end
    if files then
      files:add(outcome.output.files)
    end
  end)
  printer:finish()
  if files then
    files:finish(told)
  end
end

---@type private.Command
return {
  rank = 100,
  summary = "split the change between two runs into data, factors and adjustments",
  usage = "OLD NEW [--by category] [--out DIR] [OPTION]...  (each an inventory, or a folder that --out wrote)",
  example = "submission-2025 my-inventory",
  options = arguments.for_path("by"),
  option_help = { out = "write the recalculation table and its page" },
  paths = { least = 2, most = 2 },
  run = run,
  new_worker = new_worker,
}

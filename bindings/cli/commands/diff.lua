local Notices = require "lua.run.notices"
local Printer = require "lua.output.printer"
local Run = require "lua.run.run"
local arguments = require "cli.arguments"
local console = require "cli.console"
local core = require "core"
local differences = require "lua.output.differences"
local format = require "lua.output.format"
local inventories = require "lua.load.inventory"
local job = require "cli.job"
local lists = require "lua.sandbox.lists"
local manifest = require "lua.output.manifest"
local paths = require "lua.sandbox.paths"
local requests = require "lua.load.request"
local stored = require "lua.output.stored"
local target = require "cli.target"

local figures = { "old_co2_kt", "new_co2_kt", "change_kt", "data_kt", "factors_kt", "adjustments_kt" }
local columns = lists.extend({ "country", "year", "level", "id" }, figures)

---@param place {country: string, year: integer}
---@param rows table[]
---@return string
local function text(place, rows)
  local lines = {
    { ("%s, %d, kt CO2"):format(place.country, place.year), "Old", "New", "Change", "Data", "Factors", "Adjustments" },
  }
  for _, row in ipairs(rows) do
    local label = row.level == "fuel" and "  " .. row.id
      or row.level == "memo" and "Memo: " .. row.id
      or format.groups[row.id]
    local line, changed = { label }, row.level == "total"
    for i, column in ipairs(figures) do
      line[i + 1] = (i <= 3 or row[column] ~= 0) and format.number(row[column], 1, i > 2) or ""
      changed = changed or i > 2 and row[column] ~= 0
    end
    if changed then
      lines[#lines + 1] = line
    end
  end
  return format.table("lrrrrrr", lines)
end

---@param plans private.Plan[]
---@param settings {runs: private.ComparedRun[], format: string}
---@return fun(task: {country: string, years: integer[]}): private.Outcome
local function new_worker(plans, settings)
  ---@param place {country: string, year: integer}
  ---@param rows table[]
  ---@return string
  local function show(place, rows)
    return settings.format == "text" and text(place, rows) or format.rows(settings.format, columns, place, rows)
  end
  ---@param task {country: string, years: integer[]}
  ---@return private.Outcome
  return function(task)
    return differences.of_country(settings.runs, plans, task, show)
  end
end

---An inventory is run through once before anything is printed, to see that all of it runs.
---@param path string as typed
---@param given private.Arguments
---@param plans private.Plan[] takes its plan
---@return private.ComparedRun
local function run_inventory(path, given, plans)
  local run <close> = Run.open(target.open(given, { path }))
  local years = {}
  ---@param outcome private.Outcome
  local function take(outcome)
    years[outcome.country] = lists.set(outcome.years)
  end
  if job.compute(run, { take = take }) then
    error(('"%s" does not run, so nothing is compared; correct it first'):format(path), 0)
  end
  plans[#plans + 1] = run.plan
  return { plan = #plans, years = years }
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

---@param given private.Arguments
local function run(given)
  local context, runs, plans = target.context(paths.absolute("."), given), {}, {}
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
  local last = plans[#plans]
  local tasks = tasks_of(last and last.context or context, given, runs)
  if not tasks[1] then
    error("neither run has the countries and years asked for", 0)
  end
  local notices <close> = Notices.new(context.tell, last and last.inventory.accept)
  local printer, told = Printer.new(given.format, columns, console.write), context:with { tell = notices.tell }
  local settings = { runs = runs, format = given.format }
  local work = { module = "cli.commands.diff", plans = plans, settings = settings, tasks = tasks }
  ---@param outcome private.Outcome
  job.spread(context, work, function(outcome)
    printer:print_all(outcome.output.items)
    Run.check_outcome(told, outcome)
    told:tell_or_raise(outcome.notices)
  end)
  printer:finish()
end

local options = {}
for _, name in ipairs(arguments.for_path()) do
  if name ~= "out" then
    options[#options + 1] = name
  end
end

---@type private.Command
return {
  rank = 100,
  summary = "split the change between two runs into data, factors and adjustments",
  usage = "OLD NEW [OPTION]...  (each an inventory, or a folder that --out wrote)",
  example = "submission-2025 my-inventory",
  options = options,
  paths = { least = 2, most = 2 },
  run = run,
  new_worker = new_worker,
}

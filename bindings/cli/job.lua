-- What the commands that read a PATH share: run each country, print it, report what fails, and write --out.
local Printer = require "lua.output.printer"
local Run = require "lua.run.run"
local console = require "cli.console"
local countries = require "lua.api.countries"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local target = require "cli.target"
local workers = require "lua.run.workers"

local job = {}

local most_failed = 20

---@param context private.Context
---@param work private.Work
---@param take fun(outcome: private.Outcome, number: integer)
function job.spread(context, work, take)
  ---@param outcome private.Outcome
  ---@param number integer
  workers.each(work, "cli.worker", context.threads, function(outcome, number)
    take(outcome, number)
    context.progress("computing", number / #work.tasks)
  end)
end

---@param plan private.Plan
---@return private.Task[]
local function countries_of(plan)
  local tasks = {}
  for i, code in ipairs(plan.codes) do
    tasks[i] = { country = code }
  end
  return tasks
end

---@param context private.Context
---@param message private.Message an error
local function ask_about(context, message)
  local question = message.question
  if message.asks then
    local into = message.asks == "units" and { key = "units" } or { key = "data", row = { aliases = message.subject } }
    question = { asks = message.asks, label = message.subject, file = message.file, into = into }
  end
  if question then
    context.ask(lists.merge(question, { text = messages.format(message) }))
  end
end

---Tells a program, before the work begins, which countries it is for.
---@param plan private.Plan
local function announce(plan)
  local named = {}
  for i, code in ipairs(plan.codes) do
    named[i] = { code = code, name = countries.name(plan.context, code) or code }
  end
  console.records.write("plan", { title = plan.inventory.title, countries = named })
end

---@class private.Job
---@field given? private.Arguments those of the command that shows the results
---@field outputs? private.Outputs
---@field take? fun(outcome: private.Outcome)

---Computes every country of a run, and tells what fails.
---@param run private.Run
---@param how private.Job
---@return integer? status 1 if any country and year has no result
function job.compute(run, how)
  local plan, outputs, failed, count = run.plan, how.outputs, {}, 0
  ---@param outcome private.Outcome
  local function take(outcome)
    for _, message in ipairs(outcome.errors) do
      console.error(messages.format(message))
      ask_about(plan.context, message)
    end
    for _, year in ipairs(lists.sort(lists.join(outcome.failed, outcome.not_shown))) do
      failed[#failed + 1] = ("%s %d"):format(outcome.country, year)
    end
    count = count + #outcome.years + #outcome.failed
    if outputs and outcome.output.written then
      outputs:add(outcome.output.written)
    end
    if how.take then
      how.take(outcome)
    end
  end
  if console.records then
    announce(plan)
  end
  local work = {
    module = "cli.tasks",
    plans = { plan },
    settings = { given = how.given, output = outputs and outputs.settings },
    tasks = outputs and require("lua.output.tasks").list(plan) or countries_of(plan),
  }
  ---@param outcome private.Outcome
  job.spread(plan.context, work, function(outcome)
    run:merge(outcome, take)
  end)
  run:finish(take)
  if failed[1] and count > 1 then
    local listed = table.concat(failed, ", ", 1, math.min(#failed, most_failed))
    console.finish()
    console.tell(
      ("no result for %d of %d: %s%s"):format(#failed, count, listed, #failed > most_failed and " and more" or "")
    )
  end
  return failed[1] and 1
end

---Runs the command line's inventory, and writes --out.
---@param given private.Arguments
---@param how private.Job
---@return integer? status
---@return private.Run
function job.run(given, how)
  local run <close> = Run.open(target.open(given))
  if not given.out then
    return job.compute(run, how), run
  end
  local folder <close> = require("lua.output.folder").open(given.out)
  local outputs = require("lua.output.outputs").new(folder, run)
  local status = job.compute(run, lists.merge(how, { outputs = outputs }))
  if outputs:has_results() then
    outputs:finish()
  end
  return status, run
end

---Runs it, and prints what the command shows of each country.
---@param given private.Arguments
---@param columns string[]
---@param write fun(...: string)
---@return integer? status
---@return private.Run
function job.print(given, columns, write)
  local printer, told, shown_status = Printer.new(given.format, columns, write), {}, nil
  ---@param outcome private.Outcome
  local function take(outcome)
    local shown = outcome.output --[[@as private.Shown]]
    printer:print_all(shown.items)
    for _, text in ipairs(shown.errors or {}) do
      console.error(text)
    end
    for _, remark in ipairs(shown.remarks or {}) do
      if not told[remark.key] then
        told[remark.key] = true
        console.tell(remark.text)
      end
    end
    shown_status = shown_status or shown.status
  end
  local status, run = job.run(given, { given = given, take = take })
  printer:finish()
  return status or shown_status, run
end

return job

-- Spreads tasks over threads, each with a Lua state of its own. The outcomes come back in the order of the tasks, and
-- are the same however many threads there are.
local core = require "core"
local lists = require "lua.sandbox.lists"
local plans = require "lua.load.plan"

---@class private.Work
---@field module string gives `new_worker(plans, settings)`, and that the function from a task to its outcome
---@field plans private.Plan[]
---@field settings table plain data
---@field tasks table[] plain data

local workers = {}

---@param work private.Work
---@param entry string
---@param threads integer
---@return table? started nil if the work is to be done here
local function start(work, entry, threads)
  local count, shared = math.min(threads, #work.tasks), {}
  if count < 2 then
    return nil
  end
  for i, plan in ipairs(work.plans) do
    if not plans.can_share(plan) then
      return nil
    end
    shared[i] = plans.share(plan)
  end
  return (core.workers(entry, lists.merge(work, { plans = shared, threads = threads // count }), #work.tasks, count))
end

---@param work private.Work
---@param entry string the module whose `serve` a new Lua state begins with
---@param threads integer
---@param take fun(outcome: private.Outcome, number: integer)
function workers.each(work, entry, threads, take)
  local started <close> = start(work, entry, threads)
  if started then
    for i = 1, #work.tasks do
      take(started:next(), i)
    end
    return
  end
  local do_task = require(work.module).new_worker(work.plans, work.settings)
  for i, task in ipairs(work.tasks) do
    take(do_task(task), i)
  end
end

---In a worker's own Lua state.
---@param work table with the plans as they were shared
---@param rc table
---@return fun(number: integer): private.Outcome
function workers.serve(work, rc)
  local own, printed = {}, {}
  ---@param text string
  local function keep(text)
    printed[#printed + 1] = text
  end
  for i, shared in ipairs(work.plans) do
    own[i] = plans.reopen(shared, rc)
    own[i].context = own[i].context:with { print = keep, threads = work.threads }
  end
  local do_task = require(work.module).new_worker(own, work.settings)
  ---@param number integer
  ---@return private.Outcome
  return function(number)
    local outcome = do_task(work.tasks[number])
    outcome.printed, printed = printed, {}
    return outcome
  end
end

return workers

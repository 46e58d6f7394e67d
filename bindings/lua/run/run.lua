-- One run of an inventory: its plan, and the merge of the countries' outcomes, in their order. What concerns the
-- whole run is judged here.
local Notices = require "lua.run.notices"
local account = require "lua.sandbox.account"
local core = require "core"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local outcomes = require "lua.run.outcome"
local plans = require "lua.load.plan"
local repeated_amounts = require "lua.run.repeated_amounts"
local tell_unused = require "lua.load.unused"
local unmatched = require "lua.run.unmatched"

---@class private.Run
---@field plan private.Plan
---@field notices private.Notices
---@field first_country table<string, string> to take an amount that names none
---@field matches integer[]
---@field waiting private.Outcome[] until every name in a factor row is known: a misspelt one must leave no result
---@field failed string[] the countries and years that have no result
---@field unused? private.Message[] the notices of its last pass
---@field results integer how many have one
local Run = {}
Run.__index = Run

---Close it, so that its notices are given however it ends.
---@param context private.Context
---@param inventory private.Inventory
---@return private.Run
function Run.open(context, inventory)
  local notices = Notices.new(context.tell, inventory.accept)
  context = context:for_inventory(inventory.units, inventory.defaults.decimal):with { tell = notices.tell }
  local is_loaded, plan = pcall(plans.load, context, inventory)
  if not is_loaded then
    tell_unused(context, false)
    notices:flush()
    error(plan, 0)
  end
  notices.dataset = plan.dataset
  local self = { plan = plan, notices = notices, first_country = {}, matches = {}, waiting = {}, failed = {} }
  self.results = 0
  return setmetatable(self, Run)
end

function Run:__close()
  self.notices:flush()
end

---@param self private.Run
---@param usage private.Usage
local function note_usage(self, usage)
  local all = self.plan.context.usage
  for name, hash in lists.pairs(usage.files) do
    if (all.files[name] or hash) ~= hash then
      error(("%s changed while the run was reading it; run it again"):format(name), 0)
    end
    all.files[name] = hash
  end
end

---@param self private.Run
---@param take fun(outcome: private.Outcome)
local function hand_on(self, take)
  local waiting, context = self.waiting, self.plan.context
  self.waiting = {}
  for _, outcome in ipairs(waiting) do
    for _, notice in ipairs(outcome.notices) do
      context.tell(notice)
    end
    for _, year in ipairs(outcome.failed) do
      table.insert(self.failed, ("%s %d"):format(outcome.country, year))
    end
    for number in pairs(outcome.accepted) do
      self.notices.used[number] = true
    end
    account.add(context.account, outcome.account)
    repeated_amounts(context, self.first_country, outcome)
    self.results = self.results + #outcome.years
    take(outcome)
  end
end

---Raises an outcome's fatal error, if it has one, after what its scripts printed.
---@param context private.Context
---@param outcome private.Outcome
function Run.check_outcome(context, outcome)
  for _, text in ipairs(outcome.printed or {}) do
    context.print(text)
  end
  local fatal = outcome.fatal
  if fatal then
    for _, notice in ipairs(outcome.notices) do
      context.tell(notice)
    end
    error(fatal.kind and core.failure(fatal.kind, fatal.text) or fatal.text, 0)
  end
end

---@param outcome private.Outcome the next in order
---@param take fun(outcome: private.Outcome) gets each, now or later
function Run:merge(outcome, take)
  note_usage(self, outcome.usage)
  Run.check_outcome(self.plan.context, outcome)
  unmatched.add(self.matches, outcome.matches)
  table.insert(self.waiting, outcome)
  if not unmatched.any(self.matches) then
    hand_on(self, take)
  end
end

---Takes the results from the countries that a misspelt factor row applies to. If none is left, the run ends.
---@param self private.Run
local function fail_unmatched(self)
  local errors, by_country, has_results = {}, {}, self.results > 0
  for _, outcome in ipairs(self.waiting) do
    by_country[outcome.country] = by_country[outcome.country]
      or unmatched.errors(self.plan, outcome.matches, self.matches)
    lists.extend(errors, outcome.errors)
    if by_country[outcome.country][1] then
      outcome.errors = lists.join(by_country[outcome.country], outcome.errors)
      outcome.failed = lists.sort(lists.join(outcome.failed, outcome.years))
      outcome.years, outcome.not_shown, outcome.notices, outcome.output = {}, {}, {}, {}
    end
    has_results = has_results or outcome.years[1] ~= nil
  end
  if not has_results and unmatched.any(self.matches) then
    messages.raise(lists.sort(lists.join(unmatched.errors(self.plan, self.matches, {}), errors), messages.by_place))
  end
end

---@param take fun(outcome: private.Outcome)
function Run:finish(take)
  local plan = self.plan
  if self.waiting[1] and unmatched.ask_others(plan, self.matches) then
    fail_unmatched(self)
  elseif self.waiting[1] then
    for _, message in ipairs(unmatched.errors(plan, self.matches, {})) do
      local text = "no script of this run defines the name, so the row is not used: " .. message.text
      plan.context.tell { kind = "unused_rows", place = message.place, text = text }
    end
  end
  hand_on(self, take)
  self.notices:flush()
  self.unused = {}
  tell_unused(plan.context:keeping(self.unused), self.results > 0 and not self.failed[1])
  plan.context:tell_or_raise(self.unused)
  if self.results + #self.failed == 0 then
    local asked = plan.inventory.years and " among the years asked for"
      or plan.inventory.countries and " among the countries asked for"
    error(("no country and year of the data has values%s; check the data"):format(asked or ""), 0)
  end
end

---Runs an inventory in this Lua state, so that its years stay alive. Any error is raised.
---@param context private.Context
---@param inventory private.Inventory
---@param view fun(years: private.Year[]): any[] what to keep of a country's years
---@return any[]
function Run.live(context, inventory, view)
  local run <close> = Run.open(context, inventory)
  local kept, errors, visitor = {}, {}, {}
  ---@param years private.Year[]
  ---@param output table
  function visitor.last(years, output)
    output.views = view(years)
  end
  ---@param outcome private.Outcome
  local function take(outcome)
    lists.extend(kept, outcome.output.views)
    lists.extend(errors, outcome.errors)
  end
  for i, code in ipairs(run.plan.codes) do
    run:merge(outcomes.of(run.plan, code, visitor), take)
    context.progress("computing", i / #run.plan.codes)
  end
  run:finish(take)
  messages.raise(errors)
  return kept
end

return Run

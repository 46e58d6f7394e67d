-- The outcome of one country. It depends on the plan and on that country alone.
local Country = require "lua.run.country"
local account = require "lua.sandbox.account"
local contexts = require "lua.sandbox.context"
local core = require "core"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local plans = require "lua.load.plan"
local strict = require "lua.sandbox.strict"

---@class private.Outcome plain data, so that it can pass between threads
---@field country string
---@field years integer[] those that have a result
---@field failed integer[] those that have none
---@field not_shown integer[] those that have one, but not what the command asked for
---@field errors private.Message[]
---@field notices private.Message[]
---@field usage private.Usage
---@field account private.Account
---@field amounts_for_all string[] the places of those that its adjustments took, and that name no country
---@field accepted table<integer, true>
---@field matches integer[] what it knows of the factor rows whose names the library lacks
---@field fatal? {kind: string?, text: string} an error that ends the run
---@field printed? string[] by its scripts, if a worker has kept that
---@field output table what the visitor made of it

---@class private.Visitor each function gets only years that have a result, and `output` to fill
---@field first? fun(years: private.Year[], output: table, failed: integer[]) before the others
---@field each? fun(year: private.Year, output: table) an error fails that year alone
---@field last? fun(years: private.Year[], output: table)

local outcomes = {}

---A few years at a time stay in the processor's cache.
local years_in_a_batch = 2

---Does some work for a country, and keeps all that it tells and reads.
---@param plan private.Plan
---@param code string
---@param work fun(country: private.Country, outcome: private.Outcome)
---@return private.Outcome
function outcomes.of_work(plan, code, work)
  local outcome = { country = code, years = {}, failed = {}, not_shown = {}, errors = {}, matches = {}, output = {} }
  local notices = {}
  ---A result that a script keeps may give more notices after the run.
  ---@param notice private.Message
  local function tell(notice)
    if outcome.notices then
      plan.context.tell(notice)
    else
      notices[#notices + 1] = notice
    end
  end
  local country =
    Country.new(plan, code, plan.context:with { tell = tell, usage = contexts.new_usage(), account = account.new() })
  local is_done, problem = pcall(work, country, outcome)
  if not is_done then
    outcome.fatal = { kind = core.failure_kind(problem), text = tostring(problem) }
  end
  outcome.notices, outcome.usage, outcome.account = notices, country.context.usage, country.context.account
  outcome.amounts_for_all, outcome.accepted = country.table_use.amounts_for_all, country.accepted
  country:release()
  return outcome
end

---@param country private.Country
---@param numbers integer[]
---@param outcome private.Outcome
---@return private.Year[] those that have a result
local function compute(country, numbers, outcome)
  local sound = {}
  for _, number in ipairs(numbers) do
    local year = country:compute(number)
    if year and year.errors[1] then
      lists.extend(outcome.errors, lists.sort(year.errors, messages.by_place))
      table.insert(outcome.failed, number)
    elseif year then
      year:announce()
      sound[#sound + 1] = year
      table.insert(outcome.years, number)
    end
  end
  for i, match in ipairs(country.raw:matches()) do
    outcome.matches[i] = (outcome.matches[i] or 0) | match
  end
  return sound
end

---@param years private.Year[]
---@param visitor private.Visitor
---@param outcome private.Outcome
local function visit(years, visitor, outcome)
  if visitor.first and years[1] then
    visitor.first(years, outcome.output, outcome.failed)
  end
  local shown = visitor.each and {} or years
  for _, year in ipairs(visitor.each and years or {}) do
    local is_shown, problem = strict.try(visitor.each, year, outcome.output)
    if is_shown then
      shown[#shown + 1] = year
    else
      table.insert(outcome.errors, { text = tostring(problem) })
      table.insert(outcome.not_shown, year.year)
    end
  end
  if visitor.last and shown[1] then
    visitor.last(shown, outcome.output)
  end
end

---@param plan private.Plan
---@param code string
---@param visitor private.Visitor
---@return private.Outcome
function outcomes.of(plan, code, visitor)
  ---@param country private.Country
  ---@param outcome private.Outcome
  return outcomes.of_work(plan, code, function(country, outcome)
    local numbers = plans.years(plan, code)
    local size = (visitor.first or visitor.last) and #numbers + 1 or years_in_a_batch
    for first = 1, #numbers, size do
      if first > 1 then
        country:renew()
      end
      local batch = table.move(numbers, first, math.min(first + size - 1, #numbers), 1, {})
      visit(compute(country, batch, outcome), visitor, outcome)
    end
  end)
end

return outcomes

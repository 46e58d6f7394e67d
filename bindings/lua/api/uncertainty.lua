-- The uncertainty of a result: intervals, the inputs behind them, and the trend. See docs/uncertainty.md.
local caveats = require "lua.api.caveats"
local core = require "core"
local data_uncertainty = require "lua.api.data_uncertainty"
local lists = require "lua.sandbox.lists"
local strict = require "lua.sandbox.strict"

local uncertainty = {}

---The whole numbers that each option takes.
uncertainty.ranges = {
  approach = { 1, 2, wants = "1 for error propagation, or 2 for Monte Carlo" },
  draws = { core.least_draws, core.most_draws, wants = "a whole number from 100 to 1000000000" },
  seed = { 0, math.maxinteger, wants = "a whole number from 0 up" },
  threads = { 1, 256, wants = "a whole number from 1 to 256" },
}
local default_options = { approach = 1, draws = 100000, seed = 1 }

local answer_fields = {
  "approach",
  "draws",
  "seed",
  "total",
  "lines",
  "fuels",
  "groups",
  "memo",
  "inputs",
  "trend",
  "histogram",
  "notices",
}
local no_answer = strict.record("the uncertainty", answer_fields) {}
local as_interval =
  strict.record("an interval", { "level", "id", "name", "group", "co2_kt", "lower_kt", "upper_kt", "uncertainty_pct" })
local as_input = strict.record("an input", {
  "name",
  "kind",
  "fuel",
  "flow",
  "factor",
  "value",
  "uncertainty_pct",
  "share_pct",
  "place",
  "file",
  "sheet",
  "line",
})
local as_trend = strict.record("the trend", { "since", "change_pct", "lower_pct", "upper_pct", "uncertainty_points" })

---@param part number
---@param whole number
---@return number?
local function percent(part, whole)
  local share = 100 * part / math.abs(whole)
  return math.abs(share) < math.huge and share or nil
end

---What the data rows and factor rows of a year are called, by their quantities.
---@param year private.Year
---@return table<rc.Quantity, table>
local function names_of(year)
  local names = {}
  for _, entry in ipairs(year.raw:entries()) do
    local amount = entry.step == 0 and entry.amount or entry.amount:describe().left
    local name = ("%s %s"):format(entry.fuel, entry.flow)
    local detail = entry.step == 0 and entry.detail or entry.flow == "adjustment" and entry.reason
    names[amount] = entry.step > 0 and names[amount]
      or { name = detail and ("%s (%s)"):format(name, detail) or name, fuel = entry.fuel, flow = entry.flow }
  end
  for _, row in ipairs(year.raw:factors()) do
    local name = ("%s %s%s"):format(row.fuel, row.factor, row.flow and (" (%s)"):format(row.flow) or "")
    local value = row.value:describe().left or row.value
    names[value] = names[value] and { name = row.factor .. " of several fuels", factor = row.factor }
      or { name = name, fuel = row.fuel, flow = row.flow, factor = row.factor }
  end
  return names
end

---@param year private.Year
---@param shares table[]
---@return rc.RankedInput[]
local function ranking(year, shares)
  local names, inputs = names_of(year), {}
  for _, share in ipairs(shares) do
    if share.share > 0 then
      local node = share.value:describe()
      local unnamed = { name = node.source or share.reason or "a value of " .. share.value }
      inputs[#inputs + 1] = as_input(lists.merge(names[share.value] or unnamed, {
        kind = node.kind,
        value = share.value,
        uncertainty_pct = percent(share.half_width, node.base_value),
        share_pct = 100 * share.share,
        place = node.place,
        file = node.file,
        sheet = node.sheet,
        line = node.line,
      }))
    end
  end
  return inputs
end

---@param year private.Year
---@return table[] lines
---@return table total
local function lines_of(year)
  local lines, total = year.raw:lines(), nil
  for _, line in ipairs(lines) do
    total = line.level == "total" and line or total
  end
  return lines, total --[[@as table]]
end

---A free script waits for the draws as it does for rc.run. An inventory's script stays on the clock.
---@param context private.Context
---@param tape table
---@param figures rc.Quantity[]
---@param options table
---@param task string
---@return table[]? intervals
---@return table[]? histogram
local function simulate(context, tape, figures, options, task)
  ---@param done number
  local function progress(done)
    context.progress(task, done)
  end
  ---@return table[]?, table[]?
  local function run()
    return tape:simulate(figures, options.draws, options.seed, options.threads or context.threads, progress)
  end
  if context.may_wait and not context.step then
    return core.off_the_clock(run)
  end
  return run()
end

---@param lines table[]
---@param intervals table[] the total's, then one for each line
---@return table
local function by_line(lines, intervals)
  local rows, by_level = {}, { fuel = {}, group = {}, total = {}, memo = {} }
  for i, line in ipairs(lines) do
    local lower, upper = intervals[i + 1].lower, intervals[i + 1].upper
    rows[i] = as_interval {
      level = line.level,
      id = line.id,
      name = line.name,
      group = line.group,
      co2_kt = line.co2_kt,
      lower_kt = lower,
      upper_kt = upper,
      uncertainty_pct = percent((upper - lower) / 2, line.co2_kt),
    }
    by_level[line.level][line.id] = rows[i]
  end
  return {
    lines = rows,
    total = by_level.total.fossil,
    fuels = by_level.fuel,
    groups = by_level.group,
    memo = by_level.memo,
  }
end

---Naming every input takes longer than all the rest, and most callers want only the intervals.
---@param answer table
---@param rank fun(): rc.RankedInput[]
---@return rc.Uncertainty
local function with_inputs_on_demand(answer, rank)
  local class = { __metatable = "record" }
  ---@param _ table
  ---@param key any
  ---@return any
  function class.__index(_, key)
    if key == "inputs" then
      rawset(answer, key, rank())
      return answer.inputs
    end
    return no_answer[key]
  end
  ---@return function, table
  function class.__pairs()
    local _ = answer.inputs
    return lists.next, answer
  end
  return setmetatable(answer, class)
end

---Gives no notice itself: they are in the answer.
---@param context private.Context
---@param year private.Year
---@param given {approach: integer?, draws: integer?, seed: integer?, threads: integer?}
---@param since? private.Year
---@return rc.Uncertainty
function uncertainty.of(context, year, given, since)
  local options, lines, total = lists.merge(default_options, given), lines_of(year)
  local figures = { total.co2 }
  for i, line in ipairs(lines) do
    figures[i + 1] = line.co2
  end
  local base = since and select(2, lines_of(since))
  local change = base and base.co2_kt ~= 0 and 100 * (total.co2 - base.co2) / base.co2 or nil
  lists.extend(figures, { change })

  local tape <close> = data_uncertainty.tape(year, since)
  local intervals, histogram
  if options.approach == 2 then
    intervals, histogram = simulate(context, tape, figures, options, ("drawing %s, %d"):format(year.country, year.year))
  else
    intervals = tape:propagate(figures)
  end
  local messages = tape:messages() or {}
  if not intervals then
    strict.fail("%s, %d: %s", year.country, year.year, messages[#messages].text)
  end
  ---@cast intervals table[]

  local answer, shares = by_line(lines, intervals), tape:rank(total.co2, options.approach == 1)
  answer.approach, answer.histogram = options.approach, histogram
  if options.approach == 2 then
    answer.draws, answer.seed = options.draws, options.seed
  elseif given.draws or given.seed then
    messages[#messages + 1] =
      { kind = "no_draws", text = "Approach 1 makes no draws and needs no seed; for Monte Carlo, ask for approach 2" }
  end
  if since and change then
    local ends = intervals[#figures]
    answer.trend = as_trend {
      since = since.year,
      change_pct = change:describe().base_value,
      lower_pct = ends.lower,
      upper_pct = ends.upper,
      uncertainty_points = (ends.upper - ends.lower) / 2,
    }
  end

  answer.notices = caveats.list(answer, { year, since }, tape, shares, messages)
  ---@return rc.RankedInput[]
  return with_inputs_on_demand(answer, function()
    return ranking(year, shares)
  end)
end

---Half the total's interval by Approach 1, in kt CO2.
---@param year private.Year
---@return number
function uncertainty.half_width(year)
  local tape <close> = data_uncertainty.tape(year)
  local intervals = tape:propagate { select(2, lines_of(year)).co2 }
  return intervals and (intervals[1].upper - intervals[1].lower) / 2 or math.huge
end

---Gives the user the notices of an answer.
---@param year private.Year
---@param answer rc.Uncertainty
function uncertainty.tell(year, answer)
  for _, notice in ipairs(answer.notices) do
    year.owner.context.tell(year:notice(notice))
  end
end

local shape = { approach = "number?", draws = "number?", seed = "number?", threads = "number?", since = "table?" }

---result:uncertainty. A check or report decides itself what to do with the notices.
---@param year private.Year
---@param given any
---@param years table<table, private.Year> by result
---@return rc.Uncertainty
function uncertainty.method(year, given, years)
  given = strict.fields(given or {}, shape, "result:uncertainty")
  local options, since = {}, given.since and years[given.since]
  for name, range in lists.pairs(uncertainty.ranges) do
    local number = given[name] and math.tointeger(given[name])
    if given[name] and not (number and number >= range[1] and number <= range[2]) then
      strict.fail('"%s" cannot be %s; give %s', name, given[name], range.wants)
    end
    options[name] = number
  end
  if
    given.since
    and not (since and since.owner.plan == year.owner.plan and since.country == year.country and since.year < year.year)
  then
    strict.fail(
      '"since" must be the result of an earlier year of %s, from the same run, so that both share their factors',
      year.country
    )
  end
  local context = core.caller() or year.owner.context
  local answer = uncertainty.of(context, year, options, since)
  if not context.step then
    uncertainty.tell(year, answer)
  end
  return answer
end

return uncertainty

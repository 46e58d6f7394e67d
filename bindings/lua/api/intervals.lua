-- Runs either approach on any figures of a year, and on their trends.
local caveats = require "lua.api.caveats"
local core = require "core"
local data_uncertainty = require "lua.api.data_uncertainty"
local lists = require "lua.sandbox.lists"
local ranked_inputs = require "lua.api.ranked_inputs"
local strict = require "lua.sandbox.strict"

---@class private.Figure one to give an interval
---@field node rc.Quantity
---@field base? rc.Quantity the same in the year that its trend is from
---@field value? number filled in, as is the rest; in base units
---@field lower? number
---@field upper? number
---@field percent? number
---@field trend? rc.Trend
---@field activity_pct? number
---@field factor_pct? number

---@class private.Analysis
---@field year private.Year
---@field since? private.Year
---@field figures private.Figure[] the first is the total, whose inputs are ranked
---@field options rc.UncertaintyOptions
---@field is_reference? boolean they are the Reference Approach's
---@field is_apart? boolean each needs the parts that activity data and factors give it

local intervals = {}

local default_options = { approach = 1, draws = 100000, seed = 1 }
local percent = ranked_inputs.percent

local no_answer = strict.record("the uncertainty", {
  "approach",
  "draws",
  "seed",
  "gwp",
  "total",
  "lines",
  "fuels",
  "groups",
  "memo",
  "categories",
  "inputs",
  "trend",
  "histogram",
  "notices",
}) {}
local as_trend = strict.record("the trend", { "since", "change_pct", "lower_pct", "upper_pct", "uncertainty_points" })

---A free script waits for the draws as it does for rc.run. An inventory's script stays on the clock.
---@param context private.Context
---@param tape table
---@param nodes rc.Quantity[]
---@param options table
---@param task string
---@return table[]? ends
---@return table[]? histogram
local function simulate(context, tape, nodes, options, task)
  ---@param done number
  local function progress(done)
    context.progress(task, done)
  end
  ---@return table[]?, table[]?
  local function run()
    return tape:simulate(nodes, options.draws, options.seed, options.threads or context.threads, progress)
  end
  if context.may_wait and not context.step then
    return core.off_the_clock(run)
  end
  return run()
end

---@param figures private.Figure[]
---@return rc.Quantity[] nodes the figures, and then their changes in percent
---@return table<private.Figure, integer> changes where each one's is among them
local function nodes_of(figures)
  local nodes, changes = {}, {}
  for i, figure in ipairs(figures) do
    nodes[i] = figure.node
  end
  for _, figure in ipairs(figures) do
    if core.value(figure.base) ~= 0 then
      nodes[#nodes + 1] = 100 * (figure.node - figure.base) / figure.base
      changes[figure] = #nodes
    end
  end
  return nodes, changes
end

---@param since integer
---@param change rc.Quantity
---@param ends {lower: number, upper: number}
---@return rc.Trend
local function trend(since, change, ends)
  return as_trend {
    since = since,
    change_pct = change:describe().base_value,
    lower_pct = ends.lower,
    upper_pct = ends.upper,
    uncertainty_points = (ends.upper - ends.lower) / 2,
  }
end

---Naming every input takes longer than all the rest, and most callers want only the intervals.
---@param answer table
---@param rank fun(): rc.RankedInput[]
---@return table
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

---Fills in the figures, and gives what every answer has. It gives no notice itself: they are in the answer.
---@param context private.Context
---@param analysis private.Analysis
---@return table answer
function intervals.find(context, analysis)
  local year, figures, options = analysis.year, analysis.figures, lists.merge(default_options, analysis.options)
  local tape <close> = data_uncertainty.tape(year, analysis.since)
  local answer, nodes, changes = { approach = options.approach }, nodes_of(figures)
  local ends
  if options.approach == 2 then
    ends, answer.histogram = simulate(context, tape, nodes, options, ("drawing %s, %d"):format(year.country, year.year))
    answer.draws, answer.seed = options.draws, options.seed
  else
    ends = tape:propagate(nodes)
  end
  local messages = tape:messages() or {}
  if not ends then
    strict.fail("%s, %d: %s", year.country, year.year, messages[#messages].text)
  end
  ---@cast ends table[]
  local parts = analysis.is_apart and tape:propagate_apart(nodes)
  for i, figure in ipairs(figures) do
    local change = changes[figure]
    figure.value, figure.lower, figure.upper = core.value(figure.node), ends[i].lower, ends[i].upper
    figure.percent = percent((figure.upper - figure.lower) / 2, figure.value)
    figure.trend = change and trend(analysis.since.year, nodes[change], ends[change])
    if parts then
      figure.activity_pct = percent(parts[i].activity, figure.value)
      figure.factor_pct = percent(parts[i].factors, figure.value)
    end
  end
  local shares = tape:rank(figures[1].node, options.approach == 1)
  answer.trend, answer.notices = figures[1].trend, caveats.list(analysis, tape, shares, messages)
  ---@return rc.RankedInput[]
  return with_inputs_on_demand(answer, function()
    return ranked_inputs.list(year, shares)
  end)
end

return intervals

-- The uncertainty of a result: intervals, the inputs behind them, and the trend. See docs/uncertainty.md.
local core = require "core"
local lists = require "lua.lists"
local strict = require "lua.strict"
local workspace = require "lua.workspace"

local uncertainty = {}

---Section 6.10 of the 2006 Guidelines, in percent, for well developed statistics.
local usual_uncertainty = 5

---The whole numbers that each option takes.
uncertainty.ranges = {
  approach = { 1, 2, wants = "1 for error propagation, or 2 for Monte Carlo" },
  draws = { core.least_draws, core.most_draws, wants = "a whole number from 100 to 1000000000" },
  seed = { 0, math.maxinteger, wants = "a whole number from 0 up" },
  threads = { 1, 256, wants = "a whole number from 1 to 256" },
}
local defaults = { approach = 1, draws = 100000, seed = 1 }

local as_answer = strict.record("the uncertainty", {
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
})
local as_interval =
  strict.record("an interval", { "level", "id", "name", "group", "co2_kt", "lower_kt", "upper_kt", "uncertainty_pct" })
local as_input = strict.record(
  "an input",
  {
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
  }
)
local as_trend = strict.record("the trend", { "since", "change_pct", "lower_pct", "upper_pct", "uncertainty_points" })

local co2_factors =
  lists.set { "heat_content", "carbon_content", "fraction_excluded", "fraction_oxidised", "net_per_gross" }

---@param part number
---@param whole number
---@return number?
local function percent(part, whole)
  local share = 100 * part / math.abs(whole)
  return math.abs(share) < math.huge and share or nil
end

---What the data rows and factor rows of a year are called, by their quantities.
---@param state private.State
---@return table<rc.Quantity, table>
local function names_of(state)
  local names = {}
  for _, entry in ipairs(state.raw:entries()) do
    local amount = entry.step == 0 and entry.amount or entry.amount:describe().left
    local name = ("%s %s"):format(entry.fuel, entry.flow)
    local detail = entry.step == 0 and entry.detail or entry.flow == "adjustment" and entry.reason
    names[amount] = names[amount]
      or { name = detail and ("%s (%s)"):format(name, detail) or name, fuel = entry.fuel, flow = entry.flow }
  end
  for _, row in ipairs(state.raw:factors()) do
    local name = ("%s %s%s"):format(row.fuel, row.factor, row.flow and (" (%s)"):format(row.flow) or "")
    names[row.value] = names[row.value] and { name = row.factor .. " of several fuels", factor = row.factor }
      or { name = name, fuel = row.fuel, flow = row.flow, factor = row.factor }
  end
  return names
end

---@param state private.State
---@param shares table[]
---@return rc.RankedInput[]
local function ranking(state, shares)
  local names, inputs = names_of(state), {}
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

---@param state private.State
---@param shares table[]
---@return private.Message?
local function default_notice(state, shares)
  local own = state.session.inventory.uncertainty
  for _, share in ipairs(shares) do
    local node = share.value:describe()
    if node.kind == "data" and not node.uncertainty and not node.lower then
      return {
        kind = "default_uncertainty",
        text = ("data that state no uncertainty take %s of %g%%. Section 6.10 of the 2006 Guidelines gives 5%% for \z
          each fuel, and 10%% for less developed statistics; here it applies to each flow, so a large exporter gets a \z
          wide interval. Give your own in an uncertainty column%s"):format(
          own and "the inventory's default" or "the default",
          own or usual_uncertainty,
          own and "" or ", or as the inventory's uncertainty"
        ),
      }
    end
  end
end

---A fraction of 0 or 1 is the method's way to say "none" or "all", so it is not named.
---@param states private.State[]
---@param tape table
---@return private.Message?
local function exact_notice(states, tape)
  local named, seen = {}, {}
  for _, state in ipairs(states) do
    for _, row in ipairs(state.raw:factors()) do
      local node = row.value:describe()
      local is_plain = row.factor:find("^fraction") and node.base_value % 1 == 0
      local is_stated = node.uncertainty or node.lower or node.blank or tape:is_uncertain(row.value)
      if co2_factors[row.factor] and not (is_plain or is_stated or seen[row.place]) then
        seen[row.place], named[#named + 1] = true, ("%s of %s (%s)"):format(row.factor, row.fuel, row.place)
      end
    end
  end
  return named[1]
    and {
      kind = "exact_factors",
      text = ("a factor with no limits is taken as exact, which narrows the interval: %s%s; \z
        give lower and upper"):format(
        table.concat(named, ", ", 1, math.min(#named, 2)),
        #named > 2 and (" and %d more"):format(#named - 2) or ""
      ),
    }
end

local branch_texts = {
  comparison = "the script branches on an uncertain value here, and the derivatives and draws follow the central \z
    branch; rc.min and rc.max choose anew in each draw",
  number = "the script makes a plain number of an uncertain value here, so what it calculates from that is exact, \z
    and the draws follow the central branch; calculate with the quantity itself",
}

---@param states private.State[]
---@param tape table
---@return private.Message[]
local function branch_notices(states, tape)
  local notices = {}
  for _, state in ipairs(states) do
    for _, branch in ipairs(state.branches or {}) do
      if tape:is_uncertain(branch.quantity) then
        notices[#notices + 1] = { kind = "central_branch", place = branch.place, text = branch_texts[branch.how] }
      end
    end
  end
  return notices
end

---@param state private.State
---@param consequence string
---@return private.Message
local function zero_notice(state, consequence)
  return {
    kind = "zero_total",
    text = ("%s, %d: the total is zero, so %s"):format(state.country, state.year, consequence),
  }
end

---@param state private.State
---@return table[] lines
---@return table total
local function lines_of(state)
  local lines, total = state.raw:lines(), nil
  for _, line in ipairs(lines) do
    total = line.level == "total" and line or total
  end
  return lines, total --[[@as table]]
end

---A free script waits for the draws as it does for rc.run. An inventory's script stays on the clock.
---@param tape table
---@param figures rc.Quantity[]
---@param options table
---@param task string
---@return table[]? intervals
---@return table[]? histogram
local function simulate(tape, figures, options, task)
  local space = workspace.current
  ---@param done number
  local function progress(done)
    space.on_progress(task, done)
  end
  ---@return table[]?, table[]?
  local function run()
    return tape:simulate(figures, options.draws, options.seed, options.threads, progress)
  end
  if space.patient and not space.call then
    return core.unclocked(run)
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

---Gives no notice itself: they are in the answer.
---@param state private.State
---@param given {approach: integer?, draws: integer?, seed: integer?, threads: integer?}
---@param since? private.State
---@return rc.Uncertainty
function uncertainty.of(state, given, since)
  local options, lines, total = lists.merge(defaults, given), lines_of(state)
  local figures, notices = { total.co2 }, {}
  for i, line in ipairs(lines) do
    figures[i + 1] = line.co2
  end
  local base = since and select(2, lines_of(since))
  local change = base and base.co2_kt ~= 0 and 100 * (total.co2 - base.co2) / base.co2 or nil
  figures[#figures + 1] = change

  local tape <close> = core.tape(state.raw, state.session.inventory.uncertainty or usual_uncertainty)
  local intervals, histogram
  if options.approach == 2 then
    intervals, histogram = simulate(tape, figures, options, ("drawing %s, %d"):format(state.country, state.year))
  else
    intervals = tape:propagate(figures)
  end
  local messages = tape:messages() or {}
  if not intervals then
    strict.fail("%s, %d: %s", state.country, state.year, messages[#messages].text)
  end
  ---@cast intervals table[]

  local answer, shares = by_line(lines, intervals), tape:rank(total.co2, options.approach == 1)
  answer.approach, answer.inputs, answer.histogram = options.approach, ranking(state, shares), histogram
  if options.approach == 2 then
    answer.draws, answer.seed = options.draws, options.seed
  elseif given.draws or given.seed then
    notices[1] =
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

  notices[#notices + 1] = default_notice(state, shares)
  notices[#notices + 1] = exact_notice({ state, since }, tape)
  lists.extend(lists.extend(notices, branch_notices({ state, since }, tape)), messages)
  notices[#notices + 1] = total.co2_kt == 0 and zero_notice(state, "its uncertainty is in kt alone, not in percent")
    or nil
  notices[#notices + 1] = since and not change and zero_notice(since, "there is no trend in percent from it") or nil
  answer.notices = {}
  local seen = {}
  for _, notice in ipairs(notices) do
    local text = workspace.format(notice)
    answer.notices[#answer.notices + 1] = not seen[text]
        and { kind = notice.kind, place = notice.place, text = notice.text }
      or nil
    seen[text] = true
  end
  return as_answer(answer)
end

local shape = { approach = "number?", draws = "number?", seed = "number?", threads = "number?", since = "table?" }

---result:uncertainty. A check or report decides itself what to do with the notices.
---@param state private.State
---@param given any
---@param states table<table, private.State> by result
---@return rc.Uncertainty
function uncertainty.method(state, given, states)
  given = strict.fields(given or {}, shape, "result:uncertainty")
  local options, since = {}, given.since and states[given.since]
  for name, range in lists.pairs(uncertainty.ranges) do
    local number = given[name] and math.tointeger(given[name])
    if given[name] and not (number and number >= range[1] and number <= range[2]) then
      strict.fail('"%s" cannot be %s; give %s', name, given[name], range.wants)
    end
    options[name] = number
  end
  if
    given.since
    and not (since and since.session == state.session and since.country == state.country and since.year < state.year)
  then
    strict.fail(
      '"since" must be the result of an earlier year of %s, from the same run, so that both share their factors',
      state.country
    )
  end
  local answer, space = uncertainty.of(state, options, since), workspace.current
  for _, notice in ipairs(space.call and {} or answer.notices) do
    space:notice(notice)
  end
  return answer
end

return uncertainty

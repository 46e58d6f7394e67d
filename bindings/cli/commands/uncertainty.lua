local arguments = require "cli.arguments"
local console = require "cli.console"
local core = require "core"
local format = require "lua.output.format"
local job = require "cli.job"
local lists = require "lua.sandbox.lists"
local results = require "lua.output.results"
local strict = require "lua.sandbox.strict"
local uncertainty = require "lua.api.uncertainty"
local views = require "lua.api.result"

for name, option in pairs {
  approach = { value = "1|2", help = "1 for error propagation, 2 for Monte Carlo (1)" },
  draws = { value = "N", help = "how many draws Approach 2 makes (100000)" },
  seed = { value = "S", help = "another seed gives other draws (1)" },
} do
  local range = uncertainty.ranges[name]
  arguments.options[name] = lists.merge(option, { read = arguments.whole(range[1], range[2]), wants = range.wants })
end

local columns = { "country", "year", "level", "id", "co2_kt", "lower_kt", "upper_kt", "uncertainty_pct" }
local input_columns =
  { "name", "kind", "fuel", "flow", "factor", "share_pct", "uncertainty_pct", "place", "file", "line" }
local trend_columns = { "since", "change_pct", "lower_pct", "upper_pct", "uncertainty_points" }
local inputs_shown = 10
local number = format.number

---@param value? number
---@param signed? boolean
---@return string
local function percent(value, signed)
  return value and number(value, 1, signed) .. "%" or ""
end

---@param result rc.Result
---@param answer rc.Uncertainty
---@return string
local function intervals_text(result, answer)
  local method = answer.draws and ("Approach 2, %s draws with the seed %d"):format(number(answer.draws, 0), answer.seed)
  local rows = {
    ("%s: the 95%% interval of CO2 by %s"):format(format.heading(result), method or "Approach 1, error propagation"),
    "",
    { "", "CO2, kt", "Lower", "Upper", "Uncertainty" },
  }
  ---@param label string
  ---@param line rc.Interval
  local function add(label, line)
    rows[#rows + 1] =
      { label, number(line.co2_kt), number(line.lower_kt), number(line.upper_kt), percent(line.uncertainty_pct) }
    for _, fuel in ipairs(line.level ~= "fuel" and answer.lines or {}) do
      if fuel.group == line.id then
        add("  " .. fuel.name, fuel)
      end
    end
  end
  for _, line in ipairs(answer.lines) do
    if line.level == "group" then
      add(format.groups[line.id], line)
    end
  end
  add(format.groups.fossil .. (result.incomplete and " (incomplete)" or ""), answer.total)
  lists.extend(rows, { "", "Memo items, not in the total" })
  add("International bunkers", answer.memo.bunkers)
  add("Biomass", answer.memo.biomass)
  return format.table("lrrrr", rows)
end

---@param inputs rc.RankedInput[]
---@return string
local function inputs_text(inputs)
  local rows, rest = { "", { "Inputs, by share of the total's variance", "Share", "Uncertainty", "Place" } }, 0
  for i, input in ipairs(inputs) do
    if i <= inputs_shown then
      rows[#rows + 1] = { "  " .. input.name, percent(input.share_pct), percent(input.uncertainty_pct), input.place }
    else
      rest = rest + input.share_pct
    end
  end
  if #inputs > inputs_shown then
    rows[#rows + 1] = { ("  %d more; --format json lists them"):format(#inputs - inputs_shown), percent(rest) }
  end
  return inputs[1] and format.table("lrrl", rows) or ""
end

---@param trend? rc.Trend
---@param year integer
---@return string
local function trend_text(trend, year)
  return trend
      and ("\nTrend from %d to %d: %s, with an uncertainty of %s points (%s to %s)\n"):format(
        trend.since,
        year,
        percent(trend.change_pct, true),
        number(trend.uncertainty_points),
        percent(trend.lower_pct, true),
        percent(trend.upper_pct, true)
      )
    or ""
end

---@param year private.Year
---@param answer rc.Uncertainty
---@param style string
---@return string
local function show(year, answer, style)
  if style == "text" then
    return intervals_text(views.view(year), answer) .. inputs_text(answer.inputs) .. trend_text(answer.trend, year.year)
  end
  return format.rows(style, columns, year, answer.lines, {
    approach = answer.approach,
    partial = year.owner:partial(year.year),
    draws = answer.draws,
    seed = answer.seed,
    inputs = format.objects(input_columns, answer.inputs),
    trend = answer.trend and format.object(trend_columns, answer.trend),
    notices = results.notices(answer.notices),
  })
end

---@param years private.Year[]
---@param given private.Arguments
---@param shown private.Shown
---@return string[]
local function show_country(years, given, shown)
  local outer, items = years[1].owner.context, {}
  ---@param task string
  ---@param done number
  local function progress(task, done)
    if core.interrupted() then
      error(core.failure("interrupt", "stopped; nothing was written"), 0)
    end
    outer.progress(task, done)
  end
  core.catch_interrupt()
  local context = outer:with { progress = progress }
  local options = { approach = given.approach, draws = given.draws, seed = given.seed }
  local complete = {} -- the trend is between the first and the last of these
  for _, year in ipairs(years) do
    complete[#complete + 1] = not year.owner:partial(year.year) and year or nil
  end
  for _, year in ipairs(years) do
    local since = complete[2] and year == complete[#complete] and complete[1] or nil
    local is_sound, answer = strict.try(uncertainty.of, context, year, options, since)
    if is_sound then
      uncertainty.tell(year, answer)
      items[#items + 1] = show(year, answer, given.format)
    else
      table.insert(lists.table_at(shown, "errors"), tostring(answer))
      shown.status = 1
    end
  end
  progress("drawing", 1)
  return items
end

---The output waits until the end, so that Ctrl-C leaves all of it or none.
---@param given private.Arguments
---@return integer?
local function run(given)
  local output = {}
  ---@param ... string
  local status = job.print(given, columns, function(...)
    lists.extend(output, { ... })
  end)
  for _, text in ipairs(output) do
    console.write(text)
  end
  return status
end

---@type private.Command
return {
  rank = 50,
  summary = "give each total its 95% interval, and rank the inputs behind it",
  usage = "PATH... [--approach 1|2] [--draws N] [--seed S] [--threads N] [OPTION]...",
  example = "my-inventory --approach 2 --year 1990 --year 2019",
  options = arguments.for_path("approach", "draws", "seed"),
  paths = { least = 1 },
  run = run,
  show_country = show_country,
}

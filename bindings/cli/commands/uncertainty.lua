local arguments = require "cli.arguments"
local console = require "cli.console"
local core = require "core"
local defaults = require "lua.api.defaults"
local emissions = require "lua.api.emissions"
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
arguments.options.by =
  { choices = uncertainty.views, help = "the Reference Approach's fuels, or the sector's categories (fuel)" }

local fuel_columns = { "country", "year", "level", "id", "co2_kt", "lower_kt", "upper_kt", "uncertainty_pct" }
local category_columns = {
  "country",
  "year",
  "category",
  "gas",
  "emissions_kt",
  "lower_kt",
  "upper_kt",
  "uncertainty_pct",
  "since",
  "change_pct",
  "change_lower_pct",
  "change_upper_pct",
}
local input_columns =
  { "name", "kind", "fuel", "flow", "factor", "share_pct", "uncertainty_pct", "place", "file", "line" }
local trend_columns = { "since", "change_pct", "lower_pct", "upper_pct", "uncertainty_points" }
local inputs_shown, longest_title = 10, 32
local number = format.number

---@param value? number
---@param signed? boolean
---@return string
local function percent(value, signed)
  return value and number(value, 1, signed) .. "%" or ""
end

---@param result rc.Result
---@param answer rc.Uncertainty|rc.CategoryUncertainty
---@param subject string
---@return string
local function heading(result, answer, subject)
  local method = answer.draws and ("Approach 2, %s draws with the seed %d"):format(number(answer.draws, 0), answer.seed)
  return ("%s: the 95%% interval of %s by %s"):format(
    format.heading(result),
    subject,
    method or "Approach 1, error propagation"
  )
end

---@param line rc.CategoryInterval
---@param label string
---@return string[]
local function category_cells(line, label)
  local decimals, trend = line.gas:find("^CO2") and 1 or 3, line.trend
  local cells = { label, line.gas }
  for _, value in ipairs { line.emissions_kt, line.lower_kt, line.upper_kt } do
    cells[#cells + 1] = number(value, decimals)
  end
  for _, value in ipairs { line.lower_kt, line.upper_kt } do
    cells[#cells + 1] = line.uncertainty_pct
        and percent(100 * (value - line.emissions_kt) / math.abs(line.emissions_kt), true)
      or ""
  end
  return lists.extend(
    cells,
    trend and { percent(trend.change_pct, true), percent(trend.lower_pct, true), percent(trend.upper_pct, true) }
  )
end

---@param result rc.Result
---@param answer rc.CategoryUncertainty
---@return string
local function categories_text(result, answer)
  local names =
    lists.join({ "", "", "kt", "Lower", "Upper", "Below", "Above" }, answer.trend and { "Trend", "Lower", "Upper" })
  local rows, last = { heading(result, answer, ("each gas, and of CO2e (%s),"):format(answer.gwp)), "", names }, nil
  for i, line in ipairs(answer.lines) do
    local title = line.category ~= last and result.balance:category(line.category).title
    local cut = title and (utf8.len(title) or 0) > longest_title and utf8.offset(title, longest_title)
    local label = title and ("%s %s"):format(line.category, cut and title:sub(1, cut - 1) .. "…" or title)
    if line.category ~= "1.D" then
      rows[#rows + 1] = category_cells(line, label or "")
    elseif (answer.lines[i + 1] or line).category:find("^1%.D%.") then -- its sum means nothing
      lists.extend(rows, { "", "1.D Memo items, not in the total" })
    end
    last = line.category
  end
  return format.table("ll" .. ("r"):rep(8), rows)
end

---@param result rc.Result
---@param answer rc.Uncertainty
---@return string
local function fuels_text(result, answer)
  local rows = {
    heading(result, answer, "CO2"),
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

---@param answer rc.CategoryUncertainty
---@return table[]
local function category_rows(answer)
  local rows = {}
  for i, line in ipairs(answer.lines) do
    local trend = line.trend or {}
    rows[i] = lists.merge(line, {
      since = trend.since,
      change_pct = trend.change_pct,
      change_lower_pct = trend.lower_pct,
      change_upper_pct = trend.upper_pct,
    })
  end
  return rows
end

---@param year private.Year
---@param answer any by fuel or by category
---@param style string
---@return string
local function show(year, answer, style)
  if style == "text" then
    local table_text = (answer.categories and categories_text or fuels_text)(views.view(year), answer)
    return table_text .. inputs_text(answer.inputs) .. trend_text(answer.trend, year.year)
  end
  local columns, rows = fuel_columns, answer.lines
  if answer.categories then
    columns, rows = category_columns, category_rows(answer)
  end
  if style == "csv" then
    return format.rows(style, columns, year, rows)
  end
  return format.rows(style, columns, year, rows, {
    approach = answer.approach,
    gwp = answer.gwp,
    partial = year.owner:partial(year.year),
    draws = answer.draws,
    seed = answer.seed,
    inputs = format.objects(input_columns, answer.inputs),
    trend = answer.trend and format.object(trend_columns, answer.trend),
    notices = results.notices(answer.notices),
  })
end

---@param year private.Year
---@param given private.Arguments
---@return string
local function lacks_figures(year, given)
  local text = "%s, %d has no figure in %s; refcarbon emissions lists the categories that have one"
  return given.category and text:format(year.country, year.year, given.category) or results.lacks_demand(year)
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
  local options = {}
  for _, name in ipairs { "approach", "draws", "seed", "by", "gwp", "category", "depth" } do
    options[name] = given[name]
  end
  local complete = {} -- the trend is between the first and the last of these
  for _, year in ipairs(years) do
    complete[#complete + 1] = not year.owner:partial(year.year) and year or nil
  end
  for _, year in ipairs(years) do
    local since = complete[2] and year == complete[#complete] and complete[1] or nil
    local is_sound, answer = strict.try(uncertainty.of, context, year, options, since)
    if is_sound and answer then
      uncertainty.tell(year, answer)
      if answer.categories then
        emissions.judge(year)
      end
      items[#items + 1] = show(year, answer, given.format)
    else
      table.insert(lists.table_at(shown, "errors"), answer and tostring(answer) or lacks_figures(year, given))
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
  if given.by ~= "category" and (given.category or given.depth or given.gwp ~= defaults.gwp) then
    arguments.misuse("--gwp, --category and --depth are for the categories; add --by category")
  end
  local output, columns = {}, given.by == "category" and category_columns or fuel_columns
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
  usage = "PATH... [--by category] [--approach 1|2] [--draws N] [--seed S] [OPTION]...",
  example = "my-inventory --approach 2 --year 1990 --year 2019",
  options = arguments.for_path("by", "approach", "draws", "seed", "gwp", "category", "depth"),
  paths = { least = 1 },
  run = run,
  show_country = show_country,
}

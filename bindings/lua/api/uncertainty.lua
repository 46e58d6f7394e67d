-- The uncertainty of a result: of its fuels, of its categories, or of any quantities. See docs/uncertainty.md.
local core = require "core"
local data_uncertainty = require "lua.api.data_uncertainty"
local defaults = require "lua.api.defaults"
local intervals = require "lua.api.intervals"
local lists = require "lua.sandbox.lists"
local strict = require "lua.sandbox.strict"

local uncertainty = { views = { "fuel", "category" } }

---The whole numbers that each option takes.
uncertainty.ranges = {
  approach = { 1, 2, wants = "1 for error propagation, or 2 for Monte Carlo" },
  draws = { core.least_draws, core.most_draws, wants = "a whole number from 100 to 1000000000" },
  seed = { 0, math.maxinteger, wants = "a whole number from 0 up" },
  threads = { 1, 256, wants = "a whole number from 1 to 256" },
}

local as_fuel_line =
  strict.record("an interval", { "level", "id", "name", "group", "co2_kt", "lower_kt", "upper_kt", "uncertainty_pct" })
local as_category_line = strict.record(
  "an interval",
  { "category", "gas", "emissions_kt", "lower_kt", "upper_kt", "uncertainty_pct", "trend" }
)
local as_own_line =
  strict.record("an interval", { "value", "lower", "upper", "uncertainty_pct", "activity_pct", "factor_pct" })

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

---@param context private.Context
---@param year private.Year
---@param options rc.UncertaintyOptions
---@param since? private.Year
---@return rc.Uncertainty
local function by_fuel(context, year, options, since)
  local lines, total = lines_of(year)
  local figures = { { node = total.co2, base = since and select(2, lines_of(since)).co2 } }
  for i, line in ipairs(lines) do
    figures[i + 1] = { node = line.co2 }
  end
  local analysis = { year = year, since = since, figures = figures, options = options, is_reference = true }
  local answer, rows, by_level = intervals.find(context, analysis), {}, { fuel = {}, group = {}, total = {}, memo = {} }
  for i, line in ipairs(lines) do
    local figure = figures[i + 1]
    rows[i] = as_fuel_line {
      level = line.level,
      id = line.id,
      name = line.name,
      group = line.group,
      co2_kt = line.co2_kt,
      lower_kt = figure.lower,
      upper_kt = figure.upper,
      uncertainty_pct = figure.percent,
    }
    by_level[line.level][line.id] = rows[i]
  end
  answer.lines, answer.total = rows, by_level.total.fossil
  answer.fuels, answer.groups, answer.memo = by_level.fuel, by_level.group, by_level.memo
  return answer
end

---The totals of each category and gas that have a figure.
---@param year? private.Year
---@param options rc.UncertaintyOptions
---@return rc.EmissionRow[]
local function totals_of(year, options)
  local wanted = { gwp = options.gwp, category = options.category, depth = options.depth, level = "total" }
  local totals = {}
  for _, row in ipairs(year and require("lua.api.emissions").rows(year, wanted) or {}) do
    totals[#totals + 1] = row.emissions_kt and row or nil
  end
  return totals
end

---@param context private.Context
---@param year private.Year
---@param options rc.UncertaintyOptions
---@param since? private.Year
---@return rc.CategoryUncertainty? nil if no category has a figure
local function by_category(context, year, options, since)
  local rows, bases, figures, first = totals_of(year, options), {}, {}, nil
  for _, row in ipairs(totals_of(since, options)) do
    bases[row.category .. " " .. row.gas] = row.emissions
  end
  for i, row in ipairs(rows) do
    figures[i] = { node = row.emissions, base = bases[row.category .. " " .. row.gas] }
    first = first or row.gas == "CO2e" and (options.category or not year.raw:category(row.category).memo) and i or nil
  end
  if not first then
    return nil
  end
  local with_total = lists.join({ lists.merge(figures[first]) }, figures)
  local answer = intervals.find(context, { year = year, since = since, figures = with_total, options = options })
  answer.gwp, answer.lines, answer.categories = options.gwp or defaults.gwp, {}, {}
  for i, row in ipairs(rows) do
    answer.lines[i] = as_category_line {
      category = row.category,
      gas = row.gas,
      emissions_kt = row.emissions_kt,
      lower_kt = figures[i].lower,
      upper_kt = figures[i].upper,
      uncertainty_pct = figures[i].percent,
      trend = figures[i].trend,
    }
    lists.table_at(answer.categories, row.category)[row.gas] = answer.lines[i]
  end
  answer.total = answer.lines[first]
  if since and answer.total.category == "1" then
    lists.extend(answer.notices, { require "lua.api.uneven_years"(year, since) })
  end
  return answer
end

---@param context private.Context
---@param year private.Year
---@param options rc.UncertaintyOptions
---@return rc.QuantityUncertainty
local function of_quantities(context, year, options)
  local figures = {}
  for i = 1, math.max(#options.of, 1) do
    figures[i] = core.is_quantity(options.of[i]) and { node = options.of[i] }
      or strict.fail('"of" takes a list of quantities, and its entry %d is %s', i, strict.type(options.of[i]))
  end
  local answer = intervals.find(context, { year = year, figures = figures, options = options, is_apart = true })
  answer.lines = {}
  for i, figure in ipairs(figures) do
    answer.lines[i] = as_own_line {
      value = figure.value,
      lower = figure.lower,
      upper = figure.upper,
      uncertainty_pct = figure.percent,
      activity_pct = figure.activity_pct,
      factor_pct = figure.factor_pct,
    }
  end
  return answer
end

---Gives no notice itself: they are in the answer.
---@param context private.Context
---@param year private.Year
---@param options rc.UncertaintyOptions
---@param since? private.Year
---@return any answer
function uncertainty.of(context, year, options, since)
  return (options.of and of_quantities or options.by == "category" and by_category or by_fuel)(
    context,
    year,
    options,
    since
  )
end

---Half the total's interval by Approach 1, in kt CO2.
---@param year private.Year
---@return number
function uncertainty.half_width(year)
  local tape <close> = data_uncertainty.tape(year)
  local ends = tape:propagate { select(2, lines_of(year)).co2 }
  return ends and (ends[1].upper - ends[1].lower) / 2 or math.huge
end

---Gives the user the notices of an answer.
---@param year private.Year
---@param answer {notices: rc.Notice[]}
function uncertainty.tell(year, answer)
  for _, notice in ipairs(answer.notices) do
    year.owner.context.tell(year:notice(notice))
  end
end

local shape = {
  approach = "number?",
  draws = "number?",
  seed = "number?",
  threads = "number?",
  since = "table?",
  by = "string?",
  gwp = "string?",
  category = "string?",
  depth = "number?",
  of = "table?",
}

---@param given any
---@return rc.UncertaintyOptions
local function checked(given)
  local options = lists.merge(strict.fields(given or {}, shape, "result:uncertainty"))
  for name, range in lists.pairs(uncertainty.ranges) do
    local number = options[name] and math.tointeger(options[name])
    if options[name] and not (number and number >= range[1] and number <= range[2]) then
      strict.fail('"%s" cannot be %s; give %s', name, options[name], range.wants)
    end
    options[name] = number
  end
  options.by = options.by and strict.choose('value of "by"', options.by, uncertainty.views)
  if options.depth and (math.tointeger(options.depth) or 0) < 1 then
    strict.fail("the depth must be a whole number from 1, which gives only the category 1")
  elseif options.by ~= "category" and (options.gwp or options.category or options.depth) then
    strict.fail('"gwp", "category" and "depth" are for the categories; add by = "category"')
  elseif options.of and (options.by or options.since) then
    strict.fail('"of" names the figures itself; leave out "by" and "since"')
  end
  return options
end

---result:uncertainty. A check or report decides itself what to do with the notices.
---@param year private.Year
---@param given any
---@param years table<table, private.Year> by result
---@return any answer
function uncertainty.method(year, given, years)
  local options = checked(given)
  local since = years[options.since]
  if
    options.since
    and not (since and since.owner.plan == year.owner.plan and since.country == year.country and since.year < year.year)
  then
    strict.fail(
      '"since" must be the result of an earlier year of %s, from the same run, so that both share their factors',
      year.country
    )
  end
  local context = core.caller() or year.owner.context
  local answer = uncertainty.of(context, year, options, since)
  if answer and not context.step then
    uncertainty.tell(year, answer)
  end
  return answer
end

return uncertainty

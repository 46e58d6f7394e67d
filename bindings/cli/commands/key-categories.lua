local arguments = require "cli.arguments"
local console = require "cli.console"
local core = require "core"
local emissions = require "lua.api.emissions"
local format = require "lua.output.format"
local job = require "cli.job"
local key_categories = require "lua.api.key_categories"
local lists = require "lua.sandbox.lists"
local results = require "lua.output.results"
local strict = require "lua.sandbox.strict"
local views = require "lua.api.result"

for name, option in pairs {
  approach = { value = "1|2", read = arguments.whole(1, 2), wants = "1 or 2", help = "2 weighs by uncertainty (1)" },
  trend = { choices = key_categories.trends, help = "the edition of the trend's equation (2006)" },
  ["base-year"] = {
    value = "Y",
    read = arguments.whole(1000, 9999),
    wants = "a year such as 1990",
    help = "where the trend begins (the first complete year)",
  },
  grouping = { value = "FILE", help = "a table of category and assess, in place of Table 4.1" },
  ["other-sectors"] = { value = "FILE", help = "a table of year, category, gas and co2e_kt" },
} do
  arguments.options[name] = option
end

local row_columns = { "category", "id", "gas", "base_co2e_kt", "co2e_kt", "level_share", "trend_share", "key" }
local columns = lists.join({ "country", "base_year", "year" }, row_columns)
local json_columns = lists.join(
  row_columns,
  { "name", "base_level_share", "by_base_level", "trend", "uncertainty_pct", "method", "on_defaults" }
)
local json_fields = { "country", "base_year", "year", "approach", "trend", "gwp", "threshold", "notices", "rows" }
local number = format.number

---@param share? number
---@param is_key? boolean
---@return string
local function share_text(share, is_key)
  return share and number(100 * share) .. (is_key and "% *" or "%  ") or ""
end

---@param row table
---@param labels string[]
---@param answer rc.KeyCategories
---@return string[]
local function cells(row, labels, answer)
  if answer.base_year then
    lists.extend(labels, { number(row.base_co2e_kt), share_text(row.base_level_share, row.by_base_level) })
  end
  lists.extend(labels, { number(row.co2e_kt), share_text(row.level_share, row.by_level) })
  if answer.base_year then
    labels[#labels + 1] = share_text(row.trend_share, row.by_trend)
  end
  return lists.extend(labels, { row.method or "" })
end

---@param result rc.Result
---@param answer rc.KeyCategories
---@return string
local function heading(result, answer)
  return ("%s: the key categories of %s by Approach %d, in kt CO2e by %s"):format(
    format.heading(result),
    answer.is_national and "all sectors given" or "the energy sector",
    answer.approach,
    answer.gwp
  )
end

---@param result rc.Result
---@param answer rc.KeyCategories
---@return string
local function text(result, answer)
  local year, base = tostring(answer.year), answer.base_year and tostring(answer.base_year)
  local names = base and { "", "", base, "Level  ", year, "Level  ", "Trend  ", "Method" }
    or { "", "", year, "Level  ", "Method" }
  local rows, rest, others = { heading(result, answer), "", names }, {}, 0
  for _, row in ipairs(answer.rows) do
    if row.key ~= "" or row.by_base_level then
      rows[#rows + 1] = cells(row, { row.category .. " " .. row.name, row.gas }, answer)
    else
      others = others + 1
      for _, field in ipairs { "base_co2e_kt", "base_level_share", "co2e_kt", "level_share", "trend_share" } do
        rest[field] = row[field] and (rest[field] or 0) + row[field]
      end
    end
  end
  if others > 0 then
    rows[#rows + 1] = cells(rest, { ("%d more; --format csv lists them"):format(others), "" }, answer)
  end
  rows[#rows + 1] = cells({ base_co2e_kt = answer.base_co2e_kt, co2e_kt = answer.co2e_kt }, { "Total", "" }, answer)
  local note = ("* Key: among the largest, which together pass %.0f%%.%s"):format(
    100 * answer.threshold,
    base and (" The trend is by the %s equation."):format(answer.trend) or ""
  )
  return format.table("ll" .. ("r"):rep(#names - 3) .. "l", rows) .. "\n" .. format.wrap(note, "")
end

---@param year private.Year
---@param answer rc.KeyCategories
---@param style string
---@return string
local function show(year, answer, style)
  local place = { country = year.country, base_year = answer.base_year, year = answer.year }
  if style == "text" then
    return text(views.view(year), answer)
  elseif style == "json" then
    local lists_in_json =
      { notices = results.notices(answer.notices), rows = format.objects(json_columns, answer.rows) }
    return format.json_item(format.object(json_fields, lists.merge(answer, place, lists_in_json)))
  end
  local rows = {}
  for i, row in ipairs(answer.rows) do
    rows[i] = lists.merge(row, place)
  end
  return core.csv(columns, rows)
end

---@param country string
---@param answer rc.KeyCategories
---@return private.Message?
local function defaults_notice(country, answer)
  local named = {}
  for _, row in ipairs(answer.rows) do
    if row.key ~= "" and row.on_defaults then
      named[#named + 1] = table.concat(lists.join({ row.category }, row.id ~= "all" and { row.id }, { row.gas }), " ")
    end
  end
  local said = "%s, %d: these key categories rest on Tier 1 defaults, where good practice is a higher tier: %s"
  return named[1]
    and { kind = "key_category_tier1", text = said:format(country, answer.year, table.concat(named, ", ")) }
end

---@param years private.Year[]
---@param given private.Arguments
---@param shown private.Shown
---@return string[]
local function show_country(years, given, shown)
  local last, options = years[#years], { gwp = given.gwp }
  for _, year in ipairs(years) do
    last = year.owner:partial(year.year) and last or year
  end
  local is_sound, answer = strict.try(key_categories.of, last.owner.context, last, years, options, views.view)
  if not (is_sound and answer and answer.rows[1]) then
    local empty = ("%s, %d has no emissions to assess"):format(last.country, last.year)
    shown.errors = { not is_sound and tostring(answer) or answer and empty or results.lacks_demand(last) }
    shown.status = 1
    return {}
  end
  emissions.judge(last)
  for _, notice in ipairs(lists.extend(answer.notices, { defaults_notice(last.country, answer) })) do
    last.owner.context.tell(last:notice(notice))
  end
  return { show(last, answer, given.format) }
end

---@param given private.Arguments
---@return integer?
local function run(given)
  given.key_categories = {}
  for _, name in ipairs { "approach", "trend", "base_year", "grouping", "other_sectors" } do
    given.key_categories[name] = given[name]
  end
  return (job.print(given, columns, console.write))
end

---@type private.Command
return {
  rank = 55,
  summary = "find the key categories, by level and by trend",
  usage = "PATH... [--approach 1|2] [--trend 2006|2019] [--other-sectors FILE] [OPTION]...",
  example = "my-inventory --other-sectors sectors.csv",
  options = arguments.for_path("approach", "trend", "base-year", "grouping", "other-sectors", "gwp"),
  paths = { least = 1 },
  run = run,
  show_country = show_country,
}

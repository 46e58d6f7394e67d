local approaches = require "lua.api.approaches"
local arguments = require "cli.arguments"
local format = require "lua.output.format"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local results = require "lua.output.results"
local tables = require "lua.api.tables"
local views = require "lua.api.result"

local columns = { "country", "year", "group", "cause", "co2_kt" }
local number = format.number

---Below this, a figure prints as 0.0.
local least_shown = 0.05

---@param context private.Context
---@param cause string
---@return string
local function advice(context, cause)
  for _, row in ipairs(tables.read(context, paths.home .. "/scripts/reports/causes.csv").rows) do
    if row.cause == cause then
      return row.advice
    end
  end
  return ""
end

---A submission burns "Solid fuels" and supplies coals, so no single fuel's supply can be held against its use.
---@param total rc.Cause
---@return boolean
local function is_burnt_by_group(total)
  for _, part in ipairs(total.fuels) do
    if part.name == format.groups[part.fuel:match("^(.*)_fuels$")] then
      return true
    end
  end
  return false
end

---@param context private.Context
---@param total rc.Cause
---@return string
local function detail(context, total)
  local fuels, cause = {}, total.cause
  if (cause == "unexplained" or cause == "factors") and is_burnt_by_group(total) then
    cause = cause .. "_by_group"
  end
  for i, part in ipairs(cause ~= "unexplained_by_group" and total.fuels or {}) do
    if i <= 4 and math.abs(part.co2_kt) >= least_shown then
      fuels[#fuels + 1] = ("%s %s"):format(part.name, number(part.co2_kt, 1, true))
    end
  end
  local behind = #fuels > 0 and format.wrap(("Mostly: %s."):format(table.concat(fuels, "; ")), "    ") or ""
  return ("\n%s: %s kt\n%s%s"):format(
    total.cause,
    number(total.co2_kt, 1, true),
    behind,
    format.wrap(advice(context, cause), "    ")
  )
end

---@param context private.Context
---@param result rc.Result
---@param causes rc.Cause[]
---@return string
local function text(context, result, causes)
  local compared, ranked, size = assert(result:compare()), {}, {}
  for _, row in ipairs(causes) do
    lists.table_at(size, row.cause)[row.group] = row.co2_kt
    if row.group == "fossil" then
      ranked[#ranked + 1] = row
    end
  end
  local rows = { { "kt CO2" }, { "Reference Approach" }, { ("Sectoral, %s"):format(compared.source) }, { "Gap" } }
  local details = {}
  for _, group in ipairs(compared) do
    table.insert(rows[1], format.groups[group.group])
    table.insert(rows[2], number(group.reference_co2_kt))
    table.insert(rows[3], number(group.sectoral_co2_kt))
    table.insert(
      rows[4],
      group.sectoral_co2_kt and number(group.reference_co2_kt - group.sectoral_co2_kt, 1, true) or ""
    )
  end
  for _, total in ipairs(lists.sort(ranked, approaches.larger)) do
    local row, matters = { "  " .. total.cause }, false
    for i, group in ipairs(compared) do
      local co2 = size[total.cause][group.group]
      row[i + 1], matters = number(co2, 1, true), matters or math.abs(co2 or 0) >= least_shown
    end
    if matters or total.cause == "unexplained" then
      rows[#rows + 1] = row
    end
    if matters then
      details[#details + 1] = detail(context, total)
    end
  end
  local heading = ("%s: why the Reference Approach differs from the sectoral approach\n\n"):format(
    format.heading(result)
  )
  return heading .. format.table("l" .. ("r"):rep(#compared), rows) .. table.concat(details)
end

---@param year private.Year
---@param given private.Arguments
---@return string
local function show(year, given)
  local partial = year.owner:partial(year.year)
  if partial and given.format == "text" then
    return ("%s is incomplete, so no gap is stated: the source has %s.\n"):format(
      format.heading(views.view(year)),
      partial
    )
  end
  local causes = partial and {} or approaches.reconcile(year) or error(results.lacks_demand(year), 0)
  if given.format == "text" then
    return text(year.owner.context, views.view(year), causes)
  end
  local fields = {}
  for _, row in ipairs(causes) do
    if row.group == "fossil" and is_burnt_by_group(row) then
      fields.burnt_by_group = true
    end
  end
  return format.rows(given.format, columns, year, causes, fields)
end

---@type private.Command
return {
  rank = 40,
  summary = "split the gap between the two approaches into its causes",
  usage = "PATH... [OPTION]...",
  example = "balance.csv --country IRL --year 2019",
  options = arguments.for_path(),
  paths = { least = 1 },
  columns = columns,
  show = show,
}

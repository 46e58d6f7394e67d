local approaches = require "lua.approaches"
local arguments = require "cli.arguments"
local format = require "cli.format"
local job = require "cli.job"
local lists = require "lua.lists"
local paths = require "lua.paths"
local tables = require "lua.tables"
local views = require "lua.result"

local columns = { "country", "year", "group", "cause", "co2_kt" }
local number = format.number

---Below this, a figure prints as 0.0.
local least_shown = 0.05

---@param cause string
---@return string
local function advice(cause)
  for _, row in ipairs(tables.read(paths.home .. "/scripts/reports/causes.csv").rows) do
    if row.cause == cause then
      return row.advice
    end
  end
  return ""
end

---@param total rc.Cause
---@return string
local function detail(total)
  local fuels = {}
  for i, part in ipairs(total.fuels) do
    fuels[#fuels + 1] = i <= 4
        and math.abs(part.co2_kt) >= least_shown
        and ("%s %s"):format(part.name, number(part.co2_kt, 1, true))
      or nil
  end
  local behind = #fuels > 0 and format.wrap(("Mostly: %s."):format(table.concat(fuels, "; ")), "    ") or ""
  return ("\n%s: %s kt\n%s%s"):format(
    total.cause,
    number(total.co2_kt, 1, true),
    behind,
    format.wrap(advice(total.cause), "    ")
  )
end

---@param result rc.Result
---@param causes rc.Cause[]
---@return string
local function text(result, causes)
  local compared, ranked, size = assert(result:compare()), {}, {}
  for _, row in ipairs(causes) do
    lists.branch(size, row.cause)[row.group] = row.co2_kt
    ranked[#ranked + 1] = row.group == "fossil" and row or nil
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
    rows[#rows + 1] = (matters or total.cause == "unexplained") and row or nil
    details[#details + 1] = matters and detail(total) or nil
  end
  local heading = ("%s: why the Reference Approach differs from the sectoral approach\n\n"):format(
    format.heading(result)
  )
  return heading .. format.table("l" .. ("r"):rep(#compared), rows) .. table.concat(details)
end

---@param printer private.Printer
---@param state private.State
local function show(printer, state)
  local result = views.view(state)
  local causes = result:reconcile() or error(job.lacks_demand(state), 0)
  if printer.style == "text" then
    printer:print(text(result, causes))
  else
    printer:rows(state, causes)
  end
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

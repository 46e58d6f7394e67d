local Notices = require "lua.run.notices"
local arguments = require "cli.arguments"
local checks = require "lua.run.checks"
local console = require "cli.console"
local core = require "core"
local format = require "lua.output.format"
local job = require "cli.job"
local lists = require "lua.sandbox.lists"
local views = require "lua.api.result"

local columns =
  { "country", "year", "id", "fuel", "group", "place", "co2_kt", "text", "advice", "accepted", "category", "gas" }

---@param lines string[]
---@param paragraph? string
local function add_wrapped(lines, paragraph)
  if paragraph then
    lines[#lines + 1] = format.wrap(paragraph, "  "):sub(1, -2)
  end
end

---@param years private.Year[]
---@param findings rc.Finding[]
---@return string
local function text(years, findings)
  local lines, open = { "" }, 0
  for _, finding in ipairs(findings) do
    local labels = { finding.id }
    for _, field in ipairs { "category", "fuel", "group", "gas", "year", "place" } do
      lists.extend(labels, { finding[field] })
    end
    if finding.co2_kt then
      local unit = (finding.gas or "CO2") == "CO2" and " kt CO2" or " kt CO2e"
      labels[#labels + 1] = format.number(finding.co2_kt) .. unit
    end
    lists.extend(lines, { "", (table.concat(labels, ", "):gsub("%c", " ")) })
    add_wrapped(lines, finding.text)
    add_wrapped(lines, finding.years and ("Found in %s."):format(finding.years))
    add_wrapped(lines, finding.accepted and "Accepted: " .. finding.accepted or finding.advice)
    open = open + (finding.accepted and 0 or 1)
  end
  lines[1] = ("%s%s: %s finding%s%s"):format(
    format.heading(views.view(years[1])),
    #years > 1 and "-" .. years[#years].year or "",
    open > 0 and open or "no",
    open == 1 and "" or "s",
    #findings > open and (", and %d accepted"):format(#findings - open) or ""
  )
  return table.concat(lines, "\n") .. "\n"
end

---@param years private.Year[]
---@param given private.Arguments
---@param shown private.Shown
---@return string[]
local function show_country(years, given, shown)
  local findings = checks.findings(years)
  for _, finding in ipairs(findings) do
    if not finding.accepted then
      shown.status = 3
    end
  end
  if given.format == "csv" then
    return { core.csv(columns, findings) }
  elseif given.format == "json" then
    return { format.json_item { country = years[1].country, findings = format.objects(columns, findings) } }
  end
  return { text(years, checks.fold(findings)) }
end

---An acceptance that is misspelt or out of date should not stay. Some notices come only from other commands.
---@param run private.Run
local function note_unused(run)
  local catalogue = Notices.catalogue()
  for i, acceptance in ipairs(run.plan.inventory.accept) do
    local commands = (catalogue[acceptance.id] or {}).only_from
    if not run.notices.used[i] and (not commands or commands:find("check")) then
      local said =
        'the inventory accepts "%s", but no such finding arose, and no such notice; correct the entry, or remove it'
      run.notices.tell { kind = "unused_acceptance", place = acceptance.place, text = said:format(acceptance.id) }
    end
  end
end

---@param given private.Arguments
---@return integer?
local function run(given)
  local status, finished = job.print(given, columns, console.write)
  if status ~= 1 and not finished.plan.inventory.narrowed then
    note_unused(finished)
  end
  return status
end

---@type private.Command
return {
  rank = 60,
  summary = "run the quality checks; status 3 if any finds something",
  usage = "PATH... [OPTION]...",
  example = "my-inventory --format csv",
  options = arguments.for_path(),
  paths = { least = 1 },
  run = run,
  show_country = show_country,
}

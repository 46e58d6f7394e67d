local arguments = require "cli.arguments"
local checks = require "cli.checks"
local console = require "cli.console"
local format = require "cli.format"
local job = require "cli.job"
local lists = require "lua.lists"
local views = require "lua.result"
local workspace = require "lua.workspace"

local columns = { "country", "year", "id", "fuel", "group", "place", "co2_kt", "text", "advice", "accepted" }

---@param lines string[]
---@param paragraph? string
local function add_wrapped(lines, paragraph)
  lines[#lines + 1] = paragraph and format.wrap(paragraph, "  "):sub(1, -2)
end

---@param states private.State[]
---@param findings rc.Finding[]
---@return string
local function text(states, findings)
  local lines, open = { "" }, 0
  for _, finding in ipairs(findings) do
    local labels = { finding.id }
    for _, field in ipairs { "fuel", "group", "year", "place" } do
      labels[#labels + 1] = finding[field]
    end
    labels[#labels + 1] = finding.co2_kt and format.number(finding.co2_kt) .. " kt CO2"
    lists.extend(lines, { "", (table.concat(labels, ", "):gsub("%c", " ")) })
    add_wrapped(lines, finding.text)
    add_wrapped(lines, finding.years and ("Found in %s."):format(finding.years))
    add_wrapped(lines, finding.accepted and "Accepted: " .. finding.accepted or finding.advice)
    open = open + (finding.accepted and 0 or 1)
  end
  lines[1] = ("%s%s: %s finding%s%s"):format(
    format.heading(views.view(states[1])),
    #states > 1 and "-" .. states[#states].year or "",
    open > 0 and open or "no",
    open == 1 and "" or "s",
    #findings > open and (", and %d accepted"):format(#findings - open) or ""
  )
  return table.concat(lines, "\n") .. "\n"
end

---An acceptance that is misspelt or out of date should not stay.
---@param inventory private.Inventory
local function note_unused(inventory)
  for _, acceptance in ipairs(inventory.narrowed and {} or inventory.accept) do
    if not acceptance.is_used then
      workspace.current:notice {
        kind = "unused_acceptance",
        place = acceptance.place,
        text = ('the inventory accepts "%s", but no such finding arose; correct the entry, or remove it'):format(
          acceptance.id
        ),
      }
    end
  end
end

---@param given private.Arguments
---@return integer?
local function run(given)
  local printer, any_open, inventory = format.printer(given.format, columns, console.write), false, nil
  local status = job.run(given, {
    ---@param states private.State[]
    country = function(states)
      local findings, rows = checks.findings(states), {}
      for i, finding in ipairs(findings) do
        any_open = any_open or not finding.accepted
        rows[i] = (given.format == "csv" and format.csv or format.object)(columns, finding)
      end
      inventory = states[1].session.inventory
      printer:print(
        given.format == "text" and text(states, checks.fold(findings))
          or given.format == "csv" and table.concat(rows)
          or { country = states[1].country, findings = rows }
      )
    end,
  })
  printer:finish()
  if inventory and not status then
    note_unused(inventory)
  end
  return status or any_open and 3 or nil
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
}

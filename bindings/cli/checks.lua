-- Runs the check scripts, shipped ones first, and marks the findings that the inventory accepts.
local inventories = require "lua.inventory"
local lists = require "lua.lists"
local steps = require "lua.steps"
local strict = require "lua.strict"
local views = require "lua.result"

local checks = {}

local shape = {
  id = "string?",
  year = "number?",
  fuel = "string?",
  group = "string?",
  place = "string?",
  co2_kt = "number?",
  text = "string",
  advice = "string?",
}

---@param states private.State[]
---@return rc.Result[]
function checks.results(states)
  local results = {}
  for i, state in ipairs(states) do
    results[i] = views.view(state)
  end
  return results
end

---@param returned any
---@param name string
---@return rc.Finding[]
local function checked(returned, name)
  if type(returned) ~= "table" or (next(returned) ~= nil and returned[1] == nil) then
    strict.fail('a check returns a list of findings; write: return { { text = "...", advice = "..." } }')
  end
  local findings = {}
  for i, given in ipairs(returned) do
    local finding = strict.fields(lists.merge(strict.fields(given, shape, "a finding")), shape, "a finding")
    if finding.co2_kt and finding.co2_kt - finding.co2_kt ~= 0 then
      strict.fail("the co2_kt of a finding is not a finite number; give one, or leave it out")
    end
    finding.year = finding.year
      and (math.tointeger(finding.year) or strict.fail('"%s" is not a year; give one such as 2019', finding.year))
    finding.id, findings[i] = finding.id or name, finding
  end
  return findings
end

---@param acceptance private.Acceptance
---@param finding rc.Finding
---@param raw table a balance of the finding's country, which knows the fuels' names
---@return boolean
local function covers(acceptance, finding, raw)
  local fuel, named = finding.fuel and raw:fuel(finding.fuel) or {}, acceptance.fuel and raw:fuel(acceptance.fuel) or {}
  raw:messages()
  return acceptance.id == finding.id
    and (named.id or acceptance.fuel or finding.fuel) == finding.fuel
    and (not acceptance.group or acceptance.group:lower() == (finding.group or fuel.group))
    and (not acceptance.countries or acceptance.countries[finding.country] == true)
    and (not acceptance.years or acceptance.years[finding.year] == true)
end

---@type table<private.State, rc.Finding[]>
local known = setmetatable({}, { __mode = "k" })

---@param states private.State[] one country's years
---@return rc.Finding[]
function checks.findings(states)
  local inventory, findings = states[1].session.inventory, {}
  if known[states[1]] then
    return known[states[1]]
  end
  for _, step in ipairs(inventories.fresh_steps(inventory, "checks")) do
    local returned = steps.call(step, steps.load(step), nil, checks.results(states))
    lists.extend(findings, steps.examine(step, checked, returned or {}, step.name))
  end
  for _, finding in ipairs(findings) do
    finding.country = states[1].country
    for _, acceptance in ipairs(inventory.accept) do
      if covers(acceptance, finding, states[#states].raw) then
        finding.accepted, acceptance.is_used = finding.accepted or acceptance.reason, true
      end
    end
  end
  known[states[1]] = findings
  return findings
end

---@param years integer[]
---@return string such as "1990-1994, 1999"
local function spans(years)
  local parts, first = {}, nil
  for i, year in ipairs(lists.sort(years)) do
    first = first or year
    if (years[i + 1] or math.huge) > year + 1 then
      parts[#parts + 1], first = first == year and tostring(year) or first .. "-" .. year, nil
    end
  end
  return table.concat(parts, ", ")
end

---@param finding rc.Finding
---@return number
local function size(finding)
  return math.abs(finding.co2_kt or 0)
end

---For reading: a finding that recurs stands once, with its largest year and a list of all. The
---open ones come first, by size.
---@param findings rc.Finding[]
---@return rc.Finding[]
function checks.fold(findings)
  local series, by_key, turns = {}, {}, {}
  for _, finding in ipairs(findings) do
    local key = ("%q %q %q %q"):format(finding.id, finding.fuel, finding.group, finding.accepted)
    local in_year = key .. tostring(finding.year)
    turns[in_year] = (turns[in_year] or 0) + 1
    key = key .. (finding.year and turns[in_year] or -turns[in_year])
    series[#series + 1] = not by_key[key] and lists.branch(by_key, key) or nil
    table.insert(by_key[key], finding)
  end
  local folded = {}
  for i, alike in ipairs(series) do
    local largest, years = alike[1], {}
    for n, finding in ipairs(alike) do
      largest, years[n] = size(finding) >= size(largest) and finding or largest, finding.year
    end
    folded[i] = lists.merge(largest, { years = #years > 1 and spans(years) or nil })
  end
  ---@param a rc.Finding
  ---@param b rc.Finding
  ---@return boolean
  return lists.sort(folded, function(a, b)
    if (a.accepted == nil) ~= (b.accepted == nil) then
      return not a.accepted
    end
    return size(a) > size(b)
  end)
end

return checks

-- Gathers the importers' findings and those of the check scripts, and marks the ones that the inventory accepts.
local acceptances = require "lua.run.acceptances"
local inventories = require "lua.load.inventory"
local lists = require "lua.sandbox.lists"
local recurring = require "lua.run.recurring"
local steps = require "lua.sandbox.steps"
local strict = require "lua.sandbox.strict"
local views = require "lua.api.result"

local checks = {}

local shape = {
  id = "string?",
  year = "number?",
  fuel = "string?",
  group = "string?",
  category = "string?",
  gas = "string?",
  place = "string?",
  co2_kt = "number?",
  text = "string",
  advice = "string?",
}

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

---@param years private.Year[] one country's
---@return rc.Finding[]
local function run_checks(years)
  local country, raw, findings = years[1].owner, years[#years].raw, {}
  local context, inventory = country.context, country.plan.inventory
  for _, year in ipairs(years) do
    lists.extend(findings, lists.copy((country.plan.findings[country.code] or {})[year.year] or {}))
  end
  for _, step in ipairs(inventories.fresh_steps(context, inventory, "checks")) do
    local returned = steps.call(context, step, steps.load(context, step), views.views(years))
    lists.extend(findings, steps.examine(context, step, checked, returned or {}, step.name))
  end
  ---@param name string
  ---@return string?, string?
  local function fuel_of(name)
    local fuel = raw:is_known(name) and raw:fuel(name) or {}
    raw:messages()
    return fuel.id, fuel.group
  end
  for _, finding in ipairs(findings) do
    finding.country = country.code
    finding.accepted = acceptances.reason(inventory.accept, finding, fuel_of, country.accepted)
  end
  return findings
end

---@param years private.Year[] one country's
---@return rc.Finding[]
function checks.findings(years)
  local country = years[1].owner
  if not country.findings then
    country.is_checking = true
    country.findings = run_checks(years)
    country.is_checking = nil
  end
  return country.findings
end

---@param finding rc.Finding
---@return string
local function key_of(finding)
  local subject = ("%q %q %q %q"):format(finding.fuel, finding.group, finding.category, finding.gas)
  return ("%q %s %q"):format(finding.id, subject, finding.accepted)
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
  local folded = {}
  for i, alike in ipairs(recurring.series(findings, key_of)) do
    local largest, years = alike[1], {}
    for n, finding in ipairs(alike) do
      largest, years[n] = size(finding) >= size(largest) and finding or largest, finding.year
    end
    folded[i] = lists.merge(largest, { years = #years > 1 and recurring.spans(years) or nil })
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

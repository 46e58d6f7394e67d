-- Runs the report scripts, shipped ones first, and writes what they return.
local checks = require "cli.checks"
local folders = require "cli.folder"
local inventories = require "lua.inventory"
local lists = require "lua.lists"
local steps = require "lua.steps"
local strict = require "lua.strict"
local views = require "lua.result"
local workbook = require "cli.workbook"
local workspace = require "lua.workspace"

---@class private.Reports
---@field outputs private.Outputs
---@field inventory private.Inventory
---@field taken? table<string, true> the countries' folders, in a run over several
---@field summaries rc.Summary[]
---@field notices rc.Notice[] from reading the files
local Reports = {}
Reports.__index = Reports

local reports = {}

local parts = { year = "function?", country = "function?", index = "function?" }
local devices = lists.set { "con", "prn", "aux", "nul" } -- no folder on Windows has these names

---@param outputs private.Outputs
---@return private.Reports
function reports.new(outputs)
  local inventory = outputs.session.inventory
  return setmetatable({
    outputs = outputs,
    inventory = inventory,
    taken = #outputs.session.codes > 1 and {} or nil,
    summaries = {},
    notices = workspace.distinct(workspace.current.notices),
  }, Reports)
end

---A folder's name that every system takes, and tells from the others.
---@param label string
---@return string
function Reports:folder_for(label)
  local stem = label:gsub("%W+", "-"):sub(1, 40):gsub("^%-", ""):gsub("%-$", "")
  if stem == "" or devices[stem:lower()] or stem:lower():find("^com%d$") or stem:lower():find("^lpt%d$") then
    stem = ("country-" .. stem):gsub("%-$", "")
  end
  local name, count = stem, 1
  while self.taken[name:lower()] do
    count = count + 1
    name = stem .. "-" .. count
  end
  self.taken[name:lower()] = true
  return name
end

---What the figures rest on. The files that only lay them out are left to the manifest.
---@return {name: string, sha256: string}[]
local function files_read()
  local files = {}
  for name, hash in lists.pairs(workspace.current.hashes or {}) do
    local shipped = name:match("^" .. workspace.shipped_prefix .. "(.*)")
    if not shipped or shipped:find("^factors/.*/") or shipped:find("^scripts/[ai]") then
      files[#files + 1] = { name = name, sha256 = hash }
    end
  end
  return files
end

---@param files any
---@param folder private.Folder
---@return table<string, string|function>
local function contents(files, folder)
  local checked = {}
  if type(files) ~= "table" then
    strict.fail('a report returns its files by name, not a %s; write: return { ["total.txt"] = text }', type(files))
  end
  for name, content in lists.pairs(files) do
    if type(name) ~= "string" or not folders.is_safe(name) then
      strict.fail('"%s" cannot name a file in the output folder; give a plain name such as "total.txt"', name)
    end
    checked[name] = type(content) == "table" and workbook.fill(content, folder.staging)
      or type(content) == "string" and content
      or strict.fail('the content of "%s" is a %s; give text, or a list of sheets', name, strict.type(content))
  end
  return checked
end

---@param step private.Step
---@return table<string, function>
local function parts_of(step)
  local script = steps.load(step)
  if type(script) == "function" then
    return { country = script }
  elseif type(script) ~= "table" then
    return { country = script or false } -- for steps.call to refuse
  end
  ---@return table
  return steps.examine(step, function()
    return lists.merge(strict.fields(script, parts, "a report"))
  end)
end

---@param step private.Step
---@param part? function
---@param subject table
---@param context rc.Context
function Reports:write(step, part, subject, context)
  if part == nil then
    return
  end
  local files = steps.call(step, part, nil, subject, lists.copy(context))
  for name, content in lists.pairs(steps.examine(step, contents, files or {}, self.outputs.folder)) do
    self.outputs:file(
      context.folder and context.folder .. "/" .. name or name,
      type(content) == "string" and content or self.outputs.folder:check(content())
    )
  end
end

---@param results rc.Result[]
---@param context rc.Context
---@return rc.Summary
local function summary(results, context)
  local years = {}
  for i, result in ipairs(results) do
    local ok, compared = pcall(result.compare, result)
    local total = ok and compared and compared[#compared] or {}
    years[i] = {
      year = result.year,
      co2_kt = result.total.co2_kt,
      incomplete = result.incomplete,
      sectoral_co2_kt = total.sectoral_co2_kt,
      co2_difference_pct = total.co2_difference_pct,
      groups = {},
    }
    for id, line in pairs(result.groups) do
      years[i].groups[id] = line.co2_kt
    end
  end
  return {
    country = results[1].country,
    country_name = results[1].country_name,
    folder = context.folder,
    findings = context.findings,
    years = years,
  }
end

---@param states private.State[] one country's years
function Reports:country(states)
  local context = {
    title = self.inventory.title,
    folder = self.taken and self:folder_for(states[1].country),
    years = {},
    files = files_read(),
    notices = self.notices,
    failed = {},
    findings = checks.fold(checks.findings(states)),
    reported_under = self.inventory.reported_under,
  }
  for i, state in ipairs(states) do
    context.years[i] = state.year
  end
  for _, name in ipairs(self.outputs.session.failed) do
    context.failed[#context.failed + 1] = name:match("^(.*) %d+$") == states[1].country and name or nil
  end
  for _, step in ipairs(inventories.fresh_steps(self.inventory, "reports")) do
    local script = parts_of(step)
    for _, state in ipairs(script.year and states or {}) do
      self:write(step, script.year, views.view(state), context)
    end
    self:write(step, script.country, checks.results(states), context)
  end
  self.summaries[#self.summaries + 1] = self.taken and summary(checks.results(states), context)
end

function Reports:close()
  for _, step in ipairs(self.summaries[1] and inventories.fresh_steps(self.inventory, "reports") or {}) do
    self:write(step, parts_of(step).index, lists.copy(self.summaries), {
      title = self.inventory.title,
      files = files_read(),
      notices = self.notices,
      failed = self.outputs.session.failed,
    })
  end
end

return reports

-- Sets two runs side by side, one country and year at a time, so that neither is ever in memory whole.
local Country = require "lua.run.country"
local contexts = require "lua.sandbox.context"
local core = require "core"
local ledger = require "lua.output.ledger"
local lists = require "lua.sandbox.lists"
local manifest = require "lua.output.manifest"
local paths = require "lua.sandbox.paths"
local recalculation = require "lua.output.recalculation"
local stored = require "lua.output.stored"
local workspace = require "lua.sandbox.workspace"

---@class private.ComparedRun an inventory or an output folder, as plain data
---@field years table<string, table<integer, any>> those that have a result, by country
---@field plan? integer the number of an inventory's plan
---@field results? private.StoredTable a folder's
---@field ledger? private.StoredTable

local differences = {}

---@param context private.Context
---@param typed string
---@return private.ComparedRun
function differences.open_folder(context, typed)
  local folder, run = paths.absolute(typed), {}
  local recorded = manifest.read(folder, typed)
  if recorded.failed[1] then
    context.tell {
      kind = "failed",
      place = typed,
      text = "this run had no result for " .. table.concat(recorded.failed, ", "),
    }
  end
  for _, field in ipairs { "results", "ledger" } do
    local name = field .. ".csv"
    local shown, hash = typed:gsub("/*$", "/") .. name, core.file_sha256(folder .. "/" .. name)
    if hash and hash ~= recorded.outputs[name] then
      error(("%s has changed since it was written; restore it, or write the folder again"):format(shown), 0)
    end
    run[field] = stored.index(folder .. "/" .. name, shown)
  end
  run.years = run.results.blocks
  return run
end

---@param run private.ComparedRun
---@param plan? private.Plan
---@param code string
---@return fun(number: integer): private.Side?
local function sides_of(run, plan, code)
  local country = plan and run.years[code] and Country.new(plan, code, plan.context:quiet())
  ---@param number integer
  ---@return private.Side?
  return function(number)
    if not (run.years[code] or {})[number] then
      return nil
    elseif not country then
      return recalculation.side(stored.rows(run.ledger, code, number), stored.rows(run.results, code, number))
    end
    country:renew()
    local year = assert(country:compute(number))
    return recalculation.side(ledger.rows(year), year.raw:lines())
  end
end

---@param context private.Context
---@param place {country: string, year: integer}
---@param old? private.Side
---@param new? private.Side
---@return table[]
local function rows_of(context, place, old, new)
  local rows = recalculation.rows(context, old, new)
  if not rows then
    local text = "%s, %d: the new data does not fit the old factors and adjustments, so the change cannot be split; \z
      compare in smaller steps"
    error(text:format(place.country, place.year), 0)
  elseif not (old and new) then
    local text = "%s, %d is only in the %s run, and counts as a change of data"
    context.tell { kind = "one_sided", text = text:format(place.country, place.year, old and "old" or "new") }
  end
  return rows
end

---@param runs private.ComparedRun[] the old and the new
---@param plans private.Plan[]
---@param task {country: string, years: integer[]}
---@param show fun(place: table, rows: table[]): string
---@return private.Outcome
function differences.of_country(runs, plans, task, show)
  local outcome, place = { notices = {}, output = { items = {} } }, { country = task.country }
  ---@param notice private.Message
  local function tell(notice)
    table.insert(outcome.notices, lists.merge(notice, place))
  end
  local context = contexts.new(workspace.new("/", {}, true), tell) -- a formula reads no file
  local is_done, problem = pcall(function()
    local old, new =
      sides_of(runs[1], plans[runs[1].plan], task.country), sides_of(runs[2], plans[runs[2].plan], task.country)
    for _, year in ipairs(task.years) do
      place.year = year
      table.insert(outcome.output.items, show(place, rows_of(context, place, old(year), new(year))))
      collectgarbage("step", 256) -- the collector does not see the engine's memory
    end
  end)
  if not is_done then
    outcome.fatal = { kind = core.failure_kind(problem), text = tostring(problem) }
  end
  return outcome
end

return differences

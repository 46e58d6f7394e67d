-- Sets two runs side by side, one country and year at a time, so that neither is ever in memory whole.
local Country = require "lua.run.country"
local changed_inputs = require "lua.output.changed_inputs"
local core = require "core"
local countries = require "lua.api.countries"
local defaults = require "lua.api.defaults"
local ledger = require "lua.output.ledger"
local lists = require "lua.sandbox.lists"
local manifest = require "lua.output.manifest"
local paths = require "lua.sandbox.paths"
local recalculation = require "lua.output.recalculation"
local stored = require "lua.output.stored"
local views = require "lua.api.result"

---@class private.ComparedRun an inventory or an output folder, as plain data
---@field name string as typed
---@field years table<string, table<integer, any>> those that have a result, by country
---@field plan? integer the number of an inventory's plan
---@field results? private.StoredTable a folder's
---@field ledger? private.StoredTable
---@field incomplete? table<string, {partial: boolean}> a folder's, by country and year

---@class private.DiffSettings
---@field runs private.ComparedRun[] the old and the new
---@field with_inputs boolean whether to list the inputs that changed

local differences = {}

---@param context private.Context
---@param typed string
---@return private.ComparedRun
function differences.open_folder(context, typed)
  local folder, run = paths.absolute(typed), { name = typed }
  local recorded = manifest.read(folder, typed)
  if recorded.failed[1] then
    context.tell {
      kind = "failed",
      place = typed,
      text = "this run had no result for " .. table.concat(recorded.failed, ", "),
    }
  end
  ---@param name string
  ---@return string path
  ---@return string shown
  local function unchanged(name)
    local shown, hash = typed:gsub("/*$", "/") .. name, core.file_sha256(folder .. "/" .. name)
    if hash and hash ~= recorded.outputs[name] then
      error(("%s has changed since it was written; restore it, or write the folder again"):format(shown), 0)
    end
    return folder .. "/" .. name, shown
  end
  run.results, run.ledger = stored.index(unchanged("results.csv")), stored.index(unchanged("ledger.csv"))
  local has_json = core.file_sha256(folder .. "/results.json") == recorded.outputs["results.json"]
  run.incomplete = has_json and stored.incomplete_years(unchanged("results.json")) or {}
  run.years = run.results.blocks
  return run
end

---@param run private.ComparedRun
---@param code string
---@param number integer
---@return private.Side
local function stored_side(run, code, number)
  local incomplete = run.incomplete[("%s %d"):format(code, number)]
  return {
    records = recalculation.records(stored.rows(run.ledger, code, number)),
    lines = stored.rows(run.results, code, number),
    incomplete = incomplete ~= nil,
    partial = incomplete and incomplete.partial,
  }
end

---@param year private.Year
---@return private.Side
local function computed_side(year)
  local result = views.view(year)
  return {
    records = recalculation.records(ledger.rows(year)),
    lines = result.lines,
    incomplete = result.incomplete,
    partial = result.partial ~= false,
  }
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
      return stored_side(run, code, number)
    end
    country:renew()
    return computed_side(assert(country:compute(number)))
  end
end

---@param context private.Context
---@param place {country: string, year: integer}
---@param old? private.Side
---@param new? private.Side
---@return recalculation.Year
local function compare_year(context, place, old, new)
  local year, between = { year = place.year }, recalculation.between(context, old, new)
  if not between then
    local text = "%s, %d: the new data does not fit the old factors and adjustments, so the change cannot be split; \z
      compare in smaller steps"
    error(text:format(place.country, place.year), 0)
  elseif not (old and new) then
    year.only = old and "old" or "new"
    local text = "%s, %d is only in the %s run, and counts as a change of data"
    context.tell { kind = "one_sided", text = text:format(place.country, place.year, year.only) }
  end
  year.reference = recalculation.reference(old, new, between)
  return year
end

---@param context private.Context
---@param settings private.DiffSettings
---@param plans private.Plan[]
---@param task {country: string, years: integer[]}
---@return recalculation.Country
function differences.of_country(context, settings, plans, task)
  local runs, code, years, inputs = settings.runs, task.country, {}, {}
  local old_side, new_side = sides_of(runs[1], plans[runs[1].plan], code), sides_of(runs[2], plans[runs[2].plan], code)
  for i, number in ipairs(task.years) do
    local place, old, new = { country = code, year = number }, old_side(number), new_side(number)
    ---@param notice private.Message
    local function tell(notice)
      context.tell(lists.merge(notice, place))
    end
    years[i] = compare_year(context:with { tell = tell }, place, old, new)
    inputs[number] = settings.with_inputs and old and new and changed_inputs.of_year(old.records, new.records) or nil
    collectgarbage("step", 256) -- the collector does not see the engine's memory
  end
  return {
    country = code,
    country_name = countries.name(context, code) or code,
    old = runs[1].name,
    new = runs[2].name,
    gwp = defaults.gwp,
    years = years,
    inputs = changed_inputs.merge(inputs),
  }
end

return differences

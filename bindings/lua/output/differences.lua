-- Sets two runs side by side, one country and year at a time, so that neither is ever in memory whole.
local Country = require "lua.run.country"
local Tree = require "lua.output.category_tree"
local approaches = require "lua.api.approaches"
local changed_inputs = require "lua.output.changed_inputs"
local changed_keys = require "lua.output.changed_keys"
local core = require "core"
local countries = require "lua.api.countries"
local defaults = require "lua.api.defaults"
local emissions = require "lua.api.emissions"
local ledger = require "lua.output.ledger"
local lists = require "lua.sandbox.lists"
local manifest = require "lua.output.manifest"
local paths = require "lua.sandbox.paths"
local recalculation = require "lua.output.recalculation"
local stored = require "lua.output.stored"
local strict = require "lua.sandbox.strict"
local views = require "lua.api.result"

---@class private.ComparedRun an inventory or an output folder, as plain data
---@field name string as typed
---@field years table<string, table<integer, any>> those that have a result, by country
---@field plan? integer the number of an inventory's plan
---@field results? private.StoredTable a folder's
---@field ledger? private.StoredTable
---@field emissions? private.StoredTable one of 0.2.0 or before has none
---@field incomplete? table<string, {partial: boolean}> a folder's, by country and year

---@class private.DiffSettings
---@field runs private.ComparedRun[] the old and the new
---@field by_category? boolean the figures by category are asked for, and must be there
---@field splits_categories boolean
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
  run.emissions = recorded.outputs["emissions.csv"] and stored.index(unchanged("emissions.csv"))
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
  local side = {
    records = recalculation.records(stored.rows(run.ledger, code, number)),
    lines = stored.rows(run.results, code, number),
    incomplete = incomplete ~= nil,
    partial = incomplete and incomplete.partial,
  }
  if not run.emissions then
    side.lacks = "the folder is from before refcarbon wrote emissions.csv; name its inventory, or write it again"
  elseif not (run.emissions.blocks[code] or {})[number] then
    side.lacks = "its emissions.csv leaves that year out; run `refcarbon emissions` on its inventory to see why"
  else
    side.totals = stored.rows(run.emissions, code, number, "total")
  end
  return side
end

---@param year private.Year
---@return private.Side
local function computed_side(year)
  local result, records = views.view(year), recalculation.records(ledger.rows(year))
  local is_done, answer = strict.try(emissions.rows, year, { level = "total" })
  return {
    records = records,
    lines = result.lines,
    totals = is_done and answer or nil,
    lacks = not is_done and tostring(answer) or nil,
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

---@class private.Comparing one country and year
---@field context private.Context
---@field settings private.DiffSettings
---@field name string such as "IRL, 2019"
---@field old? private.Side
---@field new? private.Side
---@field tree private.CategoryTree

---@param side? private.Side
---@return boolean whether it has any fuel burnt, activity or measured gas, beyond the memo items
local function has_sources(side)
  for _, row in ipairs(side and side.totals or {}) do
    if row.emissions_kt and not row.category:find("^1%.D") then
      return true
    end
  end
  return false
end

---@param self private.Comparing
---@param between table[]
---@return recalculation.Changes?
---@return string? why there are none, though one run has some
local function compare_categories(self, between)
  local old, new, settings = self.old, self.new, self.settings
  for i = 1, 2 do
    local lacks = (select(i, old, new) or {}).lacks
    local run = settings.runs[i].name
    local text = lacks and ('"%s" has no figures by category for %s: %s'):format(run, self.name, lacks)
    if text and settings.by_category then
      error(text, 0)
    elseif text then
      return nil, (has_sources(old) or has_sources(new)) and text or nil
    end
  end
  if not (settings.by_category or has_sources(old) or has_sources(new)) then
    return nil
  end
  local potentials, balances = approaches.potentials(self.context, defaults.gwp), settings.splits_categories and between
  local rows, is_split = recalculation.categories(old, new, self.tree, potentials, balances or nil)
  if balances and not is_split then
    local text = "%s: the new data does not fit the old factors and adjustments, so the change by category is not \z
      split into its parts; compare in smaller steps"
    self.context.tell { kind = "not_split", text = text:format(self.name) }
  end
  return rows
end

---@param self private.Comparing
---@return recalculation.Year without its number
local function compare_year(self)
  local old, new, year = self.old, self.new, {}
  local between = recalculation.between(self.context, old, new)
  if not between then
    local text = "%s: the new data does not fit the old factors and adjustments, so the change cannot be split; \z
      compare in smaller steps"
    error(text:format(self.name), 0)
  elseif not (old and new) then
    year.only = old and "old" or "new"
    local text = "%s is only in the %s run, and counts as a change of data"
    self.context.tell { kind = "one_sided", text = text:format(self.name, year.only) }
  end
  year.reference = recalculation.reference(old, new, between)
  year.categories, year.note = compare_categories(self, between)
  return year
end

---@param context private.Context
---@param settings private.DiffSettings
---@param plans private.Plan[]
---@param task {country: string, years: integer[]}
---@return recalculation.Country
function differences.of_country(context, settings, plans, task)
  local runs, code, years, inputs, note = settings.runs, task.country, {}, {}, nil
  local old_side, new_side = sides_of(runs[1], plans[runs[1].plan], code), sides_of(runs[2], plans[runs[2].plan], code)
  local shipped = Tree.shipped(context)
  for i, number in ipairs(task.years) do
    local old, new = old_side(number), new_side(number)
    local tree = shipped:with(lists.join(new and new.records.category, old and old.records.category))
    ---@param notice private.Message
    local function tell(notice)
      context.tell(lists.merge(notice, { country = code, year = number }))
    end
    local name, own = ("%s, %d"):format(code, number), context:with { tell = tell }
    years[i] = compare_year { context = own, settings = settings, name = name, old = old, new = new, tree = tree }
    years[i].year, note = number, note or years[i].note
    if settings.with_inputs and old and new then
      inputs[number] = changed_inputs.of_year(tree, old.records, new.records, not (old.lacks or new.lacks))
    end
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
    keys = changed_keys(years),
    note = note and note .. ".",
  }
end

return differences

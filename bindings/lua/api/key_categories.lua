-- result:key_categories: its options, and the inventory's. The method is in scripts/lib/key_categories/.
local core = require "core"
local defaults = require "lua.api.defaults"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local scripts = require "lua.sandbox.scripts"
local strict = require "lua.sandbox.strict"
local uneven_years = require "lua.api.uneven_years"

local key_categories = { trends = { "2006", "2019" } }

local inventory_shape = {
  approach = "number?",
  trend = "number|string?",
  base_year = "number?",
  grouping = "string?",
  other_sectors = "string|boolean?",
}
local call_shape = lists.merge(inventory_shape, { since = "table?", gwp = "string?" })

---@param given table
---@param resolve fun(path: string): string
---@return rc.KeyCategoryOptions
local function checked(given, resolve)
  local own = lists.merge(given)
  if own.approach and own.approach ~= 1 and own.approach ~= 2 then
    strict.fail('"approach" cannot be %s; give 1, or 2 to weigh by the uncertainties', own.approach)
  elseif own.base_year and not math.tointeger(own.base_year) then
    strict.fail('"%s" is not a year; give one such as 1990', own.base_year)
  elseif own.other_sectors == true then
    strict.fail('"other_sectors" cannot be true; give the name of their table')
  end
  own.approach, own.base_year = math.tointeger(own.approach), math.tointeger(own.base_year)
  own.trend = own.trend and strict.choose("trend equation", tostring(own.trend), key_categories.trends)
  own.grouping = own.grouping and resolve(own.grouping)
  own.other_sectors = own.other_sectors and resolve(own.other_sectors)
  return own
end

---An inventory's `key_categories`, with absolute paths.
---@param given table
---@param folder string
---@return rc.KeyCategoryOptions
function key_categories.parse(given, folder)
  ---@param path string
  ---@return string
  return checked(strict.fields(given, inventory_shape, "key_categories"), function(path)
    return paths.join(folder, path)
  end)
end

---@param year private.Year
---@param candidates private.Year[]
---@param wanted? integer
---@return private.Year? base the first complete one, unless one is wanted
---@return private.Message? notice
local function base_among(year, candidates, wanted)
  for _, other in ipairs(candidates) do
    if other.year == wanted and wanted <= year.year or not (wanted or year.owner:partial(other.year)) then
      return other.year < year.year and other or nil
    end
  end
  local text = "%s has no result for the base year %d before %d, so no trend is assessed; add that year to the run"
  return nil, wanted and { kind = "no_base_year", text = text:format(year.country, wanted, year.year) }
end

---Gives no notice itself: they are in the answer.
---@param context private.Context
---@param year private.Year
---@param candidates private.Year[] the base year is among them
---@param options rc.KeyCategoryOptions
---@param view fun(year: private.Year): rc.Result
---@return rc.KeyCategories?
function key_categories.of(context, year, candidates, options, view)
  local usual = { approach = 1, trend = key_categories.trends[1], gwp = defaults.gwp }
  local settings = lists.merge(usual, year.owner.plan.inventory.key_categories, options)
  local base, notice = base_among(year, candidates, settings.base_year)
  local inner = context:with { step = { folder = paths.home, texts = {} } }
  local assess = scripts.run(inner, paths.home .. "/scripts/lib/key_categories/assess.lua")
  local answer = scripts.call(inner, assess, view(year), base and view(base), settings)
  if answer and base and not answer.base_year then
    local text = "%s, %d has no emissions by category, so no trend is assessed from it; choose another base year"
    notice = { kind = "no_base_year", text = text:format(year.country, base.year) }
  elseif answer and base then
    notice = uneven_years(year, base)
  end
  return answer and lists.merge(answer, { notices = lists.extend(answer.notices, { notice }) })
end

---@param year private.Year
---@param given any
---@param years table<table, private.Year> by result
---@param view fun(year: private.Year): rc.Result
---@return rc.KeyCategories?
function key_categories.method(year, given, years, view)
  local context, candidates = core.caller() or year.owner.context, {}
  ---@param path string
  ---@return string
  local options = checked(strict.fields(given or {}, call_shape, "result:key_categories"), function(path)
    return scripts.resolve(context, path)
  end)
  local one = years[options.since]
  for i, result in ipairs(one and { options.since } or options.since or {}) do
    candidates[i] = years[result]
    if not candidates[i] or candidates[i].country ~= year.country or one and one.year >= year.year then
      strict.fail('"since" must be the result of an earlier year of %s, or the list of its results', year.country)
    end
  end
  options.since, options.base_year = nil, one and one.year or options.base_year
  local answer = key_categories.of(context, year, candidates, options, view)
  for _, notice in ipairs(answer and not context.step and answer.notices or {}) do
    year.owner.context.tell(year:notice(notice))
  end
  return answer
end

return key_categories

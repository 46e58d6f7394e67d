-- A test case: a small inventory, with what its author expects of it.
local Run = require "lua.run.run"
local core = require "core"
local inventory = require "lua.load.inventory"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local paths = require "lua.sandbox.paths"
local strict = require "lua.sandbox.strict"
local views = require "lua.api.result"

local own_fields = { name = "string", expect = "table?", tolerance = "number?", error = "string?", notice = "string?" }
local figures = { "co2_kt", "energy_tj", "carbon_kt", "excluded_carbon_kt", "net_carbon_kt", "fraction_oxidised" }
local gases = lists.join(core.gases, { "CO2e" })
local default_tolerance = 1e-6

---Gives each table that a case writes out as text a file name of its own.
---@param space private.Workspace
---@param value any
---@param label string
---@param folder string
---@return any
local function with_file_names(space, value, label, folder)
  if type(value) == "string" and value:find("\n") then
    local name = ("(%s)"):format(label)
    space.inline[paths.join(folder, name)] = value:gsub("\n[ \t]+", "\n")
    return "./" .. name
  elseif type(value) ~= "table" then
    return value
  end
  local copy = {}
  for key, item in pairs(value) do
    copy[key] = with_file_names(space, item, key == 1 and label or ("%s %s"):format(label, key), folder)
  end
  return copy
end

---@param context private.Context
---@param case table
---@param label string
---@param folder string
---@return rc.Result
local function compute(context, case, label, folder)
  local spec = lists.merge({ country = "Testland", years = 2020 }, case)
  for field in pairs(own_fields) do
    spec[field] = nil
  end
  local parsed = inventory.parse(context, with_file_names(context.space, spec, label, folder), folder)
  local results = Run.live(context, parsed, views.views)
  if results[2] then
    error("a case must be for one country and year; give it country = and years =", 0)
  end
  return results[1]
end

---@param result rc.Result
---@param id string
---@return table line
local function line_of(result, id)
  local sum = id == "fossil" and result.total or result.memo[id] or result.groups[id]
  if sum or lists.set(core.groups)[id] then
    return sum or {}
  end
  return result.fuels[result.balance:fuel(id).id] or {}
end

---@param case table
---@param id string
---@param name string of the figure
---@param got number|string
---@param value any
---@return string? miss
local function miss(case, id, name, got, value)
  if type(value) ~= "number" or math.abs(value) == math.huge then
    error(("the expected %s of %s is not a number; give one"):format(name, id), 0)
  end
  local tolerance = case.tolerance or default_tolerance * math.abs(value)
  local is_near = type(got) == "number" and math.abs(got - value) <= tolerance
  local shown = type(got) == "number" and ("%.10g"):format(got) or got
  return not is_near and ("%s %s is %s; expected %.10g within %g"):format(id, name, shown, value, tolerance) or nil
end

---@param case table
---@param result rc.Result
---@param id string a category
---@param wanted table by gas: kt, or notation keys
---@return string[] misses
local function compare_gases(case, result, id, wanted)
  local code, totals, misses = result.balance:category(id).code, {}, {}
  for _, row in ipairs(result:emissions { category = code, level = "total" }) do
    if row.category == code then
      totals[row.gas] = row.emissions_kt or row.notation
    end
  end
  for name, value in lists.pairs(wanted) do
    local gas = strict.choose("gas", name, gases)
    if type(value) ~= "string" then
      misses[#misses + 1] = miss(case, id, gas, totals[gas] or value == 0 and 0 or "absent", value)
    elseif totals[gas] ~= value then
      misses[#misses + 1] = ("%s %s is %s; expected %s"):format(id, gas, totals[gas] or "absent", value)
    end
  end
  return misses
end

---A code begins with a digit, and any other name of a category is known by the gases expected of it.
---@param id any
---@param wanted any
---@return boolean
local function is_category(id, wanted)
  for name in pairs(type(wanted) == "table" and wanted or {}) do
    if strict.match("gas", name, gases) then
      return true
    end
  end
  return tostring(id):find("^%d") ~= nil
end

---@param case table
---@param result rc.Result
---@return string[] misses
local function compare(case, result)
  local misses = {}
  for id, wanted in lists.pairs(case.expect or {}) do
    local by_name = type(wanted) == "table" and next(wanted) and wanted
    if is_category(id, wanted) then
      local advice = 'say which gases the category %s has, as in ["1.A.3.b"] = { CO2 = 74.1, N2O = 0.0039 }'
      lists.extend(misses, compare_gases(case, result, tostring(id), by_name or error(advice:format(id), 0)))
    else
      for column, value in lists.pairs(by_name or { co2_kt = wanted }) do
        local got = rawget(line_of(result, id), strict.choose("figure", column, figures)) or 0.0
        misses[#misses + 1] = miss(case, id, column, got, value)
      end
    end
  end
  return misses
end

---@param context private.Context
---@param case any
---@param label string
---@param folder string
---@return string[] misses
local function try(context, case, label, folder)
  local space, own, notices = context.space, {}, {}
  for field in pairs(own_fields) do
    own[field] = type(case) == "table" and case[field] or nil
  end
  for field in lists.pairs(type(case) == "table" and case or {}) do
    local near = not own_fields[field] and type(field) == "string" and strict.slip(field, lists.keys(own_fields))
    if near then
      return { ('a case has no field "%s"; did you mean "%s"?'):format(field, near) }
    end
  end
  strict.fields(own, own_fields, "a case")
  if not (next(own.expect or {}) or own.error or own.notice) then
    return { "the case expects nothing; give it expect = { fossil = ... }, error = or notice =" }
  end
  space.cache = { countries = space.cache.countries, default_limits = space.cache.default_limits }
  ---@param notice private.Message
  local function keep(notice)
    notices[#notices + 1] = messages.format(notice)
  end
  local ok, result = pcall(compute, context:with { tell = keep }, case, label, folder)
  if own.error and not (not ok and tostring(result):find(own.error, 1, true)) then
    return { ('expected an error with "%s"; got %s'):format(own.error, ok and "none" or result) }
  elseif not ok then
    return own.error and {} or { tostring(result) }
  elseif own.notice and not table.concat(notices, "\n"):find(own.notice, 1, true) then
    return lists.extend({ ('expected a notice with "%s"'):format(own.notice) }, notices)
  end
  return compare(case, result)
end

return { try = try }

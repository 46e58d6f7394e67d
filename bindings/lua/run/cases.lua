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
---@param result rc.Result
---@return string[] misses
local function compare(case, result)
  local misses = {}
  for id, wanted in lists.pairs(case.expect or {}) do
    for column, value in lists.pairs(type(wanted) == "table" and next(wanted) and wanted or { co2_kt = wanted }) do
      local got = rawget(line_of(result, id), strict.choose("figure", column, figures)) or 0.0
      if type(value) ~= "number" or math.abs(value) == math.huge then
        error(("the expected %s of %s is not a number; give one"):format(column, id), 0)
      end
      local tolerance = case.tolerance or default_tolerance * math.abs(value)
      local is_near = math.abs(got - value) <= tolerance
      if not is_near then
        misses[#misses + 1] = ("%s %s is %.10g; expected %.10g within %g"):format(id, column, got, value, tolerance)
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

-- A script as an inventory lists it: a shipped name, a path or a function, with its options.
local account = require "lua.sandbox.account"
local core = require "core"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local scripts = require "lua.sandbox.scripts"
local strict = require "lua.sandbox.strict"

---@class private.Step
---@field name string
---@field path? string
---@field is_shipped? boolean
---@field value? function|table what a script would return, given in its place
---@field options table
---@field folder string that of the script which lists it
---@field place? string where it is listed
---@field years? table<integer, true> the years that it is limited to
---@field owners? table<string, string> the ids of its options in the account, where they are not its own

---@class private.StepCall
---@field folder string that of the script which lists the step
---@field texts table<string, true> those among its options, which may be paths from there

local steps = {}

---@param entry any
---@param kind string the folder of the shipped ones, such as "adjustments"
---@param folder string
---@return private.Step
function steps.parse(entry, kind, folder)
  local options = type(entry) == "table" and lists.merge(entry) or { entry }
  local script = options[1]
  options[1] = nil
  local step = { options = options, folder = folder, place = strict.place() }
  if options[2] ~= nil then
    strict.fail('an entry of the %s has two scripts; list each apart, and name its options, as in data = "a.csv"', kind)
  elseif type(script) == "function" then
    local source = debug.getinfo(script, "S")
    step.value, step.name = script, paths.base(source.source:sub(2)) .. ":" .. source.linedefined
  elseif type(script) ~= "string" then
    strict.fail("an entry of the %s must be a name, a path or a function, bare or first in a table", kind)
  elseif paths.is_bare(script) then
    local shipped = paths.shipped_scripts(kind)
    if not lists.set(shipped)[script] then
      local own = ('the shipped ones are %s, and your own is "./%s.lua"'):format(table.concat(shipped, ", "), script)
      strict.fail('none of the shipped %s is named "%s"%s', kind, script, strict.hint(script, shipped, own))
    end
    step.name, step.path = script, ("%s/scripts/%s/%s.lua"):format(paths.home, kind, script)
    step.is_shipped = true
  else
    step.name, step.path = paths.base(script):gsub("%.lua$", ""), paths.join(folder, script)
  end
  return step
end

---Calls `visit` with every value in a table, at any depth.
---@param value any
---@param visit fun(value: any)
---@param seen table<table, true>
local function walk(value, visit, seen)
  visit(value)
  if type(value) == "table" and not seen[value] then
    seen[value] = true
    for key, item in next, value do
      if type(key) ~= "string" then
        walk(key, visit, seen)
      end
      walk(item, visit, seen)
    end
  end
end

---The texts among a step's options, and whether it holds a function, which could keep state.
---@param step {options: table, value: any}
---@return table<string, true> texts
---@return boolean holds_function
function steps.contents(step)
  local texts, holds_function = {}, step.value ~= nil
  ---@param value any
  walk(step.options, function(value)
    holds_function = holds_function or type(value) == "function" or type(value) == "thread"
    if type(value) == "string" and value ~= "" then
      texts[value] = true
    end
  end, {})
  return texts, holds_function
end

---The steps of a fresh run of an inventory. Options that can keep no state stay the first run's, so
---that a quantity among them is one input in every year.
---@param first private.Step[]
---@param fresh private.Step[]
---@return private.Step[]
function steps.renewed(first, fresh)
  for i, step in ipairs(fresh) do
    local _, keeps_state = steps.contents { options = step.options }
    step.options = keeps_state and step.options or first[i].options
  end
  return fresh
end

---Options that look as if they limit an adjustment, with what does.
local limits = { year = "years", country = "the inventory's countries" }

---A copy of the options for one call. `check` then tells of an option that was misspelt: one that
---was never read, beside a name like it that was. It leaves the others to the account.
---@param context private.Context
---@param step private.Step
---@return table options
---@return fun(): string? check
local function watched_options(context, step)
  local is_adjustment = context.year
  local own, read, missed, class = lists.copy(step.options), {}, {}, { __metatable = "options" }
  ---@param _ table
  ---@param key any
  ---@return any
  function class.__index(_, key)
    read[key] = true
    if own[key] == nil and type(key) == "string" then
      missed[#missed + 1] = key
    end
    return own[key]
  end
  ---@return function
  function class.__pairs()
    read = lists.merge(read, own)
    return lists.pairs(own)
  end
  class.__newindex = own

  ---@return string?
  local function check()
    for key in lists.pairs(step.options) do
      local id = (step.owners or {})[key] or ("%s %s %s"):format(step.place, step.name, key)
      if read[key] ~= nil then
        account.use(context.account, "option", id)
      elseif not step.owners then
        account.offer(
          context.account,
          { kind = "option", id = id, place = step.place or step.name, name = tostring(key) }
        )
      end
      local near = read[key] == nil
        and type(key) == "string"
        and (strict.slip(key, missed) or is_adjustment and limits[key])
      if near then
        return strict.at(
          step.place,
          ('%s has no option "%s"; did you mean %s?'):format(
            step.name,
            key,
            near:find(" ") and near or ('"%s"'):format(near)
          )
        )
      end
    end
  end
  return setmetatable({}, class), check
end

---What a step's script returns, from a fresh run of it.
---@param context private.Context
---@param step private.Step
---@return any
function steps.load(context, step)
  if step.value then
    return step.value
  elseif not context.space.scripts[context.space:name(step.path)] then
    context.space:kind_of(step.path, step.place)
  end
  return (scripts.run(context, step.path))
end

---@param context private.Context
---@param step private.Step
---@return string
local function name_of(context, step)
  return step.path and context.space:name(step.path) or step.name
end

---Calls a function of a step's script, with the step's options after the other arguments.
---@param context private.Context
---@param step private.Step
---@param f any
---@param ... any
---@return any
function steps.call(context, step, f, ...)
  if type(f) ~= "function" then
    local text = "%s: the script returns %s, not a function; end it with one, as in: return function(balance, \z
      options) ... end"
    error(text:format(name_of(context, step), strict.type(f)), 0)
  end
  local options, check = watched_options(context, step)
  local inner = context:with { step = { folder = step.folder, texts = steps.contents(step) } }
  local arguments = table.pack(...)
  arguments[arguments.n + 1] = options
  local is_done, answer = strict.try(scripts.call, inner, f, table.unpack(arguments, 1, arguments.n + 1))
  local misspelt = check()
  if misspelt or not is_done then
    error(misspelt or answer, 0)
  end
  return answer
end

---Calls a function that reads what a step's script returned: under the limits, since a script's
---tables can run its code, and with the script's name before any error.
---@param context private.Context
---@param step private.Step
---@param f function
---@param ... any
---@return any
function steps.examine(context, step, f, ...)
  local is_done, answer = pcall(scripts.call, context, f, ...)
  if is_done then
    return answer
  end
  local kind, text = core.failure_kind(answer), strict.within(name_of(context, step), tostring(answer))
  error(kind and core.failure(kind, text) or text, 0)
end

---Every shipped script of a kind, then the inventory's own. One that it names takes its options.
---@param own private.Step[]
---@param kind string
---@return private.Step[]
function steps.with_shipped(own, kind)
  local list, named = {}, {}
  for _, step in ipairs(own) do
    named[step.path or ""] = true
  end
  for _, name in ipairs(paths.shipped_scripts(kind)) do
    local step = steps.parse(name, kind, paths.home)
    if not named[step.path] then
      list[#list + 1] = step
    end
  end
  return lists.extend(list, own)
end

return steps

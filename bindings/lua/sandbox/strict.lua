-- Errors for scripts: each has the script's line, and a misspelt name has the nearest right one.
local core = require "core"
local lists = require "lua.sandbox.lists"

local strict = {}

---The line of the script that is running, as "rule.lua:7".
---@return string?
function strict.place()
  local name, line = core.where()
  return name and name .. ":" .. line
end

---@param place? string|rc.Origin
---@param text string
---@return string
function strict.at(place, text)
  return place and place .. ": " .. text or text
end

---An error with a script's name before it, unless it begins with that already.
---@param name? string
---@param text any a failure stays as it is
---@return any
function strict.within(name, text)
  if name and type(text) == "string" and text:sub(1, #name + 1) ~= name .. ":" then
    return strict.at(name, text)
  end
  return text
end

---@param format string
---@param ... any
---@return any never
function strict.fail(format, ...)
  error(strict.at(strict.place(), format:format(...)), 0)
end

---Calls a function as pcall does, but lets a failure through, since that ends the whole run.
---@param f function
---@param ... any
---@return boolean is_done
---@return any answer or the error
function strict.try(f, ...)
  local is_done, answer = pcall(f, ...)
  if not is_done and core.failure_kind(answer) then
    error(answer, 0)
  end
  return is_done, answer
end

---@param name any
---@param names string[]
---@param otherwise? string
---@return string
function strict.hint(name, names, otherwise)
  local near = core.nearest(type(name) == "string" and name or "", names)
  if near then
    return ('; did you mean "%s"?'):format(near)
  end
  return "; " .. (otherwise or ("use one of " .. table.concat(names, ", ")))
end

---The name, if any, that is at most a slip of the finger away.
---@param name string
---@param names string[]
---@return string?
function strict.slip(name, names)
  local near, edits = core.nearest(name, names)
  return near and edits <= (#name > 5 and 2 or #name > 3 and 1 or 0) and near or nil
end

local normalised = setmetatable({}, { __mode = "k" })

---Matches a name in any case and spacing, or its translation.
---@param what string
---@param name any
---@param names string[]
---@return string? name
---@return string? problem
function strict.match(what, name, names)
  if not normalised[names] then
    local keys = {}
    for _, known in ipairs(names) do
      keys[known], keys[core.normalise(known)] = known, known
    end
    normalised[names] = keys
  end
  local found = normalised[names][name] or type(name) == "string" and normalised[names][core.normalise(name, true)]
  found = found or type(name) == "string" and normalised[names][core.translate(what, name)]
  if found then
    return found
  elseif name == nil then
    return nil, ("no %s is given; use one of %s"):format(what, table.concat(names, ", "))
  end
  return nil, ('unknown %s "%s"%s'):format(what, name, strict.hint(name, names))
end

---@param what string
---@param name any
---@param names string[]
---@return string
function strict.choose(what, name, names)
  local found, problem = strict.match(what, name, names)
  if not found then
    strict.fail("%s", problem)
  end
  return found --[[@as string]]
end

---@param value any
---@return string
function strict.type(value)
  local kind = type(value)
  if kind ~= "userdata" then
    return kind
  end
  return core.is_quantity(value) and "quantity" or core.is_origin(value) and "origin" or kind
end

---@type table<table, {types: table<string, table<string, true>>, needed: string[]}>
local parsed_shapes = setmetatable({}, { __mode = "k" })

---@param given table
---@param shape table<string, string>
---@return boolean
local function fits(given, shape)
  local parsed = parsed_shapes[shape]
  if not parsed then
    parsed = { types = {}, needed = {} }
    for key, types in next, shape do
      parsed.types[key] = {}
      for name in types:gmatch("%a+") do
        parsed.types[key][name] = true
      end
      if types:sub(-1) ~= "?" then
        table.insert(parsed.needed, key)
      end
    end
    parsed_shapes[shape] = parsed
  end
  for key, value in pairs(given) do
    local types = parsed.types[key]
    if not (types and (types[type(value)] or types[strict.type(value)])) then
      return false
    end
  end
  for _, key in ipairs(parsed.needed) do
    if given[key] == nil then
      return false
    end
  end
  return true
end

---Checks a table of named fields. A shape gives each field's types, as "string|number", with "?" at
---the end if it may be left out.
---@param given any
---@param shape table<string, string>
---@param what string
---@return table given
function strict.fields(given, shape, what)
  if type(given) ~= "table" then
    strict.fail("%s takes named fields in braces: %s", what, table.concat(lists.keys(shape), ", "))
  end
  if fits(given, shape) then
    return given
  end
  for key in lists.pairs(given) do
    if not shape[key] then
      strict.fail('%s has no field "%s"%s', what, key, strict.hint(key, lists.keys(shape)))
    end
  end
  for key, types in lists.pairs(shape) do
    local wanted = types:gsub("%?", ""):gsub("|", " or a "):gsub("boolean", "boolean (true or false)")
    if given[key] == nil and types:sub(-1) ~= "?" then
      strict.fail('%s needs the field "%s"; give a %s', what, key, wanted)
    elseif given[key] ~= nil and not types:find(strict.type(given[key]), 1, true) then
      strict.fail('"%s" of %s must be a %s, not a %s', key, what, wanted, strict.type(given[key]))
    end
  end
  return given
end

---Returns a function that makes a table into a record, on which a misspelt field is an error.
---@param what string
---@param names string[] every field that it may have
---@return fun(t: table): table
function strict.record(what, names)
  local known, class = lists.set(names), { __metatable = "record" }
  ---@param _ table
  ---@param key any
  function class.__index(_, key)
    if type(key) == "string" and not known[key] then
      strict.fail('%s has no field "%s"%s', what, key, strict.hint(key, names))
    end
  end
  ---@param t table
  ---@return table
  return function(t)
    return setmetatable(t, class)
  end
end

---A view of a table that cannot be changed, and on which an unknown name is an error.
---@param t table
---@param what string
---@return table
function strict.frozen(t, what)
  local class = { __metatable = false }
  ---@param _ table
  ---@param key any
  ---@return any
  function class.__index(_, key)
    if t[key] == nil then
      strict.fail('%s has no "%s"%s', what, key, strict.hint(key, lists.keys(t)))
    end
    return t[key]
  end
  ---@param _ table
  ---@param key any
  function class.__newindex(_, key)
    strict.fail('%s cannot be changed; keep "%s" in a local variable', what, key)
  end
  ---@return function
  function class.__pairs()
    return lists.pairs(t)
  end
  local view = setmetatable({}, class)
  lists.frozen[view] = true
  return view
end

---A frozen object for scripts. Its methods get `state` in place of the object, so that no script does.
---@param what string
---@param methods table<string, function>
---@return fun(state: table, fields: table): table new
---@return table<table, table> states by object
function strict.class(what, methods)
  local states, exposed = setmetatable({}, { __mode = "k" }), {}
  for name, method in pairs(methods) do
    ---@param object any
    ---@param ... any
    ---@return any ...
    exposed[name] = core.expose(function(object, ...)
      if not states[object] then
        strict.fail("write %s:%s with a colon, not a point", what, name)
      end
      return method(states[object], ...)
    end)
  end
  ---@param state table
  ---@param fields table
  ---@return table
  return function(state, fields)
    local object = strict.frozen(lists.merge(exposed, fields), what)
    states[object] = state
    return object
  end,
    states
end

return strict

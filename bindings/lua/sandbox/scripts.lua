-- Loads scripts, each time with globals of its own, and calls them under the limits.
local core = require "core"
local environment = require "lua.sandbox.environment"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local strict = require "lua.sandbox.strict"

local scripts = {}

local withheld = lists.set { "io", "os", "debug", "package", "dofile", "loadfile", "collectgarbage", "warn" }

---The folder of the script that is running.
---@param space? private.Workspace
---@return string
function scripts.folder(space)
  local name = core.where()
  if space and space.scripts[name] then
    return space.scripts[name].folder
  elseif name and not core.is_command and core.kind_of(name) == "file" then
    return paths.folder(paths.absolute(name))
  end
  return space and space.root or paths.absolute(".")
end

---A path is relative to the script that names it: the one running, or the one that gave its options.
---@param context private.Context
---@param path any
---@return string
function scripts.resolve(context, path)
  local space, step = context.space, context.step
  if type(path) ~= "string" or path:find("\0", 1, true) then
    strict.fail('expected the name of a file, not %s; give one, as in data = "table.csv"', strict.type(path))
  elseif path == "-" then
    return path
  end
  local own = paths.join(scripts.folder(space), path)
  if not step then
    return space.arguments[path] or own
  end
  for text in pairs(step.texts) do
    if path == text or (path:sub(1, #text) == text and not (space:may_read(own) and core.kind_of(own))) then
      return paths.join(step.folder, path)
    end
  end
  return own
end

---@param context private.Context
---@param name string
---@return string path
local function find_module(context, name)
  local shipped = name:match("^refcarbon%.([%w_.]+)$")
  if shipped then
    return paths.home .. "/scripts/" .. shipped:gsub("%.", "/") .. ".lua"
  end
  local path = name:gsub("%.lua$", "")
  return scripts.resolve(context, (path:find("/") and path or path:gsub("%.", "/")) .. ".lua")
end

---Globals for one run of one script, and of the modules that it requires.
---@param context private.Context
---@param extra? table
---@param loaded? table<string, any>
---@return table
function scripts.globals(context, extra, loaded)
  local globals, own, class = {}, {}, {}
  loaded = loaded or {}
  own._G = globals

  ---@param name any
  ---@return any ...
  own.require = core.expose(function(name)
    if name == "refcarbon" then
      return context.space.rc
    elseif type(name) ~= "string" or withheld[name] then
      strict.fail('a script can require "refcarbon" and Lua files of its own, and not %s', name)
    end
    local caller = core.caller() or context
    local path = find_module(caller, name)
    if loaded[path] == nil then
      loaded[path] = scripts.load(caller, path, scripts.globals(context, extra, loaded))() or true
    end
    return loaded[path]
  end)

  ---@param text string
  ---@param _name? string
  ---@param _mode? string
  ---@param env? table
  ---@return function? chunk
  ---@return string? problem
  function own.load(text, _name, _mode, env)
    return load(text, "=(load)", "t", env or globals)
  end

  ---@param found table keeps what cannot change, so that reading it again calls nothing
  ---@param name any
  ---@return any
  function class.__index(found, name)
    local value = own[name] or extra and extra[name] or environment.globals[name]
    if value == nil and withheld[name] then
      strict.fail('a script cannot use "%s"; read tables with rc.read, and return what is to be written', name)
    elseif value == nil then
      local names, caller =
        lists.keys(lists.merge(environment.globals, own, extra, globals)), debug.getinfo(2, "f").func
      for i = 1, 250 do -- a misspelt local reads as a global
        lists.extend(names, { (debug.getlocal(2, i)) })
        lists.extend(names, { (debug.getupvalue(caller, i)) })
      end
      local way_out = name == "rc" and 'begin the script with: local rc = require "refcarbon"'
        or "declare it with local, or put it in quotes if it is text"
      strict.fail('unknown name "%s"%s', name, strict.hint(name, names, way_out))
    end
    found[name] = not extra and value or nil
    return value
  end
  return setmetatable(globals, { __metatable = "globals", __index = setmetatable({}, class) })
end

---@param context private.Context
---@param path string
---@param globals? table
---@return function chunk
function scripts.load(context, path, globals)
  local space = context.space
  local name = space:name(path)
  if not space.scripts[name] then
    local book = context:read(path)
    local text = book:text():gsub("^\u{FEFF}", ""):gsub("^#!", "--")
    book:close()
    local chunk, problem = load(text, "@" .. name, "t")
    if problem and problem:find(" near '[\"'].*\\") then
      problem = problem .. "; write / between a path's folders, as a backslash has a meaning of its own in Lua"
    end
    space.scripts[name] = { folder = paths.folder(path), code = string.dump(chunk or error(problem, 0)) }
  end
  context:note_file(name)
  return assert(load(space.scripts[name].code, nil, "b", globals or scripts.globals(context)))
end

---Calls a script's function under the limits on time and memory. What it asks of `rc` is done in this context.
---@param context private.Context
---@param f function
---@param ... any
---@return any ...
function scripts.call(context, f, ...)
  local outer = environment.random_state
  environment.random_state = 0
  local results = table.pack(core.guard(context, f, ...))
  environment.random_state = outer
  if not results[1] then
    error(results[2], 0)
  end
  return table.unpack(results, 2, results.n)
end

---@param context private.Context
---@param path string
---@return any ... what the script returns
function scripts.run(context, path)
  return scripts.call(context, scripts.load(context, path))
end

return scripts

-- Loads scripts, each time with globals of its own, and calls them under the limits.
local core = require "core"
local environment = require "lua.environment"
local lists = require "lua.lists"
local paths = require "lua.paths"
local strict = require "lua.strict"
local workspace = require "lua.workspace"

---@class private.Call
---@field folder string that of the script which named this one
---@field named table<string, true> the texts among its options, which may be paths from there
---@field is_free? boolean it is the user at the REPL
---@field state? private.State the country and year that it works on

local sandbox = {}

local withheld = lists.set { "io", "os", "debug", "package", "dofile", "loadfile", "collectgarbage", "warn" }

---The folder of the script that is running.
---@return string
function sandbox.folder()
  local space, name = workspace.current, core.where()
  if space and space.scripts[name] then
    return space.scripts[name].folder
  elseif name and not core.is_command and core.kind_of(name) == "file" then
    return paths.folder(paths.absolute(name))
  end
  return space and space.root or paths.absolute(".")
end

---A path is relative to the script that names it: the one running, or the one that gave its options.
---@param path any
---@return string
function sandbox.resolve(path)
  if type(path) ~= "string" or path:find("\0", 1, true) then
    strict.fail('expected the name of a file, not %s; give one, as in data = "table.csv"', strict.type(path))
  elseif path == "-" then
    return path
  end
  local space = workspace.current
  if (space.arguments or {})[path] and not space.call then
    return space.arguments[path]
  end
  local own, call = paths.join(sandbox.folder(), path), space.call
  for name in pairs(call and call.named or {}) do
    if call and (path == name or (path:sub(1, #name) == name and not (space:may_read(own) and core.kind_of(own)))) then
      return paths.join(call.folder, path)
    end
  end
  return own
end

---@param name string
---@return string path
local function find_module(name)
  local shipped = name:match("^refcarbon%.([%w_.]+)$")
  if shipped then
    return paths.home .. "/scripts/" .. shipped:gsub("%.", "/") .. ".lua"
  end
  local path = name:gsub("%.lua$", "")
  return sandbox.resolve((path:find("/") and path or path:gsub("%.", "/")) .. ".lua")
end

---Globals for one run of one script, and of the modules that it requires.
---@param extra? table
---@param loaded? table<string, any>
---@return table
function sandbox.globals(extra, loaded)
  local globals, own, class = {}, {}, { __metatable = "globals" }
  loaded = loaded or {}
  own._G = globals

  ---@param name any
  ---@return any ...
  own.require = core.expose(function(name)
    if name == "refcarbon" then
      return (require "lua.api")
    elseif type(name) ~= "string" or withheld[name] then
      strict.fail('a script can require "refcarbon" and Lua files of its own, and not %s', name)
    end
    local path = find_module(name)
    if loaded[path] == nil then
      loaded[path] = sandbox.load(path, sandbox.globals(extra, loaded))() or true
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

  ---@param _ table
  ---@param name any
  ---@return any
  function class.__index(_, name)
    local value = own[name] or extra and extra[name] or environment.globals[name]
    if value == nil and withheld[name] then
      strict.fail('a script cannot use "%s"; read tables with rc.read, and return what is to be written', name)
    elseif value == nil then
      local names = lists.keys(lists.merge(environment.globals, own, extra, globals))
      for i = 1, 250 do -- a misspelt local reads as a global
        local caller = debug.getinfo(2, "f").func
        names[#names + 1] = debug.getlocal(2, i)
        names[#names + 1] = debug.getupvalue(caller, i)
      end
      local way_out = name == "rc" and 'begin the script with: local rc = require "refcarbon"'
        or "declare it with local, or put it in quotes if it is text"
      strict.fail('unknown name "%s"%s', name, strict.hint(name, names, way_out))
    end
    return value
  end
  return setmetatable(globals, class)
end

---@param path string
---@param globals? table
---@return function chunk
function sandbox.load(path, globals)
  local space = workspace.current
  local name = space:name(path)
  if not space.scripts[name] then
    local book = space:read(path)
    local text = book:text():gsub("^\u{FEFF}", ""):gsub("^#!", "--")
    book:close()
    local chunk, problem = load(text, "@" .. name, "t")
    space.scripts[name] = { folder = paths.folder(path), code = string.dump(chunk or error(problem, 0)) }
  end
  return assert(load(space.scripts[name].code, nil, "b", globals or sandbox.globals()))
end

---Calls a script's function under the limits on time and memory.
---@param f function
---@param ... any
---@return any ...
function sandbox.call(f, ...)
  local outer = environment.random_state
  environment.random_state = 0
  local results = table.pack(core.guard(f, ...))
  environment.random_state = outer
  if not results[1] then
    workspace.current.stopped = results[3] or workspace.current.stopped
    error(results[2], 0)
  end
  return table.unpack(results, 2, results.n)
end

---@param path string
---@return any ... what the script returns
function sandbox.run(path)
  return sandbox.call(sandbox.load(path))
end

return sandbox

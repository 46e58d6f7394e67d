-- What `require "refcarbon"` gives. docs/lua.md describes it, and scripts/refcarbon.d.lua types it.
local core = require "core"
local countries = require "lua.countries"
local inventory = require "lua.inventory"
local lists = require "lua.lists"
local quantity = require "lua.quantity"
local result = require "lua.result"
local sandbox = require "lua.sandbox"
local session = require "lua.session"
local strict = require "lua.strict"
local tables = require "lua.tables"
local workspace = require "lua.workspace"

local rc = { quantity = quantity.new }

for _, name in ipairs { "min", "max" } do
  ---@param first any
  ---@param ... any
  ---@return rc.Quantity
  rc[name] = function(first, ...)
    for i = 1, math.max(select("#", ...), 1) do
      first = core[name](first, (select(i, ...)))
    end
    return first
  end
end

---@param spec table|string
---@return table
function rc.inventory(spec)
  if type(spec) == "string" then
    return (inventory.read(sandbox.resolve(spec)))
  end
  return inventory.declare(spec)
end

---@param parsed private.Inventory
---@return rc.Result[]
local function run(parsed)
  local results, errors, running = {}, {}, session.new(parsed)
  ---@param states private.State[]
  running:each_country(function(states)
    for _, state in ipairs(states) do
      if #state.errors > 0 then
        lists.extend(errors, lists.sort(state.errors, workspace.by_place))
      else
        running:announce(state)
        results[#results + 1] = result.view(state)
      end
    end
  end)
  workspace.current:settle(errors)
  return results
end

---@param spec table|string
---@return rc.Result[]
function rc.run(spec)
  local space = workspace.current
  local parsed = type(spec) == "string" and inventory.load(sandbox.resolve(spec)) or inventory.parse(spec)
  local units, decimal = space.units, space.decimal
  local ok, results
  if space.patient and (not space.call or space.call.is_free) then
    ok, results = pcall(workspace.with, space, "patient", false, core.unclocked, run, parsed)
  else
    ok, results = pcall(run, parsed)
  end
  space:declare(units, decimal)
  return ok and results or error(results, 0)
end

---@param path string
---@param options? table
---@return table[]
function rc.read(path, options)
  options = strict.fields(options or {}, { sheet = "string?", decimal = "string?" }, "rc.read")
  local decimal = options.decimal and strict.choose("decimal mark", options.decimal, inventory.marks)
  local source, rows = tables.read(sandbox.resolve(path), { sheet = options.sheet, decimal = decimal }), {}
  source.is_read_whole = true
  for i, row in ipairs(source.rows) do
    rows[i] = tables.copy_row(source, row)
  end
  return rows
end

---@param text string
function rc.notice(text)
  local space = workspace.current
  local notice = { kind = "script", place = strict.place(), text = tostring(text) }
  if space.call and space.call.state then
    table.insert(space.call.state.notices, notice)
  else
    space:notice(notice)
  end
end

---@param given table
---@param shape table<string, string>
---@return table
function rc.options(given, shape)
  return strict.fields(lists.merge(given), shape, "the table of options")
end

---@param text string
---@return string
function rc.key(text)
  return core.fold(text, true)
end

rc.country = countries.code

-- From a stock Lua, each call has a workspace of its own, since files may change between calls.
local api = { version = core.version }
for name, f in pairs(rc) do
  ---@param ... any
  ---@return any ...
  api[name] = core.expose(function(...)
    if workspace.current then
      return f(...)
    end
    return workspace.with(workspace, "current", workspace.new(sandbox.folder()), f, ...)
  end)
end

return strict.frozen(api, "rc")

-- What `require "refcarbon"` gives. docs/lua.md describes it, and scripts/refcarbon.d.lua types it.
local Run = require "lua.run.run"
local contexts = require "lua.sandbox.context"
local core = require "core"
local countries = require "lua.api.countries"
local defaults = require "lua.api.defaults"
local inventory = require "lua.load.inventory"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local quantity = require "lua.api.quantity"
local scripts = require "lua.sandbox.scripts"
local strict = require "lua.sandbox.strict"
local tables = require "lua.api.tables"
local views = require "lua.api.result"
local workspace = require "lua.sandbox.workspace"

---Each takes the context of the script that calls it, before the script's own arguments.
local calls = { quantity = quantity.new, country = countries.code }

for _, name in ipairs { "min", "max" } do
  ---@param _ private.Context
  ---@param first any
  ---@param ... any
  ---@return rc.Quantity
  calls[name] = function(_, first, ...)
    for i = 1, math.max(select("#", ...), 1) do
      first = core[name](first, (select(i, ...)))
    end
    return first
  end
end

---@param context private.Context
---@param spec table|string
---@return table
function calls.inventory(context, spec)
  if type(spec) == "string" then
    return (inventory.read(context, scripts.resolve(context, spec)))
  end
  return inventory.declare(context, spec)
end

---@param context private.Context
---@param spec table|string
---@return rc.Result[]
function calls.run(context, spec)
  local parsed = type(spec) == "string" and inventory.load(context, scripts.resolve(context, spec))
    or inventory.parse(context, spec)
  local is_done, answer
  if context.may_wait and not context.step then
    is_done, answer = pcall(core.off_the_clock, Run.live, context, parsed, views.views)
  else
    is_done, answer = pcall(Run.live, context, parsed, views.views)
  end
  if not is_done then
    error(tostring(answer), 0) -- a script that catches it expects text
  end
  return answer
end

---@param context private.Context
---@param path string
---@param options? table
---@return table[]
function calls.read(context, path, options)
  options = strict.fields(options or {}, { sheet = "string?", decimal = "string?" }, "rc.read")
  local decimal = options.decimal and strict.choose("decimal mark", options.decimal, defaults.decimal_marks)
  local source = tables.read(context, scripts.resolve(context, path), { sheet = options.sheet, decimal = decimal })
  local rows = {}
  for i, row in ipairs(source.rows) do
    rows[i] = tables.copy_row(source, row)
  end
  tables.use_columns(context, source)
  return rows
end

---@param context private.Context
---@param text string
function calls.notice(context, text)
  local notice = { kind = "script", place = strict.place(), text = tostring(text) }
  if context.year then
    context.year:tell(notice)
  else
    context.tell(notice)
  end
end

---@param _ private.Context
---@param given table
---@param shape table<string, string>
---@return table
function calls.options(_, given, shape)
  return strict.fields(lists.merge(given), lists.merge(shape), "the table of options")
end

---@param _ private.Context
---@param text string
---@return string
function calls.key(_, text)
  return core.normalise(text, true)
end

local rc

---From a stock Lua, each call has a workspace of its own, since files may change between calls.
---@return private.Context
local function context_for_stock_lua()
  local told = {}
  ---@param notice private.Message
  local function tell(notice)
    local text = messages.format(notice)
    if not (told[text] or notice.accepted) then
      told[text] = true
      io.stderr:write(text, "\n")
    end
  end
  return contexts.new(workspace.new(scripts.folder(), rc), tell)
end

local fields = { version = core.version }
for name, call in pairs(calls) do
  ---@param ... any
  ---@return any ...
  fields[name] = core.expose(function(...)
    return call(core.caller() or context_for_stock_lua(), ...)
  end)
end
rc = strict.frozen(fields, "rc")

return rc

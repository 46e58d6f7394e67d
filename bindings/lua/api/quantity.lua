-- Makes quantities from what scripts write.
local core = require "core"
local lists = require "lua.sandbox.lists"
local strict = require "lua.sandbox.strict"
local tables = require "lua.api.tables"

local quantity = {}

local shape = { uncertainty = "number?", lower = "number?", upper = "number?", basis = "string?", source = "string?" }

---@param context private.Context
---@param value any a number, a notation key, or text with a unit such as "12 kt"
---@param unit? any
---@param options? any
---@return rc.Quantity
function quantity.new(context, value, unit, options)
  if core.is_quantity(value) and unit == nil and options == nil then
    return value
  elseif type(unit) == "table" and options == nil then
    unit, options = nil, unit
  end
  if type(value) ~= "number" and type(value) ~= "string" or (unit ~= nil and type(unit) ~= "string") then
    strict.fail(
      'cannot make a quantity of %s and %s; write rc.quantity(12, "kt") or rc.quantity "12 kt"',
      strict.type(value),
      strict.type(unit)
    )
  end
  local fields = lists.merge(strict.fields(options or {}, shape, "rc.quantity"), { value = value, unit = unit })
  if type(value) == "string" and not unit then
    local number, rest = value:match("^%s*(%S*%d[%d.]*)%s+(.-)%s*$")
    if not number then
      number, rest = value:match("^%s*([-+]?[%d.]+)([%a%%].-)%s*$")
    end
    if number and not tonumber(value) then
      fields.value, fields.unit = number, rest
    end
  end
  local problem = tables.spell_basis(fields)
  local made
  if not problem then
    made, problem = core.input(context.units, fields)
  end
  return made or strict.fail("%s", problem)
end

return quantity

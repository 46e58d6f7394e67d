-- Makes quantities from what scripts write.
local core = require "core"
local lists = require "lua.lists"
local strict = require "lua.strict"
local tables = require "lua.tables"

local quantity = {}

local shape = { uncertainty = "number?", lower = "number?", upper = "number?", basis = "string?", source = "string?" }

---@param value any a number, a notation key, or text with a unit such as "12 kt"
---@param unit? any
---@param options? any
---@return rc.Quantity
function quantity.new(value, unit, options)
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
    made, problem = core.input(fields)
  end
  return made or strict.fail("%s", problem)
end

---@param a? rc.Quantity
---@param b? rc.Quantity
---@return rc.Quantity?
function quantity.add(a, b)
  return a and b and a + b or a or b
end

---The value in base units, with no note that a script looked at it.
---@param q? rc.Quantity
---@return number
function quantity.value(q)
  return q and q:describe().base_value or 0.0
end

---Whether `NE` or `C` went into it.
---@param q rc.Quantity
---@return boolean
function quantity.is_incomplete(q)
  local keys = (q:describe().keys or "") .. ","
  return keys:find("NE,") ~= nil or keys:find("C,") ~= nil
end

return quantity

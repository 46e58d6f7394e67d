-- How a script worked an amount out, as Lua, for the ledger.
local core = require "core"

---Lua nests no deeper than 200.
local most_operations = 180

---A call may have a formula as its argument. This is as much as a spreadsheet's cell holds.
local longest = 32000

---@class private.FormulaPart
---@field text string
---@field operations integer in the text
---@field has_term? boolean

---@type private.FormulaPart
local too_long = { text = "too long to show", operations = most_operations + 1, has_term = true }

---@param node rc.Node
---@return string
local function constant(node)
  local digits = core.digits(node.base_value)
  if node.base_unit == "" then
    return digits
  end
  return ("quantity(%s, %q%s)"):format(digits, node.base_unit, node.basis and (", %q"):format(node.basis) or "")
end

---@param op string
---@param left private.FormulaPart
---@param right private.FormulaPart
---@return private.FormulaPart
local function operation(op, left, right)
  local operations = left.operations + right.operations + 1
  if operations > most_operations then
    return too_long
  end
  local pattern = #op > 1 and op .. "(%s, %s)" or "(%s " .. op .. " %s)"
  return {
    text = pattern:format(left.text, right.text),
    operations = operations,
    has_term = left.has_term or right.has_term,
  }
end

---@param walk function that of scripts/lib/walk.lua
---@param amount rc.Quantity
---@param term_text fun(q: rc.Quantity): string? the call that gave a figure, if it is from a balance
---@return string formula
---@return boolean? has_term whether it draws on a balance
return function(walk, amount, term_text)
  local terms, operations, visitor = {}, 0, {}

  ---@param q rc.Quantity
  ---@param node rc.Node
  ---@return boolean
  ---@return boolean
  function visitor.enter(q, node)
    terms[q] = not rawequal(q, amount) and term_text(q)
    if node.right and not terms[q] then
      operations = operations + 1
    end
    local goes_on = not terms[q] and operations <= most_operations and (node.right or node.reason) ~= nil
    return goes_on, goes_on
  end

  ---@param q rc.Quantity
  ---@param node rc.Node
  ---@param left private.FormulaPart
  ---@param right private.FormulaPart
  ---@return private.FormulaPart
  function visitor.leave(q, node, left, right)
    if operations > most_operations then
      return too_long
    elseif terms[q] then
      return { text = terms[q], operations = 0, has_term = true }
    elseif node.right then
      return operation(node.op, left, right)
    end
    return node.reason and left or { text = constant(node), operations = 0 }
  end

  local whole = walk(amount, visitor)
  return #whole.text > longest and too_long.text or whole.text:gsub("^%((.*)%)$", "%1"), whole.has_term
end

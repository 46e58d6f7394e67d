-- A quantity's derivation as a tree. `refcarbon explain` prints it, and the page shows it.
local walk = require "refcarbon.lib.walk"

---@class derivation.Step
---@field name? string what the figure is
---@field value string with its unit
---@field number number in `unit`
---@field unit string
---@field how? string how it joins the steps before it: "+", "-", "×", "/", or "min" or "max"
---@field origin? string the file and line, cell, or script line
---@field source? string a factor's or row's source, or a script's reason
---@field repeated? boolean its own steps stand earlier in the tree
---@field children derivation.Step[]

local families = { ["+"] = "sum", ["-"] = "sum", ["*"] = "product", ["/"] = "product", min = "min", max = "max" }

---@param node rc.Node
---@return string?
local function name_of(node)
  if node.reason then
    return "set by a script"
  elseif node.op == "nil" then
    return node.left and "nothing to convert" or nil
  elseif node.what and (node.flow or ""):find("^%d") then -- a category's code
    return node.what .. (node.fuel and " of " .. node.fuel or "") .. " in " .. node.flow
  elseif node.what and node.fuel then
    return ("%s of %s"):format(node.what, node.flow and node.fuel .. " " .. node.flow or node.fuel)
  end
  return node.what
end

---Where a node goes in the tree. A run of like operations is one list: a + b - c is one sum of three.
---@class derivation.Position
---@field steps derivation.Step[] the list that it joins
---@field depth number the levels left below it
---@field how? string
---@field family? string the operations that it may carry on; "any" for what a label names
---@field rights? table<string, derivation.Position> those of the right operands of a run, by `how`

---@param q rc.Quantity
---@param node rc.Node
---@param how? string
---@return derivation.Step
local function new_step(q, node, how)
  return {
    name = name_of(node),
    value = q .. (node.basis and not node.blank and " " .. node.basis or ""),
    number = node.value,
    unit = node.unit,
    how = how,
    origin = node.place,
    source = node.reason or node.source,
    children = {},
  }
end

---@param node rc.Node an operation
---@param run derivation.Position that of a left operand in the same list
---@return derivation.Position left
---@return derivation.Position right
local function operands(node, run)
  if run.family ~= families[node.op] then
    run = { steps = run.steps, depth = run.depth, family = families[node.op], rights = {} }
  end
  local how = node.op == "*" and "×" or node.op
  run.rights[how] = run.rights[how] or { steps = run.steps, depth = run.depth, how = how }
  return run, run.rights[how]
end

---@param root rc.Quantity
---@param depth? number how many levels to go down; all, if not given
---@param width? number how many steps to keep of each list; all, if not given
---@return derivation.Step
return function(root, depth, width)
  local top, seen = {}, {}
  ---@param q rc.Quantity
  ---@param node rc.Node
  ---@param at derivation.Position
  ---@return derivation.Position? left
  ---@return derivation.Position? right
  local function enter(q, node, at)
    local is_empty = node.op == "nil" and not node.left
    if node.right and (at.family == "any" or at.family == families[node.op]) then
      return operands(node, at)
    elseif #at.steps == width or is_empty and (at.family == "any" or at.family == "sum") then
      return nil
    end
    local step = new_step(q, node, at.how)
    at.steps[#at.steps + 1] = step
    if not node.left or at.depth <= 0 then
      return nil
    elseif seen[q] then
      step.repeated = true
      return nil
    end
    seen[q] = true
    local below = { steps = step.children, depth = at.depth - 1, family = "any" }
    if node.right then
      return operands(node, below)
    end
    return below
  end
  walk(root, { enter = enter }, { steps = top, depth = depth or math.huge })
  return top[1]
end

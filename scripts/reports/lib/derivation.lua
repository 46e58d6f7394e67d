-- A quantity's derivation as a tree: one walk of its graph. `refcarbon explain` prints it.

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
  elseif node.what and node.fuel then
    return ("%s of %s"):format(node.what, node.flow and node.fuel .. " " .. node.flow or node.fuel)
  end
  return node.what
end

---The operands of a run of like operations, first to last: a + b - c is one sum of three.
---@param q rc.Quantity
---@return {quantity: rc.Quantity, how: string?}[]
local function operands(q)
  local node, backwards, list = q:describe(), {}, {}
  local family = families[node.op]
  while families[node.op] == family do
    backwards[#backwards + 1] = { quantity = node.right, how = node.op == "*" and "×" or node.op }
    q = node.left --[[@as rc.Quantity]]
    node = q:describe()
  end
  local first = not (node.op == "nil" and not node.left and family == "sum") and { quantity = q } or nil
  list[1] = first
  for i = #backwards, 1, -1 do
    list[#list + 1] = backwards[i]
  end
  return list
end

---@param q rc.Quantity
---@param depth number
---@param seen table<rc.Quantity, true>
---@return derivation.Step
local function derive(q, depth, seen)
  local node = q:describe()
  local step = {
    name = name_of(node),
    value = tostring(q) .. (node.basis and not node.blank and " " .. node.basis or ""),
    number = node.value,
    unit = node.unit,
    origin = node.place,
    source = node.reason or node.source,
    children = {},
  }
  local inner = node.right and q or node.left
  if not inner or depth <= 0 then
    return step
  elseif seen[q] then
    step.repeated = true
    return step
  end
  seen[q] = true
  local inner_node = inner:describe()
  if inner_node.op == "nil" and not inner_node.left then
    return step
  end
  for i, operand in ipairs(inner_node.right and operands(inner) or { { quantity = inner } }) do
    step.children[i] = derive(operand.quantity, depth - 1, seen)
    step.children[i].how = operand.how
  end
  return step
end

---@param q rc.Quantity
---@param depth? number how many levels to go down; all, if not given
---@return derivation.Step
return function(q, depth)
  return derive(q, depth or math.huge, {})
end

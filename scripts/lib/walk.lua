-- The walk of a quantity's graph: depth first, the left operand before the right. It is a loop, since a sum of
-- many rows is a very long chain.

---@class walk.Visitor
---@field enter? fun(q: rc.Quantity, node: rc.Node, state: any): any, any gives the states of the left and right
---operand. The walk does not go to one that gets nil or false. Without `enter`, it goes to both.
---@field leave? fun(q: rc.Quantity, node: rc.Node, left: any, right: any): any gives the value of a node, from
---those of its operands
---@field values? table<rc.Quantity, any> what `leave` gave. The walk stops at a node that has a value here.
---@field nodes? table<rc.Quantity, rc.Node> the descriptions so far, for walks that share them

local leaving = {}

---@param root rc.Quantity
---@param visitor walk.Visitor
---@param root_state? any
---@return any value the root's
return function(root, visitor, root_state)
  local enter, leave, values, nodes = visitor.enter, visitor.leave, visitor.values or {}, visitor.nodes or {}
  local waiting, states, top = { root }, { root_state or true }, 1
  while top > 0 do
    local q, state = waiting[top], states[top]
    local node = nodes[q]
    top = top - 1
    if state == leaving and leave then
      values[q] = leave(q, node, values[node.left], values[node.right])
    elseif values[q] == nil then
      node = node or q:describe()
      nodes[q] = node
      local left, right = true, true
      if enter then
        left, right = enter(q, node, state)
      end
      if leave then
        top = top + 1
        states[top] = leaving
      end
      if right and node.right then
        top = top + 1
        waiting[top], states[top] = node.right, right
      end
      if left and node.left then
        top = top + 1
        waiting[top], states[top] = node.left, left
      end
    end
  end
  return values[root]
end

-- The walk of a quantity's graph: depth first, the left operand before the right. It is a loop, since a sum of
-- many rows is a very long chain.

---@class walk.Visitor
---@field enter? fun(q: rc.Quantity, node: rc.Node, state: any): any, any gives the states of the left and right
---operand. The walk does not go to one that gets nil or false. Without `enter`, it goes to both.
---@field leave? fun(q: rc.Quantity, node: rc.Node, left: any, right: any): any gives the value of a node, from
---those of its operands
---@field values? table<rc.Quantity, any> what `leave` gave. The walk stops at a node that has a value here.
---@field nodes? table<rc.Quantity, rc.Node> descriptions to use and add to. Those of operations are not kept.

---@param root rc.Quantity
---@param visitor walk.Visitor
---@param root_state? any
---@return any value the root's
return function(root, visitor, root_state)
  local enter, leave, values, nodes = visitor.enter, visitor.leave, visitor.values or {}, visitor.nodes or {}
  -- A node waits twice: with its state to be entered, and then with its description to be left.
  local waiting, states, described, top = { root }, { root_state or true }, {}, 1
  while top > 0 do
    local q, node = waiting[top], described[top]
    top = top - 1
    if node and leave then
      values[q] = leave(q, node, values[node.left], values[node.right])
    elseif values[q] == nil then
      node = nodes[q] or q:describe()
      if not node.right then
        nodes[q] = node
      end
      local left, right = true, true
      if enter then
        left, right = enter(q, node, states[top + 1])
      end
      if leave then
        top = top + 1
        described[top] = node
      end
      if right and node.right then
        top = top + 1
        waiting[top], states[top], described[top] = node.right, right, false
      end
      if left and node.left then
        top = top + 1
        waiting[top], states[top], described[top] = node.left, left, false
      end
    end
  end
  return values[root]
end

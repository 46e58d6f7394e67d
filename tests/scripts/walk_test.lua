-- The walk of the graph, which the derivation, the workbook and the ledger's formulas share.
local t = require "tests.support"

local function printed(body)
  local head = 'local rc, walk = require "refcarbon", require "refcarbon.lib.walk"\n'
  local ran = t.ok("script s.lua --time-limit 100", { ["s.lua"] = head .. body })
  return ran.out .. ran.err
end

local listing = [[
local a, b = rc.quantity(2), rc.quantity(3)
local sum, order, visitor = a + b, {}, {}
function visitor.leave(_, node, left, right)
  order[#order + 1] = node.right and node.op or math.tointeger(node.value)
  return node.right and ("(%s%s%s)"):format(left, node.op, right) or order[#order]
end
]]

t.test("operands come first, the left before the right, and a shared node once", function()
  t.equal(printed(listing .. "print(walk(sum * sum - a, visitor), table.concat(order))"), "(((2+3)*(2+3))-2)\t23+*-\n")
end)

t.test("it stops at a node that has a value, and at an operand that gets no state", function()
  local known = 'local q = sum * b; visitor.values = { [q:describe().left] = "s" }; print(walk(q, visitor))'
  t.equal(printed(listing .. known), "(s*3)\n")
  t.equal(printed(listing .. "function visitor.enter() return false, true end print(walk(sum, visitor))"), "(nil+3)\n")
end)

t.test("a chain longer than Lua's stack is walked", function()
  local script = [[
    local one = rc.quantity(1)
    local sum = one
    for _ = 1, 210000 do sum = sum + one end
    print(walk(sum, { leave = function(_, _, left, right) return left and left + right or 1 end }))]]
  t.equal(printed(script), "210001\n")
end)

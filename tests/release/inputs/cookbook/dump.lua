local rc = require "refcarbon"

return function(balance)
  local estimate = rc.quantity(150, "kt", { uncertainty = 30, source = "the mine's estimate" })
  local cap = 0.1 * balance:amount("lignite", "production")
  balance:deduct { fuel = "lignite", amount = rc.min(estimate, cap), reason = "dumped with the spoil" }
end

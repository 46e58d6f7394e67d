-- This runs once for each year. Type "balance:" to see what it can do. For example:
--
--   local lost = 0.01 * balance:energy("natural_gas", "imports")
--   balance:deduct { fuel = "natural_gas", amount = lost, reason = "lost in transmission" }

---@param balance rc.Balance
return function(balance)
  print("the balance of " .. balance.year)
end

-- An adjustment is a function. It gets one year's balance, and the options that inventory.lua gives it.
-- The two lines with @param let an editor complete and check what you type.

---@param balance rc.Balance
---@param options {share: number}
return function(balance, options)
  -- A quantity keeps its unit and its origin through arithmetic.
  local lost = options.share * balance:energy("natural_gas", "imports")
  -- The reason goes into the ledger and the report.
  balance:deduct { fuel = "natural_gas", amount = lost, reason = "lost in transmission" }
end

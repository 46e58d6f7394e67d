-- Gas that leaks from the pipes is never burnt.

---@param balance rc.Balance
---@param options {share: number}
return function(balance, options)
  local lost = options.share * balance:energy("natural_gas", "imports")
  balance:deduct { fuel = "natural_gas", amount = lost, reason = "lost in transmission" }
end

return function(balance, options)
  local lost = options.share * balance:energy("natural_gas", "imports")
  balance:deduct { fuel = "natural_gas", amount = lost, reason = "lost in transmission" }
end

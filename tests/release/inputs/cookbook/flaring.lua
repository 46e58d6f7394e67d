return function(balance)
  balance:deduct { fuel = "natural_gas", amount = "1000 TJ", reason = "flared; reported under 1.B" }
end

return function(balance)
  for _, year in ipairs { balance.year - 1, balance.year + 1 } do
    for _, entry in ipairs(balance:in_year(year):entries()) do
      local reason = "half of " .. year .. ", as no statistics were collected"
      balance:add { fuel = entry.fuel, flow = entry.flow, amount = entry.amount / 2, reason = reason }
    end
  end
end

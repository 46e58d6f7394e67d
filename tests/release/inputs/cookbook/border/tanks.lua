return function(balance)
  balance:define_flow { id = "brought_in_tanks", sign = 1 }
  balance:each_row("tanks.csv", function(row)
    balance:add { fuel = row.fuel, flow = "brought_in_tanks", amount = row.amount, reason = "border survey" }
  end)
end

local rc = require "refcarbon"

return function(balance, options)
  rc.options(options, { share = "number", label = "string|number?" })
  balance:deduct { fuel = "natural_gas", amount = options.share * balance:energy("natural_gas", "imports"), reason = "lost" }
  balance:move { from = "lignite", to = "peat", amount = balance:amount("lignite", "production") / 10, reason = "it is peat" }
  balance:define_fuel { id = "tyres", name = "Waste tyres", group = "other_fossil", kind = "primary" }
  balance:set_factor { fuel = "tyres", factor = "heat_content", value = "30 TJ/kt", flow = "production", reason = "measured" }
  balance:set_factor { fuel = "tyres", factor = "carbon_content", value = rc.quantity(16, "t C/TJ", { lower = 15, upper = 18 }), reason = "measured" }
  balance:add { fuel = balance:fuel "tyres", flow = balance:flow "production", amount = "5 kt", reason = "returns" }
  balance:define_flow { id = "in_tanks", sign = 1 }
  balance:each_row("tanks.csv", { "fuel", "value", "remark?" }, function(row)
    balance:add { fuel = row.fuel, flow = "in_tanks", amount = row.amount, reason = row.border_post }
  end)
  balance:each_row("tanks.csv", function(row)
    rc.notice("surveyed at " .. row.place)
  end)
end

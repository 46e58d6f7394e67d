return function(balance)
  balance:define_fuel { id = "tyres", name = "Waste tyres", group = "other_fossil", kind = "primary" }
  local reason = "the cement works' returns"
  balance:set_factor { fuel = "tyres", factor = "heat_content", value = "30 TJ/kt", reason = reason }
  balance:set_factor { fuel = "tyres", factor = "carbon_content", value = "16 t C/TJ", reason = reason }
  balance:add { fuel = "tyres", flow = "production", amount = "50 kt", reason = reason }
end

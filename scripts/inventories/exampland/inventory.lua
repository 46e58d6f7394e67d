-- Exampland is made up, and so is every figure here. docs/tutorial.md builds this inventory.
local rc = require "refcarbon"

return rc.inventory {
  country = "Exampland",
  factors = { "ipcc2006", "factors.csv" },
  data = { "supply.csv" },
  adjust = {
    { "./gas_losses.lua", share = 0.012 },
  },
  sectoral = "sectoral.csv",
}

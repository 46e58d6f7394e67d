local rc = require "refcarbon"

return rc.inventory {
  country = "Exampland",
  -- A later set beats an earlier one: add "my-factors.csv" after the defaults.
  factors = { "ipcc2006" },
  data = { "supply.csv" },
  -- These run in order, once for each year.
  adjust = {
    { "./gas_losses.lua", share = 0.012 },
  },
}

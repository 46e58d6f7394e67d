-- The United States in 1996, from Annex O of the US EPA's Inventory of U.S. Greenhouse Gas Emissions
-- and Sinks: 1990-1996. The annex prints 5,317.7 Tg CO2.
--
-- The row labels of Table O-5 (non-energy use) were lost in the copy that this was transcribed from.
-- They follow the order of the same table for 2007.
local rc = require "refcarbon"

return rc.inventory {
  country = "USA",
  years = { 1996 },
  basis = "gross",
  factors = { "us-epa-1996" },
  data = { "supply.csv", "non-energy.csv" },
  adjust = {
    { "bunkers", data = "bunkers.csv" },
    { "territories", data = "territories.csv" },
  },
  sectoral = "sectoral.csv",
}

-- Tierland is made up, and so is every figure here. It shows the whole energy sector, above Tier 1.
local rc = require "refcarbon"

return rc.inventory {
  country = "Tierland",
  factors = { "ipcc2006", "factors.csv" },
  ranges = "midpoint",
  data = {
    "supply.csv",
    "categories.csv", -- a power station, as a category of its own
    "use.csv", -- fuel burnt, by category and technology
    "measured.csv", -- that station's CO2, and the CO2 captured at a chemical works
    "activities.csv", -- geothermal steam, which factors.csv defines; 2020 is not estimated
  },
  adjust = {
    "fill_gaps",
    { "ethanol", data = "ethanol.csv", burnt_in = "road" },
    { "technology_shares", data = "shares.csv" },
    { "road_distance", data = "fleet.csv", trip_length = "12 km" },
    { "aviation_lto", data = "flights.csv" },
    { "fugitive", abandoned_mines = false, oil_density = "850 kg/m3" }, -- it tells what else it assumes
  },
}

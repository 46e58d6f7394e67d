-- The United States in 2007, from Annex 4 of the US EPA's Inventory of U.S. Greenhouse Gas Emissions
-- and Sinks: 1990-2007. The annex prints 5,917.1 Tg CO2, from inputs that it prints rounded.
--
-- Where the annex disagrees with itself, the comments below say which reading is taken. It also
-- prints the coal total once as 2,062.6 Tg and once as 2,062.4; its inputs give the second.
local rc = require "refcarbon"

return rc.inventory {
  country = "USA",
  years = { 2007 },
  basis = "gross",
  factors = {
    "us-epa-2007",
    -- The annex has no carbon factor for ethanol and no biomass memo. These are the 2006 default and
    -- an assumed net_per_gross, and do not touch the total.
    "ethanol-factors",
  },
  data = { "supply.csv", "non-energy.csv" },
  adjust = {
    -- The annex prints one "adjustment" column for the first three. The split is inferred: lignite
    -- is synthetic gas, motor gasoline is ethanol, and the rest is industrial feedstock.
    -- For natural gas, the 228.7 TBtu of the energy table is taken, as the printed totals follow it.
    -- The 310,410 million cubic feet of the physical table would give 5,913.1 Tg.
    { "feedstocks", data = "feedstocks.csv" },
    { "synthetic_gas", data = "synthetic-gas.csv", side = "coal" },
    { "ethanol", data = "ethanol.csv" },
    { "bunkers", data = "bunkers.csv" },
    -- The territories' distillate and residual fuel are printed only as energy.
    { "territories", data = "territories.csv" },
    "./gasoline_production.lua",
  },
  sectoral = "sectoral.csv",
}

-- What holds unless an inventory says otherwise, and the names that several parts share.
local lists = require "lua.sandbox.lists"

return {
  edition = "ipcc2006",
  ---The shipped sets whose factors are the Guidelines' defaults, and so Tier 1, have names that start so.
  guidelines = "^ipcc",
  gwp = "AR5",
  ranges = { "midpoint", "lower", "upper", "geometric" },
  ---Section 6.10 of the 2006 Guidelines, in percent, for well developed statistics.
  uncertainty = 5,
  decimal_marks = { "point", "comma" },
  ---The factors that CO2 depends on.
  co2_factors = lists.set {
    "heat_content",
    "carbon_content",
    "fraction_excluded",
    "fraction_oxidised",
    "net_per_gross",
  },
}

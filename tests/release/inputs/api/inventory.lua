local rc = require "refcarbon"

return rc.inventory {
  title = "Every field",
  country = { "IRL", "MLT" },
  years = "2019-2020",
  basis = "net",
  factors = { "ipcc2006", "factors.csv" },
  data = { "supply.csv", { "ministry.csv", importer = "./importer.lua", country = "MLT", unit = "kt", decimal = "comma", scale = 2 } },
  units = { ton = "short ton" },
  uncertainty = 4,
  adjust = { { "./adjust.lua", share = 0.02, years = 2020 } },
  countries = { IRL = { adjust = { { "bunkers", data = "bunkers.csv" } } } },
  checks = { { "./check.lua", kt = 100 }, { "gap", percent = 2 }, { "series", percent = 10 } },
  accept = { { id = "ceiling", fuel = "natural_gas", group = "gaseous", country = "IRL", years = 2019, reason = "a cold year" } },
  reports = { { "./report.lua", reader = "the minister" } },
  reported_under = "reported.csv",
}

local rc = require "refcarbon"

return rc.inventory {
  years = "2018-2020",
  data = { "supply.csv" },
  adjust = { { "./fill.lua", years = 2019 } },
}

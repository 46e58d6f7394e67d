local rc = require "refcarbon"

for percent = 0, 10, 5 do
  local results = rc.run {
    data = { "supply.csv" },
    years = { 2018 },
    adjust = { { "./gas_losses.lua", share = percent / 100 } },
  }
  print(("%d%% lost: %.2f kt CO2 from gas"):format(percent, results[1].groups.gaseous.co2_kt))
end

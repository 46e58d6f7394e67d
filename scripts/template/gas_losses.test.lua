-- Cases for `refcarbon test`. Work each figure out by hand.
return {
  {
    name = "a tenth of the imported gas is lost",
    data = [[
      fuel,        flow,    value, unit
      natural_gas, imports, 1000,  TJ
    ]],
    adjust = { { "./gas_losses.lua", share = 0.1 } },
    -- 900 TJ x 15.3 t C/TJ x 44/12 = 50.49 kt CO2
    expect = { natural_gas = { energy_tj = 900 }, fossil = 50.49 },
    tolerance = 0.001,
  },
}

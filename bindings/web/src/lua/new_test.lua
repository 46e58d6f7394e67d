-- Each case is a small table, the adjustments to run on it, and the figures that you worked out by hand.
return {
  {
    name = "imported gas is burnt",
    data = [[
      fuel,        flow,    value, unit
      natural_gas, imports, 1000,  TJ
    ]],
    -- adjust = { "./my_adjustment.lua" },
    -- 1000 TJ x 15.3 t C/TJ x 44/12 = 56.1 kt CO2
    expect = { fossil = 56.1 },
    tolerance = 0.001,
  },
}

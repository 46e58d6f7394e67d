local supply = [[
  fuel,        flow,       value, unit
  lignite,     production, 1000,  TJ
  natural_gas, production, 500,   TJ
]]
local gasified = "value,unit\n100,TJ\n"

return {
  {
    name = "from the gas side",
    data = supply,
    adjust = { { "synthetic_gas", data = gasified, side = "gas" } },
    -- 1000 TJ x 27.6 t C/TJ x 44/12, and 400 TJ x 15.3 t C/TJ x 44/12
    expect = { solid = 101.2, gaseous = 22.44 },
  },
  {
    name = "from the coal side",
    data = supply,
    adjust = { { "synthetic_gas", data = gasified, side = "coal", coal = "lignite" } },
    expect = { solid = 91.08, gaseous = 28.05 },
  },
  {
    name = "the table may name the side, in tonnes of that fuel",
    data = supply,
    adjust = { { "synthetic_gas", data = "fuel,value,unit\nlignite,10,kt\n" } },
    -- 10 kt x 11.9 TJ/kt
    expect = { lignite = { energy_tj = 881 }, gaseous = 28.05 },
  },
  {
    name = "the side is never guessed",
    data = supply,
    adjust = { { "synthetic_gas", data = gasified } },
    error = "say which side",
  },
  {
    name = "the row and the option must agree",
    data = supply,
    adjust = { { "synthetic_gas", data = "fuel,value,unit\nlignite,10,kt\n", side = "gas" } },
    error = "lignite is not on the gas side",
  },
  {
    name = "there are two sides",
    data = supply,
    adjust = { { "synthetic_gas", data = gasified, side = "oil" } },
    error = 'the side cannot be "oil"',
  },
}

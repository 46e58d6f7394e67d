local jet_fuel = "fuel,flow,value,unit\njet_kerosene,imports,1000,TJ\n"

return {
  {
    name = "bunkers move from the total to the memo",
    data = jet_fuel,
    adjust = { { "bunkers", data = "fuel,flow,value,unit\njet_kerosene,aviation_bunkers,600,TJ\n" } },
    -- 400 and 600 TJ x 19.5 t C/TJ x 44/12
    expect = { fossil = 28.6, bunkers = 42.9 },
  },
  {
    name = "in the 1996 edition, half the carbon of lubricants is stored",
    factors = "ipcc1996",
    data = "fuel,flow,value,unit\nlubricants,imports,1000,TJ\n",
    adjust = { { "bunkers", data = "fuel,value,unit\nlubricants,1000,TJ\n" } },
    -- 1000 TJ x 20 t C/TJ x 0.5 x 0.99 x 44/12
    expect = { fossil = 0, bunkers = 36.3 },
  },
  {
    name = "another flow is refused",
    data = jet_fuel,
    adjust = { { "bunkers", data = "fuel,flow,value,unit\njet_kerosene,exports,600,TJ\n" } },
    error = '"exports" is no bunker flow',
  },
  {
    name = "negative bunkers are refused here too",
    data = jet_fuel,
    adjust = { { "bunkers", data = "fuel,value,unit\njet_kerosene,-600,TJ\n" } },
    error = "another sign convention",
  },
}

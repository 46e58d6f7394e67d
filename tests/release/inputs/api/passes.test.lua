local data = "fuel,flow,value,unit\njet_kerosene,imports,1000,TJ"

return {
  {
    name = "figures",
    data = data,
    adjust = { { "bunkers", data = "fuel,value,unit\njet_kerosene,600,TJ" } },
    expect = { fossil = 28.6, bunkers = 42.9, jet_kerosene = { energy_tj = 400 } },
    tolerance = 0.01,
  },
  { name = "an error", data = data .. "\npeet,imports,1,TJ", error = "peet" },
  { name = "a notice", data = data .. "\nlpg,imports,-5,TJ", notice = "lpg" },
}

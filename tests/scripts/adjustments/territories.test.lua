local diesel = "fuel,flow,value,unit\ndiesel,imports,100,kt\n"

return {
  {
    name = "each territory's consumption is added",
    data = diesel,
    adjust = { { "territories", data = "fuel,value,unit,detail\ndiesel,10,kt,North\ndiesel,70,TJ,South\n" } },
    -- (110 kt x 43 TJ/kt + 70 TJ) x 20.2 t C/TJ x 44/12
    expect = { diesel = { energy_tj = 4800 }, fossil = 355.52 },
  },
  {
    name = "the flow may have a heat content of its own",
    data = diesel,
    factors = "fuel,factor,value,unit,flow\ndiesel,heat_content,40,TJ/kt,territories\n",
    adjust = { { "territories", data = "fuel,value,unit\ndiesel,10,kt\n" } },
    expect = { diesel = { energy_tj = 4700 } },
  },
}

local gas = "fuel,flow,value,unit\nnatural_gas,imports,1000,TJ\n"

return {
  {
    name = "feedstock leaves apparent consumption",
    data = gas,
    adjust = { { "feedstocks", data = "fuel,value,unit\nnatural_gas,100,TJ\n" } },
    -- 900 TJ x 15.3 t C/TJ x 44/12
    expect = { natural_gas = { energy_tj = 900, excluded_carbon_kt = 0 }, fossil = 50.49 },
  },
  {
    name = "only the rows of this country and year count",
    data = gas,
    country = "IRL",
    adjust = {
      {
        "feedstocks",
        data = [[
          country, year, fuel,        value, unit
          Ireland, 2020, natural_gas, 100,   TJ
          Ireland, 2019, natural_gas, 200,   TJ
          France,  2020, natural_gas, 400,   TJ
        ]],
      },
    },
    expect = { natural_gas = { energy_tj = 900 } },
  },
  {
    name = "more than the supply gets a notice",
    data = gas,
    adjust = { { "feedstocks", data = "fuel,value,unit\nnatural_gas,100,PJ\n" } },
    notice = "more than its supply of 1,000 TJ",
  },
  {
    name = "a misspelt fuel is an error at its row",
    data = gas,
    adjust = { { "feedstocks", data = "fuel,value,unit\nnatural_gaz,100,TJ\n" } },
    error = ':2: unknown fuel "natural_gaz"; did you mean "natural_gas"?',
  },
  {
    name = "a misspelt option is an error",
    data = gas,
    adjust = { { "feedstocks", date = "x.csv" } },
    error = 'has no field "date"; did you mean "data"?',
  },
}

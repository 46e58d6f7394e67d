local petrol = "fuel,flow,value,unit\nmotor_gasoline,imports,1000,kt\n"

return {
  {
    name = "an amount leaves at the heat content of petrol, and enters the memo at its own",
    data = petrol,
    adjust = { { "ethanol", data = "value,unit\n100,kt\n" } },
    -- 900 kt x 44.3 TJ/kt x 18.9 t C/TJ x 44/12, and 100 kt x 27.0 TJ/kt x 19.3 t C/TJ x 44/12
    expect = { fossil = 2762.991, biomass = 191.07 },
  },
  {
    name = "a share is of deliveries, even where apparent consumption is negative",
    data = "fuel,flow,value,unit\nmotor_gasoline,exports,1000,TJ\n",
    adjust = { { "ethanol", share = 0.1, deliveries = "5000 TJ" } },
    expect = { motor_gasoline = { energy_tj = -1500 }, biogasoline = { energy_tj = 500 } },
  },
  {
    name = "biodiesel and biomethane work the same way",
    data = "fuel,flow,value,unit\ndiesel,imports,1000,TJ\nnatural_gas,imports,1000,TJ\n",
    adjust = { { "ethanol", data = "fuel,value,unit,share\ndiesel,2000,TJ,7%\nnatural_gas,1000,TJ,0.03\n" } },
    expect = {
      diesel = { energy_tj = 860 },
      biodiesels = { energy_tj = 140 },
      natural_gas = { energy_tj = 970 },
      other_biogas = { energy_tj = 30 },
    },
  },
  {
    name = "the memo is left alone where the statistics list the biofuel too",
    data = petrol,
    adjust = { { "ethanol", amount = "100 kt", memo = false } },
    expect = { fossil = 2762.991, biomass = 0 },
  },
  {
    name = "an empty share is not taken as the whole",
    data = petrol,
    adjust = { { "ethanol", data = "value,unit,share\n500,kt,\n" } },
    error = ":2: the row has no share",
  },
  {
    name = "a share is a fraction",
    data = petrol,
    adjust = { { "ethanol", share = 10, deliveries = "900 kt" } },
    error = "the share 10 is not between 0 and 1",
  },
  {
    name = "a share needs deliveries",
    data = petrol,
    adjust = { { "ethanol", share = 0.1 } },
    error = "share with deliveries",
  },
  {
    name = "the biofuel must be biomass",
    data = petrol,
    adjust = { { "ethanol", amount = "1 kt", biofuel = "lpg" } },
    error = "name the biomass fuel",
  },
}

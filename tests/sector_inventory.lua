-- A small inventory with something in each of the sector's tables:  files(fields of the inventory, more files).
-- Its fuels take the 2006 defaults, and its activities the round factors below.
local data = [[fuel,flow,value,unit
natural_gas,imports,10000,TJ
gas_diesel_oil,imports,5000,TJ
motor_gasoline,imports,2000,TJ
natural_gas,1.A.1.a.i,6000,TJ
natural_gas,1.A.2.f,1000,TJ
municipal_wastes_non_biomass,1.A.2.f,50,TJ
gas_diesel_oil,1.A.3.b.i,3000,TJ
motor_gasoline,1.A.3.b.i,40,kt
lubricants,1.A.3.b.iv,2,TJ
gas_diesel_oil,1.A.3.d,100,TJ
wood,residential,500,TJ
natural_gas,residential,2500,TJ
gas_diesel_oil,marine_bunkers,400,TJ
]]
local activities = [[category,activity,value,unit
1.B.1.a.i.1,coal_dug,2000,kt
1.B.2.b.v,gas_mains,5000,km
1.C.1.a,co2_piped,20,kt
]]
local factors = [[activity,factor,value,unit,category
coal_dug,ch4,10,kg/t,1.B.1.a.i.1
gas_mains,ch4,0.5,t/km,1.B.2.b.v
gas_mains,co2,0.02,t/km,1.B.2.b.v
co2_piped,co2,1,kg/t,1.C.1.a
]]
local measured = [[category,gas,value,unit,fuel,kind
1.A.1.a.i,CO2,20,kt,natural_gas,recovered
1.B.1.a.i.1,CH4,4,kt,,recovered
1.A.2.f,NOx,3,kt,,
]]

return function(fields, files)
  files = files or {}
  for name, text in pairs { data = data, activities = activities, factors = factors, measured = measured } do
    files[name .. ".csv"] = files[name .. ".csv"] or text
  end
  files["inventory.lua"] = ([[return require("refcarbon").inventory {
    country = "IRL", years = 2019, factors = { "ipcc2006", "factors.csv" },
    data = { "data.csv", "activities.csv", "measured.csv" }, %s }]]):format(fields or "")
  return files
end

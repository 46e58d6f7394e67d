-- A small inventory with one of each kind of source, for the tests of the tools.
--
--   road diesel   1,000 TJ x 20.2 t C/TJ x 44/12 = 74.0667 kt CO2, and x 3.9 kg/TJ = 0.0039 kt of N2O and of CH4
--   a kiln        2,000 TJ of gas x 15.3 t C/TJ x 44/12 = 112.2 kt CO2
--   a mine        500 kt of coal x 4 kg/t = 2 kt CH4, of which 0.5 kt is recovered
--   a vent        3 kt CO2, measured
local t = require "tests.support"

local files = {
  ["fuel.csv"] = [[
fuel,flow,value,unit,category
gas_diesel_oil,imports,1000,TJ,
natural_gas,imports,2000,TJ,
gas_diesel_oil,road,1000,TJ,
natural_gas,manufacturing,2000,TJ,1.A.2.f.kiln
]],
  ["categories.csv"] = "category,title,parent\n1.A.2.f.kiln,The kiln,1.A.2.f\n",
  ["activities.csv"] = "category,activity,value,unit\n1.B.1.a.i.1,coal_dug,500,kt\n",
  ["measured.csv"] = "category,gas,value,unit,kind\n1.B.2.c.i.2,CO2,3,kt,\n1.B.1.a.i.1,CH4,0.5,kt,recovered\n",
  ["factors.csv"] = "fuel,activity,category,factor,value,unit\n,coal_dug,1.B.1.a,ch4,4,kg/t\n",
  ["inventory.lua"] = [[return require("refcarbon").inventory { country = "X", years = 2020, factors = "factors.csv",
    data = { "fuel.csv", "categories.csv", "activities.csv", "measured.csv" }, adjust = {} }]],
}

-- Each edit is a file's name, a text in it, and what takes its place; or a new file's name and content.
return function(...)
  local edited = {}
  for name, content in pairs(files) do
    edited[name] = content
  end
  for _, edit in ipairs { ... } do
    local name, old, new = table.unpack(edit)
    local at = new and assert(edited[name]:find(old, 1, true), old)
    edited[name] = at and edited[name]:sub(1, at - 1) .. new .. edited[name]:sub(at + #old) or old
  end
  return t.folder(edited)
end

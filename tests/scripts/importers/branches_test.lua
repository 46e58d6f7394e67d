-- A source's branches become categories, and never change the amount of the row above them.
local t = require "tests.support"

local function energies(lines, more)
  local files = { ["a.csv"] = "nrg_bal,siec,OBS_VALUE\nIMP,G3000,1000\n" .. table.concat(lines, "\n") .. "\n" }
  files["new.csv"] = "fuel,flow,value,unit,detail\nnatural_gas,manufacturing,7,TJ,G3000: FC_IND_E\n"
  local ran = t.ok("emissions a.csv --country IRL --year 2019 --unit TJ --format csv " .. (more or ""), files)
  local found = {}
  for _, row in ipairs(t.csv(ran.out)) do
    if row.level == "source" and row.gas == "CO2" then
      found[#found + 1] = ("%s=%.10g"):format(row.category, row.activity)
    end
  end
  return table.concat(found, " ")
end

t.test("plants, refineries, industry, pipelines and fishing keep their detail", function()
  t.equal(
    energies { "TI_EHG_MAPCHP_E,G3000,1", "NRG_PR_E,G3000,2", "FC_IND_NMM_E,G3000,3", "FC_TRA_PIPE_E,G3000,4", "FC_OTH_FISH_E,G3000,5" },
    "1.A.1.a.ii=1 1.A.1.b=2 1.A.2.f=3 1.A.3.e.i=4 1.A.4.c.iii=5"
  )
end)

t.test("what the branches leave over stays on the row above", function()
  t.equal(energies { "FC_IND_E,G3000,100", "FC_IND_NMM_E,G3000,60", "FC_IND_FBT_E,G3000,30" }, "1.A.2=10 1.A.2.e=30 1.A.2.f=60")
end)

t.test("the largest branch takes a difference of rounding, of either sign", function()
  t.equal(energies { "FC_IND_E,G3000,90.001", "FC_IND_NMM_E,G3000,60", "FC_IND_FBT_E,G3000,30" }, "1.A.2.e=30 1.A.2.f=60.001")
  t.equal(energies { "FC_IND_E,G3000,89.999", "FC_IND_NMM_E,G3000,60", "FC_IND_FBT_E,G3000,30" }, "1.A.2.e=30 1.A.2.f=59.999")
end)

t.test("branches that exceed the row above, or are negative, leave it whole", function()
  t.equal(energies { "FC_IND_E,G3000,80", "FC_IND_NMM_E,G3000,60", "FC_IND_FBT_E,G3000,30" }, "1.A.2=80")
  t.equal(energies { "FC_IND_E,G3000,80", "FC_IND_NMM_E,G3000,90", "FC_IND_FBT_E,G3000,-10" }, "1.A.2=80")
end)

t.test("a correction that names the row above replaces its branches, and no other row", function()
  local rows = { "FC_IND_E,G3000,90", "FC_IND_NMM_E,G3000,60", "FC_IND_FBT_E,G3000,30", "NRG_BF_E,G3000,2" }
  t.equal(energies(rows, "--replace new.csv"), "1.A.2=7 1.A.2.a=2")
end)

t.test("a mapping gives categories, and parts of an item that a year may lack", function()
  local ran = t.ok("emissions a.csv --importer matrix --option mapping=m.csv --country X --year 2019 --unit TJ --format csv", {
    ["a.csv"] = ",Gas,Oil\nImports,120,\nPower,20,\nIndustry,100,\nCement,70,\n",
    ["m.csv"] = "product,item,fuel,flow,category,parent\nGas,,natural_gas,,,\nOil,,crude_oil,,,\n,Imports,,imports,,\n\z
      ,Power,,1.A.1.a,,\n,Industry,,manufacturing,,\n,Cement,,,1.A.2.f,Industry\n,Steel,,,1.A.2.a,Industry\n",
  })
  for category, energy in pairs { ["1.A.1.a"] = 20, ["1.A.2"] = 30, ["1.A.2.f"] = 70 } do
    t.equal(t.row(t.csv(ran.out), { category = category, level = "source", gas = "CO2" }).activity, energy)
  end
end)

t.test("Poland's branches are Eurostat's cells", function()
  local path = t.shared "balances/eurostat/2019/POL.csv"
  local rows = t.csv(t.ok(("emissions %s --country POL --year 2019 --unit TJ --format csv"):format(path)).out)
  local cells = t.csv(t.read(path))
  for label, category in pairs { FC_IND_NMM_E = "1.A.2.f", NRG_PR_E = "1.A.1.b", FC_TRA_PIPE_E = "1.A.3.e.i" } do
    local cell = t.row(cells, { nrg_bal = label, siec = "G3000" })
    t.near(t.row(rows, { category = category, id = "natural_gas", gas = "CO2" }).activity, cell.OBS_VAL, 1e-6)
  end
end)

local t = require "tests.support"

local header, others = "country,year,fuel,flow,value,unit,uncertainty\n", "year,category,gas,co2e_kt,uncertainty\n"
local own_factors = "fuel,factor,value,unit,lower,upper\n"
for _, fuel in ipairs { "natural_gas", "lignite", "anthracite", "motor_gasoline" } do
  own_factors = own_factors .. ("@,carbon_content,100,t CO2/TJ,,\n@,ch4,0,kg/TJ,,\n@,n2o,0,kg/TJ,,\n"):gsub("@", fuel)
end

-- With those factors, ten TJ give one kt. The total goes from 1,000 kt to 1,200.
local burnt = header
  .. [[
XYZ,2000,lignite,1.A.1.a,5000,TJ,1
XYZ,2000,anthracite,1.A.1.c,1000,TJ,0
XYZ,2000,motor_gasoline,road,3000,TJ,5
XYZ,2000,lignite,residential,700,TJ,50
XYZ,2000,motor_gasoline,rail,300,TJ,10
XYZ,2020,lignite,1.A.1.a,7200,TJ,1
XYZ,2020,motor_gasoline,road,3900,TJ,5
XYZ,2020,natural_gas,residential,600,TJ,50
XYZ,2020,motor_gasoline,rail,300,TJ,10
]]

local function assessed(options, files)
  files = files or {}
  files["d.csv"], files["f.csv"] = files["d.csv"] or burnt, own_factors
  local ran = t.ok("key-categories d.csv --factors f.csv --format csv " .. options, files)
  return t.csv(ran.out), ran
end

local function listing(rows, share)
  local lines = {}
  for i, row in ipairs(rows) do
    lines[i] = ("%s %s %.4f %s"):format(row.category, row.id, row[share], row.key)
  end
  return table.concat(lines, "; ")
end

t.test("level and trend follow Equations 4.1 to 4.3, up to the row that passes 95%", function()
  local rows, ran = assessed ""
  t.equal(
    ran.out:match "[^\n]*",
    "country,base_year,year,category,id,gas,base_co2e_kt,co2e_kt,level_share,trend_share,key"
  )
  t.equal(
    listing(rows, "level_share"),
    "1.A.1 solid 0.6000 level; 1.A.3.b all 0.3250 level,trend; 1.A.4 gaseous 0.0500 level,trend; 1.A.3.c all 0.0250 ; \z
      1.A.4 solid 0.0000 trend"
  )
  for i, departure in ipairs { 0, 30, 60, 6, 84 } do -- from a growth of 20%
    assert(math.abs(rows[i].trend_share - departure / 180) < 1e-12)
  end
  t.lacks(ran.err, "Tier 1")
end)

t.test("the 2019 equation ranks by the size of the change", function()
  t.equal(
    listing(assessed "--trend 2019", "trend_share"),
    "1.A.1 solid 0.3529 level,trend; 1.A.3.b all 0.2647 level,trend; 1.A.4 gaseous 0.1765 level,trend; \z
      1.A.3.c all 0.0000 ; 1.A.4 solid 0.2059 trend"
  )
end)

t.test("Approach 2 weighs by the uncertainty, up to 90%", function()
  local rows = assessed "--approach 2"
  t.equal( -- 30, 19.5, 7.2 and 3 kt
    listing(rows, "level_share"),
    "1.A.4 gaseous 0.5025 level,trend; 1.A.3.b all 0.3266 level; 1.A.1 solid 0.1206 level; 1.A.3.c all 0.0503 ; \z
      1.A.4 solid 0.0000 trend"
  )
  t.near(rows[5].trend_share, 42 / (42 + 30 + 1.5 + 0.6))
end)

t.test("one year has a level and no trend, and a base year that is not there is told", function()
  local rows = assessed "--year 2000"
  t.equal(("%s|%s|%s"):format(rows[1].base_year, rows[1].trend_share, rows[1].key), "||level")
  t.contains(select(2, assessed "--base-year 1990").err, "no result for the base year 1990")
end)

t.test("a grouping of one's own divides a category, and leaves the rest as they are given", function()
  local rows = assessed("--year 2000 --grouping g.csv", { ["g.csv"] = "category,assess\n1.A.1,by_fuel\n1A3,whole\n" })
  t.equal(
    listing(rows, "co2e_kt"),
    "1.A.1 lignite 500.0000 level; 1.A.3 all 330.0000 level; 1.A.1 anthracite 100.0000 level; 1.A.4.b all 70.0000 level"
  )
end)

t.test("biomass CO2 and bunkers are not assessed, and the gases of biomass are", function()
  local rows = assessed(
    "",
    { ["d.csv"] = header .. "XYZ,2020,wood,residential,1000,TJ,\nXYZ,2020,jet_kerosene,aviation_bunkers,9,TJ,\n" }
  )
  t.equal(listing(rows, "co2e_kt"), "1.A.4 biomass 8.4000 level; 1.A.4 biomass 1.0600 level")
end)

t.test("other sectors join the assessment, with removals by their size", function()
  local files = { ["o.csv"] = others .. "2000,4.A,CO2,-500,30\n2020,4.A,CO2,-800,30\n2020,2.F,HFCs,NO,\n" }
  local rows = assessed("--other-sectors o.csv", files)
  t.equal(listing({ rows[1] }, "level_share"), "4.A all 0.4000 level,trend")
  t.near(assessed("--other-sectors o.csv --approach 2", files)[1].level_share, 240 / (240 + 59.7))
end)

t.test("--out follows the command's options, and can be verified", function()
  local files = { ["d.csv"] = burnt, ["far/o.csv"] = others .. "2000,4.A,CO2,-500,30\n2020,4.A,CO2,-800,30\n" }
  local folder = t.ok("key-categories d.csv --other-sectors far/o.csv --trend 2019 --out out", files).folder
  t.contains(t.read(folder .. "/out/report.html"), "by the 2019 equation", "other sectors&#39; totals are included")
  t.ok("verify out", folder)
end)

t.test("a trend is told where one year lacks all of 1.A or 1.B", function()
  local files = { ["m.csv"] = "country,year,category,gas,value,unit\nXYZ,2020,1.B.1.a,CH4,9,kt\n", ["d.csv"] = burnt }
  for _, command in ipairs { "key-categories", "uncertainty --by category" } do
    t.contains(t.ok(command .. " d.csv m.csv", files).err, "1.B has a figure in 2020 and none in 2000")
    t.lacks(t.ok(command .. " d.csv", files).err, "has a figure in")
  end
  local folder = t.ok("run d.csv m.csv --out out", files).folder
  t.contains(t.read(folder .. "/out/report.html"):match "From 2000 to 2020.-</p>", "1.B has a figure in only one")
end)

t.test("a faulty table is refused with its line", function()
  for _, case in ipairs {
    { "--other-sectors", others .. "2020,1A1,CO2,5,\n", "x.csv:2", "count twice" },
    { "--other-sectors", others .. "2020,3.A,CH4,five,\n", "x.csv:2", "no number" },
    { "--other-sectors", others .. "2020,3.A,CH4,5,\n2020,3.A,CH4,6,\n", "x.csv:3", "keep one" },
    { "--other-sectors", others .. "2020,3.A,CH4,5,\n", "x.csv", "no row for XYZ, 2000" },
    { "--other-sectors", others .. "2020,3.A,CH4,,\n", "x.csv:2", "needs a year" },
    { "--other-sectors", others, "x.csv" },
    { "--approach 2 --other-sectors", others .. "2020,3.A,CH4,5,\n", "x.csv:2", "needs the uncertainty" },
    { "--grouping", "category,assess\n", "x.csv", "no row" },
    { "--grouping", "category,assess\n1.A.9,whole\n", "x.csv:2", 'unknown category "1.A.9"' },
    { "--grouping", "category,assess\n1.A.1,plant\n", "x.csv:2", "whole, by_group or by_fuel" },
    { "--grouping", "category,assess\n1.A.1,whole\n1A1,by_fuel\n", "x.csv:3", "keep one" },
  } do
    t.refused(
      ("key-categories d.csv %s x.csv"):format(case[1]),
      { ["d.csv"] = burnt, ["x.csv"] = case[2] },
      table.unpack(case, 3)
    )
  end
  t.refused("key-categories d.csv", { ["d.csv"] = header .. "XYZ,2020,lignite,imports,1,kt,\n" }, "supply data only")
end)

t.test("a key category on Tier 1 defaults is a finding, and one on the country's factors is not", function()
  local inventory = 'return require("refcarbon").inventory { data = "d.csv", factors = { "ipcc2006", "f.csv" }, %s }'
  local function found(fields)
    local files = {
      ["d.csv"] = header
        .. "XYZ,2020,lignite,1.A.1,5000,TJ,\nXYZ,2020,gas_diesel_oil,road,3000,TJ,\nXYZ,2020,lpg,1.A.2,9,TJ,\n",
      ["f.csv"] = own_factors,
      ["m.csv"] = "country,year,category,gas,value,unit\nXYZ,2020,1.B.1.a,CH4,9,kt\n",
      ["inventory.lua"] = inventory:format(fields),
    }
    local named = {}
    for _, row in ipairs(t.csv(t.run("check . --format csv", files).out)) do
      named[#named + 1] = row.id == "key_category_tier1" and ("%s %s %.1f"):format(row.category, row.gas, row.co2_kt)
        or nil
    end
    return table.concat(named, "; "), t.ok("key-categories .", files).err
  end
  local findings, told = found "key_categories = {}"
  t.equal(findings, "1.A.3.b CO2 222.2")
  t.contains(told, "rest on Tier 1 defaults", ": 1.A.3.b CO2\n")
  t.equal(found 'data = { "d.csv", "m.csv" }', "1.A.3.b CO2 222.2")
  t.equal(found "", "")
end)

-- Finland's energy rows as measured figures in our categories, and the others as other sectors.
local function finland(name, keep)
  local fuels = { Liquid = "crude_oil", Solid = "lignite", Gas = "natural_gas", Gaseous = "natural_gas", Peat = "peat" }
  fuels.Biomass, fuels["Other fossil"], fuels["Diesel oil"] = "wood", "industrial_wastes", "gas_diesel_oil"
  fuels["Motor gasoline"] = "motor_gasoline"
  local gwp, wanted = { CO2 = 1, CH4 = 28, N2O = 265 }, {}
  local measured, sectors = "country,year,category,gas,value,unit,fuel\n", "year,category,id,gas,co2e_kt\n"
  for i, row in ipairs(t.csv(t.read(t.shared("energy/" .. name)))) do
    local code, fuel = tostring(row.category):gsub("^1B2aii$", "1B2c"), fuels[row.name:match "[:,] ([%a ]+)$"]
    local is_energy = code:find "^1"
    for year, kt in pairs(keep(row) and { [1990] = row.base_year_gg_co2e, [2020] = row.year_t_gg_co2e } or {}) do
      if is_energy then
        measured = measured .. ("FIN,%d,%s,%s,%.17g,kt,%s\n"):format(year, code, row.gas, kt / gwp[row.gas], fuel or "")
      else
        sectors = sectors .. ("%d,%s,row %d,%s,%s\n"):format(year, code, i, row.gas, kt)
      end
    end
    wanted[#wanted + 1] = keep(row) and row or nil
  end
  return { ["m.csv"] = measured, ["o.csv"] = sectors }, wanted
end

-- The row with these figures.
local function row_like(rows, printed)
  for _, row in ipairs(rows) do
    local distance = math.abs(row.base_co2e_kt - printed.base_year_gg_co2e)
      + math.abs(row.co2e_kt - printed.year_t_gg_co2e)
    if distance < 1e-6 and row.gas == printed.gas then
      return row
    end
  end
  error("no row for " .. printed.name)
end

local function within(got, printed, margin)
  assert(printed == "" or math.abs(got - printed) <= margin, ("got %s for the printed %s"):format(got, printed))
end

local function finland_2003(keep, level, trend, is_key)
  local files, wanted = finland("case-finland-2003-key-categories.csv", keep)
  local rows, counts = t.csv(t.ok("key-categories m.csv --other-sectors o.csv --format csv", files).out), { 0, 0 }
  t.equal(#rows, #wanted)
  for _, printed in ipairs(wanted) do
    local row = row_like(rows, printed)
    within(row.level_share, printed[level], 0.0006)
    within(row.trend_share, printed[trend], 0.0006)
    for i, test in ipairs { "level", "trend" } do
      t.equal(row.key:find(test) ~= nil, is_key(printed, test))
      counts[i] = counts[i] + (row.key:find(test) and 1 or 0)
    end
  end
  return table.concat(counts, " and ")
end

t.test("Finland's key categories of 2003 are those of Tables 4.5 and 4.6", function()
  local counts = finland_2003(
    function()
      return true
    end,
    "printed_level",
    "printed_trend_share",
    function(row, test)
      return row["key_by_" .. test] == "yes"
    end
  )
  t.equal(counts, "25 and 24")
end)

t.test("and without land use, those of Tables 4.7 and 4.8", function()
  local counts = finland_2003(
    function(row)
      return row.in_subset == "yes"
    end,
    "printed_subset_level",
    "printed_subset_trend_share",
    function(row, test)
      return row["printed_subset_" .. test] ~= ""
    end
  )
  t.equal(counts, "24 and 25")
end)

t.test("Finland's trends to 2016 are those of the 2019 Refinement's Table 4.6", function()
  local base, now = 0, 0
  local files, wanted = finland("case-finland-2016-trend.csv", function(row)
    return row.category ~= "total"
  end)
  for _, row in ipairs(wanted) do
    base, now = base + row.base_year_gg_co2e, now + row.year_t_gg_co2e
  end
  files["o.csv"] = files["o.csv"]
    .. ("1990,rest,all,CO2,%.1f\n2020,rest,all,CO2,%.1f\n"):format(57289.9 - base, 31733.1 - now)
  files["g.csv"] = "category,assess\n1.A.1,by_group\n1.A.2,by_group\n1.A.3.b,by_fuel\n1.A.4,by_group\n1.A.5,by_group\n"
  files["s.lua"] = [[local results = require("refcarbon").run { data = "m.csv" }
    local options = { since = results, trend = 2019, other_sectors = "o.csv", grouping = "g.csv" }
    print "gas,base_co2e_kt,co2e_kt,trend"
    for _, row in ipairs(results[2]:key_categories(options).rows) do
      print(table.concat({ row.gas, row.base_co2e_kt, row.co2e_kt, row.trend }, ","))
    end]]
  local rows = t.csv(t.ok("script s.lua", files).out)
  for _, printed in ipairs(wanted) do
    local score = row_like(rows, printed).trend
    within(score, printed.printed_trend, 0.002)
    within(1.004 * score, printed.printed_trend, 0.0005) -- the print's divisor is 0.4% below its own totals' change
  end
  t.equal(#wanted, 32)
end)

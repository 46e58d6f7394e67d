-- A row named as a total is left out only within 1% of its parts. Each limit is tried from both sides.
local t = require "tests.support"

local HOW = "run s.csv --country X --year 2020 --format csv"

-- Two parts that add up to 1,000 TJ, times `sign`, and a third row.
local function beside_parts(detail, value, sign)
  local form = "fuel,flow,value,unit,detail\nlpg,imports,5000,TJ,\nlpg,stock_change,%d,TJ,North\n\z
    lpg,stock_change,%d,TJ,South\nlpg,stock_change,%s,TJ,%s\n"
  return { ["s.csv"] = form:format(600 * sign, 400 * sign, value * sign, detail) }
end

local function energy_of(ran)
  return t.row(t.csv(ran.out), { level = "total" }).energy_tj
end

t.test("a total within 1% of its parts is left out, with a notice", function()
  for _, sign in ipairs { 1, -1 } do
    for _, value in ipairs { 990.5, 1000, 1009.5 } do
      for _, detail in ipairs { "Total", "Total of all regions" } do
        local ran = t.ok(HOW, beside_parts(detail, value, sign))
        t.near(energy_of(ran), 5000 - 1000 * sign)
        t.contains(ran.err, ('"%s" is left out'):format(detail))
      end
    end
  end
end)

t.test("a total more than 1% from its parts is refused", function()
  for _, sign in ipairs { 1, -1 } do
    for _, value in ipairs { 800, 989.5, 1010.5, 1250 } do
      t.refused(HOW, beside_parts("Total", value, sign), 's.csv:5: "Total" is not the sum')
    end
  end
end)

t.test("a company with Total in its name counts, once it is more than 1% from the other rows", function()
  for _, value in ipairs { 989.5, 1010.5 } do
    local ran = t.ok(HOW, beside_parts("Total Refining Ltd", value, 1))
    t.near(energy_of(ran), 4000 - value)
    t.lacks(ran.err, "left out")
  end
end)

t.test("a row that is not named as a total counts, though it equals the others", function()
  t.near(energy_of(t.ok(HOW, beside_parts("West", 1000, 1))), 3000)
end)

t.test("a supplied sectoral total gets a notice when it is more than 0.5% from its groups", function()
  for total, is_off in pairs { [994] = true, [996] = false, [1004] = false, [1006] = true } do
    local ran = t.ok("compare s.csv own.csv --country X --year 2020 --format csv", {
      ["s.csv"] = "fuel,flow,value,unit\nlpg,imports,9500,TJ\nlignite,imports,4000,TJ\n",
      ["own.csv"] = ("group,co2_kt\nliquid,600\nsolid,400\nfossil,%d\n"):format(total),
    })
    t.equal(t.row(t.csv(ran.out), { group = "fossil" }).sectoral_co2_kt, total)
    t.equal(ran.err:find "add up to 1,?000%.0 kt" ~= nil, is_off)
  end
end)

local function territories(rows)
  return { ["s.csv"] = "fuel,flow,value,unit\nlpg,imports,5000,TJ\n", ["t.csv"] = "fuel,value,unit,detail\n" .. rows }
end

t.test("an adjustment's table follows the same rule", function()
  local how, parts = HOW .. " --adjust territories,data=t.csv", "lpg,600,TJ,North\nLPG,400,TJ,South\n"
  for _, row in ipairs { "lpg,1009.5,TJ,Total", "lpg,1000,TJ,Total of all regions", "Total liquids,7,TJ,", ",7,TJ,Total" } do
    local ran = t.ok(how, territories(parts .. row .. "\n"))
    t.near(energy_of(ran), 6000)
    t.contains(ran.err, "t.csv:4: ", "is left out")
  end
  t.refused(how, territories(parts .. "lpg,1010.5,TJ,Total\n"), 't.csv:4: "Total" is not the sum')
  t.near(energy_of(t.ok(how, territories(parts .. "lpg,1010.5,TJ,Total Refining Ltd\n"))), 7010.5)
  t.near(energy_of(t.ok(how, territories(parts .. "naphtha,50,TJ,Total\n"))), 6050)
end)
